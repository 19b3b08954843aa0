#include "recovery/first-pass.h"

#include "model/build.h"
#include "recovery/geometry.h"
#include "recovery/size.h"
#include "recovery/spot.h"

#include <string.h>

/* Revolutions of one capture that a stubborn record is weighed in before the other captures are
 * brought in. */
enum { MAX_WEIGHINGS = 3 };

/* A data mark belongs to an ID only when it follows closely, with no time unaccounted for. */
static void pair_marks(FlxScan *scan)
{
    for (guint i = 0; i < scan->sightings->len; i++) {
        const FlxSighting *id = flx_scan_sighting(scan, i);
        if (!id->valid)
            continue;
        const FlxSighting *mark =
            flx_geometry_data_mark(scan, id->cell + flx_geometry_id_cells(scan->framing),
                                   id->cell + scan->framing->max_gap);
        if (!mark || flx_geometry_is_blind(scan, id, mark))
            continue;
        const FlxSpot spot = {.number = (uint8_t)id->id.number,
                              .size = id->id.size,
                              .id = id,
                              .mark = mark,
                              .cell = mark->cell,
                              .unsure = id->id.track != scan->track};
        flx_scan_add_spot(scan, &spot);
    }
}

static void find_size(FlxScan *scan)
{
    if (!scan->spots->len || flx_scan_spot(scan, 0)->size)
        return;
    flx_size_vote(scan);
    for (guint i = 0; i < scan->spots->len; i++)
        flx_scan_spot(scan, i)->size = scan->size;
}

static void read_spots(FlxScan *scan)
{
    uint8_t tries_left[FLX_RECORD_NUMBERS];
    memset(tries_left, MAX_WEIGHINGS, sizeof tries_left);
    for (guint i = 0; i < scan->spots->len; i++) {
        FlxSpot *spot = flx_scan_spot(scan, i);
        if (spot->size && !spot->reading)
            flx_spot_slice(scan, spot);
        if (spot->beyond_doubt)
            tries_left[spot->number] = 0;
    }
    for (guint i = 0; i < scan->spots->len; i++) {
        FlxSpot *spot = flx_scan_spot(scan, i);
        g_autoptr(FlxLook) look =
            spot->size && tries_left[spot->number] ? flx_spot_look(scan, spot) : NULL;
        if (!look)
            continue;
        flx_spot_weigh(scan, spot, look);
        tries_left[spot->number] = spot->beyond_doubt ? 0 : tries_left[spot->number] - 1;
    }
}

/* Flawed data can look like a mark, but not inside a field that has been confirmed. */
static void list_marks(FlxScan *scan)
{
    guint spot_index = 0;
    uint32_t field_end = 0;
    for (guint i = 0; i < scan->sightings->len; i++) {
        FlxSighting *sighting = flx_scan_sighting(scan, i);
        sighting->spurious = !sighting->valid && sighting->hit.end < field_end;
        const FlxMark mark = {sighting->hit.longest, sighting->is_id ? FLX_MARK_ID : FLX_MARK_DATA};
        if (!sighting->spurious)
            g_array_append_val(scan->pass->marks, mark);

        const FlxSpot *spot =
            spot_index < scan->spots->len ? flx_scan_spot(scan, spot_index) : NULL;
        if (spot && spot->mark == sighting) {
            field_end = flx_reading_is_confirmed(spot->reading) ? spot->reading->data.end : 0;
            spot_index++;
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
        read_spots(scan);
        list_marks(scan);
    }
    flx_scan_close(scan);
    return scan;
}
