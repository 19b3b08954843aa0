#include "flx-versions.h"

#include "flx-reading-words.h"
#include "flx-words.h"

#include <string.h>

const uint8_t *flx_version_payload(const FlxVersion *version)
{
    return version->reading->frame + version->reading->payload_offset;
}

static bool passes(const FlxReading *reading)
{
    const FlxCheck *check = flx_reading_check(reading);
    return check && check->stored == check->computed;
}

static void add(GArray *versions, const FlxRecord *record, FlxVersion added)
{
    if (added.reading->payload_size != record->size || added.reading->status == FLX_STATUS_BLANK)
        return;
    for (guint i = 0; i < versions->len; i++) {
        FlxVersion *known = &g_array_index(versions, FlxVersion, i);
        if (memcmp(flx_version_payload(known), flx_version_payload(&added), record->size) != 0)
            continue;
        known->count += added.count;
        if (known->reading != record->best && passes(added.reading) && !passes(known->reading))
            known->reading = added.reading;
        return;
    }
    g_array_append_val(versions, added);
}

static int standing(const FlxVersion *version, const FlxRecord *record)
{
    return version->reading == record->best ? 0
           : version->rank                  ? 1
           : passes(version->reading)       ? 2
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
    return g_strconcat("In use · ", record->status == FLX_STATUS_EDITED ? "your edit" : count,
                       NULL);
}

char *flx_version_detail(const FlxVersion *version, const FlxRecord *record)
{
    enum { SPELLED_OUT = 2 };
    GString *text = g_string_new(NULL);
    const FlxCheck *check = flx_reading_check(version->reading);
    if (check) {
        g_autofree char *sum = flx_check_text(version->reading, check);
        flx_append_fact(text, "%s %s", check->label, sum);
    }

    const uint8_t *used = flx_record_payload(record);
    const uint8_t *own = flx_version_payload(version);
    g_autoptr(GString) changes = g_string_new(NULL);
    guint differing = 0;
    for (uint32_t i = 0; used && i < record->size; i++) {
        if (used[i] != own[i] && ++differing <= SPELLED_OUT)
            flx_append_fact(changes, "%02X→%02X at %02X", used[i], own[i], i);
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
