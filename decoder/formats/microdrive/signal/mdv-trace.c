/* A reading's cells, by clocking its fields once more. */
#include "formats/microdrive/signal/mdv-scan.h"
#include "formats/microdrive/signal/mdv-signal.h"

#include <math.h>

static const MdvPassage *find_passage(const MdvScan *scan, double block_ns)
{
    const MdvPassage *nearest = NULL;
    for (guint i = 0; i < scan->passages->len; i++) {
        const MdvPassage *passage = &g_array_index(scan->passages, MdvPassage, i);
        if (!nearest || fabs(mdv_passage_block_time(passage) - block_ns) <
                            fabs(mdv_passage_block_time(nearest) - block_ns))
            nearest = passage;
    }
    return nearest;
}

/* For a field without signal of its own: where its cells would be. */
static void lay_cells(FlxTraceCell *cells, uint32_t size, double start_ns, const MdvSignal *signal)
{
    for (uint32_t i = 0; i < size * FLX_CELLS_PER_BYTE; i++) {
        const uint32_t byte = i / FLX_CELLS_PER_BYTE;
        const uint32_t cell = byte / MDV_LANES * FLX_CELLS_PER_BYTE + i % FLX_CELLS_PER_BYTE;
        const double lag = byte % MDV_LANES ? signal->lag_cells : 0;
        cells[i].time_ns = MAX(start_ns + (cell + lag) * signal->cell_ns, 0);
    }
}

FlxTrace *mdv_trace(const FlxReading *reading, const FlxFlux *flux)
{
    g_autoptr(MdvSignal) signal = mdv_signal_new(flux, 0);
    g_autoptr(MdvScan) scan = mdv_scan_new(signal);
    g_autofree MdvBits *bits = g_new(MdvBits, 1);
    const double block_ns = (double)flx_flux_duration_ns(flux, 0, reading->data.first) +
                            (double)reading->data.lead * reading->cell_ns;
    const MdvPassage *passage = find_passage(scan, block_ns);

    const size_t count = (size_t)reading->frame_size * FLX_CELLS_PER_BYTE;
    FlxTrace *trace = g_new(FlxTrace, 1);
    *trace = (FlxTrace){g_new(FlxTraceCell, count), reading->frame_size, reading->cell_ns};
    for (size_t i = 0; i < count; i++)
        trace->cells[i] = (FlxTraceCell){.time_ns = -1};

    const uint32_t offsets[MDV_PART_COUNT] = {0, reading->data.offset, reading->payload_offset};
    for (MdvPart part = !reading->id.length; passage && part < MDV_PART_COUNT; part++) {
        const MdvFieldPlace place = mdv_passage_field(scan, passage, part);
        FlxTraceCell *cells = trace->cells + (size_t)offsets[part] * FLX_CELLS_PER_BYTE;
        if (offsets[part] + place.size > reading->frame_size)
            continue;
        if (place.sync)
            mdv_clock_field(signal, place, bits, cells);
        else if (part == MDV_PART_BLOCK_HEADER)
            lay_cells(cells, place.size, block_ns, signal);
    }
    return trace;
}
