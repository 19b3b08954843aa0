/* From a reading's bytes back to its flux, cell by cell. */
#pragma once

#include <fluxlens/flux.h>
#include <fluxlens/record.h>

G_BEGIN_DECLS

/* A clock cell and a data cell for each bit. */
#define FLX_CELLS_PER_BYTE 16

typedef struct {
    double time_ns;   /* its centre, from the capture's start; negative when it lies outside it */
    float confidence; /* from 0, a toss-up, to 1 */
    bool transition;  /* this capture has a transition in it */
} FlxTraceCell;

/* Frame byte n has the cells from n * FLX_CELLS_PER_BYTE on, clock cell first. Times ascend,
 * except that they start again where a reading lies across the seam, and that bytes on a tape's two
 * lanes overlap. Unread bytes have the times at which they should have passed. */
typedef struct {
    FlxTraceCell *cells;
    uint32_t n_bytes;
    double cell_ns;
} FlxTrace;

/* `flux` is the reading's capture, unpacked. NULL when the reading has no flux. */
FLX_API FlxTrace *flx_trace_new(const FlxDisk *disk, const FlxReading *reading,
                                const FlxFlux *flux);
FLX_API void flx_trace_free(FlxTrace *trace);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxTrace, flx_trace_free)

G_END_DECLS
