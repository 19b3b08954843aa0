/* Fine clock recovery: where each transition lies on the writer's own grid of cells. */
#pragma once

#include "signal/clock.h"

/* In cells squared. Flux that strays more than this gets more effort. */
#define FLX_NOISY_VARIANCE 0.005F

/* How a capture's transitions stray from their cells. */
typedef struct {
    /* Peak shift in cells, by the kinds of run before and after the transition. */
    float shift[FLX_RUN_KINDS][FLX_RUN_KINDS];
    float variance; /* of what the shift leaves unexplained, in cells squared */
    /* A pulse between long runs has a blunter peak, which noise moves farther. Each pair's
     * variance is the mean one over its sharpness, and `blunt_cost` is what that spread costs. */
    float sharpness[FLX_RUN_KINDS][FLX_RUN_KINDS];
    float blunt_cost[FLX_RUN_KINDS][FLX_RUN_KINDS];
} FlxStrayModel;

typedef struct {
    int32_t cell;   /* the likeliest; the first transition's is 0 or next to it */
    float offset;   /* from that cell, with the peak shift still in it */
    float error;    /* the same without the peak shift */
    float spread;   /* further peak shift here, for each cell by which its two runs differ */
    float variance; /* the model's, or more where the neighbourhood is disturbed */
    float flaw;     /* in nats: how unlikely it is that a transition here was lost or gained */
} FlxTransition;

/* Intervals from `first` up to `end`. */
typedef struct {
    uint32_t first;
    uint32_t end;
} FlxStretch;

/* Tracks phase and speed through a stretch, forwards and then backwards, so that each transition
 * is judged by a clock that has seen both its sides. Gives one more transition than there are
 * intervals, and their mean variance. */
FlxTransition *flx_phase_track(const FlxClock *clock, const FlxStrayModel *model,
                               FlxStretch stretch, float *variance);

/* A number of cells on from the start of an interval. */
typedef struct {
    uint32_t interval;
    int32_t cells;
} FlxReach;

/* The same, but it ends the stretch where that has reached so far, unless next to nothing is left
 * by then. */
FlxTransition *flx_phase_track_up_to(const FlxClock *clock, const FlxStrayModel *model,
                                     FlxStretch *whole, FlxReach reach, float *variance);

/* Learns the model from stretches of data, using only as many as the noise calls for. */
FlxStrayModel flx_stray_learn(const FlxClock *clock, const FlxStretch *stretches, size_t count);

static inline float flx_stray_shift(const FlxStrayModel *model, FlxCode code, int32_t before,
                                    int32_t after)
{
    return model->shift[flx_run_kind(code, before)][flx_run_kind(code, after)];
}

/* The negative log-likelihood of an error, in nats. Defects give far more large errors than a
 * normal distribution would, so the tail is wider. They displace transitions more often than they
 * lose or add them. */
static inline float flx_stray_cost(float error, float sharpness, const FlxTransition *seen)
{
    const float tail_cost = seen->flaw - 2.5F;
    const float variance = seen->variance;
    const float tail_variance = 0.04F;
    const float square = error * error / 2;
    return MIN(square * sharpness * (1 / variance),
               tail_cost + square * (1 / MAX(tail_variance, 2 * variance)));
}
