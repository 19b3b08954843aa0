#include "recovery/first-pass.h"

#include "model/build.h"
#include "recovery/geometry.h"
#include "recovery/sector.h"
#include "recovery/size.h"

/* A data mark belongs to an ID only when it follows closely, with no time unaccounted for. */
static void pair_marks(FlxScan *scan)
{
    for (guint i = 0; i < scan->marks->len; i++) {
        const FlxAddressMark *id = flx_scan_mark(scan, i);
        if (!id->valid)
            continue;
        const FlxAddressMark *mark =
            flx_geometry_data_mark(scan, id->cell + flx_geometry_id_cells(scan->framing),
                                   id->cell + scan->framing->max_gap);
        if (!mark || flx_geometry_is_blind(scan, id, mark))
            continue;
        const FlxSector sector = {.number = (uint8_t)id->id.number,
                                  .size = id->id.size,
                                  .id = id,
                                  .mark = mark,
                                  .cell = mark->cell,
                                  .unsure = id->id.track != scan->track &&
                                            !scan->framing->free_numbering};
        flx_scan_add_sector(scan, &sector);
    }
}

static void find_size(FlxScan *scan)
{
    if (!scan->sectors->len || flx_scan_sector(scan, 0)->size)
        return;
    flx_size_vote(scan);
    for (guint i = 0; i < scan->sectors->len; i++)
        flx_scan_sector(scan, i)->size = scan->size;
}

/* An ID may claim another size than its field has, as copy protection does. The check tells. */
static void try_other_sizes(FlxScan *scan, FlxSector *sector)
{
    const FlxFraming *framing = scan->framing;
    const uint32_t claimed = sector->size;
    double room = scan->total - sector->cell;
    double to_next = 0;
    if (flx_geometry_next_id(scan, sector->cell, &to_next))
        room = MIN(room, to_next);
    FlxFieldKind kind = flx_sector_kind(scan, sector);
    uint8_t bytes[FLX_MAX_FIELD];
    const uint32_t length = (uint32_t)CLAMP(room / FLX_CELLS_PER_BYTE, 0, FLX_MAX_FIELD);
    flx_slice(scan->clock, flx_mark_slicing(sector->mark, length), bytes, NULL);

    if (scan->override.record_size)
        sector->size = CLAMP(scan->override.record_size, framing->min_size,
                             MIN(framing->max_size, FLX_MAX_FIELD - FLX_MAX_ID_LENGTH));
    for (kind.size = framing->min_size; flx_field_length(kind) <= length; kind.size *= 2) {
        if (flx_field_passes(kind, bytes))
            sector->size = kind.size;
    }
    if (sector->size != claimed) {
        g_clear_pointer(&sector->reading, flx_reading_free);
        flx_sector_slice(scan, sector);
    }
}

static void slice_sectors(FlxScan *scan)
{
    for (guint i = 0; i < scan->sectors->len; i++) {
        FlxSector *sector = flx_scan_sector(scan, i);
        if (sector->size && !sector->reading)
            flx_sector_slice(scan, sector);
        if (sector->id->id.size && !sector->beyond_doubt)
            try_other_sizes(scan, sector);
    }
}

/* Flawed data can look like a mark, but not inside a field that passes its check. */
static void list_marks(FlxScan *scan)
{
    guint sector_index = 0;
    uint32_t field_end = 0;
    for (guint i = 0; i < scan->marks->len; i++) {
        FlxAddressMark *mark = flx_scan_mark(scan, i);
        mark->spurious = !mark->valid && mark->hit.end < field_end;
        const FlxMark listed = {mark->hit.longest, mark->is_id ? FLX_MARK_ID : FLX_MARK_DATA};
        if (!mark->spurious)
            g_array_append_val(scan->pass->marks, listed);

        const FlxSector *sector =
            sector_index < scan->sectors->len ? flx_scan_sector(scan, sector_index) : NULL;
        if (sector && sector->mark == mark) {
            field_end = sector->reading && sector->reading->proof & FLX_PROOF_CHECK
                            ? sector->reading->data.end
                            : 0;
            sector_index++;
        }
    }
}

static FlxScan *scan_capture(const FlxFraming *const *framings, const FlxCapture *capture,
                             FlxOverride override)
{
    FlxScan *scan = flx_scan_new(framings, capture, flx_capture_unpack(capture), override);
    if (scan->framing) {
        pair_marks(scan);
        find_size(scan);
        slice_sectors(scan);
        list_marks(scan);
    }
    flx_scan_close(scan);
    return scan;
}

/* Whether its sectors leave so much of the track empty that others might lie there. */
static bool has_room_for_more(const FlxScan *scan)
{
    double used = 0;
    for (guint i = 0; i < scan->sectors->len; i++)
        used += scan->gap + flx_scan_sector(scan, i)->size * FLX_CELLS_PER_BYTE;
    return used < 0.62 * scan->total;
}

FlxScan *flx_first_pass(const FlxFraming *const *framings, const FlxCapture *capture,
                        FlxOverride override)
{
    FlxScan *scan = scan_capture(framings, capture, override);
    if (!scan->framing || !scan->framing->free_numbering || override.encoding ||
        !has_room_for_more(scan))
        return scan;

    override.encoding = scan->framing->code == FLX_CODE_FM ? "mfm" : "fm";
    override.cell_ns = 0;
    scan->other_code = scan_capture(framings, capture, override);
    if (!scan->other_code->framing)
        g_clear_pointer(&scan->other_code, flx_scan_free);
    return scan;
}
