/* Where a track's records lie, and which of them ought to be there. */
#include "model/build.h"
#include "model/median.h"
#include "recovery/geometry.h"
#include "recovery/track-decoder.h"

#include <math.h>

static double wrap(double angle)
{
    return angle - floor(angle);
}

/* The angles at which a scan saw IDs begin; NAN for the rest. */
static void angles_in(const FlxScan *scan, double angles[FLX_RECORD_NUMBERS])
{
    for (size_t i = 0; i < FLX_RECORD_NUMBERS; i++)
        angles[i] = NAN;
    for (guint i = scan->sectors->len; i-- > 0;) {
        const FlxSector *sector = flx_scan_sector(scan, i);
        if (!sector->id && sector->reading && isnan(angles[sector->number]))
            angles[sector->number] =
                flx_geometry_angle(scan, sector->cell - scan->gap - FLX_CELLS_PER_BYTE);
    }
    bool read[FLX_RECORD_NUMBERS] = {false};
    for (guint i = 0; i < scan->marks->len; i++) {
        const FlxAddressMark *mark = flx_scan_mark(scan, i);
        const uint8_t number = (uint8_t)mark->id.number;
        if (mark->valid && !mark->astray && !read[number]) {
            angles[number] = flx_geometry_angle(scan, mark->cell - FLX_CELLS_PER_BYTE);
            read[number] = true;
        }
    }
}

/* Drives differ in where they sense the index, so each scan is turned to fit those before it. */
static void merge_angles(const FlxScan *scan, double angles[FLX_RECORD_NUMBERS])
{
    double own[FLX_RECORD_NUMBERS];
    angles_in(scan, own);
    double turned = 0;
    for (size_t i = 0; i < FLX_RECORD_NUMBERS && turned == 0; i++) {
        if (!isnan(own[i]) && !isnan(angles[i]))
            turned = angles[i] - own[i];
    }
    for (size_t i = 0; i < FLX_RECORD_NUMBERS; i++) {
        if (isnan(angles[i]) && !isnan(own[i]))
            angles[i] = wrap(own[i] + turned);
    }
}

static void angles_by_order(const FlxOrder *order, double slot, double angles[FLX_RECORD_NUMBERS])
{
    for (bool progress = true; progress;) {
        progress = false;
        for (int32_t i = 0; i <= order->highest; i++) {
            const int32_t before = order->previous[i];
            const int32_t after = order->next[i];
            if (!isnan(angles[i]))
                continue;
            if (before != FLX_NONE && !isnan(angles[before]))
                angles[i] = wrap(angles[before] + slot);
            else if (after != FLX_NONE && !isnan(angles[after]))
                angles[i] = wrap(angles[after] - slot);
            progress |= !isnan(angles[i]);
        }
    }
}

static uint32_t usual_size(const FlxTrackDecoder *decoder)
{
    if (decoder->size)
        return decoder->size;
    const FlxScan *scan = flx_decoder_scan(decoder, 0);
    double distance = 0;
    return flx_geometry_next_id(scan, -1, &distance)->id.size;
}

static FlxRecordId id_of(const FlxScan *scan, const FlxAddressMark *mark)
{
    FlxSectorId id = mark->id;
    scan->framing->parse_id(mark->bytes, &id);
    return (FlxRecordId){id.track, id.side, id.number, id.size};
}

static void keep_ids(FlxTrack *track, const FlxScan *scan, uint32_t size)
{
    for (guint i = 0; i < scan->marks->len; i++) {
        const FlxAddressMark *mark = flx_scan_mark(scan, i);
        if (!mark->valid || mark->astray)
            continue;
        FlxRecord *record = flx_track_ensure_record(track, (uint8_t)mark->id.number,
                                                    mark->id.size ? mark->id.size : size);
        if (!record->has_id)
            record->id = id_of(scan, mark);
        record->has_id = true;
    }
}

/* Numbering that would need more slots than a revolution has is taken as it comes. */
static void add_missing(const FlxTrackDecoder *decoder, double slot)
{
    const FlxOrder *order = &decoder->order;
    const double slots = slot > 0 ? 1.1 / slot + 1 : 0;
    const bool whole_turn = flx_decoder_scan(decoder, 0)->turn > 0;
    const int32_t first = MIN(order->lowest, flx_decoder_scan(decoder, 0)->framing->first_number);
    const uint32_t size = usual_size(decoder);
    for (int32_t number = first; number <= order->highest; number++) {
        const int32_t lowest = number < order->lowest ? first : order->lowest;
        if (!whole_turn || order->highest - lowest < slots)
            flx_track_ensure_record(decoder->track, number, size);
    }
}

static void measure_passes(const FlxTrackDecoder *decoder)
{
    g_autoptr(GArray) cells_ns = flx_values_new();
    g_autoptr(GArray) rpms = flx_values_new();
    for (guint i = 0; i < decoder->scans->len; i++) {
        const FlxPass *pass = ((const FlxScan *)decoder->scans->pdata[i])->pass;
        if (pass->cell_ns > 0)
            flx_values_add(cells_ns, pass->cell_ns);
        if (pass->rpm > 0)
            flx_values_add(rpms, pass->rpm);
    }
    decoder->track->cell_ns = flx_median(cells_ns);
    decoder->track->rpm = flx_median(rpms);
}

void flx_decoder_lay_out(FlxTrackDecoder *decoder)
{
    measure_passes(decoder);
    if (!decoder->usable->len) {
        decoder->track->state = FLX_TRACK_WIPED;
        return;
    }

    const FlxScan *best = flx_decoder_scan(decoder, 0);
    const double turn = flx_geometry_turn(best);
    const double slot = best->pitch / turn;
    double angles[FLX_RECORD_NUMBERS];
    angles_in(best, angles);
    for (guint i = 1; i < decoder->usable->len; i++)
        merge_angles(flx_decoder_scan(decoder, i), angles);
    angles_by_order(&decoder->order, slot, angles);
    for (guint i = 0; i < decoder->usable->len; i++)
        keep_ids(decoder->track, flx_decoder_scan(decoder, i), usual_size(decoder));
    if (!best->framing->free_numbering)
        add_missing(decoder, slot);

    const FlxFieldKind empty = {best->framing, NULL, 0};
    for (guint i = 0; i < decoder->track->records->len; i++) {
        FlxRecord *record = decoder->track->records->pdata[i];
        const double cells =
            best->gap + (1 + record->size + flx_field_length(empty)) * FLX_CELLS_PER_BYTE;
        const double sweep = record->size || slot <= 0 ? cells / turn : 0.88 * slot;
        if (!isnan(angles[record->number])) {
            record->position = angles[record->number];
            record->sweep = MIN(sweep, 1);
        }
    }
}
