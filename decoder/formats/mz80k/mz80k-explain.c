#include "formats/ibm/ibm.h"
#include "formats/mz80k/mz80k.h"
#include "formats/sharp/mz-file.h"
#include "model/build.h"
#include "model/bytes.h"

/* The disk's own track numbers count both sides, so each is shown with the place that it means. */
static void explain_link(const uint8_t *frame, size_t at, const char *what, GArray *spans)
{
    const uint8_t *link = frame + at;
    if (!link[0] && !link[1]) {
        flx_spans_add(spans, at, MZ80K_LINK_SIZE, FLX_SPAN_ID, "End of the chain");
    } else {
        flx_spans_add(spans, at, MZ80K_LINK_SIZE, FLX_SPAN_ID, "%s: track %u, side %u, sector %u",
                      what, link[0] / 2U, link[0] % 2U, link[1]);
    }
}

static void explain_bitmap(const FlxReading *reading, bool first, GArray *spans)
{
    const size_t at = reading->payload_offset;
    const uint8_t *bytes = flx_reading_payload(reading);
    const size_t bits = first ? MZ80K_BITS_AT : 0;
    if (first) {
        flx_spans_add(spans, at + MZ80K_VOLUME_AT, 1, FLX_SPAN_FIELD, "Volume %u",
                      bytes[MZ80K_VOLUME_AT]);
        flx_spans_add(spans, at + MZ80K_USED_AT, 2, FLX_SPAN_LENGTH, "%u sectors used",
                      flx_le16(bytes + MZ80K_USED_AT));
    }
    flx_spans_add(spans, at + bits, MZ80K_SECTOR_SIZE - bits, FLX_SPAN_PAYLOAD,
                  "A bit for each sector, set when it is used");
}

static void explain_entries(const FlxDisk *disk, const FlxReading *reading, GArray *spans)
{
    for (size_t i = 0; i < MZ80K_ENTRIES_PER_SECTOR; i++) {
        const size_t at = reading->payload_offset + i * MZ_DISK_HEADER_SIZE;
        if (reading->frame[at] == MZ_TYPE_FREE && !reading->frame[at + MZ80K_ENTRY_LINK]) {
            flx_spans_add(spans, at, MZ_DISK_HEADER_SIZE, FLX_SPAN_PADDING, "Free entry");
        } else {
            mz_header_explain(disk, &mz_layout_floppy, reading->frame, at, spans);
            explain_link(reading->frame, at + MZ80K_ENTRY_LINK, "Start", spans);
        }
    }
}

static void explain_file_sector(const FlxRecord *record, const FlxReading *reading, GArray *spans)
{
    const size_t at = reading->payload_offset;
    const size_t used = flx_file_piece_of(record->file, record)->length;
    if (used > MZ80K_DATA_SIZE)
        return;
    flx_spans_add(spans, at + used, MZ80K_DATA_SIZE - used, FLX_SPAN_PADDING,
                  "Past the end of the file");
    explain_link(reading->frame, at + MZ80K_DATA_SIZE, "Next", spans);
}

void mz80k_explain_reading(const FlxDisk *disk, const FlxRecord *record, const FlxReading *reading,
                           GArray *spans)
{
    const int32_t sector =
        reading->payload_size == MZ80K_SECTOR_SIZE ? mz80k_sector_of(record) : FLX_NONE;
    ibm_explain_framing(reading, spans);
    if (sector >= MZ80K_BITMAP && sector < MZ80K_DIRECTORY && record->role) {
        explain_bitmap(reading, sector == MZ80K_BITMAP, spans);
    } else if (sector >= MZ80K_DIRECTORY && sector < MZ80K_FILE_AREA && record->role) {
        explain_entries(disk, reading, spans);
    } else if (sector != FLX_NONE && mz_file_explain_piece(record, reading, spans)) {
        explain_file_sector(record, reading, spans);
    } else {
        flx_spans_add(spans, reading->payload_offset, reading->payload_size, FLX_SPAN_PAYLOAD,
                      sector >= 0 && sector < MZ80K_BITMAP ? "Boot code" : "Data of no file");
    }
}
