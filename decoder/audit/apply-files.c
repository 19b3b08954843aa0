/* Names, bounds, layouts and notes. */
#include "audit/apply.h"
#include "audit/private.h"
#include "model/build.h"
#include "model/format.h"

static const FlxRecord *record_of(const FlxFile *file, guint index)
{
    return g_array_index(file->pieces, FlxPiece, index).record;
}

static FlxPlace place_of_file(const FlxFile *file)
{
    const FlxRecord *first = file->pieces->len ? record_of(file, 0) : NULL;
    return first ? flx_place_of_record(first) : flx_place_of_disk();
}

const char *flx_edit_file_name(const FlxDisk *disk, const FlxFile *file)
{
    g_return_val_if_fail(disk != NULL && file != NULL, NULL);
    return file->found_name ? file->found_name : file->name;
}

GPtrArray *flx_edit_bounded_records(const FlxDisk *disk, FlxPlace first, FlxPlace last,
                                    GError **error)
{
    g_return_val_if_fail(disk != NULL, NULL);

    const FlxPlace ends[] = {first, last};
    for (size_t i = 0; i < G_N_ELEMENTS(ends); i++) {
        if (!flx_disk_find_record(disk, ends[i])) {
            g_autofree char *place = flx_place_describe(disk, ends[i]);
            g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID, "%s does not exist.", place);
            return NULL;
        }
    }

    g_autoptr(GPtrArray) records = g_ptr_array_new();
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        for (guint j = 0; track->side == first.side && j < track->records->len; j++) {
            FlxRecord *record = track->records->pdata[j];
            const FlxPlace place = flx_place_of_record(record);
            if (flx_place_compare(first, place) <= 0 && flx_place_compare(place, last) <= 0 &&
                record->status != FLX_STATUS_BLANK)
                g_ptr_array_add(records, record);
        }
    }
    const char *trouble = first.side != last.side ? "A file must begin and end on one side."
                          : flx_place_compare(last, first) < 0 ? "The end comes before the start."
                          : !records->len ? "Nothing was ever written within these bounds."
                                          : NULL;
    if (trouble) {
        g_set_error_literal(error, FLX_ERROR, FLX_ERROR_INVALID, trouble);
        return NULL;
    }
    return g_steal_pointer(&records);
}

static GArray *pieces_of(const GPtrArray *records)
{
    g_autoptr(FlxFile) file = flx_file_new("");
    for (guint i = 0; i < records->len; i++) {
        const FlxRecord *record = records->pdata[i];
        flx_file_append(file, record, 0, record->size);
    }
    return g_array_ref(file->pieces);
}

/* What the pieces lack of that length is a hole. */
static void set_length(GArray *pieces, size_t length)
{
    size_t end = 0;
    guint count = 0;
    for (; count < pieces->len && end < length; count++) {
        FlxPiece *piece = &g_array_index(pieces, FlxPiece, count);
        piece->length = (uint32_t)MIN(piece->length, length - end);
        end += piece->length;
    }
    g_array_set_size(pieces, count);
    const FlxPiece hole = {.file_offset = end, .length = (uint32_t)(length - end)};
    if (hole.length)
        g_array_append_val(pieces, hole);
}

static void fill_file(const FlxDisk *disk, FlxFile *file, const GArray *pieces)
{
    g_array_set_size(file->pieces, 0);
    g_ptr_array_set_size(file->properties, 0);
    g_clear_pointer(&file->program, flx_program_free);
    g_clear_pointer(&file->hint, g_free);
    file->kind = FLX_KIND_DATA;
    file->line_length = 0;
    g_array_append_vals(file->pieces, pieces->data, pieces->len);
    flx_file_assemble(file);
    if (disk->format->classify)
        disk->format->classify(disk, file);
}

/* The file's records that are not among `taken`. */
static GPtrArray *records_left(const FlxFile *file, GHashTable *taken)
{
    GPtrArray *left = g_ptr_array_new();
    for (guint i = 0; i < file->pieces->len; i++) {
        const FlxRecord *record = record_of(file, i);
        if (record && !g_hash_table_contains(taken, record))
            g_ptr_array_add(left, (void *)record);
    }
    return left;
}

/* An inferred file that now lies wholly inside another was a wrong guess, unless the user has
 * something to say about it. */
static void drop_swallowed(const FlxDisk *disk, GPtrArray *files, GHashTable *taken)
{
    for (guint i = files->len; i-- > 0;) {
        const FlxFile *file = files->pdata[i];
        if ((!file->inferred && !file->remnant) || file->edited || !file->pieces->len ||
            flx_audit_find(disk->audit, FLX_EDIT_FILE, flx_place_of_disk(), file->name))
            continue;
        g_autoptr(GPtrArray) left = records_left(file, taken);
        if (!left->len)
            g_ptr_array_remove_index(files, i);
    }
}

