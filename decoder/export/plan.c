/* Deciding what an export will write, and where. */
#include "export/account.h"
#include "export/forms.h"
#include "export/guard.h"
#include "export/names.h"

static void free_item(void *data)
{
    FlxExportItem *item = data;
    g_free(item->path);
    g_bytes_unref(item->bytes);
    g_free(item->account);
    g_free(item->account_path);
    g_free(item);
}

static FlxExport *plan_new(const FlxDisk *disk)
{
    FlxExport *plan = g_new(FlxExport, 1);
    *plan = (FlxExport){flx_disk_ref(disk), g_ptr_array_new_with_free_func(free_item)};
    return plan;
}

void flx_export_free(FlxExport *plan)
{
    if (!plan)
        return;
    g_ptr_array_unref(plan->items);
    flx_disk_unref(plan->disk);
    g_free(plan);
}

/* Takes `bytes`, which is NULL when converting failed. */
static FlxExportItem *add_item(FlxExport *plan, const char *path, GBytes *bytes, GError **error)
{
    FlxExportItem *item = g_new0(FlxExportItem, 1);
    item->path = g_strdup(path);
    item->bytes = bytes;
    g_ptr_array_add(plan->items, item);
    return bytes && flx_export_check_target(plan->disk, path, error) &&
                   flx_guard_replacement(path, bytes, error)
               ? item
               : NULL;
}

static void set_account(FlxExportItem *item, char *account)
{
    item->account = account;
    item->account_path = account ? g_strconcat(item->path, FLX_ACCOUNT_SUFFIX, NULL) : NULL;
}

static bool add_file(FlxExport *plan, const FlxFile *file, const char *form, const char *path,
                     GError **error)
{
    FlxExportItem *item =
        add_item(plan, path, flx_file_convert(plan->disk, file, form, error), error);
    if (!item)
        return false;
    item->file = file;
    item->form = flx_find_file_form(plan->disk, file, form, NULL);
    item->unsound = file->status >= FLX_FILE_GUESSED;
    set_account(item, flx_account_of_file(plan->disk, item));
    return true;
}

static bool check_suits_one(const FlxDisk *disk, const GPtrArray *files, const char *form,
                            GError **error)
{
    const FlxForm *found =
        flx_find_file_form(disk, files->len == 1 ? files->pdata[0] : NULL, form, error);
    for (guint i = 0; found && i < files->len; i++) {
        if (flx_find_file_form(disk, files->pdata[i], form, NULL))
            return true;
    }
    if (found && files->len)
        g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID,
                    "None of these files can be written as “%s”.", form);
    return found && !files->len;
}

FlxExport *flx_export_plan(const FlxDisk *disk, const GPtrArray *files, const char *form,
                           const char *folder, GError **error)
{
    g_return_val_if_fail(disk != NULL && folder != NULL, NULL);

    files = files ? files : disk->files;
    form = form ? form : "raw";
    if (!check_suits_one(disk, files, form, error))
        return NULL;

    g_autoptr(FlxExport) plan = plan_new(disk);
    g_autoptr(GHashTable) names = flx_export_names(disk, form);
    for (guint i = 0; i < files->len; i++) {
        const FlxFile *file = files->pdata[i];
        const char *name = g_hash_table_lookup(names, file);
        if (!name) /* it was asked for twice */
            continue;
        g_autofree char *path = g_build_filename(folder, name, NULL);
        const bool suits = flx_find_file_form(disk, file, form, NULL);
        if (!flx_guard_folders(folder, name, error) ||
            !add_file(plan, file, suits ? form : "raw", path, error))
            return NULL;
        g_hash_table_remove(names, file);
    }
    return g_steal_pointer(&plan);
}

FlxExport *flx_export_plan_file(const FlxDisk *disk, const FlxFile *file, const char *form,
                                const char *path, GError **error)
{
    g_return_val_if_fail(disk != NULL && file != NULL && path != NULL, NULL);

    g_autoptr(FlxExport) plan = plan_new(disk);
    return add_file(plan, file, form ? form : "raw", path, error) ? g_steal_pointer(&plan) : NULL;
}

FlxExport *flx_export_plan_disk(const FlxDisk *disk, const char *form, FlxConvertFlags flags,
                                const char *path, GError **error)
{
    g_return_val_if_fail(disk != NULL && form != NULL && path != NULL, NULL);

    g_autoptr(FlxExport) plan = plan_new(disk);
    g_autoptr(GString) lines = g_string_new(NULL);
    FlxExportItem *item =
        add_item(plan, path, flx_disk_convert(disk, form, flags, lines, error), error);
    if (!item)
        return NULL;
    item->form = flx_find_disk_form(disk, form, NULL);
    item->unsound = flx_disk_count_unsound(disk) > 0;
    set_account(item, flx_account_of_disk(disk, item, lines->str));
    return g_steal_pointer(&plan);
}

FlxExport *flx_export_plan_bytes(const FlxDisk *disk, GBytes *bytes, const char *path,
                                 GError **error)
{
    g_return_val_if_fail(disk != NULL && bytes != NULL && path != NULL, NULL);

    g_autoptr(FlxExport) plan = plan_new(disk);
    return add_item(plan, path, g_bytes_ref(bytes), error) ? g_steal_pointer(&plan) : NULL;
}

FlxExport *flx_export_plan_demo(const FlxDisk *disk, const char *folder, GError **error)
{
    g_return_val_if_fail(disk != NULL && disk->is_demo && folder != NULL, NULL);

    g_autoptr(FlxExport) plan = plan_new(disk);
    for (guint i = 0; i < disk->source_files->len; i++) {
        const FlxSourceFile *file = disk->source_files->pdata[i];
        g_autofree char *path = g_build_filename(folder, file->name, NULL);
        if (!add_item(plan, path, g_bytes_ref(file->bytes), error))
            return NULL;
    }
    return g_steal_pointer(&plan);
}
