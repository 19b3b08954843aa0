#include "formats/microdrive/mdv-sector.h"

#include "model/build.h"
#include "model/bytes.h"

#include <string.h>

enum { SUM_SEED = 0x0f0f, SUM_BITS = 16 };

static const struct {
    size_t size;
    const char *label;
} part_facts[MDV_PART_COUNT] = {
    [MDV_PART_HEADER] = {MDV_HEADER_SIZE, "Header sum"},
    [MDV_PART_BLOCK_HEADER] = {MDV_BLOCK_HEADER_SIZE, "Block header sum"},
    [MDV_PART_DATA] = {MDV_DATA_SIZE, "Data sum"},
};

size_t mdv_part_size(MdvPart part)
{
    return part_facts[part].size;
}

uint16_t mdv_sum(const uint8_t *bytes, size_t size)
{
    uint32_t sum = SUM_SEED;
    for (size_t i = 0; i < size; i++)
        sum += bytes[i];
    return (uint16_t)sum;
}

bool mdv_sum_holds(const uint8_t *bytes, MdvPart part)
{
    const size_t size = mdv_part_size(part);
    return flx_le16(bytes + size) == mdv_sum(bytes, size);
}

void mdv_put_sum(uint8_t *bytes, MdvPart part)
{
    const size_t size = mdv_part_size(part);
    flx_put_le16(bytes + size, mdv_sum(bytes, size));
}

bool mdv_check_is_swapped(const FlxCheck *check)
{
    return check->stored != check->computed &&
           check->stored == GUINT16_SWAP_LE_BE_CONSTANT(check->computed);
}

FlxReading *mdv_reading_new(const FlxCapture *capture, const MdvParts *parts)
{
    const uint8_t *const sources[] = {parts->header, parts->block_header, parts->data};
    const bool summed[] = {parts->header_sums, parts->header_sums, parts->data_sum};
    uint8_t frame[sizeof(MdvSector)];
    size_t size = 0;
    FlxRange payload = {0, MDV_DATA_SIZE};
    for (MdvPart part = 0; part < MDV_PART_COUNT; part++) {
        if (!sources[part])
            continue;
        const size_t length = mdv_part_size(part) + (summed[part] ? MDV_SUM_SIZE : 0);
        memcpy(frame + size, sources[part], length);
        payload.offset = size;
        size += length;
    }

    FlxReading *reading = flx_reading_new(capture, frame, (uint32_t)size, payload);
    for (MdvPart part = 0; part < MDV_PART_COUNT; part++) {
        if (!sources[part] || !summed[part])
            continue;
        const uint8_t *sum = sources[part] + mdv_part_size(part);
        const FlxCheck check = {part_facts[part].label,
                                parts->header_sums ? flx_le16(sum) : flx_be16(sum),
                                mdv_sum(sources[part], mdv_part_size(part)), SUM_BITS};
        flx_reading_add_check(reading, check);
    }
    return reading;
}

/* The room before the payload tells which headers a frame has, and whether with sums. */
const uint8_t *mdv_reading_part(const FlxReading *reading, MdvPart part)
{
    const uint32_t before = reading->payload_offset;
    const uint8_t *payload = flx_reading_payload(reading);
    if (part == MDV_PART_DATA)
        return payload;
    if (part == MDV_PART_HEADER)
        return before >= MDV_HEADER_SIZE ? reading->frame : NULL;
    if (before == MDV_HEADER_SIZE + MDV_BLOCK_HEADER_SIZE)
        return payload - MDV_BLOCK_HEADER_SIZE;
    if (before == 0 || before == MDV_HEADER_SIZE)
        return NULL;
    return payload - MDV_BLOCK_HEADER_SIZE - MDV_SUM_SIZE;
}

const FlxCheck *mdv_reading_check(const FlxReading *reading, MdvPart part)
{
    for (uint8_t i = 0; i < reading->n_checks; i++) {
        if (reading->checks[i].label == part_facts[part].label)
            return &reading->checks[i];
    }
    return NULL;
}

bool mdv_reading_fails(const FlxReading *reading, MdvPart part)
{
    const FlxCheck *check = mdv_reading_check(reading, part);
    return check && check->stored != check->computed;
}

const FlxReading *mdv_record_headed_reading(const FlxRecord *record)
{
    if (!record->best || record->best->payload_offset || !record->readings->len)
        return record->best;
    return record->readings->pdata[0];
}

bool mdv_same_block(MdvBlockId a, MdvBlockId b)
{
    return a.file == b.file && a.block == b.block;
}

char *mdv_block_describe(MdvBlockId id)
{
    switch (id.file) {
    case MDV_FILE_DIRECTORY:
        return g_strdup_printf("directory, block %u", id.block);
    case MDV_FILE_MAP:
        return g_strdup("map");
    case MDV_FILE_PENDING_DELETE:
        return g_strdup("being deleted");
    case MDV_FILE_FREE:
        return g_strdup("free");
    case MDV_FILE_FAILED:
        return g_strdup("failed verification");
    case MDV_FILE_BAD:
        return g_strdup("bad or absent");
    default:
        return g_strdup_printf("file %u, block %u", id.file, id.block);
    }
}
