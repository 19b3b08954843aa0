#include "flx-versions.h"

#include "flx-reading-words.h"
#include "flx-words.h"
#include "readings/flx-alignment.h"

static void add(GArray *versions, const FlxRecord *record, FlxVersion added)
{
    if (added.reading->payload_size != record->size || added.reading->status == FLX_STATUS_BLANK)
        return;
    for (guint i = 0; i < versions->len; i++) {
        FlxVersion *known = &g_array_index(versions, FlxVersion, i);
        if (!flx_readings_agree(known->reading, added.reading))
            continue;
        known->count += added.count;
        if (known->reading != record->best && flx_reading_passes(record, added.reading) &&
            !flx_reading_passes(record, known->reading))
            known->reading = added.reading;
        return;
    }
    g_array_append_val(versions, added);
}

static int standing(const FlxVersion *version, const FlxRecord *record)
{
    return version->reading == record->best               ? 0
           : version->rank                                ? 1
           : flx_reading_passes(record, version->reading) ? 2
                                                          : 3;
}

static int compare_versions(const void *a, const void *b, void *record)
{
    const FlxVersion *first = a;
    const FlxVersion *second = b;
    const int order = standing(first, record) - standing(second, record);
    return order ? order : (int)second->count - (int)first->count;
}

GArray *flx_versions_of(const FlxRecord *record)
{
    GArray *versions = g_array_new(FALSE, FALSE, sizeof(FlxVersion));
    if (record->best)
        add(versions, record, (FlxVersion){record->best, 0, 0});
    for (guint i = 0; i < record->readings->len; i++)
        add(versions, record, (FlxVersion){record->readings->pdata[i], 1, 0});
    for (guint i = 0; i < record->candidates->len; i++)
        add(versions, record, (FlxVersion){record->candidates->pdata[i], 0, i + 1});
    g_array_sort_with_data(versions, compare_versions, (void *)record);
    return versions;
}

char *flx_version_title(const FlxVersion *version, const FlxRecord *record)
{
    if (version->rank)
        return g_strdup_printf("Candidate %u", version->rank);
    g_autofree char *count = flx_count(version->count, "reading");
    if (version->reading != record->best)
        return g_steal_pointer(&count);
    return g_strconcat("In use · ", record->best->method & FLX_METHOD_EDIT ? "your edit" : count,
                       NULL);
}

char *flx_version_detail(const FlxVersion *version, const FlxRecord *record)
{
    enum { SPELLED_OUT = 2 };
    GString *text = g_string_new(NULL);
    const FlxCheck *check = flx_reading_check(version->reading);
    if (check) {
        g_autofree char *sum = flx_check_text(record, version->reading, check);
        flx_append_fact(text, "%s %s", check->label, sum);
    }

    g_autoptr(GString) changes = g_string_new(NULL);
    guint differing = 0;
    for (int i = 0; flx_record_payload(record) && i < (int)record->size; i++) {
        const int used = flx_reading_byte(record->best, i);
        const int own = flx_reading_byte(version->reading, i);
        if (used != own && ++differing <= SPELLED_OUT)
            flx_append_fact(changes, "%s→%s at %02X", flx_hex_of(used).text, flx_hex_of(own).text,
                            (unsigned)i);
    }
    if (differing > SPELLED_OUT)
        g_string_printf(changes, "%u bytes differ", differing);
    if (differing)
        g_string_append_printf(text, "%s%s", text->len ? "\n" : "", changes->str);
    return g_string_free(text, FALSE);
}

char *flx_version_origin(const FlxVersion *version)
{
    if (version->rank)
        return g_strdup_printf("candidate %u", version->rank);
    return flx_reading_provenance(version->reading);
}

GArray *flx_versions_doubts(const FlxRecord *record)
{
    GArray *doubts = g_array_new(FALSE, FALSE, sizeof(int));
    for (int offset = 0; record->best && offset < (int)record->size; offset++) {
        bool doubted = flx_reading_doubts(record->best, offset);
        for (guint i = 0; i < record->candidates->len; i++)
            doubted |= flx_reading_byte(record->candidates->pdata[i], offset) !=
                       flx_reading_byte(record->best, offset);
        if (doubted)
            g_array_append_val(doubts, offset);
    }
    if (doubts->len || !record->readings->len)
        return doubts;
    g_autoptr(FlxAlignment) alignment = flx_alignment_new(record, false);
    const guint first = flx_offsets_find(alignment->disputed, 0);
    for (guint i = first; i < flx_offsets_find(alignment->disputed, (int)record->size); i++)
        g_array_append_val(doubts, g_array_index(alignment->disputed, int, i));
    return doubts;
}
