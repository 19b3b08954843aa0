#include "find.h"

static const FlxTrack *find_track_at(const FlxDisk *disk, FlxPlace place, GError **error)
{
    const FlxTrack *track = flx_disk_find_track(disk, place.track, place.side);
    if (track)
        return track;
    const GPtrArray *tracks = disk->tracks;
    g_autoptr(GString) message = g_string_new(NULL);
    g_string_printf(message, "There is no track %d", place.track);
    if (place.side)
        g_string_append_printf(message, " on side %d", place.side);
    if (tracks->len)
        g_string_append_printf(message, ": the tracks run from %d to %d",
                               ((const FlxTrack *)tracks->pdata[0])->number,
                               ((const FlxTrack *)tracks->pdata[tracks->len - 1])->number);
    g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID, "%s.", message->str);
    return NULL;
}

const FlxTrack *cli_find_track(const FlxDisk *disk, const char *text, GError **error)
{
    FlxPlace place;
    if (flx_place_parse(text, &place, NULL) && place.record == FLX_NONE)
        return find_track_at(disk, place, error);
    g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID,
                "“%s” is not a track. Write its number, such as 7, or 7.1 for side 1.", text);
    return NULL;
}
