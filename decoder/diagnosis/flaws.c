/* A close look at the misfits in a stretch of a surveyed capture. */
#include "diagnosis/survey.h"

#include <math.h>

enum {
    JOINING = 24, /* misfits with no more intervals between them are one flaw */
    FLANK = 12,   /* intervals to each side of a flaw that show the clock's phase */
};

static int compare_marks(const void *mark, const void *wanted)
{
    const uint32_t first = ((const FlxMark *)mark)->interval;
    const uint32_t second = ((const FlxMark *)wanted)->interval;
    return (first > second) - (first < second);
}

static bool is_mark(const FlxSurvey *survey, uint32_t interval)
{
    return g_array_binary_search(survey->pass->marks, &(FlxMark){.interval = interval},
                                 compare_marks, NULL);
}

static void keep_worse(FlxFlaw *worst, const FlxFlaw *flaw)
{
    if (flx_flaw_weight(flaw) > flx_flaw_weight(worst))
        *worst = *flaw;
}

static FlxFlaw find_flaw(const FlxSurvey *survey, uint32_t first, uint32_t end, uint32_t joining)
{
    const float mark = survey->longest + 1; /* a mark may leave out one more clock */
    FlxFlaw worst = {0};
    FlxFlaw flaw = {0};
    end = MIN(end, survey->n_blocks * FLX_SURVEY_BLOCK);
    for (uint32_t i = first; i < end;) {
        const FlxSurveyBlock *block = &survey->blocks[i / FLX_SURVEY_BLOCK];
        const uint32_t stop = MIN(end, (i / FLX_SURVEY_BLOCK + 1) * FLX_SURVEY_BLOCK);
        const float scale = 1 / block->cell_ns;
        for (; block->misfits && i < stop; i++) {
            const float length = (float)survey->flux->intervals[i] * scale;
            const float legal =
                (float)(int32_t)(CLAMP(length, survey->shortest, survey->longest) + 0.5F);
            if (fabsf(length - legal) <= FLX_MISFIT ||
                (fabsf(length - mark) < 0.5F && is_mark(survey, i)))
                continue;
            if (!flaw.misfits || i - flaw.end > joining) {
                keep_worse(&worst, &flaw);
                flaw = (FlxFlaw){.first = i};
            }
            flaw.end = i + 1;
            flaw.misfits++;
            flaw.too_short += length < survey->shortest - 0.5F;
            flaw.silence += length > mark + 0.5F ? length : 0;
        }
        i = stop;
    }
    keep_worse(&worst, &flaw);
    worst.length = flx_survey_cells(survey, worst.end) - flx_survey_cells(survey, worst.first);
    return worst;
}

FlxFlaw flx_survey_worst_flaw(const FlxSurvey *survey, uint32_t first, uint32_t end)
{
    return find_flaw(survey, first, end, JOINING);
}

FlxFlaw flx_survey_all_flaws(const FlxSurvey *survey, uint32_t first, uint32_t end)
{
    return find_flaw(survey, first, end, UINT32_MAX);
}

double flx_survey_phase_step(const FlxSurvey *survey, const FlxFlaw *flaw)
{
    const double steady = 0.11; /* RMS: peak shift gives a sound signal nearly so much */
    const FlxFlux *flux = survey->flux;
    if (flaw->first < FLANK || flaw->end + FLANK > flux->count)
        return 0;
    const double cell_ns = survey->blocks[(flaw->first - FLANK) / FLX_SURVEY_BLOCK].cell_ns;
    double phase = 0;
    double means[2] = {0, 0};
    double squares[2] = {0, 0};
    for (uint32_t i = flaw->first - FLANK; i < flaw->end + FLANK; i++) {
        if (flux->ceiling_ns && flux->intervals[i] >= flux->ceiling_ns)
            return 0;
        phase += remainder(flux->intervals[i] / cell_ns, 1);
        if (i < flaw->first || i >= flaw->end) {
            means[i >= flaw->end] += phase / FLANK;
            squares[i >= flaw->end] += phase * phase / FLANK;
        }
    }
    for (size_t side = 0; side < 2; side++) {
        if (squares[side] - means[side] * means[side] > steady * steady)
            return 0;
    }
    return fabs(remainder(means[1] - means[0], 1));
}
