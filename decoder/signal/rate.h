/* Finding the bit rate from the flux alone. */
#pragma once

#include <fluxlens/disk.h>

#define FLX_MAX_RATES 4

/* The lengths in ns that a cell of this code could have, likeliest first, and how many there are.
 * Flux that is nearly all of one interval fits several: only finding marks tells them apart. */
uint32_t flx_rate_detect(const FlxFlux *flux, FlxCode code, double cell_ns[FLX_MAX_RATES]);
