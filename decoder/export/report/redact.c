/* What is not copied here cannot be printed, whatever the report or its charts come to show. */
#include "export/report/redact.h"

#include "audit/private.h"
#include "model/build.h"
#include "model/snapshot.h"

#define WITHHELD "withheld"

/* `numbered` maps each file to its copy. */
static void copy_files(FlxDisk *copy, const GPtrArray *files, GHashTable *numbered)
{
    for (guint i = 0; i < files->len; i++) {
        const FlxFile *from = files->pdata[i];
        g_autofree char *name = g_strdup_printf("%s %u", from->remnant ? "Remnant" : "File", i + 1);
        FlxFile *file = flx_file_new(name);
        file->kind = from->kind;
        file->status = from->status;
        file->inferred = from->inferred;
        file->remnant = from->remnant;
        file->is_protected = from->is_protected;
        file->edited = from->edited;
        file->data = g_bytes_ref(from->data);
        file->first_track = from->first_track;
        file->last_track = from->last_track;
        file->side = from->side;
        for (guint j = 0; j < from->pieces->len; j++) {
            FlxPiece piece = g_array_index(from->pieces, FlxPiece, j);
            if (piece.record)
                piece.record = flx_disk_find_record(copy, flx_place_of_record(piece.record));
            g_array_append_val(file->pieces, piece);
        }
        flx_disk_add_file(copy, file);
        g_hash_table_insert(numbered, (void *)from, file);
    }
}

static void unlink_records(const FlxDisk *copy)
{
    for (guint i = 0; i < copy->tracks->len; i++) {
        const GPtrArray *records = ((const FlxTrack *)copy->tracks->pdata[i])->records;
        for (guint j = 0; j < records->len; j++)
            ((FlxRecord *)records->pdata[j])->file = NULL;
    }
}

/* Those on the whole disk that were made before its records were interpreted name only captures. */
static bool is_about_captures(const FlxDisk *disk, const FlxFinding *finding)
{
    const GPtrArray *early = disk->snapshot ? disk->snapshot->disk->findings : NULL;
    for (guint i = 0; early && finding->place.track == FLX_NONE && i < early->len; i++) {
        if (g_str_equal(((const FlxFinding *)early->pdata[i])->message, finding->message))
            return true;
    }
    return false;
}

static void redact_findings(const FlxDisk *copy, const FlxDisk *disk)
{
    for (guint i = 0; i < copy->findings->len; i++) {
        FlxFinding *finding = copy->findings->pdata[i];
        if (is_about_captures(disk, finding))
            continue;
        g_free(finding->message);
        finding->message = g_strdelimit(g_strconcat(finding->code, ".", NULL), "-", ' ');
        finding->message[0] = g_ascii_toupper(finding->message[0]);
    }
}

static FlxAudit *redact_audit(const FlxDisk *disk, GHashTable *numbered)
{
    FlxAudit *audit = flx_audit_new_tied(flx_tie_new());
    audit->accession = g_strdup(disk->audit->accession);
    audit->operator_name = g_strdup(disk->audit->operator_name);
    for (guint i = 0; i < disk->audit->edits->len; i++) {
        FlxAuditEntry entry = *(const FlxAuditEntry *)disk->audit->edits->pdata[i];
        FlxEdit *edit = &entry.edit;
        const FlxFile *file =
            edit->file ? g_hash_table_lookup(numbered, flx_audit_find_subject(disk, edit->file))
                       : NULL;
        g_autofree char *gone = g_strdup_printf("the file of edit %u", i + 1);
        if (edit->file)
            edit->file = file ? file->name : gone;
        edit->text = edit->text && edit->kind >= FLX_EDIT_FILE ? WITHHELD : NULL;
        edit->payload = entry.details.old_payload = entry.details.old_unread = NULL;
        entry.details.origin = entry.details.twin.file = NULL;
        flx_audit_put(audit, &entry);
    }
    return audit;
}

FlxDisk *flx_disk_redact(const FlxDisk *disk)
{
    FlxDisk *copy = flx_disk_copy(disk);
    g_clear_pointer(&copy->label, g_free);
    g_ptr_array_set_size(copy->properties, 0);
    copy->charset = disk->charset;
    copy->characters = disk->characters;
    redact_findings(copy, disk);

    g_autoptr(GHashTable) numbered = g_hash_table_new(NULL, NULL);
    unlink_records(copy);
    copy_files(copy, disk->files, numbered);
    copy_files(copy, disk->remnants, numbered);
    copy->audit = disk->audit ? redact_audit(disk, numbered) : NULL;
    flx_disk_finish(copy);
    return copy;
}
