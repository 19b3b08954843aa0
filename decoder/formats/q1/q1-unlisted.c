#include "formats/q1/q1-unlisted.h"

#include "formats/q1/q1-boundary.h"
#include "formats/q1/q1-content.h"
#include "model/build.h"

typedef struct {
    FlxDisk *disk;
    const Q1Index *index;
    GHashTable *taken;
    GPtrArray *run; /* FlxRecord: consecutive, and not yet given to anything */
} Survey;

void q1_take_records(GHashTable *taken, const FlxFile *file)
{
    for (guint i = 0; i < file->pieces->len; i++)
        g_hash_table_add(taken, (void *)g_array_index(file->pieces, FlxPiece, i).record);
}

static const FlxRecord *run_record(const Survey *survey, guint at)
{
    return survey->run->pdata[at];
}

/* A file starts with a track, and no file starts on another's. */
static bool starts_file(const Survey *survey, const FlxRecord *record)
{
    const int32_t track = record->track->number;
    return record->number == 0 && track > 0 && !q1_index_owner(survey->index, track);
}

static char *generate_name(const FlxRecord *first, bool is_remnant)
{
    GString *name = g_string_new(NULL);
    g_string_printf(name, "%s-%02d", is_remnant ? "remnant" : "track", first->track->number);
    if (is_remnant)
        g_string_append_printf(name, "-%03d", first->number);
    if (first->track->side)
        g_string_append_printf(name, "-side-%d", first->track->side);
    return g_string_free(name, FALSE);
}

static void suggest_name(const Survey *survey, FlxFile *file, const FlxRecord *first)
{
    const GArray *discarded = survey->index->discarded;
    for (guint i = 0; first->number == 0 && i < discarded->len; i++) {
        const Q1Entry *entry = &g_array_index(discarded, Q1Entry, i);
        if (entry->first_track != first->track->number || entry->record_size != first->size)
            continue;
        g_autofree char *name = q1_entry_name(survey->disk, entry);
        g_autofree char *content = file->hint;
        const bool is_live = (uint32_t)entry->record->number < survey->index->live;
        flx_properties_add(file->properties, "Probable name", "%s, from %s INDEX record %d", name,
                           is_live ? "the damaged" : "the disused", entry->record->number);
        file->hint = g_strdup_printf("Probably %s. %s", name, content ? content : "");
        return;
    }
}

static void describe_place(const Survey *survey, FlxFile *file, const FlxRecord *first)
{
    const Q1Entry *owner = q1_index_owner(survey->index, first->track->number);
    flx_properties_add(file->properties, "Records", "%u of %u bytes", file->pieces->len,
                       first->size);
    if (owner) {
        g_autofree char *name = q1_entry_name(survey->disk, owner);
        flx_properties_add(file->properties, "Found", "In the unused space of %s", name);
    } else if (file->remnant) {
        flx_properties_add(file->properties, "Found", "%s",
                           first->track->number ? "Outside every file" : "On the INDEX's track");
    }
}

static void add_file(Survey *survey, guint start, guint end, bool is_remnant)
{
    const FlxRecord *first = run_record(survey, start);
    g_autofree char *name = generate_name(first, is_remnant);
    FlxFile *file = flx_file_new(name);
    file->inferred = true;
    file->remnant = is_remnant;
    for (guint i = start; i < end; i++)
        flx_file_append(file, run_record(survey, i), 0, first->size);
    flx_file_assemble(file);
    file->record_size = first->size;
    file->records_used = end - start;
    q1_classify(survey->disk, file);
    describe_place(survey, file, first);
    suggest_name(survey, file, first);
    q1_take_records(survey->taken, file);
    flx_disk_add_file(survey->disk, file);
}

static bool has_content(const FlxRecord *record)
{
    return flx_record_payload(record) && !q1_is_padding(record);
}

/* Padding is not worth offering. */
static void add_remnant(Survey *survey, guint start, guint end)
{
    while (start < end && !has_content(run_record(survey, start)))
        start++;
    while (start < end && !has_content(run_record(survey, end - 1)))
        end--;
    if (start < end)
        add_file(survey, start, end, true);
}

static bool has_bytes(const GPtrArray *run)
{
    for (guint i = 0; i < run->len; i++) {
        if (flx_record_payload(run->pdata[i]))
            return true;
    }
    return false;
}

static void close_run(Survey *survey)
{
    if (has_bytes(survey->run)) {
        const guint length =
            starts_file(survey, run_record(survey, 0)) ? q1_run_file_length(survey->run) : 0;
        if (length && !survey->index->complete)
            add_file(survey, 0, length, false);
        else
            add_remnant(survey, 0, length);
        add_remnant(survey, length, survey->run->len);
    }
    g_ptr_array_set_size(survey->run, 0);
}

/* A missing record may have been written, so it stays in a run and leaves the file damaged. */
static bool is_loose(const Survey *survey, const FlxRecord *record)
{
    return record->status != FLX_STATUS_BLANK && record->size &&
           !q1_index_holds(survey->index, record) && !g_hash_table_contains(survey->taken, record);
}

static bool extends_run(const Survey *survey, const FlxRecord *record)
{
    const FlxRecord *last = run_record(survey, survey->run->len - 1);
    const FlxTrack *track = record->track;
    if (last->size != record->size)
        return false;
    if (last->track == track)
        return true;

    const Q1Entry *owner = q1_index_owner(survey->index, track->number);
    if (last->track->number == 0 || last->track->number + 1 != track->number || record->number ||
        last->track->records->len < track->records->len ||
        owner != q1_index_owner(survey->index, last->track->number))
        return false;
    return owner ||
           q1_run_continues(survey->run, starts_file(survey, run_record(survey, 0)), track);
}

static void survey_track(Survey *survey, const FlxTrack *track)
{
    for (guint i = 0; i < track->records->len; i++) {
        FlxRecord *record = track->records->pdata[i];
        const bool loose = is_loose(survey, record);
        if (survey->run->len && !(loose && extends_run(survey, record)))
            close_run(survey);
        if (loose)
            g_ptr_array_add(survey->run, record);
    }
}

void q1_add_unlisted_files(FlxDisk *disk, const Q1Index *index, GHashTable *taken)
{
    g_autoptr(GPtrArray) run = g_ptr_array_new();
    Survey survey = {disk, index, taken, run};
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        if (track->side == index->side)
            survey_track(&survey, track);
    }
    close_run(&survey);
}
