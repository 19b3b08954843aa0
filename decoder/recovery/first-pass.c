#include "recovery/first-pass.h"

#include "model/build.h"
#include "recovery/geometry.h"
#include "recovery/sector.h"
#include "recovery/size.h"

#include <string.h>

/* Revolutions of one capture that a stubborn record is weighed in before the other captures are
 * brought in. */
enum { MAX_WEIGHINGS = 3 };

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
                                  .unsure = id->id.track != scan->track};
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

static void read_sectors(FlxScan *scan)
{
    uint8_t tries_left[FLX_RECORD_NUMBERS];
    memset(tries_left, MAX_WEIGHINGS, sizeof tries_left);
    for (guint i = 0; i < scan->sectors->len; i++) {
        FlxSector *sector = flx_scan_sector(scan, i);
        if (sector->size && !sector->reading)
            flx_sector_slice(scan, sector);
        if (sector->beyond_doubt)
            tries_left[sector->number] = 0;
    }
    for (guint i = 0; i < scan->sectors->len; i++) {
        FlxSector *sector = flx_scan_sector(scan, i);
        g_autoptr(FlxFieldRead) read =
            sector->size && tries_left[sector->number] ? flx_sector_read(scan, sector) : NULL;
        if (!read)
            continue;
        flx_sector_weigh(scan, sector, read);
        tries_left[sector->number] = sector->beyond_doubt ? 0 : tries_left[sector->number] - 1;
    }
}

/* Flawed data can look like a mark, but not inside a field that has been confirmed. */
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
            field_end = flx_reading_is_confirmed(sector->reading) ? sector->reading->data.end : 0;
            sector_index++;
        }
    }
}

FlxScan *flx_first_pass(const FlxFraming *const *framings, const FlxCapture *capture,
                        FlxOverride override)
{
    FlxScan *scan = flx_scan_new(framings, capture, flx_capture_unpack(capture), override);
    if (scan->framing) {
        pair_marks(scan);
        find_size(scan);
        read_sectors(scan);
        list_marks(scan);
    }
    flx_scan_close(scan);
    return scan;
}
