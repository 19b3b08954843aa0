#include "recovery/assign-stepping.h"

enum { MAX_OFFSET = 8, LEAST_PATTERN = 3 /* tracks */ };

typedef struct {
    FlxStepping stepping;
    int32_t fits;
    int32_t misfits; /* scans on its tracks whose IDs name others */
} Trial;

int32_t flx_stepping_find_fold(FlxScan *const *scans, size_t count)
{
    int32_t balance = 0;
    int32_t tracks = 0;
    for (size_t i = 0; i < count; i++) {
        const FlxScan *scan = scans[i];
        if (!scan->framing || !scan->framing->folded_tracks || !scan->capture->side)
            continue;
        tracks = scan->framing->folded_tracks;
        const int32_t cylinder = scan->capture->cylinder;
        const bool runs_back =
            ABS(tracks - 1 - scan->track - cylinder) < ABS(scan->track - cylinder);
        balance += scan->track >= tracks / 2 && runs_back ? 1 : -1;
    }
    return balance > 0 ? tracks : 0;
}

FlxPlace flx_stepping_place(FlxStepping stepping, int32_t folded_tracks, int32_t cylinder,
                            int32_t side)
{
    const int32_t steps = cylinder - stepping.offset;
    const int32_t track = steps / stepping.step;
    if (steps < 0 || steps % stepping.step || (folded_tracks && track >= folded_tracks / 2))
        return (FlxPlace){FLX_NONE, folded_tracks ? 0 : side, FLX_NONE};
    if (folded_tracks && side)
        return (FlxPlace){folded_tracks - 1 - track, 0, FLX_NONE};
    return (FlxPlace){track, side, FLX_NONE};
}

/* Where IDs may say anything, a large offset is the formatter's doing and not the drive's, unless
 * nothing lies before track 0 or the disk was flipped: a drive's two heads stand tracks apart. */
static bool is_plausible(FlxStepping stepping, const FlxScan *scan)
{
    if (!scan->framing->free_numbering || scan->capture->reversed ||
        ABS(stepping.offset) <= FLX_LIKELY_SLIP * stepping.step)
        return true;
    return stepping.offset > 0 && scan->capture->cylinder >= stepping.offset;
}

static Trial try_stepping(const GPtrArray *scans, int32_t folded_tracks, FlxStepping stepping)
{
    Trial trial = {.stepping = stepping};
    for (guint i = 0; i < scans->len; i++) {
        const FlxScan *scan = scans->pdata[i];
        if (!scan->framing)
            continue;
        if (!is_plausible(stepping, scan))
            return (Trial){.stepping = stepping};
        const FlxCapture *capture = scan->capture;
        const int32_t track =
            flx_stepping_place(stepping, folded_tracks, capture->cylinder, capture->side).track;
        trial.fits += track == scan->track;
        trial.misfits += track != scan->track && track != FLX_NONE;
    }
    return trial;
}

/* The smallest offset wins among equals. */
static Trial best_offset(const GPtrArray *scans, int32_t folded_tracks, int32_t step)
{
    Trial best = try_stepping(scans, folded_tracks, (FlxStepping){.step = step});
    for (int32_t distance = 1; distance <= 2 * MAX_OFFSET; distance++) {
        const int32_t offset = distance & 1 ? (distance + 1) / 2 : -distance / 2;
        const Trial trial =
            try_stepping(scans, folded_tracks, (FlxStepping){.step = step, .offset = offset});
        best = trial.fits > best.fits ? trial : best;
    }
    return best;
}

/* An older format between the tracks fits single steps as often as the newer fits double ones, but
 * leaves the newer unexplained. */
static bool is_better(Trial wide, Trial single, bool was_asked_for)
{
    if (wide.fits == single.fits && !was_asked_for &&
        ABS(wide.stepping.offset) < ABS(single.stepping.offset))
        return true;
    return wide.fits + was_asked_for > single.fits ||
           (wide.fits >= LEAST_PATTERN && wide.fits - wide.misfits > single.fits - single.misfits);
}

FlxStepping flx_stepping_find(const GPtrArray *scans, int32_t folded_tracks, uint32_t step)
{
    Trial best = best_offset(scans, folded_tracks, 1);
    if (step != 1) {
        const int32_t wide_step = step ? (int32_t)MIN(step, UINT8_MAX) : 2;
        const Trial wide = best_offset(scans, folded_tracks, wide_step);
        best = is_better(wide, best, step != 0) ? wide : best;
    }
    best.stepping.is_erratic = best.misfits > best.fits;
    return best.stepping;
}
