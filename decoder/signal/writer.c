#include "signal/writer.h"

#include "model/build.h"

FlxWriter *flx_writer_new(FlxCode code)
{
    FlxWriter *writer = g_new(FlxWriter, 1);
    *writer = (FlxWriter){.cells = g_byte_array_new(), .code = code};
    return writer;
}

void flx_writer_free(FlxWriter *writer)
{
    g_byte_array_unref(writer->cells);
    g_free(writer);
}

void flx_writer_put_bytes(FlxWriter *writer, const uint8_t *bytes, size_t size)
{
    size_t at = writer->cells->len;
    g_byte_array_set_size(writer->cells, (guint)(at + 16 * size));
    uint8_t *cells = writer->cells->data;
    for (size_t i = 0; i < 8 * size; i++, at += 2) {
        const bool bit = bytes[i / 8] >> (7 - i % 8) & 1;
        const bool previous = at > 0 && cells[at - 1];
        cells[at] = writer->code == FLX_CODE_FM || (!bit && !previous);
        cells[at + 1] = bit;
    }
}

void flx_writer_fill(FlxWriter *writer, uint8_t byte, size_t count)
{
    for (size_t i = 0; i < count; i++)
        flx_writer_put_bytes(writer, &byte, 1);
}

void flx_writer_put_cells(FlxWriter *writer, uint64_t cells, uint32_t length)
{
    for (uint32_t i = length; i-- > 0;) {
        const uint8_t cell = cells >> i & 1;
        g_byte_array_append(writer->cells, &cell, 1);
    }
}

FlxFlux *flx_writer_to_flux(const FlxWriter *writer, double cell_ns)
{
    const GByteArray *cells = writer->cells;
    uint32_t tail = 0;
    while (tail < cells->len && !cells->data[cells->len - 1 - tail])
        tail++;

    FlxFlux *flux = flx_flux_new(cells->len, 1);
    int64_t last_ns = 0;
    for (uint32_t i = 0; i < cells->len; i++) {
        const int64_t time_ns = (int64_t)((tail + i + 1) * cell_ns);
        /* Stored for every cell and kept for some: a branch here could not be predicted. */
        flux->intervals[flux->count] = (uint32_t)(time_ns - last_ns);
        flux->count += cells->data[i];
        last_ns = cells->data[i] ? time_ns : last_ns;
    }
    flx_flux_add_index(flux, 0);
    flx_flux_add_index(flux, flux->count);
    return flux;
}
