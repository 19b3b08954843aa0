#include "diagnosis/survey.h"

#include "model/median.h"
#include "model/simd.h"

#include <fluxlens/map.h>
#include <math.h>

enum {
    CLEAR_MISFITS = 3, /* a block with no more shows the speed */
    UNIT = 256,        /* of fixed-point cells, whose sums vectorise */
};

typedef struct {
    uint32_t misfits;
    uint32_t fitting_ns;
    uint32_t fitting_cells;
    uint32_t least_ns;
    uint64_t total_ns;
} Fit;

static inline __attribute__((always_inline)) Fit fit_block(const FlxSurvey *survey,
                                                           const uint32_t *intervals, float cell_ns)
{
    const float scale = UNIT / cell_ns;
    const int32_t shortest = (int32_t)survey->shortest;
    const int32_t longest = (int32_t)survey->longest;
    const uint32_t most_ns = 1U << 22;
    uint32_t fitting = 0;
    uint32_t clipped_ns = 0;
    uint32_t bits = 0;
    Fit fit = {.least_ns = UINT32_MAX};
    for (size_t i = 0; i < FLX_SURVEY_BLOCK; i++) {
        const uint32_t ns = MIN(intervals[i], most_ns);
        const int32_t length = (int32_t)((float)(int32_t)ns * scale);
        const int32_t cells = CLAMP((length + UNIT / 2) >> 8, shortest, longest);
        const uint32_t fits =
            -(uint32_t)(ABS(length - cells * UNIT) <= (int32_t)(FLX_MISFIT * UNIT));
        fitting -= fits;
        fit.fitting_ns += ns & fits;
        fit.fitting_cells += (uint32_t)cells & fits;
        fit.least_ns = MIN(fit.least_ns, ns);
        clipped_ns += ns;
        bits |= ns;
    }
    fit.misfits = FLX_SURVEY_BLOCK - fitting;
    fit.total_ns = clipped_ns;
    for (size_t i = 0; bits >= most_ns && i < FLX_SURVEY_BLOCK; i++)
        fit.total_ns += intervals[i] - MIN(intervals[i], most_ns);
    return fit;
}

static inline float cell_of(const Fit *fit)
{
    return (float)fit->fitting_ns / (float)fit->fitting_cells;
}

/* Flux that is out of step only because the speed changed fits again at the speed that its
 * shortest interval suggests. */
FLX_HOT_LOOP static void fit_blocks(FlxSurvey *survey)
{
    const float nominal = (float)survey->pass->cell_ns;
    const float widest = 1.42F;
    const float jump = 0.05F;
    FlxSurveyBlock next = {.cell_ns = nominal};
    float earlier = 0; /* the cell in the clear block before the last */
    uint32_t unclear = 0;
    for (uint32_t i = 0; i < survey->n_blocks; i++) {
        const uint32_t *intervals = survey->flux->intervals + (size_t)i * FLX_SURVEY_BLOCK;
        Fit fit = fit_block(survey, intervals, next.cell_ns);
        const float guess = 1.03F * (float)fit.least_ns / survey->shortest;
        if (fit.misfits > CLEAR_MISFITS && guess > nominal / widest && guess < nominal * widest) {
            const Fit again = fit_block(survey, intervals, guess);
            fit = again.misfits ? fit : again;
        }
        survey->blocks[i] = next;
        survey->blocks[i].misfits = (uint8_t)fit.misfits;
        if (fit.misfits <= CLEAR_MISFITS) {
            const float cell_ns = CLAMP(cell_of(&fit), nominal / widest, nominal * widest);
            survey->blocks[i].speed_jumps =
                earlier > 0 && unclear <= 1 && fabsf(cell_ns - earlier) > jump * earlier;
            earlier = i && unclear <= 1 ? next.cell_ns : 0;
            next.cell_ns = cell_ns;
            unclear = 0;
        } else {
            unclear++;
        }
        next.time_ns += (double)fit.total_ns;
        next.cells += (double)fit.total_ns / next.cell_ns;
    }
    survey->blocks[survey->n_blocks] = next;
}

/* Every format has runs of zeros, in which both codes give even intervals of two cells. Those have
 * no peak shift, so what alternates in them is asymmetry, and the rest is noise. */
static void measure_even_runs(FlxSurvey *survey)
{
    enum { RUN = 8, MOST_TRIED = 600, FEWEST_FOUND = 12 };
    const double slack = 0.6 / (2 * RUN);
    g_autoptr(GArray) noises = flx_values_new();
    g_autoptr(GArray) asymmetries = flx_values_new();
    for (uint32_t i = 0; i < survey->n_blocks; i += 1 + survey->n_blocks / MOST_TRIED) {
        const uint32_t *run = survey->flux->intervals + (size_t)i * FLX_SURVEY_BLOCK;
        double total = 0;
        double alternating = 0;
        double squares = 0;
        for (size_t j = 0; j < RUN; j++) {
            const double change = j < 2 ? 0 : (double)run[j] - run[j - 2];
            total += run[j];
            alternating += j & 1 ? run[j] : -(double)run[j];
            squares += change * change;
        }
        /* Strong asymmetry can pass for another speed, so the track's own is tried too. */
        const double cell_ns = total / (2 * RUN);
        if (fabs(cell_ns / survey->blocks[i].cell_ns - 1) > slack &&
            fabs(cell_ns / survey->pass->cell_ns - 1) > slack)
            continue;
        flx_values_add(noises, sqrt(squares / (RUN - 2)) / 2 / cell_ns);
        flx_values_add(asymmetries, fabs(alternating) / (2 * RUN) / cell_ns);
    }
    if (noises->len >= FEWEST_FOUND) {
        survey->noise = flx_median(noises);
        survey->asymmetry = flx_median(asymmetries);
    }
}

