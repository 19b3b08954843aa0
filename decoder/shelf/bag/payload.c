#include "shelf/bag/payload.h"

#include "audit/private.h"
#include "shelf/bag/csv.h"
#include "shelf/entry.h"
#include "system/identity.h"

#include <fluxlens/export.h>
#include <fluxlens/report.h>
#include <string.h>

typedef struct {
    const FlxDisk *disk;
    const FlxPayloadRequest *request;
    const FlxShelfEntry *entry;
    FlxReceipt *receipt;
    GPtrArray *contents;
    GString *remarks;
} Payload;

/* Takes `bytes`. `folder` lies in the disk's own, and may be empty. */
static const FlxBagFile *add(const Payload *payload, const char *folder, const char *name,
                             GBytes *bytes)
{
    g_autofree char *path = g_build_path("/", payload->request->folder, folder, name, NULL);
    g_ptr_array_add(payload->contents, bytes);
    return flx_receipt_add(payload->receipt, path, bytes);
}

static void add_file_row(const Payload *payload, const FlxFile *file, const FlxBagFile *saved,
                         const FlxBagFile *account)
{
    GString *row = payload->receipt->file_rows;
    flx_csv_text(row, payload->request->name);
    flx_csv_text(row, payload->entry->accession);
    flx_csv_text(row, file->name);
    flx_csv_word(row, flx_file_kind_name(file->kind));
    flx_csv_number(row, saved->size);
    flx_csv_word(row, flx_file_status_name(file->status));
    flx_csv_word(row, file->inferred ? "yes" : "no");
    flx_csv_word(row, file->remnant ? "yes" : "no");
    const int32_t tracks[] = {file->first_track, file->last_track};
    for (size_t i = 0; i < G_N_ELEMENTS(tracks); i++) {
        if (tracks[i] < 0)
            flx_csv_word(row, NULL);
        else
            flx_csv_number(row, (uint64_t)tracks[i]);
    }
    flx_csv_word(row, saved->sha256);
    flx_csv_word(row, saved->path);
    flx_csv_word(row, account ? account->path : NULL);
    flx_csv_end_row(row);
}

static void add_plan(const Payload *payload, const char *folder, const FlxExport *plan)
{
    for (guint i = 0; i < plan->items->len; i++) {
        const FlxExportItem *item = plan->items->pdata[i];
        g_autofree char *name = g_path_get_basename(item->path);
        g_autofree char *account_name = g_strconcat(name, FLX_ACCOUNT_SUFFIX, NULL);
        const FlxBagFile *account = item->account
                                        ? add(payload, folder, account_name,
                                              g_bytes_new(item->account, strlen(item->account)))
                                        : NULL;
        const FlxBagFile *saved = add(payload, folder, name, g_bytes_ref(item->bytes));
        if (item->file)
            add_file_row(payload, item->file, saved, account);
    }
}

static char *full_path(const Payload *payload, const char *folder, const char *name)
{
    return g_build_filename(payload->request->bag, payload->request->folder, folder, name, NULL);
}

static bool add_files(const Payload *payload, const char *folder, const GPtrArray *files,
                      GError **error)
{
    g_autofree char *path = full_path(payload, folder, NULL);
    g_autoptr(FlxExport) plan = flx_export_plan(payload->disk, files, NULL, path, error);
    if (plan)
        add_plan(payload, folder, plan);
    return plan != NULL;
}

/* In the first of the disk's forms that it can be given. */
static void add_image(const Payload *payload)
{
    g_autoptr(GPtrArray) forms = flx_disk_forms(payload->disk);
    g_autoptr(GError) refusal = NULL;
    for (guint i = 0; i < forms->len; i++) {
        const FlxForm *form = forms->pdata[i];
        g_autofree char *name = g_strconcat("image", form->extension, NULL);
        g_autofree char *path = full_path(payload, name, NULL);
        g_autoptr(FlxExport) plan = flx_export_plan_disk(
            payload->disk, form->id, FLX_CONVERT_DEFAULT, path, refusal ? NULL : &refusal);
        if (plan) {
            add_plan(payload, "", plan);
            return;
        }
    }
    g_string_append_printf(payload->remarks, "No image could be made. %s ",
                           refusal ? refusal->message : "");
}

