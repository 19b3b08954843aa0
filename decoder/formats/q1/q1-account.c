#include "formats/q1/q1-account.h"

#include "formats/outcome.h"

bool q1_passes_as_sound(const FlxRecord *record, FlxConvertFlags flags)
{
    return flx_record_payload(record) &&
           (flx_status_is_sound(record->status) || flags & FLX_CONVERT_FIX_CHECKSUMS);
}

static void account_for_whole(GString *account, const FlxDisk *disk, const FlxTrack *track,
                              const char *outcome)
{
    flx_outcome_add(account, disk, flx_place_of_track(track), flx_track_state_name(track->state),
                    outcome);
}

void q1_account_for(GString *account, const FlxDisk *disk, const FlxRecord *record,
                    const char *outcome)
{
    const FlxTrack *track = record->track;
    if (track->state != FLX_TRACK_FORMATTED && record->status == FLX_STATUS_MISSING) {
        if (record == track->records->pdata[0])
            account_for_whole(account, disk, track, outcome);
        return;
    }
    g_autofree char *holder = flx_printable(record->file   ? record->file->name
                                            : record->role ? record->role
                                                           : "no file");
    g_autofree char *state = g_strdup_printf("%s (%s)", flx_status_name(record->status), holder);
    flx_outcome_add(account, disk, flx_place_of_record(record), state, outcome);
}

void q1_account_for_passed(GString *account, const FlxDisk *disk, const FlxRecord *record)
{
    if (record->status == FLX_STATUS_EDITED)
        q1_account_for(account, disk, record, "written as edited, and will read as sound");
    else if (!flx_status_is_sound(record->status))
        q1_account_for(account, disk, record,
                       "its best bytes are written as sound, as asked, but may be wrong");
}

uint32_t q1_account_for_track(GString *account, const FlxDisk *disk, const FlxTrack *track,
                              const char *outcome)
{
    uint32_t sound = 0;
    if (!track->records->len)
        account_for_whole(account, disk, track, outcome);
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        if (record->status != FLX_STATUS_BLANK)
            q1_account_for(account, disk, record, outcome);
        sound += q1_passes_as_sound(record, FLX_CONVERT_DEFAULT);
    }
    return sound;
}
