/* What is on a map, in words. */
#include "charts/map-private.h"
#include "model/plural.h"

static void describe_record(GString *text, const FlxRecord *record)
{
    const FlxReading *best = record->best;
    g_string_append_printf(text, "\n%s %s · %u bytes", flx_status_symbol(record->status),
                           flx_status_name(record->status), record->size);
    if (record->readings->len > 1)
        g_string_append_printf(text, " · %u readings", record->readings->len);
    if (best && best->method != FLX_METHOD_DIRECT) {
        g_autofree char *method = flx_method_describe(best->method);
        g_string_append_printf(text, "\n%c%s", g_ascii_toupper(method[0]), method + 1);
    }
    g_autoptr(GArray) doubtful = flx_record_doubtful_ranges(record);
    if (doubtful->len) {
        size_t count = 0;
        for (guint i = 0; i < doubtful->len; i++)
            count += g_array_index(doubtful, FlxRange, i).length;
        g_string_append_printf(text, "\n%zu doubtful byte%s", count, flx_plural(count));
    }
    if (record->file || record->role) {
        g_autofree char *name = flx_printable(record->file ? record->file->name : record->role);
        g_string_append_printf(text, "\n%s: %s",
                               !record->file           ? "Use"
                               : record->file->remnant ? "Remnant"
                                                       : "File",
                               name);
    }
    if (best && best->cell_ns > 0 && record->status != FLX_STATUS_BLANK) {
        g_string_append_printf(text, "\nTiming margin %.0f%% · jitter %.0f ns", 100 * best->margin,
                               best->jitter_ns);
    }
}

static void describe_track(GString *text, const FlxDisk *disk, const FlxTrack *track)
{
    if (track->state == FLX_TRACK_UNCAPTURED)
        g_string_append(text, "\nNot captured");
    else if (track->state == FLX_TRACK_WIPED)
        g_string_append(text, "\nFlux, but no address marks");
    else
        g_string_append_printf(text, "\n%u %s%s", track->records->len, disk->medium->record_word,
                               flx_plural(track->records->len));
    if (track->rpm > 0)
        g_string_append_printf(text, " · %.1f rpm", track->rpm);
}

char *flx_map_describe(const FlxMap *map, FlxMapHit hit)
{
    g_return_val_if_fail(map != NULL && hit.track != NULL, NULL);

    g_autofree char *place = flx_place_describe(
        map->disk, hit.record ? flx_place_of_record(hit.record) : flx_place_of_track(hit.track));
    GString *text = g_string_new(place);
    if (hit.record)
        describe_record(text, hit.record);
    if (!hit.record || hit.track->state != FLX_TRACK_FORMATTED)
        describe_track(text, map->disk, hit.track);
    return g_string_free(text, FALSE);
}

char *flx_map_describe_at(const FlxMap *map, FlxPoint point)
{
    g_return_val_if_fail(map != NULL, NULL);

    const FlxTarget *target = flx_map_target_at(map, point);
    if (target && target->file)
        return flx_printable(target->file->name);
    if (target && !target->record) {
        return g_strdup_printf("Click for the next %s %s\n%s", flx_status_name(target->status),
                               map->disk->medium->record_word,
                               flx_status_description(target->status));
    }
    const FlxMapHit hit = flx_map_hit(map, point);
    return hit.track ? flx_map_describe(map, hit) : NULL;
}
