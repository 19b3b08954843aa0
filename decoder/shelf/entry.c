#include "shelf/entry.h"

#include "formats/catalog.h"
#include "model/plural.h"

#include <fluxlens/audit.h>
#include <fluxlens/diagnosis.h>
#include <math.h>
#include <string.h>

enum { TRACK_COLUMNS = 48, LOOP_COLUMNS = 256 };

static int badness(uint8_t status)
{
    static const int ranks[FLX_STATUS_COUNT] = {
        [FLX_STATUS_BLANK] = 1,     [FLX_STATUS_GOOD] = 2,   [FLX_STATUS_UNCHECKED] = 3,
        [FLX_STATUS_RECOVERED] = 4, [FLX_STATUS_EDITED] = 5, [FLX_STATUS_GUESSED] = 6,
        [FLX_STATUS_MISSING] = 7,   [FLX_STATUS_BAD] = 8,
    };
    return status < FLX_STATUS_COUNT ? ranks[status] : 0;
}

static void map_record(const FlxRecord *record, uint8_t *row, uint32_t columns)
{
    const double start = record->position - floor(record->position);
    const uint32_t first = (uint32_t)(start * columns);
    const uint32_t last = (uint32_t)((start + CLAMP(record->sweep, 0, 1)) * columns);
    for (uint32_t column = first; column <= last; column++) {
        if (badness((uint8_t)record->status) > badness(row[column % columns]))
            row[column % columns] = (uint8_t)record->status;
    }
}

static void make_map(FlxShelfEntry *entry, const FlxDisk *disk)
{
    const GPtrArray *tracks = disk->tracks;
    const FlxTrack *last = tracks->len ? tracks->pdata[tracks->len - 1] : NULL;
    entry->map_rows = last ? (uint32_t)MAX(last->number, 0) + 1 : 1;
    entry->map_columns = entry->map_rows > 1 ? TRACK_COLUMNS : LOOP_COLUMNS;
    const size_t size = (size_t)entry->map_rows * entry->map_columns;
    entry->map = memset(g_malloc(size), FLX_SHELF_MAP_GAP, size);
    for (guint i = 0; i < tracks->len; i++) {
        const FlxTrack *track = tracks->pdata[i];
        uint8_t *row = entry->map + (size_t)MAX(track->number, 0) * entry->map_columns;
        for (guint j = 0; j < track->records->len; j++)
            map_record(track->records->pdata[j], row, entry->map_columns);
    }
}

static void append_causes(GString *text, const FlxDisk *disk)
{
    enum { MOST_CAUSES = 2 };
    g_autoptr(GPtrArray) diagnoses = flx_diagnose(disk);
    FlxCause last = FLX_CAUSE_OTHER;
    for (guint i = 0, count = 0; i < diagnoses->len && count < MOST_CAUSES; i++) {
        const FlxDiagnosis *diagnosis = diagnoses->pdata[i];
        if (diagnosis->severity != FLX_SEVERITY_ERROR || diagnosis->cause == last ||
            diagnosis->cause == FLX_CAUSE_OTHER || diagnosis->cause == FLX_CAUSE_UNEXPLAINED)
            continue;
        g_string_append_printf(text, " · %s", diagnosis->title);
        last = diagnosis->cause;
        count++;
    }
}

/* Where every record is sound, the worst finding says what is wrong. */
static char *describe_damage(const FlxDisk *disk, uint32_t unsound_files)
{
    static const FlxStatus unsound[] = {FLX_STATUS_BAD, FLX_STATUS_GUESSED, FLX_STATUS_MISSING};
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(unsound); i++) {
        const uint32_t count = disk->record_counts[unsound[i]];
        const char *status = flx_status_name(unsound[i]);
        if (count && text->len)
            g_string_append_printf(text, ", %u %s", count, status);
        else if (count)
            g_string_printf(text, "%u %s %s%s", count, status, disk->medium->record_word,
                            flx_plural(count));
    }
    const FlxFinding *worst = disk->findings->len ? disk->findings->pdata[0] : NULL;
    if (text->len) {
        append_causes(text, disk);
    } else if (worst && worst->severity == FLX_SEVERITY_ERROR) {
        g_autofree char *place = flx_place_describe(disk, worst->place);
        g_auto(GStrv) sentences = g_strsplit(worst->message, ". ", 2);
        g_string_printf(text, "%s: %s", place, sentences[0] ? sentences[0] : "");
    } else {
        g_string_printf(text, "%u unsound file%s", unsound_files, flx_plural(unsound_files));
    }
    return g_string_free(text, FALSE);
}

