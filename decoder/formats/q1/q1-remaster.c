#include "formats/q1/q1-remaster.h"

#include "containers/write.h"
#include "formats/outcome.h"
#include "formats/q1/q1-account.h"
#include "formats/q1/q1-encoder.h"
#include "formats/q1/q1-framing.h"
#include "model/median.h"

#include <math.h>

/* Of a revolution. A drive starts and stops writing at the index, so no record may lie there. */
#define FIRST_SLOT 0.008

/* Of a drive's speed. */
#define TOLERANCE 0.03

/* In a revolution, at any rate that a floppy has. */
enum { FEWEST_CELLS = 16000, MOST_CELLS = 400000 };

typedef struct {
    const FlxDisk *disk;
    FlxConvertFlags flags;
    GString *account;
    Q1Plan *plan;
    uint32_t *left_out; /* sound records */
} Master;

static const Q1Recording *const known_recordings[] = {
    &q1_recording_lite, &q1_recording_slow, &q1_recording_microlite, &q1_recording_fm, NULL};

static double measured_rpm(const FlxDisk *disk)
{
    g_autoptr(GArray) rpms = flx_values_new();
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        if (track->state == FLX_TRACK_FORMATTED && track->rpm > 0)
            flx_values_add(rpms, track->rpm);
    }
    return rpms->len ? flx_median(rpms) : q1_recording_lite.rpm;
}

/* The cells to a track are the disk's own, whatever the speed or the clock of the capture. An
 * image has no timing, but the length of its INDEX tells the variants apart. */
static Q1Recording choose_recording(const FlxDisk *disk)
{
    const FlxTrack *index = flx_disk_find_track(disk, 0, 0);
    const double rpm = measured_rpm(disk);
    const double cells = disk->cell_ns > 0 ? 60e9 / rpm / disk->cell_ns : 0;
    const bool is_timed = cells >= FEWEST_CELLS && cells <= MOST_CELLS;
    Q1Recording measured = {.code = disk->code, .rpm = rpm >= 250 && rpm <= 450 ? rpm : 360};
    measured.cell_ns = is_timed ? 60e9 / measured.rpm / cells : 0;
    for (const Q1Recording *const *known = known_recordings; *known; known++) {
        if (is_timed && (*known)->code == disk->code &&
            fabs((double)q1_cells_per_track(&measured) / q1_cells_per_track(*known) - 1) <
                TOLERANCE)
            return **known;
        if (!is_timed && index &&
            index->records->len == q1_records_per_track(*known, Q1_ENTRY_SIZE))
            return **known;
    }
    return is_timed ? measured : q1_recording_lite;
}

static void account_for_recording(GString *account, const FlxDisk *disk, Q1Recording recording)
{
    const double kbit_ns = 1e6 / 2; /* a bit takes two cells */
    if (disk->cell_ns <= 0) {
        g_string_append_printf(account,
                               "The source does not give its rate. The records are written at "
                               "%.0f kbit/s and %.0f rpm.\n",
                               kbit_ns / recording.cell_ns, recording.rpm);
    } else if (fabs(recording.cell_ns / disk->cell_ns - 1) > TOLERANCE) {
        flx_outcome_warn(account,
                         "The capture shows %.0f kbit/s at %.0f rpm, which is its drive's speed or "
                         "its clock and not a Q1's. The tracks are written at %.0f kbit/s and %.0f "
                         "rpm.",
                         kbit_ns / disk->cell_ns, measured_rpm(disk), kbit_ns / recording.cell_ns,
                         recording.rpm);
    }
}

/* Side 1 of a two-sided disk runs back outward. A drive's own offset or stepping is not kept. */
static FlxPlace physical_place(const FlxTrack *track)
{
    if (track->head && !track->side)
        return (FlxPlace){Q1_TRACK_LIMIT - 1 - track->number, 1, FLX_NONE};
    return flx_place_of_track(track);
}

/* That of its soundest record. Blank ones look the same at any size. */
static uint32_t size_for(const FlxTrack *track)
{
    uint32_t size = Q1_MIN_RECORD_SIZE;
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        if (flx_record_payload(record) && flx_status_is_sound(record->status))
            return record->size;
        size = flx_record_payload(record) ? record->size : size;
    }
    return size;
}

/* From record 0 round the track. Numbers that have no record come last. */
static void copy_order(Q1TrackPlan *planned, const FlxTrack *track)
{
    g_autoptr(GPtrArray) order = flx_track_physical_order(track);
    guint first = 0;
    g_ptr_array_find(order, track->records->pdata[0], &first);
    uint32_t slot = 0;
    for (guint i = 0; i < order->len; i++) {
        const FlxRecord *record = order->pdata[(first + i) % order->len];
        if ((uint32_t)record->number < planned->count)
            planned->order[slot++] = (uint8_t)record->number;
    }
    for (uint32_t number = 0; number < planned->count; number++) {
        if (!flx_track_find_record(track, (int32_t)number))
            planned->order[slot++] = (uint8_t)number;
    }
}

