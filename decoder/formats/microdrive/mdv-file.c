/* Making a file or a remnant out of its blocks. */
#include "formats/microdrive/mdv-format.h"
#include "model/build.h"
#include "model/bytes.h"

static void append_block(FlxFile *file, const MdvBlock *block, uint32_t index, uint32_t length)
{
    const uint32_t start = index ? 0 : QDOS_HEADER_SIZE;
    const uint32_t end = MIN(MDV_DATA_SIZE, length - index * MDV_DATA_SIZE);
    FlxRecord *record = block->slot ? block->slot->record : NULL;
    if (end > start) {
        flx_file_append(file, record, start, end - start);
        g_array_index(file->pieces, FlxPiece, file->pieces->len - 1).guessed = block->guessed;
    } else if (record) {
        record->role = MDV_ROLE_FILE_HEADER;
    }
}

static void describe(FlxFile *file, const MdvFileRequest *request)
{
    /* The directory often says "data" of an executable; the file's own header is right. */
    const uint8_t *own = mdv_slot_header(request->first.slot, 0);
    const uint8_t *header = mdv_header_is_plausible(own) ? own : request->header;
    flx_properties_add(file->properties, "File number", "%u", request->number);
    if (!header)
        return;

    const uint8_t type = header[QDOS_TYPE];
    file->header = g_bytes_new(header, QDOS_HEADER_SIZE);
    flx_properties_add(file->properties, "Type", "%u (%s)", type, mdv_type_name(type));
    if (type == QDOS_TYPE_EXECUTABLE) {
        flx_properties_add(file->properties, "Dataspace", "%u bytes",
                           flx_be32(header + QDOS_DATASPACE));
    }
    if (flx_be32(header + QDOS_UPDATED)) {
        g_autofree char *updated = mdv_time_describe(flx_be32(header + QDOS_UPDATED));
        flx_properties_add(file->properties, "Updated", "%s", updated);
    }
}

static void report_blocks(const MdvVolume *volume, const FlxFile *file, uint8_t number,
                          const GArray *blocks)
{
    GPtrArray *findings = volume->disk->findings;
    FlxPlace doubt = flx_place_of_disk();
    uint32_t lost = 0;
    uint32_t guessed = 0;
    uint32_t unmapped = 0;
    for (guint i = 0; i < blocks->len; i++) {
        const MdvBlock *block = &g_array_index(blocks, MdvBlock, i);
        const MdvBlockId id = {number, (uint8_t)i};
        lost += !block->slot;
        unmapped += block->slot && !mdv_same_block(block->slot->mapped, id);
        if (block->slot && block->guessed && guessed++ == 0)
            doubt = flx_place_of_record(block->slot->record);
    }

    if (lost) {
        flx_findings_add(findings, FLX_SEVERITY_ERROR, "lost-blocks", flx_place_of_disk(),
                         "No sector holds %u of the %u blocks that the length of “%s” calls for. "
                         "Zeros stand in for them.",
                         lost, blocks->len, file->name);
    }
    if (guessed && unmapped == guessed && volume->map == MDV_MAP_SOUND) {
        flx_findings_add(findings, FLX_SEVERITY_ERROR, "stale-map", doubt,
                         "For %u of the %u blocks of “%s”, the map names no sector whose block "
                         "header agrees. The block headers are followed, though they may be an "
                         "older copy's. This is the first such sector.",
                         guessed, blocks->len, file->name);
    } else if (guessed) {
        flx_findings_add(findings, FLX_SEVERITY_ERROR, "doubtful-blocks", doubt,
                         "For %u of the %u blocks of “%s”, the map and the block headers do not "
                         "settle which sector is meant. This is the first such sector.",
                         guessed, blocks->len, file->name);
    }
    if (mdv_file_has_prefix(file)) {
        flx_findings_add(findings, FLX_SEVERITY_NOTE, "retained-prefix", flx_place_of_disk(),
                         "“%s” starts with an emulator's “QDOS File Header”, which should have "
                         "been taken off when it was copied to the cartridge.",
                         file->name);
    }
}

static char *choose_name(const FlxDisk *disk, const MdvFileRequest *request)
{
    if (request->header)
        return mdv_header_name(disk, request->header);
    return g_strdup_printf("file-%u", request->number);
}

const FlxFile *mdv_add_file(MdvVolume *volume, const MdvFileRequest *request)
{
    g_autofree char *name = choose_name(volume->disk, request);
    g_autoptr(GArray) blocks = mdv_volume_take(volume, request->number, request->first,
                                               mdv_blocks_in(request->length), request->claim);
    FlxFile *file = flx_file_new(name);
    file->remnant = request->claim == MDV_CLAIM_DELETED;
    file->inferred = request->claim == MDV_CLAIM_UNLISTED;
    for (guint i = 0; i < blocks->len; i++)
        append_block(file, &g_array_index(blocks, MdvBlock, i), i, request->length);
    flx_file_assemble(file);

    if (!file->remnant && (file->inferred || volume->map != MDV_MAP_SOUND))
        file->status = MAX(file->status, FLX_FILE_RECOVERED);
    if (request->doubtful)
        file->status = MAX(file->status, FLX_FILE_GUESSED);
    describe(file, request);
    if (file->remnant && blocks->len > 1) {
        flx_properties_add(file->properties, "Doubt",
                           "Blocks after the first may be an older file's with the same number");
    }
    mdv_classify(volume->disk, file);
    if (!file->remnant)
        report_blocks(volume, file, request->number, blocks);
    flx_disk_add_file(volume->disk, file);
    return file;
}
