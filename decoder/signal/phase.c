/* A Kalman filter on phase and speed, and a Rauch-Tung-Striebel smoother after it. */
#include "signal/phase.h"

#include <math.h>

/* How far the true clock may wander in one cell, as variances: fitted to real 8-inch drives and
 * wide enough for a sticking disk. */
static const float PHASE_WANDER = 1e-5F;
static const float SPEED_WANDER = 3e-8F;

static const float OUTLIER = 6;    /* squared standard deviations */
static const float CLEAR_LEAD = 4; /* nats by which one cell is likelier than the next */

enum { CLEAN_SAMPLES = 8, NOISY_SAMPLES = 56, TRIALS = 20, NEIGHBOURS = 4 };

typedef struct {
    float phase; /* of the transition, from its cell */
    float speed; /* true cells for each cell of the rate at the start */
    float pp;    /* the covariance of the two */
    float ps;
    float ss;
} State;

typedef struct {
    State filtered;
    float step;  /* to the next transition, at the rate of the start */
    float shift; /* the peak shift to expect, by the coarse clock's runs */
} Step;

static State predict(State state, float step)
{
    state.phase += state.speed * step;
    state.pp += step * (2 * state.ps + step * state.ss + PHASE_WANDER);
    state.ps += step * state.ss;
    state.ss += step * SPEED_WANDER;
    return state;
}

/* `total` is the variance of the error: the clock's own and the transition's. */
static inline State correct(State state, float error, float total)
{
    const float share = 1 / total;
    const float phase_gain = state.pp * share;
    const float speed_gain = state.ps * share;
    state.phase -= phase_gain * error;
    state.speed -= speed_gain * error;
    state.ss -= speed_gain * state.ps;
    state.ps -= phase_gain * state.ps;
    state.pp -= phase_gain * state.pp;
    return state;
}

/* Adding this leaves a float no bits for a fraction, and so rounds it without leaving the floats.
 */
static const float ROUNDER = 12582912.0F;

/* Close to sin(2 pi turns), and several times quicker. */
static float wave(float turns)
{
    const float phase = turns - ((turns + ROUNDER) - ROUNDER);
    return phase * (8 - 16 * fabsf(phase));
}

/* One transition is too noisy to start from, and the coarse clock's speed too rough: a filter
 * that starts wrong may never lock. So try speeds, and take the one at which the first
 * transitions agree best on a phase. */
static State acquire(const Step *steps, uint32_t count, float variance)
{
    const bool noisy = variance > FLX_NOISY_VARIANCE;
    const uint32_t samples = MIN(count, noisy ? NOISY_SAMPLES : CLEAN_SAMPLES);
    const bool searches = noisy && count >= NOISY_SAMPLES;
    const float speed_step = 0.003F;

    float speeds[TRIALS];
    float sines[TRIALS] = {0};
    float cosines[TRIALS] = {0};
    for (int32_t trial = 0; trial < TRIALS; trial++)
        speeds[trial] = 1 + speed_step * (float)(trial & 1 ? (trial + 1) / 2 : -trial / 2);
    const int32_t trials = searches ? TRIALS : 1;
    float cells = 0;
    for (uint32_t i = 0; i < samples; cells += steps[i++].step) {
        for (int32_t trial = 0; trial < trials; trial++) {
            sines[trial] += wave(cells * speeds[trial]);
            cosines[trial] += wave(cells * speeds[trial] + 0.25F);
        }
    }
    int32_t best = 0;
    for (int32_t trial = 1; trial < trials; trial++) {
        if (sines[trial] * sines[trial] + cosines[trial] * cosines[trial] >
            sines[best] * sines[best] + cosines[best] * cosines[best])
            best = trial;
    }
    return (State){-atan2f(sines[best], cosines[best]) / (2 * (float)G_PI), speeds[best],
                   variance / 4 + 0.003F, 0, searches ? 1e-5F : 1.5e-4F};
}

/* An error near half a cell may as well be the next cell's, and should pull neither way. */
static float hedge(float error, float total)
{
    const float lead = (0.5F - fabsf(error)) / total;
    return lead > CLEAR_LEAD ? error : error - copysignf(1 / (1 + expf(lead)), error);
}

/* Each step waits for the one before, so whatever can be is worked out beforehand. */
static void filter(const FlxStrayModel *model, Step *steps, FlxTransition *out, uint32_t count)
{
    State state = acquire(steps, count, model->variance);
    int32_t cell = 0;
    for (uint32_t i = 0; i < count; i++) {
        const float place = state.phase - steps[i].shift;
        const float run = (place + ROUNDER) - ROUNDER;
        float error = place - run;
        float total = state.pp + model->variance;
        state.phase -= run;
        if (G_UNLIKELY(error * error > OUTLIER * total ||
                       fabsf(error) + CLEAR_LEAD * total >= 0.5F)) {
            error = hedge(error, total);
            /* An outlier is heard, but only as faintly as its size deserves. */
            total = MAX(total, error * error / OUTLIER);
        }
        if (G_UNLIKELY(i % 64 == 0))
            state.speed = CLAMP(state.speed, 0.6F, 1.6F);
        state = correct(state, error, total);
        steps[i].filtered = state;
        out[i].cell = cell += (int32_t)run;
        state = predict(state, steps[i].step);
    }
}

