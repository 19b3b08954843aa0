/* Which fields follow a signal's preambles, which sectors they are of, and where loops start. */
#pragma once

#include "formats/microdrive/mdv-system.h"
#include "formats/microdrive/signal/mdv-clocking.h"

typedef struct {
    const MdvSync *sync;
    uint8_t bytes[MDV_HEADER_SIZE + MDV_SUM_SIZE]; /* their sum holds */
} MdvHeader;

/* A sector's data as it passes the head once. It has one of its two preambles at least. */
typedef struct {
    const MdvSync *block_sync;
    const MdvSync *data_sync;
    guint headers_before; /* in the scan */
    bool has_header;      /* the last of those is its own */
    int32_t number;       /* FLX_NONE when nothing shows it */
    bool is_sure;         /* the headers around it bear its number out */
    bool is_of_recording; /* its header names the same formatting as a neighbour's */
    double start_ns;      /* of its header's preamble, seen or not */
} MdvPassage;

typedef struct {
    MdvSystem system;
    GArray *headers;     /* MdvHeader, ascending */
    GArray *passages;    /* MdvPassage, ascending */
    GArray *loop_starts; /* double, ns: those of sector 0 */
    double loop_ns;      /* 0 without a header */
} MdvScan;

/* It points into the signal. */
MdvScan *mdv_scan_new(const MdvSignal *signal);
void mdv_scan_free(MdvScan *scan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MdvScan, mdv_scan_free)

/* The loop starts that have passed by a time, and the fraction of the loop since the last. */
double mdv_scan_position(const MdvScan *scan, double time_ns);

/* Where a header's preamble starts. */
double mdv_header_start(const MdvHeader *header);

/* NULL when it has none. */
const MdvHeader *mdv_passage_header(const MdvScan *scan, const MdvPassage *passage);

/* The `sync` is NULL when that part cannot be found. */
MdvFieldPlace mdv_passage_field(const MdvScan *scan, const MdvPassage *passage, MdvPart part);

/* Where its block header starts, seen or not. */
double mdv_passage_block_time(const MdvPassage *passage);