FlxShelfEntry *flx_shelf_entry_new(const FlxDisk *disk, const char *warning)
{
    FlxShelfEntry *entry = g_atomic_rc_box_new0(FlxShelfEntry);
    entry->medium = disk->medium;
    entry->label = g_strdup(disk->label);
    entry->accession = g_strdup(flx_audit_accession(disk->audit));
    entry->summary = flx_disk_summary(disk);
    entry->warning = warning ? g_utf8_make_valid(warning, -1) : NULL;
    entry->n_files = disk->files->len;
    entry->n_edits = disk->audit ? flx_audit_count(disk->audit) : 0;
    for (guint i = 0; i < disk->files->len; i++) {
        const FlxFile *file = disk->files->pdata[i];
        entry->n_inferred += file->inferred;
        entry->n_unsound_files += file->status >= FLX_FILE_GUESSED;
    }
    if (flx_disk_has_damage(disk))
        entry->damage = describe_damage(disk, entry->n_unsound_files);
    memcpy(entry->record_counts, disk->record_counts, sizeof entry->record_counts);
    make_map(entry, disk);
    return entry;
}

FlxShelfEntry *flx_shelf_entry_new_failed(const char *cause)
{
    FlxShelfEntry *entry = g_atomic_rc_box_new0(FlxShelfEntry);
    entry->error = g_utf8_make_valid(cause, -1);
    return entry;
}

FlxShelfEntry *flx_shelf_entry_ref(const FlxShelfEntry *entry)
{
    g_return_val_if_fail(entry != NULL, NULL);
    return g_atomic_rc_box_acquire((FlxShelfEntry *)entry);
}

static void clear_entry(void *data)
{
    FlxShelfEntry *entry = data;
    void *const parts[] = {entry->path,   entry->name,      entry->error,
                           entry->label,  entry->accession, entry->summary,
                           entry->damage, entry->warning,   entry->map};
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        g_free(parts[i]);
}

void flx_shelf_entry_unref(FlxShelfEntry *entry)
{
    if (entry)
        g_atomic_rc_box_release_full(entry, clear_entry);
}

double flx_shelf_entry_health(const FlxShelfEntry *entry)
{
    g_return_val_if_fail(entry != NULL, 0);

    uint32_t written = 0;
    uint32_t sound = 0;
    for (FlxStatus status = FLX_STATUS_GOOD; status < FLX_STATUS_COUNT; status++) {
        const uint32_t count = status == FLX_STATUS_BLANK ? 0 : entry->record_counts[status];
        written += count;
        sound += flx_status_is_sound(status) ? count : 0;
    }
    return written ? (double)sound / written : !entry->error;
}

char *flx_shelf_entry_describe_health(const FlxShelfEntry *entry)
{
    const unsigned permille = (unsigned)(flx_shelf_entry_health(entry) * 1000);
    return permille == 1000 ? g_strdup("100%")
                            : g_strdup_printf("%u.%u%%", permille / 10, permille % 10);
}

GVariant *flx_shelf_entry_pack(const FlxShelfEntry *entry)
{
    return g_variant_ref_sink(g_variant_new(
        "(msmsmsmsmsmsms(uuuuuu)@au@ay)", entry->error, entry->medium ? entry->medium->id : NULL,
        entry->label, entry->accession, entry->summary, entry->damage, entry->warning,
        entry->n_files, entry->n_inferred, entry->n_unsound_files, entry->n_edits, entry->map_rows,
        entry->map_columns,
        g_variant_new_fixed_array(G_VARIANT_TYPE_UINT32, entry->record_counts, FLX_STATUS_COUNT,
                                  sizeof(uint32_t)),
        g_variant_new_fixed_array(G_VARIANT_TYPE_BYTE, entry->map,
                                  (size_t)entry->map_rows * entry->map_columns, 1)));
}

bool flx_shelf_entry_equal(const FlxShelfEntry *a, const FlxShelfEntry *b)
{
    g_return_val_if_fail(a != NULL && b != NULL, false);

    g_autoptr(GVariant) first = flx_shelf_entry_pack(a);
    g_autoptr(GVariant) second = flx_shelf_entry_pack(b);
    return g_str_equal(a->path, b->path) && g_str_equal(a->name, b->name) &&
           g_variant_equal(first, second);
}

FlxShelfEntry *flx_shelf_entry_unpack(GVariant *packed)
{
    FlxShelfEntry *entry = g_atomic_rc_box_new0(FlxShelfEntry);
    g_autofree char *id = NULL;
    g_autoptr(GVariant) counts = NULL;
    g_autoptr(GVariant) map = NULL;
    g_variant_get(packed, "(msmsmsmsmsmsms(uuuuuu)@au@ay)", &entry->error, &id, &entry->label,
                  &entry->accession, &entry->summary, &entry->damage, &entry->warning,
                  &entry->n_files, &entry->n_inferred, &entry->n_unsound_files, &entry->n_edits,
                  &entry->map_rows, &entry->map_columns, &counts, &map);
    const FlxFormat *format = id ? flx_format_find(id) : NULL;
    entry->medium = format ? &format->medium : NULL;
    if (g_variant_get_size(counts) == sizeof entry->record_counts)
        g_variant_store(counts, entry->record_counts);
    entry->map = g_memdup2(g_variant_get_data(map), g_variant_get_size(map));
    return entry;
}