static void smooth(const Step *steps, FlxTransition *out, uint32_t count)
{
    float phase = steps[count - 1].filtered.phase;
    float speed = steps[count - 1].filtered.speed;
    out[count - 1].offset = phase;
    for (uint32_t i = count - 1; i-- > 0;) {
        const State now = steps[i].filtered;
        const float step = steps[i].step;
        const State next = predict(now, step);
        const float scale = 1 / MAX(next.pp * next.ss - next.ps * next.ps, 1e-20F);
        const float by_phase[2] = {next.ss * scale, -next.ps * scale};
        const float carried[2] = {(step * next.ss - next.ps) * scale,
                                  (next.pp - step * next.ps) * scale};
        const float phase_change = phase + ((float)(out[i + 1].cell - out[i].cell) - next.phase);
        const float speed_change = speed - next.speed;
        phase = now.phase + (now.pp * by_phase[0] + now.ps * carried[0]) * phase_change +
                (now.pp * by_phase[1] + now.ps * carried[1]) * speed_change;
        speed = now.speed + (now.ps * by_phase[0] + now.ss * carried[0]) * phase_change +
                (now.ps * by_phase[1] + now.ss * carried[1]) * speed_change;
        if (G_UNLIKELY(!(fabsf(phase) < 2 && fabsf(speed - 1.1F) < 0.5F))) {
            phase = now.phase;
            speed = now.speed;
        }
        out[i].offset = phase;
    }
}

static float shift_at(FlxCode code, const FlxStrayModel *model, const FlxTransition *out,
                      uint32_t i, uint32_t count)
{
    if (i == 0 || i + 1 == count)
        return 0;
    return flx_stray_shift(model, code, out[i].cell - out[i - 1].cell,
                           out[i + 1].cell - out[i].cell);
}

/* Chooses each cell again by the smoothed clock, and works out the errors. */
static void settle(FlxCode code, const FlxStrayModel *model, FlxTransition *out, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        out[i].error = out[i].offset - shift_at(code, model, out, i, count);
        const int32_t least = i ? out[i - 1].cell - out[i].cell : INT32_MIN;
        if (G_LIKELY(fabsf(out[i].error) < 0.5F && least <= 0))
            continue;
        const int32_t move = MAX(flx_round(out[i].error), least);
        out[i].cell += move;
        out[i].offset -= (float)move;
        out[i].error = out[i].offset - shift_at(code, model, out, i, count);
    }
}

/* A read amplifier that is off balance makes transitions of one polarity early and the others
 * late. Polarity alternates, so that is a shift which alternates. */
static void remove_imbalance(FlxTransition *out, uint32_t count)
{
    const float scepticism = 40; /* transitions' worth of belief in balance */
    float sum = 0;
    for (uint32_t i = 0; i < count; i++)
        sum += i & 1 ? -out[i].error : out[i].error;
    const float imbalance = sum / ((float)count + scepticism);
    for (uint32_t i = 0; i < count; i++) {
        out[i].offset -= i & 1 ? -imbalance : imbalance;
        out[i].error -= i & 1 ? -imbalance : imbalance;
    }
}

/* Where the head is lifted or the coating thin, peak shift is locally greater. Each transition's
 * share is judged by its neighbours alone, so that a wrong cell cannot vouch for itself. */
static void remove_local_shift(FlxCode code, FlxTransition *out, uint32_t count)
{
    enum { REACH = 10 };
    const float scepticism = 8;
    const float least = 0.04F;
    g_autofree float(*sums)[2] = g_malloc_n(count + 1, sizeof *sums);
    g_autofree int8_t *excesses = g_new(int8_t, count);
    sums[0][0] = sums[0][1] = 0;
    for (uint32_t i = 0; i < count; i++) {
        excesses[i] =
            (int8_t)(i && i + 1 < count ? flx_run_kind(code, out[i].cell - out[i - 1].cell) -
                                              flx_run_kind(code, out[i + 1].cell - out[i].cell)
                                        : 0);
        sums[i + 1][0] = sums[i][0] + (float)excesses[i] * out[i].error;
        sums[i + 1][1] = sums[i][1] + (float)(excesses[i] * excesses[i]);
    }
    for (uint32_t i = 0; i < count; i++) {
        const float *first = sums[i - MIN(i, REACH)];
        const float *end = sums[MIN(i + REACH + 1, count)];
        const float products = end[0] - first[0] - (sums[i + 1][0] - sums[i][0]);
        const float squares = end[1] - first[1] - (sums[i + 1][1] - sums[i][1]) + scepticism;
        const float spread = products / squares;
        out[i].spread = spread * (float)(fabsf(spread) >= least);
        out[i].error -= out[i].spread * (float)excesses[i];
    }
}

/* Gives the stretch's own variance, and more than that to each transition in a disturbed place:
 * there, one that lands on a cell may have done so by chance. */
