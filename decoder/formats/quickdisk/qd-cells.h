/* A capture's cells with every silence at its true length. Blocks have no IDs, so only distance
 * tells how many were lost in one, and clock recovery shortens them. */
#pragma once

#include "formats/quickdisk/qd-stream.h"
#include "signal/cells.h"

typedef struct {
    FlxCells *clocked;
    GByteArray *bits;
    GArray *silences; /* FlxRange: the cells of `bits` that were put back, ascending */
} QdCells;

QdCells *qd_cells_new(const FlxFlux *flux, double cell_ns);
void qd_cells_free(QdCells *cells);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QdCells, qd_cells_free)

/* It borrows the cells. */
QdStream qd_cells_stream(const QdCells *cells, const FlxCapture *capture);

/* The cell of `clocked` that a place in the stream is, or follows. */
uint32_t qd_cells_clocked(const QdCells *cells, uint32_t place);