static bool add_reports(const Payload *payload, GError **error)
{
    const FlxDisk *disk = payload->disk;
    g_autoptr(FlxAudit) audit = disk->audit ? flx_audit_ref(disk->audit) : flx_audit_new(disk);
    add(payload, "", "audit.fluxlens.json", g_string_free_to_bytes(flx_audit_print(audit, disk)));
    GBytes *page = flx_report_html(disk, payload->request->cancellable, error);
    if (page)
        add(payload, "", "report.html", page);
    GBytes *json = page ? flx_report_json(disk, payload->request->cancellable, error) : NULL;
    if (json)
        add(payload, "", "report.json", json);
    return json != NULL;
}

/* Names stay as they are where they can, since some tell which track a file holds. */
static void add_captures(const Payload *payload)
{
    const GPtrArray *files = payload->disk->source_files;
    g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < files->len; i++) {
        const FlxSourceFile *file = files->pdata[i];
        g_auto(GStrv) parts = g_strsplit(file->name, "/", -1);
        for (char **part = parts; *part; part++) {
            g_autofree char *unsafe = *part;
            *part = flx_export_safe_name(unsafe);
        }
        g_autofree char *name = g_strjoinv("/", parts);
        const bool is_new = g_hash_table_add(taken, flx_name_fold(name));
        g_autofree char *folder =
            is_new ? g_strdup("captures") : g_strdup_printf("captures/~%u", i);
        add(payload, folder, name, g_bytes_ref(file->bytes));
    }
}

static void add_disk_row(const Payload *payload)
{
    const FlxShelfEntry *entry = payload->entry;
    GString *row = payload->receipt->disk_row;
    flx_csv_text(row, payload->request->name);
    flx_csv_word(row, payload->request->folder);
    flx_csv_text(row, entry->accession);
    flx_csv_word(row, entry->medium->name);
    flx_csv_text(row, entry->label);
    flx_csv_word(row, entry->damage ? "damage" : "no damage");
    flx_csv_number(row, entry->n_files);
    flx_csv_number(row, entry->n_unsound_files);
    flx_csv_number(row, flx_disk_count_unsound(payload->disk));
    flx_csv_number(row, entry->n_edits);
    flx_csv_text(row, entry->damage);
    flx_csv_text(row, g_strchomp(payload->remarks->str));
    flx_csv_end_row(row);
}

GPtrArray *flx_payload_make(const FlxDisk *disk, const FlxPayloadRequest *request,
                            FlxReceipt *receipt, GError **error)
{
    g_autoptr(GPtrArray) contents = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    g_autoptr(FlxShelfEntry) entry = flx_shelf_entry_new(disk, NULL);
    g_autoptr(GString) remarks = g_string_new(NULL);
    if (request->warning)
        g_string_printf(remarks, "%s ", request->warning);
    const Payload payload = {disk, request, entry, receipt, contents, remarks};
    if (!add_files(&payload, "files", disk->files, error) ||
        !add_files(&payload, "remnants", disk->remnants, error) || !add_reports(&payload, error))
        return NULL;
    add_image(&payload);
    if (request->flags & FLX_BAG_CAPTURES)
        add_captures(&payload);
    add_disk_row(&payload);
    receipt->damaged = entry->damage != NULL;
    return g_steal_pointer(&contents);
}

void flx_payload_note_failure(const char *name, const char *cause, FlxReceipt *receipt)
{
    flx_csv_text(receipt->disk_row, name);
    g_string_append(receipt->disk_row, ",,,,\"not read\",,,,,,");
    flx_csv_text(receipt->disk_row, cause);
    flx_csv_end_row(receipt->disk_row);
}
