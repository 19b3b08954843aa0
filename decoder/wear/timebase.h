/* Faults that bend or cut a capture's time. They leave the medium as it is. */
#pragma once

#include <fluxlens/flux.h>

/* The disk catches in its jacket at interval `first`: for `count` intervals it turns slower by
 * the share `drag`, and then it springs free and runs fast until it has made up the time. */
void flx_timebase_stick(FlxFlux *flux, uint32_t first, uint32_t count, double drag);

/* The capture device loses `count` intervals from `first` on, and the time that they took. */
void flx_timebase_drop(FlxFlux *flux, uint32_t first, uint32_t count);