static void measure_background(FlxSurvey *survey)
{
    enum { PARTS = 48 };
    g_autoptr(GArray) shares = flx_values_new();
    const uint32_t part = MAX(survey->n_blocks / PARTS, 1) * FLX_SURVEY_BLOCK;
    for (uint32_t first = 0; first + part <= survey->flux->count; first += part)
        flx_values_add(shares, (double)flx_survey_misfits(survey, first, first + part) / part);
    survey->background = flx_median(shares);
}

static FlxCode code_of(const FlxDisk *disk, const FlxTrack *track)
{
    for (guint i = 0; i < track->records->len; i++) {
        const FlxReading *best = ((const FlxRecord *)track->records->pdata[i])->best;
        if (best && best->cell_ns > 0)
            return best->code;
    }
    return disk->code;
}

FlxSurvey *flx_survey_new(const FlxDisk *disk, const FlxTrack *track, const FlxPass *pass)
{
    const double least_cell_ns = 50;
    g_autoptr(FlxFlux) flux =
        pass->cell_ns >= least_cell_ns ? flx_capture_unpack(pass->capture) : NULL;
    if (!flux || flux->count < 8 * FLX_SURVEY_BLOCK)
        return NULL;

    const bool mfm = code_of(disk, track) == FLX_CODE_MFM;
    FlxSurvey *survey = g_new(FlxSurvey, 1);
    *survey = (FlxSurvey){
        .pass = pass,
        .starts = flx_revolution_starts(disk, track, flux),
        .shortest = mfm ? 2 : 1,
        .longest = mfm ? 4 : 2,
        .n_blocks = flux->count / FLX_SURVEY_BLOCK,
    };
    survey->flux = g_steal_pointer(&flux);
    survey->blocks = g_new(FlxSurveyBlock, survey->n_blocks + 1);
    fit_blocks(survey);
    measure_even_runs(survey);
    measure_background(survey);
    return survey;
}

void flx_survey_free(FlxSurvey *survey)
{
    flx_flux_free(survey->flux);
    g_array_unref(survey->starts);
    g_free(survey->blocks);
    g_free(survey);
}

static const FlxSurveyBlock *block_of(const FlxSurvey *survey, uint32_t interval, double *into_ns)
{
    const uint32_t block = MIN(interval / FLX_SURVEY_BLOCK, survey->n_blocks);
    *into_ns = (double)flx_flux_duration_ns(survey->flux, block * FLX_SURVEY_BLOCK, interval);
    return &survey->blocks[block];
}

double flx_survey_cells(const FlxSurvey *survey, uint32_t interval)
{
    double into_ns = 0;
    const FlxSurveyBlock *block = block_of(survey, interval, &into_ns);
    return block->cells + into_ns / block->cell_ns;
}

double flx_survey_position(const FlxSurvey *survey, uint32_t interval)
{
    double time_ns = 0;
    const FlxSurveyBlock *block = block_of(survey, interval, &time_ns);
    time_ns += block->time_ns;
    const double *starts = (const double *)survey->starts->data;
    guint turn = 0;
    while (turn + 2 < survey->starts->len && time_ns >= starts[turn + 1])
        turn++;
    return turn + (time_ns - starts[turn]) / (starts[turn + 1] - starts[turn]);
}

uint32_t flx_survey_interval(const FlxSurvey *survey, double position)
{
    const double *starts = (const double *)survey->starts->data;
    const guint turn = (guint)CLAMP(position, 0, survey->starts->len - 2);
    const double time_ns = starts[turn] + (position - turn) * (starts[turn + 1] - starts[turn]);
    uint32_t low = 0;
    for (uint32_t high = survey->n_blocks; low < high;) {
        const uint32_t middle = high - (high - low) / 2;
        if (survey->blocks[middle].time_ns <= time_ns)
            low = middle;
        else
            high = middle - 1;
    }
    uint32_t interval = low * FLX_SURVEY_BLOCK;
    double at_ns = survey->blocks[low].time_ns;
    while (interval < survey->flux->count && at_ns + survey->flux->intervals[interval] <= time_ns)
        at_ns += survey->flux->intervals[interval++];
    return interval;
}

static uint32_t end_block(const FlxSurvey *survey, uint32_t end)
{
    return MIN(end / FLX_SURVEY_BLOCK + (end % FLX_SURVEY_BLOCK > 0), survey->n_blocks);
}

uint32_t flx_survey_misfits(const FlxSurvey *survey, uint32_t first, uint32_t end)
{
    uint32_t misfits = 0;
    for (uint32_t i = first / FLX_SURVEY_BLOCK; i < end_block(survey, end); i++)
        misfits += survey->blocks[i].misfits;
    return misfits;
}

bool flx_survey_speed_jumps(const FlxSurvey *survey, uint32_t first, uint32_t end)
{
    for (uint32_t i = first / FLX_SURVEY_BLOCK; i < end_block(survey, end); i++) {
        if (survey->blocks[i].speed_jumps)
            return true;
    }
    return false;
}
