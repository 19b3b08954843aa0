#include "pipeline/strangers.h"

#include "formats/catalog.h"
#include "model/build.h"
#include "pipeline/decode.h"

#include <string.h>

typedef struct {
    uint32_t readings;
    uint32_t same;
    uint32_t different;
} Tally;

static char *set_key(const FlxCapture *capture)
{
    const FlxSourceFile *file = capture->file;
    const char *slash = strrchr(file->name, '/');
    const char *base = slash ? slash + 1 : file->name;
    g_autofree char *set = capture->container->set_name ? capture->container->set_name(base) : NULL;
    return g_strdup_printf("%u/%.*s%s", file->source, (int)(base - file->name), file->name,
                           set ? set : base);
}

GPtrArray *flx_sets_new(const GPtrArray *captures)
{
    GPtrArray *sets = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GHashTable) by_key = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < captures->len; i++) {
        g_autofree char *key = set_key(captures->pdata[i]);
        GPtrArray *set = g_hash_table_lookup(by_key, key);
        if (!set) {
            set = g_ptr_array_new();
            g_ptr_array_add(sets, set);
            g_hash_table_insert(by_key, g_steal_pointer(&key), set);
        }
        g_ptr_array_add(set, captures->pdata[i]);
    }
    return sets;
}

GPtrArray *flx_sets_captures(const GPtrArray *sets)
{
    GPtrArray *captures = g_ptr_array_new();
    for (guint i = 0; i < sets->len; i++)
        g_ptr_array_extend(captures, sets->pdata[i], NULL, NULL);
    return captures;
}

static bool is_witness(const FlxReading *reading)
{
    return reading->capture && flx_status_is_sound(reading->status) &&
           !(reading->method & FLX_METHOD_COMBINED);
}

/* Two disks have their padding in common, so that says nothing. */
static bool is_padding(const FlxReading *reading)
{
    const uint8_t *payload = flx_reading_payload(reading);
    return reading->status == FLX_STATUS_BLANK || reading->payload_size < 2 ||
           memcmp(payload, payload + 1, reading->payload_size - 1) == 0;
}

static void compare(const FlxReading *reading, const FlxReading *earlier, Tally *tally)
{
    /* An image holds something in every record, written or not. */
    const bool blank = reading->status == FLX_STATUS_BLANK || earlier->status == FLX_STATUS_BLANK;
    const bool image = !reading->capture->has_flux || !earlier->capture->has_flux;
    if ((is_padding(reading) && is_padding(earlier)) || (blank && image))
        return;
    if (flx_reading_same_payload(reading, earlier))
        tally->same++;
    else
        tally->different++;
}

static void tally_record(const FlxRecord *record, GHashTable *set_of, Tally *tallies)
{
    const FlxReading *earliest = NULL;
    guint earliest_set = G_MAXUINT;
    for (int round = 0; round < 2; round++) {
        guint last_set = G_MAXUINT;
        for (guint i = 0; i < record->readings->len; i++) {
            const FlxReading *reading = record->readings->pdata[i];
            const guint set = GPOINTER_TO_UINT(g_hash_table_lookup(set_of, reading->capture));
            tallies[set].readings++;
            if (!is_witness(reading) || set == last_set)
                continue;
            last_set = set;
            if (set < earliest_set) {
                earliest = reading;
                earliest_set = set;
            } else if (round && earliest && set > earliest_set) {
                compare(reading, earliest, &tallies[set]);
            }
        }
    }
}

static Tally *tally_sets(const GPtrArray *sets, const FlxDisk *disk)
{
    g_autoptr(GHashTable) set_of = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < sets->len; i++) {
        const GPtrArray *set = sets->pdata[i];
        for (guint j = 0; j < set->len; j++)
            g_hash_table_insert(set_of, set->pdata[j], GUINT_TO_POINTER(i));
    }
    Tally *tallies = g_new0(Tally, sets->len);
    for (guint i = 0; i < disk->tracks->len; i++) {
        const GPtrArray *records = ((const FlxTrack *)disk->tracks->pdata[i])->records;
        for (guint j = 0; j < records->len; j++)
            tally_record(records->pdata[j], set_of, tallies);
    }
    return tallies;
}

/* Why a set cannot be of this disk, or NULL. A few records that differ are rival readings of a
 * disk that was written to in between. */
static char *objection(const GPtrArray *set, Tally tally, const FlxDisk *disk,
                       const FlxOptions *options)
{
    if (tally.different >= 2 && tally.different * 4 > tally.same) {
        return g_strdup_printf("%u of the %u records that it shares with the others differ",
                               tally.different, tally.different + tally.same);
    }
    const FlxFormat *format = tally.readings ? disk->format : flx_detect_format(set, options);
    if (format != &flx_format_unknown &&
        flx_format_carrier(format) != flx_format_carrier(disk->format))
        return g_strdup_printf("its format is %s", format->medium.name);
    return NULL;
}

bool flx_sets_drop_strangers(GPtrArray *sets, const FlxDisk *disk, const FlxOptions *options,
                             GPtrArray *findings)
{
    const guint count = sets->len;
    if (count < 2)
        return false;

    g_autofree Tally *tallies = tally_sets(sets, disk);
    for (guint i = 0, kept = 0; i < count; i++) {
        const GPtrArray *set = sets->pdata[kept];
        g_autofree char *cause = sets->len > 1 ? objection(set, tallies[i], disk, options) : NULL;
        if (!cause) {
            kept++;
            continue;
        }
        const FlxSourceFile *file = ((const FlxCapture *)set->pdata[0])->file;
        const bool one_file = ((const FlxCapture *)set->pdata[set->len - 1])->file == file;
        flx_findings_add(findings, FLX_SEVERITY_ERROR, "different-disk", flx_place_of_disk(),
                         "%s“%s” is of another disk: %s. It was left out.",
                         one_file ? "" : "The set of captures that begins with ",
                         one_file ? file->name : ((const FlxCapture *)set->pdata[0])->name, cause);
        g_ptr_array_remove_index(sets, kept);
    }
    return sets->len < count;
}
