#include "pipeline/cross-check.h"

#include "model/build.h"
#include "pipeline/read.h"

enum {
    /* A read that shows one record where another shows so many may be formatted otherwise. */
    POOR_SHARE = 8,
    FEWEST_RECORDS = 4,
};

static GPtrArray *list_reads(const FlxTrack *track)
{
    GPtrArray *reads = g_ptr_array_new();
    for (guint i = 0; i < track->passes->len; i++)
        g_ptr_array_add(reads, (void *)((const FlxPass *)track->passes->pdata[i])->capture);
    for (guint i = 0; i < track->records->len; i++) {
        const GPtrArray *readings = ((const FlxRecord *)track->records->pdata[i])->readings;
        for (guint j = 0; j < readings->len; j++) {
            const FlxCapture *capture = ((const FlxReading *)readings->pdata[j])->capture;
            if (capture && !capture->has_flux && !g_ptr_array_find(reads, capture, NULL))
                g_ptr_array_add(reads, (void *)capture);
        }
    }
    return reads;
}

/* What one capture shows of a record, with data before a blank; or NULL. */
static const FlxReading *find_shown(const FlxRecord *record, const FlxCapture *capture)
{
    const FlxReading *found = NULL;
    for (guint i = 0; record && i < record->readings->len; i++) {
        const FlxReading *reading = record->readings->pdata[i];
        if (reading->capture != capture || !flx_agreement_admits(reading))
            continue;
        if (reading->status != FLX_STATUS_BLANK)
            return reading;
        found = reading;
    }
    return found;
}

/* A track is decoded with one code and one record size, so a read of a disk that has others shows
 * marks and next to no records. Gives a flag for each pass, or NULL when there is no such read. */
static bool *find_misfits(const FlxTrack *track)
{
    const guint count = track->passes->len;
    if (count < 2)
        return NULL;
    g_autofree uint32_t *shown = g_new0(uint32_t, count);
    uint32_t most = 0;
    for (guint i = 0; i < count; i++) {
        const FlxPass *pass = track->passes->pdata[i];
        for (guint j = 0; j < track->records->len; j++)
            shown[i] += find_shown(track->records->pdata[j], pass->capture) != NULL;
        most = MAX(most, shown[i]);
    }

    bool *misfits = NULL;
    for (guint i = 0; most >= FEWEST_RECORDS && i < count; i++) {
        const FlxPass *pass = track->passes->pdata[i];
        if (shown[i] * POOR_SHARE > most || pass->marks->len < 2 * FEWEST_RECORDS)
            continue;
        misfits = misfits ? misfits : g_new0(bool, count);
        misfits[i] = true;
    }
    return misfits;
}

static bool has_rivals(const FlxRecord *record)
{
    const FlxReading *first = NULL;
    for (guint i = 0; record->readings->len > 1 && i < record->readings->len; i++) {
        const FlxReading *reading = record->readings->pdata[i];
        if (!flx_agreement_admits(reading))
            continue;
        const bool blank = reading->status == FLX_STATUS_BLANK;
        if (!first)
            first = reading;
        else if (blank != (first->status == FLX_STATUS_BLANK) ||
                 (!blank && !flx_reading_same_payload(first, reading)))
            return true;
    }
    return false;
}

bool flx_cross_check_is_needed(const FlxTrack *track)
{
    for (guint i = 0; i < track->records->len; i++) {
        if (has_rivals(track->records->pdata[i]))
            return true;
    }
    g_autofree bool *misfits = find_misfits(track);
    return misfits != NULL;
}

/* Gives the track as the capture alone shows it, or NULL. `disks` keeps it alive. */
static const FlxTrack *read_alone(const FlxDisk *disk, const FlxTrack *track, void *capture,
                                  const FlxOptions *options, GPtrArray *disks)
{
    g_autoptr(GPtrArray) one = g_ptr_array_new();
    g_ptr_array_add(one, capture);
    FlxDisk *alone = flx_read_again(disk, one, options, NULL);
    g_ptr_array_add(disks, alone);
    return alone ? flx_disk_find_track(alone, track->number, track->side) : NULL;
}

/* `tracks` has, for each read, the track in which to look for what it shows. */
static void compare_record(FlxCrossCheck *check, const FlxDisk *disk, const FlxTrack *const *tracks,
                           int32_t number)
{
    const guint count = check->reads->len;
    g_autofree const FlxReading **shown = g_new0(const FlxReading *, count);
    for (guint a = 0; a < count; a++) {
        const FlxRecord *record = tracks[a] ? flx_track_find_record(tracks[a], number) : NULL;
        shown[a] = find_shown(record, check->reads->pdata[a]);
        for (guint b = 0; shown[a] && b < a; b++) {
            if (shown[b])
                flx_agreement_add(flx_cross_check_at(check, a, b), disk, shown[a], shown[b]);
        }
    }
}

FlxCrossCheck *flx_cross_check_new(const FlxDisk *disk, const FlxTrack *track,
                                   const FlxOptions *options)
{
    FlxCrossCheck *check = g_new(FlxCrossCheck, 1);
    check->reads = list_reads(track);
    const guint count = check->reads->len;
    check->agreements = g_new0(FlxAgreement, (size_t)count * count);

    g_autoptr(GPtrArray) disks = g_ptr_array_new_with_free_func((GDestroyNotify)flx_disk_unref);
    g_autofree bool *misfits = find_misfits(track);
    g_autofree const FlxTrack **tracks = g_new0(const FlxTrack *, count);
    for (guint i = 0; i < count; i++) {
        tracks[i] = misfits && i < track->passes->len && misfits[i]
                        ? read_alone(disk, track, check->reads->pdata[i], options, disks)
                        : track;
    }
    for (guint i = 0; count > 1 && i < track->records->len; i++)
        compare_record(check, disk, tracks, ((const FlxRecord *)track->records->pdata[i])->number);
    return check;
}

void flx_cross_check_free(FlxCrossCheck *check)
{
    if (!check)
        return;
    g_ptr_array_unref(check->reads);
    g_free(check->agreements);
    g_free(check);
}
