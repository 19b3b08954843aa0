/* A plain phase-locked loop, as a disk controller has. It knows nothing of the capture but the mark
 * that it starts from, so it is not misled where the other clocks are. */
#pragma once

#include "signal/sync.h"

/* Loops that follow more or less closely. */
#define FLX_PLL_KINDS 3

/* Reads `size` bytes after a mark whose last transition starts interval `first`. It fails at flux
 * that breaks the code, and at a transition more than `worst_cells` off. */
bool flx_pll_read(const FlxFlux *flux, FlxCode code, const FlxSync *sync, uint32_t first,
                  uint32_t kind, float worst_cells, uint8_t *bytes, uint32_t size);
