#include "model/build.h"

FlxPlace flx_place_of_disk(void)
{
    return (FlxPlace){FLX_NONE, 0, FLX_NONE};
}

FlxPlace flx_place_of_track(const FlxTrack *track)
{
    g_return_val_if_fail(track != NULL, flx_place_of_disk());
    return (FlxPlace){track->number, track->side, FLX_NONE};
}

FlxPlace flx_place_of_record(const FlxRecord *record)
{
    g_return_val_if_fail(record != NULL, flx_place_of_disk());
    return (FlxPlace){record->track->number, record->track->side, record->number};
}

int flx_place_compare(FlxPlace a, FlxPlace b)
{
    if (a.track != b.track)
        return a.track < b.track ? -1 : 1;
    if (a.side != b.side)
        return a.side < b.side ? -1 : 1;
    return (a.record > b.record) - (a.record < b.record);
}

char *flx_place_describe(const FlxDisk *disk, FlxPlace place)
{
    g_return_val_if_fail(disk != NULL, NULL);

    GString *text = g_string_new(NULL);
    if (place.track != FLX_NONE && disk->medium->shape == FLX_SHAPE_TRACKS) {
        g_string_printf(text, "track %d", place.track);
        if (disk->n_sides > 1 || place.side)
            g_string_append_printf(text, ", side %d", place.side);
    }
    if (place.record != FLX_NONE) {
        g_string_append_printf(text, "%s%s %d", text->len ? ", " : "", disk->medium->record_word,
                               place.record);
    }
    if (!text->len)
        g_string_assign(text, disk->medium->shape == FLX_SHAPE_LOOP ? "cartridge" : "disk");
    text->str[0] = g_ascii_toupper(text->str[0]);
    return g_string_free(text, FALSE);
}

static bool take_number(const char **text, int32_t *number)
{
    if (!g_ascii_isdigit(**text))
        return false;
    char *end = NULL;
    const uint64_t value = g_ascii_strtoull(*text, &end, 10);
    *text = end;
    *number = (int32_t)MIN(value, INT32_MAX);
    return value <= INT32_MAX;
}

static bool take_optional(const char **text, char separator, int32_t *number)
{
    if (**text != separator)
        return true;
    ++*text;
    return take_number(text, number);
}

bool flx_place_parse(const char *text, FlxPlace *place, GError **error)
{
    g_return_val_if_fail(text != NULL && place != NULL, false);

    const char *at = text;
    *place = flx_place_of_disk();
    if (take_number(&at, &place->track) && take_optional(&at, '.', &place->side) &&
        take_optional(&at, ':', &place->record) && !*at)
        return true;

    g_autofree char *shown = flx_printable(text);
    g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID,
                "“%s” is not a place. Write TRACK or TRACK:RECORD, such as 7:3, or 7.1:3 for "
                "side 1.",
                shown);
    return false;
}
