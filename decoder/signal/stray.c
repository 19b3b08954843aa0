/* Learning a capture's peak shift and jitter. */
#include "signal/phase.h"

#include <math.h>

typedef struct {
    float offsets[FLX_RUN_KINDS][FLX_RUN_KINDS];
    float squares[FLX_RUN_KINDS][FLX_RUN_KINDS];
    float counts[FLX_RUN_KINDS][FLX_RUN_KINDS];
} Tally;

static void tally_stretch(const FlxClock *clock, const FlxStrayModel *model, FlxStretch stretch,
                          Tally *tally)
{
    const FlxCode code = clock->code;
    float variance = 0;
    g_autofree FlxTransition *seen = flx_phase_track(clock, model, stretch, &variance);
    for (uint32_t i = 1; i < stretch.end - stretch.first; i++) {
        const int32_t before = seen[i].cell - seen[i - 1].cell;
        const int32_t after = seen[i + 1].cell - seen[i].cell;
        if (MIN(before, after) < flx_min_run(code) || MAX(before, after) > flx_max_run(code) ||
            seen[i].variance > variance)
            continue;
        const int32_t a = flx_run_kind(code, before);
        const int32_t b = flx_run_kind(code, after);
        tally->offsets[a][b] += seen[i].offset;
        tally->squares[a][b] += seen[i].offset * seen[i].offset;
        tally->counts[a][b]++;
    }
}

static float squares_of(const Tally *tally, const FlxStrayModel *model, int32_t a, int32_t b)
{
    const float shift = model->shift[a][b];
    return tally->squares[a][b] - shift * (2 * tally->offsets[a][b] - shift * tally->counts[a][b]);
}

/* Pairs of runs that were seldom seen lean on a straight line through all the pairs. */
static void fit(const Tally *tally, FlxStrayModel *model)
{
    const float lean = 4; /* transitions' worth */
    const float least_variance = 0.002F;
    float products = 0;
    float spread = lean;
    for (int32_t a = 0; a < FLX_RUN_KINDS; a++) {
        for (int32_t b = 0; b < FLX_RUN_KINDS; b++) {
            products += (float)(a - b) * tally->offsets[a][b];
            spread += (float)((a - b) * (a - b)) * tally->counts[a][b];
        }
    }

    float squares = lean * model->variance;
    float count = lean;
    for (int32_t a = 0; a < FLX_RUN_KINDS; a++) {
        for (int32_t b = 0; b < FLX_RUN_KINDS; b++) {
            const float line = (float)(a - b) * products / spread;
            const float shift = (tally->offsets[a][b] + lean * line) / (tally->counts[a][b] + lean);
            model->shift[a][b] = shift;
            squares += squares_of(tally, model, a, b);
            count += tally->counts[a][b];
        }
    }
    model->variance = MAX(squares / count, least_variance);
}

/* The variance is taken to rise in a straight line with the length of the two runs. */
static void fit_sharpness(const Tally *tally, FlxStrayModel *model)
{
    const float scepticism = 100; /* transitions' worth */
    const float steepest = model->variance > FLX_NOISY_VARIANCE ? 0.4F : 0;
    const float unseen = 1.5F; /* the largest errors pass for another pair's */
    const float tails = 2;     /* such noise has heavy ones: as if each pair were so much longer */
    float count = 1;
    float lengths = 0;
    for (int32_t a = 0; a < FLX_RUN_KINDS; a++) {
        for (int32_t b = 0; b < FLX_RUN_KINDS; b++) {
            count += tally->counts[a][b];
            lengths += (float)(a + b) * tally->counts[a][b];
        }
    }
    const float mean = lengths / count;
    float products = 0;
    float spread = scepticism;
    for (int32_t a = 0; a < FLX_RUN_KINDS; a++) {
        for (int32_t b = 0; b < FLX_RUN_KINDS; b++) {
            const float longer = (float)(a + b) - mean;
            products +=
                longer * (squares_of(tally, model, a, b) / model->variance - tally->counts[a][b]);
            spread += longer * longer * tally->counts[a][b];
        }
    }
    const float slope = CLAMP(products / spread * unseen, 0, steepest);
    for (int32_t a = 0; a < FLX_RUN_KINDS; a++) {
        for (int32_t b = 0; b < FLX_RUN_KINDS; b++) {
            const float share = MAX(1 + slope * ((float)(a + b) - mean + tails), 0.7F);
            model->sharpness[a][b] = 1 / share;
            model->blunt_cost[a][b] = logf(share) / 2;
        }
    }
}

static void learn_round(const FlxClock *clock, const FlxStretch *stretches, size_t count,
                        uint32_t budget, FlxStrayModel *model)
{
    const uint32_t longest = 600; /* so that no one record decides */
    Tally tally = {0};
    for (size_t i = 0; i < count && budget; i++) {
        const uint32_t length = MIN(stretches[i].end - stretches[i].first, MIN(longest, budget));
        tally_stretch(clock, model, (FlxStretch){stretches[i].first, stretches[i].first + length},
                      &tally);
        budget -= length;
    }
    fit(&tally, model);
    fit_sharpness(&tally, model);
}

FlxStrayModel flx_stray_learn(const FlxClock *clock, const FlxStretch *stretches, size_t count)
{
    FlxStrayModel model = {.variance = FLX_NOISY_VARIANCE};
    for (int32_t a = 0; a < FLX_RUN_KINDS; a++) {
        for (int32_t b = 0; b < FLX_RUN_KINDS; b++)
            model.shift[a][b] = clock->spread * (float)(a - b);
    }
    learn_round(clock, stretches, count, 450, &model);
    if (model.variance > FLX_NOISY_VARIANCE)
        learn_round(clock, stretches, count, 1800, &model);
    /* Once errors reach into the next cell, each round learns only part of what is left. */
    if (model.variance > 3.5F * FLX_NOISY_VARIANCE) {
        learn_round(clock, stretches, count, 6000, &model);
        learn_round(clock, stretches, count, 12000, &model);
    }
    return model;
}
