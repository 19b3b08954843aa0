#include "diagnosis/outlook.h"

#include "model/build.h"

#include <math.h>

enum {
    FRUITLESS_READS = 10, /* revolutions without a gain after which the next is a poor bet */
    AGREEING_READS = 4,   /* that all show the same fault: it is then on the disk */
    WIPED_READS = 2,      /* one empty read may be a head that had not settled */
};

/* Revolutions in the track's passes from `first` on. */
static uint32_t count_reads(const FlxTrack *track, guint first)
{
    uint32_t reads = 0;
    for (guint i = first; i < track->passes->len; i++) {
        const FlxPass *pass = track->passes->pdata[i];
        if (pass->transitions)
            reads += (uint32_t)CLAMP(round(pass->revolutions), 1, UINT16_MAX);
    }
    return reads;
}

/* How many of the track's passes it took to get a sound record. A combined reading drew on all. */
static guint passes_needed(const FlxRecord *record)
{
    const GPtrArray *passes = record->track->passes;
    for (guint i = 0; i < record->readings->len; i++) {
        const FlxReading *reading = record->readings->pdata[i];
        if (!flx_reading_is_confirmed(reading))
            continue;
        for (guint pass = 0; !(reading->method & FLX_METHOD_COMBINED) && pass < passes->len;
             pass++) {
            if (((const FlxPass *)passes->pdata[pass])->capture == reading->capture)
                return pass + 1;
        }
    }
    return 0;
}

static uint32_t fruitless_reads(const FlxTrack *track)
{
    guint needed = 0;
    for (guint i = 0; i < track->records->len; i++)
        needed = MAX(needed, passes_needed(track->records->pdata[i]));
    return count_reads(track, needed);
}

static bool fails_alike(const FlxRecord *record)
{
    uint32_t agreeing = 0;
    for (guint i = 0; record->status == FLX_STATUS_BAD && i < record->readings->len; i++) {
        const FlxReading *reading = record->readings->pdata[i];
        if (!flx_reading_same_payload(reading, record->best))
            return false;
        agreeing += !(reading->method & FLX_METHOD_COMBINED);
    }
    return agreeing >= AGREEING_READS;
}

/* Empty tracks past the last formatted one are where the disk ends. */
bool flx_track_precedes_formatted(const FlxDisk *disk, const FlxTrack *track)
{
    for (guint i = disk->tracks->len; i-- > 0 && disk->tracks->pdata[i] != track;) {
        const FlxTrack *later = disk->tracks->pdata[i];
        if (later->side == track->side && later->state == FLX_TRACK_FORMATTED)
            return true;
    }
    return false;
}

FlxOutlook flx_track_outlook(const FlxTrack *track)
{
    FlxOutlook outlook = {.reads = count_reads(track, 0)};
    if (track->state != FLX_TRACK_FORMATTED) {
        outlook.hopeful = outlook.reads < WIPED_READS;
        return outlook;
    }
    outlook.fails_alike = outlook.reads > 0;
    for (guint i = 0; outlook.fails_alike && i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        outlook.fails_alike = flx_status_is_sound(record->status) || fails_alike(record);
    }
    outlook.fruitless = outlook.reads >= FRUITLESS_READS ? fruitless_reads(track) : 0;
    outlook.hopeful = !outlook.fails_alike && outlook.fruitless < FRUITLESS_READS;
    return outlook;
}
