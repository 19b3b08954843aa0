#include "diagnosis/spacing.h"

#include "diagnosis/site.h"
#include "model/median.h"

#include <fluxlens/trace.h>

enum {
    FEWEST_ALIKE = 3,
    LEAST_FRAMING = 8,  /* bytes of ID, marks and check */
    SOUND_MISFITS = 16, /* marks and the write splices around a data field give up to so many */
};

/* Under half of the smallest buffer that a capture device drops. */
static double tolerance(double length)
{
    return fmax(56, 0.007 * length);
}

/* The commonest length that could hold a record, or 0. */
static double find_pitch(const GArray *spacings, double least)
{
    g_autoptr(GArray) lengths = flx_values_new();
    for (guint i = 0; i < spacings->len; i++)
        flx_values_add(lengths, g_array_index(spacings, FlxSpacing, i).length);
    flx_median(lengths);
    const double *sorted = (const double *)lengths->data;
    double pitch = 0;
    guint most = FEWEST_ALIKE - 1;
    for (guint first = 0, end = 0; first < lengths->len; first++) {
        while (end < lengths->len && sorted[end] - sorted[first] < tolerance(sorted[first]))
            end++;
        if (end - first > most && sorted[first] >= least) {
            most = end - first;
            pitch = sorted[first + most / 2];
        }
    }
    return pitch;
}

static bool is_whole(double length, double pitch)
{
    return pitch > 0 && length > pitch / 2 && fabs(remainder(length, pitch)) < tolerance(length);
}

static FlxSpacingKind judge(const FlxSurvey *survey, const GArray *spacings, guint index,
                            double pitch, double least)
{
    const FlxSpacing *spacing = &g_array_index(spacings, FlxSpacing, index);
    if (is_whole(spacing->length, pitch))
        return FLX_SPACING_REGULAR;
    /* A false mark cuts a regular spacing in two. */
    const bool halved =
        (index > 0 && is_whole(spacing->length + spacing[-1].length, pitch)) ||
        (index + 1 < spacings->len && is_whole(spacing->length + spacing[1].length, pitch));
    if (halved || flx_survey_speed_jumps(survey, spacing->first, spacing->end) ||
        flx_survey_misfits(survey, spacing->first, spacing->end) > SOUND_MISFITS)
        return FLX_SPACING_UNKNOWN;
    /* Some devices cut a long silence short. */
    for (uint32_t i = spacing->first;
         survey->flux->ceiling_ns && i < MIN(spacing->end, survey->flux->count); i++) {
        if (survey->flux->intervals[i] >= survey->flux->ceiling_ns)
            return FLX_SPACING_UNKNOWN;
    }
    if (spacing->length < fmax(pitch, least))
        return FLX_SPACING_SHORT;
    return pitch > 0 ? FLX_SPACING_LONG : FLX_SPACING_UNKNOWN;
}

/* The gap at a track's end may keep IDs of an earlier format. */
static FlxSite find_end_gap(const FlxTrack *track)
{
    g_autoptr(GPtrArray) order = flx_track_physical_order(track);
    FlxSite gap = {.track = track};
    for (guint i = 0; i < order->len; i++) {
        const FlxRecord *record = order->pdata[i];
        const FlxRecord *next = order->pdata[(i + 1) % order->len];
        const double end = record->position + record->sweep;
        const double sweep = next->position + (i + 1 == order->len) - end - next->sweep / 8;
        if (sweep > gap.sweep)
            gap = (FlxSite){track, end, sweep};
    }
    return gap;
}

GArray *flx_spacings_measure(const FlxSurvey *survey, const FlxTrack *track)
{
    const FlxSite end_gap = find_end_gap(track);
    GArray *spacings = g_array_new(FALSE, FALSE, sizeof(FlxSpacing));
    const GArray *marks = survey->pass->marks;
    const FlxMark *last = NULL;
    for (guint i = 0; track->record_size && i < marks->len; i++) {
        const FlxMark *mark = &g_array_index(marks, FlxMark, i);
        if (mark->kind != FLX_MARK_ID ||
            flx_site_holds(&end_gap, flx_survey_position(survey, mark->interval)))
            continue;
        if (last) {
            const FlxSpacing spacing = {last->interval, mark->interval,
                                        flx_survey_cells(survey, mark->interval) -
                                            flx_survey_cells(survey, last->interval),
                                        FLX_SPACING_UNKNOWN};
            g_array_append_val(spacings, spacing);
        }
        last = mark;
    }
    const double least = (double)(track->record_size + LEAST_FRAMING) * FLX_CELLS_PER_BYTE;
    const double pitch = find_pitch(spacings, least);
    for (guint i = 0; i < spacings->len; i++)
        g_array_index(spacings, FlxSpacing, i).kind = judge(survey, spacings, i, pitch, least);
    return spacings;
}

FlxSpacingKind flx_spacing_at(const GArray *spacings, uint32_t interval)
{
    for (guint i = 0; i < spacings->len; i++) {
        const FlxSpacing *spacing = &g_array_index(spacings, FlxSpacing, i);
        if (interval < spacing->end)
            return interval >= spacing->first ? spacing->kind : FLX_SPACING_UNKNOWN;
    }
    return FLX_SPACING_UNKNOWN;
}

bool flx_spacings_show_drops(const GArray *spacings, const FlxSurvey *survey)
{
    double first_long = NAN;
    for (guint i = 0; i < spacings->len; i++) {
        const FlxSpacing *spacing = &g_array_index(spacings, FlxSpacing, i);
        if (spacing->kind == FLX_SPACING_SHORT)
            return true;
        if (spacing->kind != FLX_SPACING_LONG)
            continue;
        const double position = flx_survey_position(survey, spacing->end);
        const double span = position - flx_survey_position(survey, spacing->first);
        if (isnan(first_long))
            first_long = position;
        else if (fabs(remainder(position - first_long, 1)) > span)
            return true;
    }
    return false;
}
