/* What age, dirt and drives do to flux, for demos and tests. The same seed gives the same wear.
 * Index pulses keep their places. */
#pragma once

#include <fluxlens/flux.h>

/* Moves each transition by a normal deviate. */
void flx_wear_jitter(FlxFlux *flux, double sigma_ns, GRand *rand);

/* Makes long intervals longer at the cost of short neighbours, or the reverse when negative. A
 * transition between two intervals, one twice the other, moves by `shift_ns`. */
void flx_wear_peak_shift(FlxFlux *flux, double shift_ns);

/* Multiplies every interval by `scale`, and that by a wave that swings `depth` either way (0.1 for
 * a tenth) `cycles` times in a revolution. */
void flx_wear_wobble(FlxFlux *flux, double scale, double depth, double cycles, GRand *rand);

/* At each transition, with this chance, loses from one to `longest` in a row. */
void flx_wear_dropouts(FlxFlux *flux, double chance, uint32_t longest, GRand *rand);

/* Splits each interval, with this chance, somewhere in its middle half. */
void flx_wear_extra_transitions(FlxFlux *flux, double chance, GRand *rand);

/* Damage that stays in one place on the medium. */
typedef struct {
    double position; /* both are fractions of a revolution from the index, and may pass it */
    double sweep;
    double loss;     /* the chance that a transition there is lost: 1 erases */
    double sigma_ns; /* the jitter of those that are left */
} FlxScratch;

/* Marks every revolution. Flux with under two index pulses is taken as one revolution. */
void flx_wear_scratch(FlxFlux *flux, FlxScratch scratch, GRand *rand);

/* These two take exactly one revolution and give a capture of it, which can then be worn. */

FlxFlux *flx_wear_revolutions(const FlxFlux *turn, uint32_t count);

/* Runs on for `overlap` intervals past the second index pulse or, when that is negative, stops
 * so many short of where it began. */
FlxFlux *flx_wear_cut(const FlxFlux *turn, int32_t overlap);
