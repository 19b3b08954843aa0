/* Laying down bytes as cells, and cells as flux. */
#pragma once

#include <fluxlens/disk.h>

typedef struct {
    GByteArray *cells; /* one byte for each cell: 1 for a transition */
    FlxCode code;
} FlxWriter;

FlxWriter *flx_writer_new(FlxCode code);
void flx_writer_free(FlxWriter *writer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxWriter, flx_writer_free)

/* Top bit first, each data cell after its clock cell. */
void flx_writer_put_bytes(FlxWriter *writer, const uint8_t *bytes, size_t size);
void flx_writer_fill(FlxWriter *writer, uint8_t byte, size_t count);

/* The low `length` bits of `cells` as they are, highest first: for marks. */
void flx_writer_put_cells(FlxWriter *writer, uint64_t cells, uint32_t length);

/* Perfect flux of one revolution, with an index pulse at each end. The track is a ring: the cells
 * after the last transition go to the first interval. */
FlxFlux *flx_writer_to_flux(const FlxWriter *writer, double cell_ns);
