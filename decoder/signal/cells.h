/* A whole capture as cells, for formats that search for their frames at cell level. */
#pragma once

#include <fluxlens/disk.h>

typedef struct {
    uint8_t *bits; /* one for each cell: 1 where it has a transition */
    uint32_t count;

    /*< private >*/
    const FlxFlux *flux;
    struct FlxClocking *clocking;
} FlxCells;

/* Recovers the clock near `cell_ns` (see flx_rate_detect). `flux` must outlive the result. A long
 * silence is shortened, so `count` stays within a small multiple of the flux's. */
FlxCells *flx_cells_recover(const FlxFlux *flux, FlxCode code, double cell_ns);
void flx_cells_free(FlxCells *cells);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxCells, flx_cells_free)

/* The interval in which a cell lies. */
uint32_t flx_cells_interval(const FlxCells *cells, uint32_t cell);

/* For a frame that begins at `cell`, 16 cells to the byte: fills in the reading's `data` extent,
 * timing and doubtful bytes. */
void flx_cells_measure(const FlxCells *cells, uint32_t cell, FlxReading *reading);
