/* Where a head reads two recordings at once. Their transitions interleave into flux that keeps no
 * time, yet is about as dense as data: a lost signal gives silence, or much denser noise. */
#pragma once

#include "signal/clock.h"

/* For each of the clock's blocks, and one more: whether it is amid a stretch of such flux that is
 * too long for a flaw. NULL when there is none. */
bool *flx_mixture_find(const FlxClock *clock);
