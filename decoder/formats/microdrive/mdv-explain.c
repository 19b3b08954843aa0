/* Labels for the bytes of a sector. */
#include "formats/microdrive/mdv-format.h"
#include "model/build.h"
#include "model/bytes.h"

static void explain_header(const FlxDisk *disk, const uint8_t *header, GArray *spans)
{
    g_autofree char *name = flx_decode_name(disk, header + MDV_HEADER_NAME, MDV_MEDIUM_NAME_SIZE);
    flx_spans_add(spans, 0, 1, FLX_SPAN_MARK, "Header flag %02X", header[0]);
    flx_spans_add(spans, MDV_HEADER_NUMBER, 1, FLX_SPAN_ID, "Sector %u", header[MDV_HEADER_NUMBER]);
    flx_spans_add(spans, MDV_HEADER_NAME, MDV_MEDIUM_NAME_SIZE, FLX_SPAN_FIELD, "Medium “%s”",
                  g_strchomp(name));
    flx_spans_add(spans, MDV_HEADER_RANDOM, 2, FLX_SPAN_FIELD, "Random word %04X",
                  flx_be16(header + MDV_HEADER_RANDOM));
}

static void explain_sum(const FlxReading *reading, MdvPart part, GArray *spans)
{
    const FlxCheck *check = mdv_reading_check(reading, part);
    const uint8_t *bytes = mdv_reading_part(reading, part);
    if (check && bytes)
        flx_spans_add_check(spans, (size_t)(bytes - reading->frame) + mdv_part_size(part), check);
}

static void explain_map(const uint8_t *map, size_t base, GArray *spans)
{
    const size_t size = MDV_BLOCK_HEADER_SIZE;
    for (size_t first = 0, end = 1; first < MDV_MAX_SECTORS; first = end++) {
        const MdvBlockId id = {map[first * size], map[first * size + 1]};
        const bool in_use = id.file <= MDV_FILE_LAST;
        while (!in_use && end < MDV_MAX_SECTORS && map[end * size] == id.file)
            end++;
        g_autofree char *use = mdv_block_describe(id);
        g_autofree char *sectors = end - first == 1
                                       ? g_strdup_printf("Sector %zu", first)
                                       : g_strdup_printf("Sectors %zu–%zu", first, end - 1);
        flx_spans_add(spans, base + first * size, (end - first) * size,
                      in_use ? FLX_SPAN_ID : FLX_SPAN_FIELD, "%s: %s", sectors, use);
    }
    flx_spans_add(spans, base + MDV_MAX_SECTORS * size, size, FLX_SPAN_FIELD,
                  "Last allocation %04X", flx_be16(map + MDV_MAX_SECTORS * size));
}

static void explain_file_header(const FlxDisk *disk, const uint8_t *header, size_t base,
                                GArray *spans)
{
    g_autofree char *name = mdv_header_name(disk, header);
    if (!mdv_header_length(header)) {
        if (*name)
            flx_spans_add(spans, base, QDOS_HEADER_SIZE, FLX_SPAN_PADDING, "Deleted: “%s”", name);
        else
            flx_spans_add(spans, base, QDOS_HEADER_SIZE, FLX_SPAN_PADDING, "Unused entry");
        return;
    }

    g_autofree char *updated = mdv_time_describe(flx_be32(header + QDOS_UPDATED));
    g_autofree char *backed_up = mdv_time_describe(flx_be32(header + QDOS_BACKED_UP));
    const uint8_t type = header[QDOS_TYPE];
    flx_spans_add(spans, base + QDOS_LENGTH, 4, FLX_SPAN_LENGTH, "Length %u, with this header",
                  mdv_header_length(header));
    if (!*name && !type) {
        /* The directory's own header has a length and nothing else. */
        flx_spans_add(spans, base + QDOS_ACCESS, QDOS_HEADER_SIZE - QDOS_ACCESS, FLX_SPAN_PADDING,
                      "No name");
        return;
    }
    flx_spans_add(spans, base + QDOS_ACCESS, 1, FLX_SPAN_FIELD, "Access %u", header[QDOS_ACCESS]);
    flx_spans_add(spans, base + QDOS_TYPE, 1, FLX_SPAN_FIELD, "Type %u (%s)", type,
                  mdv_type_name(type));
    flx_spans_add(spans, base + QDOS_DATASPACE, 4, FLX_SPAN_LENGTH, "Dataspace %u",
                  flx_be32(header + QDOS_DATASPACE));
    flx_spans_add(spans, base + QDOS_EXTRA, 4, FLX_SPAN_FIELD, "Extra %08X",
                  flx_be32(header + QDOS_EXTRA));
    flx_spans_add(spans, base + QDOS_NAME_LENGTH, 2, FLX_SPAN_LENGTH, "Name length %u",
                  flx_be16(header + QDOS_NAME_LENGTH));
    flx_spans_add(spans, base + QDOS_NAME, QDOS_NAME_SIZE, FLX_SPAN_ID, "Name “%s”", name);
    flx_spans_add(spans, base + QDOS_UPDATED, 4, FLX_SPAN_FIELD, "Update time %s", updated);
    flx_spans_add(spans, base + QDOS_VERSION, 4, FLX_SPAN_FIELD, "Version %u",
                  flx_be32(header + QDOS_VERSION));
    flx_spans_add(spans, base + QDOS_BACKED_UP, 4, FLX_SPAN_FIELD, "Backup time %s", backed_up);
}

