/* A description of a Q1 disk, for the encoder to record:
 *
 *     g_autoptr(Q1Plan) plan = q1_plan_new(&q1_recording_lite);
 *     q1_plan_add_file(plan, &(Q1FilePlan){"NOTES", 79, text, size});
 *     q1_plan_track(plan, 1, 0)->records[3].state = Q1_RECORD_BAD_SUM;
 *     g_autoptr(FlxFlux) flux = q1_encode_track(plan, 1, 0);
 */
#pragma once

#include "formats/q1/q1-entry.h"

#include <fluxlens/disk.h>

enum { Q1_MAX_RECORDS = 256, Q1_MAX_SIDES = 2 };

typedef struct {
    FlxCode code;
    double cell_ns;
    double rpm;
    uint32_t interleave; /* slots from one record to the next; 1 for none */
    double skew;         /* of a revolution: how much later each track starts than the one before */
    bool splices;        /* leave the stray intervals that a real drive does as it starts writing */
    int32_t n_tracks;
    int32_t n_sides;
} Q1Recording;

/* Each is single-sided. Copy one to change it. */
extern const Q1Recording q1_recording_lite;      /* MFM at 437.5 kbit/s */
extern const Q1Recording q1_recording_slow;      /* MFM at 306 kbit/s, interleaved */
extern const Q1Recording q1_recording_microlite; /* MFM at half the Lite's rate, 35 tracks */
extern const Q1Recording q1_recording_fm;        /* single density */

typedef enum {
    Q1_RECORD_BLANK, /* as formatted */
    Q1_RECORD_WRITTEN,
    Q1_RECORD_BAD_SUM,
    Q1_RECORD_NO_ID,   /* written, with a gap where its ID should be */
    Q1_RECORD_NO_DATA, /* an ID alone */
    Q1_RECORD_ABSENT,  /* nothing but gap */
} Q1RecordState;

typedef struct {
    Q1RecordState state;
    uint8_t *payload;  /* the track's record size; zeros at first */
    uint8_t sum_error; /* how much too high a bad sum is; 0 for any amount */
} Q1RecordPlan;

typedef struct {
    uint32_t record_size;
    uint32_t count;
    double start;                         /* of the first slot, as a fraction of a revolution */
    uint8_t order[Q1_MAX_RECORDS];        /* the number of the record in each slot */
    Q1RecordPlan records[Q1_MAX_RECORDS]; /* by number */
    uint8_t storage[];
} Q1TrackPlan;

typedef struct {
    Q1Recording recording;
    Q1TrackPlan *tracks[Q1_MAX_SIDES][Q1_TRACK_LIMIT];
} Q1Plan;

typedef struct {
    const char *name;
    uint32_t record_size;
    const void *data; /* its last record is filled up with zeros */
    size_t size;
    int32_t n_tracks; /* to reserve; 0 for as many as it needs */
    int32_t side;
    bool is_protected;
} Q1FilePlan;

/* A newly formatted disk: on each side an empty INDEX, then tracks of blank 255-byte records. */
Q1Plan *q1_plan_new(const Q1Recording *recording);
void q1_plan_free(Q1Plan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Q1Plan, q1_plan_free)

/* NULL for a wiped track. */
Q1TrackPlan *q1_plan_track(const Q1Plan *plan, int32_t number, int32_t side);

/* Formats a track afresh with `count` blank records, or with 0 as many as a Q1 would. */
Q1TrackPlan *q1_plan_format_track(Q1Plan *plan, int32_t number, int32_t side, uint32_t record_size,
                                  uint32_t count);

/* Leaves short intervals only, and no marks. */
void q1_plan_wipe_track(Q1Plan *plan, int32_t number, int32_t side);

void q1_plan_write_record(Q1TrackPlan *track, uint32_t number, const uint8_t *payload);

/* Formats the tracks after the side's last file, writes to them, and gives the new INDEX entry.
 * The file must fit. */
Q1Entry q1_plan_add_file(Q1Plan *plan, const Q1FilePlan *file);

uint32_t q1_cells_per_track(const Q1Recording *recording);
uint32_t q1_records_per_track(const Q1Recording *recording, uint32_t record_size);
