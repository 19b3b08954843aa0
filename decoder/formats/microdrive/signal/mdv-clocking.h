/* Clocking a field's two tracks together. They pass the head as one, so they share a speed, and
 * each carries the other's phase through a dropout. */
#pragma once

#include "formats/microdrive/signal/mdv-bits.h"
#include "formats/microdrive/signal/mdv-sync.h"

#include <fluxlens/trace.h>

/* A field lies `skip` bytes after a preamble. Both counts are even. */
typedef struct {
    const MdvSync *sync;
    uint32_t skip;
    uint32_t size;
} MdvFieldPlace;

typedef struct {
    double start_ns; /* on track 1 */
    double end_ns;
    float cell_ns;
    float swing;                /* the share by which the speed strayed from the preamble's */
    float jitter_ns[MDV_LANES]; /* RMS */
    float margin;               /* as in FlxReading */
    uint32_t faults;            /* bits that break the code */
    bool was_resumed;           /* the clock was lost and found again */
} MdvTiming;

/* `cells`, unless NULL, gets FLX_CELLS_PER_BYTE for each byte. */
MdvTiming mdv_clock_field(const MdvSignal *signal, MdvFieldPlace place, MdvBits *bits,
                          FlxTraceCell *cells);
