#include "find.h"

#include <fluxlens/export.h>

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

static bool refuse_record(const FlxDisk *disk, const FlxTrack *track, int32_t number,
                          GError **error)
{
    const GPtrArray *records = track->records;
    const char *word = disk->medium->record_word;
    g_autofree char *place = flx_place_describe(disk, flx_place_of_track(track));
    if (records->len)
        g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID,
                    "%s has no %s %d: its %ss run from %d to %d.", place, word, number, word,
                    ((const FlxRecord *)records->pdata[0])->number,
                    ((const FlxRecord *)records->pdata[records->len - 1])->number);
    else
        g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID, "%s has no %ss: it is %s.", place, word,
                    flx_track_state_name(track->state));
    return false;
}

bool cli_find_spot(const FlxDisk *disk, const char *text, CliSpot *spot, GError **error)
{
    FlxPlace place;
    if (!flx_place_parse(text, &place, error))
        return false;
    if (disk->medium->shape != FLX_SHAPE_TRACKS && place.record == FLX_NONE)
        place = (FlxPlace){0, place.side, place.track};

    *spot = (CliSpot){find_track_at(disk, place, error), flx_disk_find_record(disk, place)};
    return spot->track && (spot->record || place.record == FLX_NONE ||
                           refuse_record(disk, spot->track, place.record, error));
}

static char *loosen(const char *name)
{
    g_autofree char *shown = g_strstrip(flx_printable(name));
    return g_utf8_casefold(shown, -1);
}

typedef bool (*NameTest)(const FlxDisk *disk, const FlxFile *file, const char *name);

static bool has_name(const FlxDisk *disk G_GNUC_UNUSED, const FlxFile *file, const char *name)
{
    return g_str_equal(file->name, name);
}

static bool is_exported_as(const FlxDisk *disk, const FlxFile *file, const char *name)
{
    g_autofree char *stem = flx_export_safe_name(file->name);
    g_autofree char *exported =
        g_str_has_prefix(name, stem) ? flx_export_name(disk, file, NULL) : NULL;
    return g_strcmp0(exported, name) == 0;
}

static bool has_like_name(const FlxDisk *disk G_GNUC_UNUSED, const FlxFile *file, const char *name)
{
    g_autofree char *first = loosen(file->name);
    g_autofree char *second = loosen(name);
    return g_str_equal(first, second);
}

bool cli_find_files(const FlxDisk *disk, const char *name, GPtrArray *found, GError **error)
{
    static const NameTest tests[] = {has_name, is_exported_as, has_like_name};
    const guint earlier = found->len;
    const guint files = disk->files->len;
    for (size_t i = 0; i < G_N_ELEMENTS(tests); i++) {
        for (guint j = 0; j < files + disk->remnants->len; j++) {
            FlxFile *file = j < files ? disk->files->pdata[j] : disk->remnants->pdata[j - files];
            if (tests[i](disk, file, name))
                g_ptr_array_add(found, file);
        }
        if (found->len > earlier)
            return true;
    }
    g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID,
                "“%s” has no file called “%s”. The ls command lists those that it has.", disk->name,
                name);
    return false;
}
