/* What one capture shows by itself: its marks, its IDs and the data fields after them. Distances
 * are in cells from the capture's start, so that they do not depend on the drive's speed. */
#pragma once

#include "recovery/field.h"
#include "signal/slice.h"

#define FLX_RECORD_NUMBERS 256
#define FLX_MAX_ID_LENGTH (FLX_MAX_ID_FIELDS + 3)

typedef enum {
    FLX_BREAK_BLIND = 1 << 0,     /* the capture's counter ran out, which hides how long it took */
    FLX_BREAK_DISTURBED = 1 << 1, /* it kept no time */
    FLX_BREAK_MIXED = 1 << 2,     /* for long, and as it does between two recordings */
} FlxBreak;

typedef struct {
    FlxSyncHit hit;
    const FlxSync *sync;
    double cell;     /* of the first cell after the mark */
    FlxBreak before; /* what the flux has done since the mark before */
    bool is_id;
    bool astray;     /* an ID of another track or recording, which is left out */
    bool foreign;    /* one that may be such */
    bool spurious;   /* data that looks like a mark */
    bool valid;      /* an ID that can be trusted; the rest is for these */
    bool is_weighed; /* it took more than the fast path */
    FlxSectorId id;
    uint8_t bytes[FLX_MAX_ID_LENGTH];
    FlxExtent extent;
} FlxAddressMark;

/* A place where one record's data field is, or ought to be. */
typedef struct {
    int32_t number;
    uint32_t size;              /* 0 while it is not known */
    const FlxAddressMark *id;   /* NULL when the number comes from its neighbours */
    const FlxAddressMark *mark; /* NULL when the data mark was not found */
    double cell;                /* of the field's first cell */
    int32_t slack;              /* how far out that may be, without a mark */
    bool unsure;                /* it may be another record's field */
    bool foreign;               /* it may be another recording's */
    bool torn;           /* time was lost after its mark, so its end may be another record's */
    bool may_be_blank;   /* it holds zeros, but a flaw lies at its end */
    bool cut_by_seam;    /* the capture's end, and no flaw, is why it lacks its ID or its mark */
    bool beyond_doubt;   /* other reads could add nothing */
    FlxReading *reading; /* or NULL */
} FlxSector;

/* What speaks for one record size. */
typedef struct {
    uint32_t trailers; /* fields that have one there */
    uint32_t passes;   /* records whose check passes there too */
} FlxSizeVotes;

/* What the user has fixed; zeros for the rest. */
typedef struct {
    const char *encoding;
    double cell_ns;
    uint32_t record_size;
} FlxOverride;

typedef struct FlxScan {
    const FlxCapture *capture;
    FlxOverride override;
    FlxPass *pass;

    const FlxFraming *framing; /* NULL when no ID was found; nothing below is set then */
    double nominal_cell_ns;
    GArray *marks;         /* FlxAddressMark, in order */
    GArray *sectors;       /* FlxSector */
    FlxBreak at_end;       /* after the last mark */
    uint64_t sector_bytes; /* that their IDs promise */
    uint32_t valid_ids;
    int32_t track; /* what most IDs say */

    GArray *pulses; /* double: the cell of each index pulse */
    double total;
    double turn;    /* of one revolution, or 0 */
    double pitch;   /* from one ID to the next, or 0 */
    double scatter; /* how far that mostly varies */
    double steady;  /* the share of the capture that keeps time */
    double gap;     /* from an ID's mark to its data's */

    uint32_t size;              /* of its records, when IDs do not tell; 0 until that is sure */
    FlxSizeVotes *votes;        /* for each size, or NULL */
    struct FlxScan *other_code; /* of a track that has records in both codes, or NULL */
    bool has_model;
    bool is_ring; /* so little more than a revolution that its end must be joined to its start */
    bool misnumbered; /* `track` is not the track that it is of */
    bool handed_over; /* the sectors' readings now belong to records */
    FlxStrayModel model;

    /* Only between flx_scan_open() and flx_scan_close(): unpacked flux is large. */
    FlxFlux *flux;
    FlxClock *clock; /* otherwise suspended, or NULL */
} FlxScan;

/* Finds the framing, the rate, the marks and the IDs. Takes `flux`, and leaves the scan open. */
FlxScan *flx_scan_new(const FlxFraming *const *framings, const FlxCapture *capture, FlxFlux *flux,
                      FlxOverride override);
void flx_scan_free(FlxScan *scan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxScan, flx_scan_free)

void flx_scan_add_sector(FlxScan *scan, const FlxSector *sector);

void flx_scan_open(FlxScan *scan);
void flx_scan_close(FlxScan *scan);

/* Learnt when it is first needed: clean flux never needs it. */
const FlxStrayModel *flx_scan_model(FlxScan *scan);

/* The extent of a field that follows a mark and was sliced up to interval `end`. */
FlxExtent flx_mark_extent(const FlxAddressMark *mark, uint32_t length, uint32_t end);

/* How to slice the `length` bytes after a mark. */
static inline FlxSlicing flx_mark_slicing(const FlxAddressMark *mark, uint32_t length)
{
    return (FlxSlicing){mark->hit.end, flx_sync_last_cell(mark->sync), length, false, 0, 0};
}

/* Whether a plain phase-locked loop reads the field after a mark beyond doubt. */
bool flx_mark_read_by_pll(const FlxScan *scan, const FlxAddressMark *mark, FlxFieldKind kind,
                          uint8_t *bytes);

/* The flux of a field from its mark's lead-in up to interval `end`, or for so many `cells`. */
FlxFieldRead *flx_mark_read(FlxScan *scan, const FlxAddressMark *mark, uint32_t end, int32_t hidden,
                            int32_t cells);

static inline FlxAddressMark *flx_scan_mark(const FlxScan *scan, guint index)
{
    return &g_array_index(scan->marks, FlxAddressMark, index);
}

static inline FlxSector *flx_scan_sector(const FlxScan *scan, guint index)
{
    return &g_array_index(scan->sectors, FlxSector, index);
}
