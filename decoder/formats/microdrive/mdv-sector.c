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
static bool has_header_sums(const FlxReading *reading)
{
    const uint32_t before = reading->payload_offset;
    return before != MDV_HEADER_SIZE && before != MDV_HEADER_SIZE + MDV_BLOCK_HEADER_SIZE;
}

/* With its sum; empty when the frame has no such header. */
static FlxRange locate_header(const FlxReading *reading, MdvPart part)
{
    const uint32_t before = reading->payload_offset;
    const size_t size = mdv_part_size(part) + (has_header_sums(reading) ? MDV_SUM_SIZE : 0);
    if (part == MDV_PART_HEADER)
        return (FlxRange){0, before >= MDV_HEADER_SIZE ? size : 0};
    return before && before != MDV_HEADER_SIZE ? (FlxRange){before - size, size} : (FlxRange){0};
}

const uint8_t *mdv_reading_part(const FlxReading *reading, MdvPart part)
{
    if (part == MDV_PART_DATA)
        return flx_reading_payload(reading);
    const FlxRange range = locate_header(reading, part);
    return range.length && !flx_reading_is_unread(reading, range.offset, range.length)
               ? reading->frame + range.offset
               : NULL;
}

FlxReading *mdv_reading_with_data(const FlxReading *model, const uint8_t *data)
{
    uint8_t stored[MDV_DATA_SIZE + MDV_SUM_SIZE];
    memcpy(stored, data, sizeof stored);
    if (!has_header_sums(model))
        flx_put_be16(stored + MDV_DATA_SIZE, flx_le16(data + MDV_DATA_SIZE));
    const MdvParts parts = {mdv_reading_part(model, MDV_PART_HEADER),
                            mdv_reading_part(model, MDV_PART_BLOCK_HEADER), stored,
                            has_header_sums(model), true};
    FlxReading *reading = mdv_reading_new(model->capture, &parts);
    reading->method = model->method;
    return reading;
}

void mdv_reading_lose(FlxReading *reading, uint32_t offset, uint32_t length)
{
    if (!length)
        return;
    memset(reading->frame + offset, 0, length);
    flx_reading_add_unread(reading, offset, length);
    if (offset + length <= reading->payload_offset)
        return;
    reading->status = FLX_STATUS_BAD;
    if (offset + length > reading->payload_offset + MDV_DATA_SIZE)
        reading->n_checks = 0;
    if (reading->n_checks)
        reading->checks[reading->n_checks - 1].computed =
            mdv_sum(flx_reading_payload(reading), MDV_DATA_SIZE);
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
    if (part == MDV_PART_DATA) {
        return flx_reading_is_unread(reading, reading->payload_offset, reading->frame_size) ||
               (check && check->stored != check->computed);
    }
    const uint8_t *header = mdv_reading_part(reading, part);
    return header && has_header_sums(reading) && !mdv_sum_holds(header, part);
}

static uint32_t rate_headers(const FlxReading *reading)
{
    uint32_t rating = reading->payload_offset > 0;
    for (MdvPart part = 0; part < MDV_PART_DATA; part++) {
        if (mdv_reading_part(reading, part) && !mdv_reading_fails(reading, part))
            rating += part == MDV_PART_BLOCK_HEADER ? 4 : 2;
    }
    return rating;
}

const FlxReading *mdv_record_headed_reading(const FlxRecord *record)
{
    const FlxReading *found = record->best;
    for (guint i = 0; found && i < record->readings->len; i++) {
        /* A reading with other data may be of another sector, with the same number. */
        const FlxReading *reading = record->readings->pdata[i];
        if (rate_headers(reading) > rate_headers(found) &&
            (!flx_reading_is_confirmed(record->best) ||
             flx_reading_same_payload(reading, record->best)))
            found = reading;
    }
    return found;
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
