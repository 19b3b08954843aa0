#include "formats/quickdisk/qd-cells.h"

#include "model/bytes.h"

#include <fluxlens/trace.h>
#include <math.h>

enum {
    MAX_RESTORED = 2 * QD_SPIRAL_SIZE * FLX_CELLS_PER_BYTE,
};

QdCells *qd_cells_new(const FlxFlux *flux, double cell_ns)
{
    FlxCells *clocked = flx_cells_recover(flux, FLX_CODE_MFM, cell_ns);
    QdCells *cells = g_new(QdCells, 1);
    *cells = (QdCells){clocked, g_byte_array_sized_new(clocked->count),
                       g_array_new(FALSE, FALSE, sizeof(FlxRange))};

    uint32_t copied = 0;
    uint32_t previous = 0; /* the last transition */
    for (uint32_t at = 1; at < clocked->count; at++) {
        if (!clocked->bits[at])
            continue;
        const uint32_t run = at - previous;
        previous = at;
        if (run < QD_MIN_SILENCE)
            continue;
        const double lacking = flux->intervals[flx_cells_interval(clocked, at - 1)] / cell_ns - run;
        const uint32_t spare = MAX_RESTORED - (cells->bits->len - copied);
        if (lacking < QD_MIN_SILENCE || !spare)
            continue;
        g_byte_array_append(cells->bits, clocked->bits + copied, at - copied);
        copied = at;
        const FlxRange silence = {cells->bits->len, (size_t)fmin(lacking + 0.5, spare)};
        flx_bytes_grow(cells->bits, silence.length, 0);
        g_array_append_val(cells->silences, silence);
    }
    g_byte_array_append(cells->bits, clocked->bits + copied, clocked->count - copied);
    return cells;
}

void qd_cells_free(QdCells *cells)
{
    flx_cells_free(cells->clocked);
    g_byte_array_unref(cells->bits);
    g_array_unref(cells->silences);
    g_free(cells);
}

QdStream qd_cells_stream(const QdCells *cells, const FlxCapture *capture)
{
    return (QdStream){capture, cells->bits->data, cells->bits->len, FLX_CELLS_PER_BYTE, false};
}

uint32_t qd_cells_clocked(const QdCells *cells, uint32_t place)
{
    size_t restored = 0;
    for (guint i = 0; i < cells->silences->len; i++) {
        const FlxRange silence = g_array_index(cells->silences, FlxRange, i);
        if (silence.offset >= place)
            break;
        restored += MIN(silence.length, place - silence.offset);
    }
    return MIN(place - (uint32_t)restored, cells->clocked->count - 1);
}
