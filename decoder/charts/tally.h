/* Counting intervals to the nanosecond, so that bins can be chosen once all have been seen. */
#pragma once

#include <fluxlens/histogram.h>

typedef struct FlxTally FlxTally;

FlxTally *flx_tally_new(FlxCode code);
void flx_tally_free(FlxTally *tally);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxTally, flx_tally_free)

/* Counts a pass's intervals from `first` up to `end`, and its other lane's in the same time. */
void flx_tally_add(FlxTally *tally, const FlxPass *pass, const FlxFlux *flux, uint32_t first,
                   uint32_t end);

/* Fills in a histogram's bins, counts and totals, to suit its `cell_ns`. */
void flx_tally_bin(FlxTally *tally, FlxHistogram *histogram);

/* Fills in a binned histogram's peaks and thresholds. */
void flx_peaks_find(FlxHistogram *histogram, FlxCode code);