/* A bad record keeps the sum that it had, which is evidence for a later repair. */
static uint8_t sum_error_of(const FlxRecord *record)
{
    const FlxReading *best = record->best;
    const FlxCheck *check = best->n_checks ? &best->checks[best->n_checks - 1] : NULL;
    return check ? (uint8_t)(check->stored - check->computed) : 0;
}

static void plan_missing(const Master *master, Q1RecordPlan *planned, const FlxRecord *record)
{
    /* An image cannot tell blank from unread, and no file needs this record. */
    if (!record->track->passes->len && !record->file && record->track->number) {
        q1_account_for(master->account, master->disk, record, "formatted as blank");
        planned->state = Q1_RECORD_BLANK;
    } else {
        q1_account_for(master->account, master->disk, record, "a gap is left in its place");
    }
}

static void plan_record(const Master *master, Q1TrackPlan *track, const FlxRecord *record)
{
    const uint8_t *payload = flx_record_payload(record);
    const uint32_t number = (uint32_t)record->number;
    if (number >= track->count || (payload && record->size != track->record_size)) {
        q1_account_for(master->account, master->disk, record,
                       "left out, because it does not fit the track's format");
        *master->left_out += q1_passes_as_sound(record, FLX_CONVERT_DEFAULT);
    } else if (record->status == FLX_STATUS_MISSING) {
        plan_missing(master, &track->records[number], record);
    } else if (q1_passes_as_sound(record, master->flags)) {
        q1_plan_write_record(track, number, payload);
        q1_account_for_passed(master->account, master->disk, record);
    } else if (payload) {
        q1_plan_write_record(track, number, payload);
        track->records[number].state = Q1_RECORD_BAD_SUM;
        track->records[number].sum_error = sum_error_of(record);
        q1_account_for(master->account, master->disk, record,
                       "its best bytes are written with a sum that fails");
    } else {
        track->records[number].state = Q1_RECORD_BLANK;
    }
}

static bool has_readings(const FlxTrack *track)
{
    for (guint i = 0; i < track->records->len; i++) {
        if (((const FlxRecord *)track->records->pdata[i])->best)
            return true;
    }
    return false;
}

/* False when the image is to have no such track. */
static bool plan_track(const Master *master, const FlxTrack *track)
{
    if (physical_place(track).track > FLX_WRITE_MAX_CYLINDER || track->number >= Q1_TRACK_LIMIT ||
        track->side >= Q1_MAX_SIDES ||
        (track->state == FLX_TRACK_UNCAPTURED && !has_readings(track))) {
        *master->left_out += q1_account_for_track(master->account, master->disk, track, "left out");
        return false;
    }
    if (!track->records->len || (track->state == FLX_TRACK_WIPED && !has_readings(track))) {
        q1_account_for_track(master->account, master->disk, track, "written without any marks");
        return true;
    }

    const FlxRecord *last = track->records->pdata[track->records->len - 1];
    const uint32_t size = size_for(track);
    uint32_t count = (uint32_t)last->number + 1;
    while (count > 1 && !q1_track_fits(&master->plan->recording, size, count))
        count--;
    Q1TrackPlan *planned =
        q1_plan_format_track(master->plan, track->number, track->side, size, count);
    planned->start = FIRST_SLOT;
    if (track->passes->len)
        copy_order(planned, track);
    for (uint32_t number = 0; number < count; number++)
        planned->records[number].state = Q1_RECORD_ABSENT;
    for (guint i = 0; i < track->records->len; i++)
        plan_record(master, planned, track->records->pdata[i]);
    return true;
}

/* An array of FlxTrackFlux. */
static GArray *remaster(const FlxDisk *disk, Q1Recording recording, FlxConvertFlags flags,
                        GString *account)
{
    recording.splices = false;
    recording.n_tracks = 0;
    g_autoptr(Q1Plan) plan = q1_plan_new(&recording);
    uint32_t left_out = 0;
    const Master master = {disk, flags, account, plan, &left_out};
    GArray *tracks = flx_track_fluxes_new();
    account_for_recording(account, disk, recording);
    flx_outcome_add_unchecked(account, disk);
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        if (!plan_track(&master, track))
            continue;
        const FlxPlace place = physical_place(track);
        const FlxTrackFlux encoded = {place.track, place.side,
                                      q1_encode_track(plan, track->number, track->side)};
        g_array_append_val(tracks, encoded);
    }
    flx_outcome_warn_of_loss(account, disk, left_out);
    return tracks;
}

GBytes *q1_remaster_scp(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                        GError **error G_GNUC_UNUSED)
{
    g_autoptr(GArray) tracks = remaster(disk, choose_recording(disk), flags, account);
    return flx_scp_write((const FlxTrackFlux *)tracks->data, tracks->len);
}

GBytes *q1_remaster_hfe(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                        GError **error G_GNUC_UNUSED)
{
    const Q1Recording recording = choose_recording(disk);
    g_autoptr(GArray) tracks = remaster(disk, recording, flags, account);
    return flx_hfe_write((const FlxTrackFlux *)tracks->data, tracks->len, recording.code,
                         recording.cell_ns);
}