static void explain_data(const FlxDisk *disk, const FlxRecord *record, const FlxReading *reading,
                         GArray *spans)
{
    const uint8_t *data = flx_reading_payload(reading);
    const size_t base = reading->payload_offset;
    const FlxPiece *piece = record->file ? flx_file_piece_of(record->file, record) : NULL;
    size_t headers = g_strcmp0(record->role, MDV_ROLE_FILE_HEADER) == 0;
    size_t end = 0;

    if (record->number == MDV_MAP_SECTOR && mdv_map_bytes(disk)) {
        explain_map(data, base, spans);
        return;
    }
    if (g_strcmp0(record->role, MDV_ROLE_DIRECTORY) == 0 && flx_be16(data) != MDV_FORMAT_PATTERN)
        headers = QDOS_HEADERS_PER_BLOCK;
    if (piece) {
        headers = piece->record_offset == QDOS_HEADER_SIZE;
        end = piece->record_offset + piece->length;
        flx_spans_add(spans, base + piece->record_offset, piece->length, FLX_SPAN_PAYLOAD,
                      "Bytes %zu–%zu of “%s”", piece->file_offset,
                      piece->file_offset + piece->length - 1, record->file->name);
    }
    for (size_t i = 0; i < headers; i++)
        explain_file_header(disk, data + i * QDOS_HEADER_SIZE, base + i * QDOS_HEADER_SIZE, spans);

    end = MAX(end, headers * QDOS_HEADER_SIZE);
    const char *rest = record->status == FLX_STATUS_BLANK ? "Never written" : "Not in any file";
    flx_spans_add(spans, base + end, MDV_DATA_SIZE - end, FLX_SPAN_PADDING, "%s",
                  end ? "Past the end of the file" : rest);
}

void mdv_explain_reading(const FlxDisk *disk, const FlxRecord *record, const FlxReading *reading,
                         GArray *spans)
{
    const uint8_t *header = mdv_reading_part(reading, MDV_PART_HEADER);
    const uint8_t *block = mdv_reading_part(reading, MDV_PART_BLOCK_HEADER);
    if (header)
        explain_header(disk, header, spans);
    if (block) {
        /* The map's own block header is arbitrary. */
        const uint8_t file = record->number == MDV_MAP_SECTOR ? MDV_FILE_MAP : block[0];
        g_autofree char *use = mdv_block_describe((MdvBlockId){file, block[1]});
        flx_spans_add(spans, (size_t)(block - reading->frame), MDV_BLOCK_HEADER_SIZE, FLX_SPAN_ID,
                      "Block header: %s", use);
    }
    if (reading->payload_size == MDV_DATA_SIZE)
        explain_data(disk, record, reading, spans);
    for (MdvPart part = 0; part < MDV_PART_COUNT; part++)
        explain_sum(reading, part, spans);
}
