#include "signal/pll.h"

#include <math.h>
#include <string.h>

/* The shares of each error that go into the phase and into the cell's length. */
static const struct {
    float phase;
    float period;
} gains[FLX_PLL_KINDS] = {{0.6F, 0.02F}, {0.2F, 0.003F}, {0.9F, 0.05F}};

bool flx_pll_read(const FlxFlux *flux, FlxCode code, const FlxSync *sync, uint32_t first,
                  uint32_t kind, float worst_cells, uint8_t *bytes, uint32_t size)
{
    const float range = 0.12F;
    const uint32_t in_sync = flx_sync_transitions(sync) - 1;
    const int32_t sync_cells = 63 - __builtin_clzll(sync->cells) - __builtin_ctzll(sync->cells);
    const float start_ns =
        (float)flx_flux_duration_ns(flux, first - in_sync, first) / (float)sync_cells;
    const int32_t end = (int32_t)size * FLX_CELLS_PER_BYTE;

    uint32_t at = first;
    float cell_ns = start_ns;
    float late_ns = 0;
    memset(bytes, 0, size);
    for (int32_t cell = flx_sync_last_cell(sync); cell < end - 1; at++) {
        if (at >= flux->count || cell_ns <= 0)
            return false;
        const float cells = MIN((late_ns + (float)flux->intervals[at]) / cell_ns, 64);
        /* The last run may go on into a write splice. */
        const int32_t run = flx_round(cells);
        if (cell + run >= end + 1 && cell + flx_max_run(code) >= end)
            break;
        if (!flx_run_is_legal(code, cell, run))
            return false;
        const float error = cells - (float)run;
        if (fabsf(error) > worst_cells)
            return false;
        late_ns = error * cell_ns * (1 - gains[kind].phase);
        cell_ns = CLAMP(cell_ns * (1 + gains[kind].period * error), start_ns * (1 - range),
                        start_ns * (1 + range));
        cell += run;
        if (cell >= 0 && cell < end && cell & 1)
            bytes[cell / FLX_CELLS_PER_BYTE] |= (uint8_t)(0x80 >> (cell / 2 % 8));
    }
    return true;
}
