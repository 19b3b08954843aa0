/* A magnetised head or an amplifier that is off balance makes the transitions of one polarity early
 * and the others late. Polarity alternates, so intervals are by turns too long and too short. */
#pragma once

#include "signal/code.h"

typedef struct {
    uint32_t by_ns; /* 0 for too little to matter */
    uint32_t
        run_ns; /* the true length of the runs that it was measured on, which are mostly zeros */
} FlxImbalance;

/* It needs no bit rate. */
FlxImbalance flx_imbalance_measure(const FlxFlux *flux);

/* An interval with `by_ns` added, if its number is even, or else taken off. */
static inline uint32_t flx_imbalance_undo(uint32_t interval_ns, size_t number, int32_t by_ns)
{
    const int64_t ns = (int64_t)interval_ns + (number & 1 ? -by_ns : by_ns);
    return (uint32_t)CLAMP(ns, 1, UINT32_MAX);
}

/* Takes the imbalance out in place. A capture does not say which polarity a transition has, and
 * each lost transition or write splice may swap them, so that is worked out interval by interval.
 * `rates` are cells per ns, one for each `block` intervals. */
void flx_imbalance_remove(FlxFlux *flux, uint32_t imbalance_ns, const float *rates, uint32_t block);