static float assess(const FlxStrayModel *model, FlxTransition *out, uint32_t count)
{
    const float prior_weight = 30;
    const float disturbed = 0.018F;
    float squares = model->variance * prior_weight;
    for (uint32_t i = 0; i < count; i++)
        squares += MIN(out[i].error * out[i].error, 16 * model->variance);
    const float seen = MAX(squares / ((float)count + prior_weight), 0.8F * model->variance);
    /* The clock follows the jitter a little, and the largest errors are taken for the next cell's.
     */
    const float variance = seen * (1 + MIN(5500 * seen * seen * seen, 0.5F));

    float near = 0;
    for (uint32_t i = 0; i < MIN(count, NEIGHBOURS); i++)
        near += out[i].error * out[i].error;
    for (uint32_t i = 0; i < count; i++) {
        if (i + NEIGHBOURS < count)
            near += out[i + NEIGHBOURS].error * out[i + NEIGHBOURS].error;
        const float local = near / (2 * NEIGHBOURS + 1);
        /* Errors are measured from the nearest cell, which hides the largest of them. */
        const float unfolded = MIN(local * (1.3F + 20 * local), 0.25F);
        out[i].variance = local > MAX(disturbed, 4.5F * variance) ? unfolded : variance;
        if (i >= NEIGHBOURS)
            near -= out[i - NEIGHBOURS].error * out[i - NEIGHBOURS].error;
    }
    return variance;
}

/* A transition that is lost or gained mostly breaks the code, but now and then leaves legal flux
 * with perfect timing. The breaches that jitter cannot explain say how often, and where. */
static void assess_flaws(FlxCode code, FlxTransition *out, uint32_t count, float variance)
{
    const float unflawed = 10;
    const float beside_flaw = 6;
    const uint32_t beside = 10; /* transitions */

    uint32_t breaches = 0;
    for (uint32_t i = 1; i < count; i++) {
        const int32_t run = out[i].cell - out[i - 1].cell;
        breaches += run < flx_min_run(code) || run > flx_max_run(code);
    }
    /* The address mark is one. */
    const float excused = 1 + 4 * (float)count * erfcf(0.5F / sqrtf(2 * variance));
    const float rate = MAX((float)breaches - excused, 0) / (float)(2 * count + 200);
    const float flaw = CLAMP(-logf(rate + 1e-9F), beside_flaw, unflawed);
    for (uint32_t i = 0; i < count; i++)
        out[i].flaw = flaw;

    const int32_t by_jitter = variance > FLX_NOISY_VARIANCE;
    for (uint32_t i = 1; i < count && breaches; i++) {
        const int32_t run = out[i].cell - out[i - 1].cell;
        if (run >= flx_min_run(code) - by_jitter && run <= flx_max_run(code) + 1)
            continue;
        for (uint32_t j = i - MIN(i, beside); j < MIN(i + beside, count); j++)
            out[j].flaw = beside_flaw;
    }
}

/* How many transitions there are up to the first that lies so many cells past one. */
static uint32_t count_up_to(const FlxTransition *out, uint32_t count, uint32_t from, int32_t cells)
{
    const uint32_t fewest = 7;
    const uint32_t worth_cutting = 4;
    uint32_t kept = count;
    while (kept > MAX(fewest, from + 1) && out[kept - 2].cell - out[from].cell >= cells)
        kept--;
    return kept + worth_cutting <= count ? kept : count;
}

FlxTransition *flx_phase_track(const FlxClock *clock, const FlxStrayModel *model,
                               FlxStretch stretch, float *variance)
{
    return flx_phase_track_up_to(clock, model, &stretch, (FlxReach){stretch.first, INT32_MAX},
                                 variance);
}

FlxTransition *flx_phase_track_up_to(const FlxClock *clock, const FlxStrayModel *model,
                                     FlxStretch *whole, FlxReach reach, float *variance)
{
    const float longest_step = 64;
    const FlxStretch stretch = *whole;
    uint32_t count = stretch.end - stretch.first + 1;
    const float rate =
        clock->rates[MIN(stretch.first + NOISY_SAMPLES / 2, stretch.end) / FLX_CLOCK_BLOCK];
    g_autofree Step *steps = g_new(Step, count);
    for (uint32_t i = 0; i + 1 < count; i++)
        steps[i].step = MIN((float)clock->flux->intervals[stretch.first + i] * rate, longest_step);
    steps[count - 1].step = FLX_ZERO_RUN;
    steps[0].shift = steps[count - 1].shift = 0;
    for (uint32_t i = 1; i + 1 < count; i++) {
        steps[i].shift =
            flx_stray_shift(model, clock->code, flx_clock_run(clock, stretch.first + i - 1),
                            flx_clock_run(clock, stretch.first + i));
    }

    FlxTransition *out = g_new0(FlxTransition, count);
    filter(model, steps, out, count);
    count = count_up_to(out, count, reach.interval - stretch.first, reach.cells);
    whole->end = stretch.first + count - 1;
    smooth(steps, out, count);
    settle(clock->code, model, out, count);
    remove_imbalance(out, count);
    remove_local_shift(clock->code, out, count);
    *variance = assess(model, out, count);
    assess_flaws(clock->code, out, count, *variance);
    return out;
}