/* A track that shows no records leaves a gap of unknown length. */
static bool skips_a_track(const FlxDisk *disk, const FlxFile *file)
{
    for (int32_t number = file->first_track; number <= file->last_track; number++) {
        const FlxTrack *track = flx_disk_find_track(disk, number, file->side);
        if (!track || !track->records->len)
            return true;
    }
    return false;
}

static void rebound(FlxDisk *disk, FlxFile *file, const GArray *pieces)
{
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < pieces->len; i++)
        g_hash_table_add(taken, (void *)g_array_index(pieces, FlxPiece, i).record);
    g_autoptr(GPtrArray) released = records_left(file, taken);

    fill_file(disk, file, pieces);
    if (skips_a_track(disk, file))
        file->status = FLX_FILE_DAMAGED;
    drop_swallowed(disk, disk->files, taken);
    drop_swallowed(disk, disk->remnants, taken);

    if (released->len) {
        g_autofree char *name = g_strconcat(file->name, "-rest", NULL);
        FlxFile *rest = flx_file_new(name);
        rest->inferred = rest->remnant = true;
        g_autoptr(GArray) left = pieces_of(released);
        fill_file(disk, rest, left);
        flx_disk_add_file(disk, rest);
    }
}

FlxFile *flx_audit_find_subject(const FlxDisk *disk, const char *name)
{
    const GPtrArray *const lists[] = {disk->files, disk->remnants};
    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
        for (guint i = 0; i < lists[list]->len; i++) {
            if (g_str_equal(flx_edit_file_name(disk, lists[list]->pdata[i]), name))
                return lists[list]->pdata[i];
        }
    }
    return NULL;
}

static const char *find_obstacle(const FlxDisk *disk, const FlxFile *file, const FlxEdit *edit)
{
    if (!file || (!file->inferred && !file->remnant))
        return "There is no inferred file of that name.";
    const FlxFile *namesake = edit->text ? flx_disk_find_file(disk, edit->text) : NULL;
    return namesake && namesake != file ? "Another file has that name." : NULL;
}

static void apply_file(FlxDisk *disk, const FlxAuditEntry *entry)
{
    const FlxEdit *edit = &entry->edit;
    const size_t length = entry->details.length;
    FlxFile *file = flx_audit_find_subject(disk, edit->file);
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) records =
        edit->has_bounds ? flx_edit_bounded_records(disk, edit->first, edit->last, &error) : NULL;
    const char *obstacle = error ? error->message : find_obstacle(disk, file, edit);
    if (obstacle) {
        flx_audit_report_stale(disk, edit, obstacle);
        return;
    }

    if (records || (length && length != g_bytes_get_size(file->data))) {
        g_autoptr(GArray) pieces = records ? pieces_of(records) : g_array_copy(file->pieces);
        if (length)
            set_length(pieces, length);
        rebound(disk, file, pieces);
    }
    if (edit->text) {
        g_free(file->name);
        file->name = g_strdup(edit->text);
        file->found_name = edit->file;
    }
    file->edited = true;
    file->status = MAX(file->status, FLX_FILE_EDITED);
    g_autofree char *what = flx_edit_describe(disk, edit);
    flx_findings_add(disk->findings, FLX_SEVERITY_NOTE, "edited-file", place_of_file(file),
                     "Edited by the user: %s", what);
}

/* A note is shown even when its subject is gone. */
static void apply_note(FlxDisk *disk, const FlxAuditEntry *entry)
{
    const FlxEdit *edit = &entry->edit;
    FlxFile *file = edit->file ? flx_audit_find_subject(disk, edit->file) : NULL;
    g_autofree char *line = g_strdelimit(g_strdup(edit->text), "\r\n\t", ' ');
    g_autofree char *message =
        edit->file ? flx_edit_describe(disk, edit) : g_strconcat("Note: ", line, NULL);
    flx_findings_add(disk->findings, FLX_SEVERITY_NOTE, "user-note",
                     file ? place_of_file(file) : edit->place, "%s", message);
    if (file)
        flx_properties_add(file->properties, "Note", "%s", line);
}

static void apply_layout(FlxDisk *disk, const FlxAuditEntry *entry)
{
    FlxFile *file = flx_audit_find_subject(disk, entry->edit.file);
    if (file)
        file->layout = entry->edit.text;
    else
        flx_audit_report_stale(disk, &entry->edit, "There is no file of that name.");
}

static void apply_all(FlxDisk *disk, FlxEditKind kind,
                      void (*apply)(FlxDisk *, const FlxAuditEntry *))
{
    for (uint32_t i = 0; i < flx_audit_count(disk->audit); i++) {
        const FlxAuditEntry *entry = disk->audit->edits->pdata[i];
        if (entry->edit.kind == kind)
            apply(disk, entry);
    }
}

void flx_audit_apply_files(FlxDisk *disk)
{
    apply_all(disk, FLX_EDIT_FILE, apply_file);
    apply_all(disk, FLX_EDIT_LAYOUT, apply_layout);
    apply_all(disk, FLX_EDIT_NOTE, apply_note);
}
