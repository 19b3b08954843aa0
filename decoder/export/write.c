/* Carrying an export out. */
#include "export/account.h"
#include "export/guard.h"
#include "export/staged.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>

enum { NEW_FOLDER_MODE = 0777 };

static bool refuse_existing(const char *path, guint others, GError **error)
{
    g_autofree char *shown = flx_printable(path);
    g_autofree char *rest = g_strdup_printf(" and %u more already exist", others);
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_EXISTS, "“%s”%s, so nothing was written.", shown,
                others ? rest : " already exists");
    return false;
}

static FlxStaged *stage(const FlxDisk *disk, const char *path, GBytes *bytes, GError **error)
{
    if (!flx_export_check_target(disk, path, error) || !flx_guard_replacement(path, bytes, error))
        return NULL;
    return flx_staged_new(path, bytes, error);
}

bool flx_export_write(const FlxDisk *disk, const char *path, GBytes *bytes, FlxExisting existing,
                      GError **error)
{
    g_return_val_if_fail(path != NULL && bytes != NULL, false);

    g_autoptr(FlxStaged) staged = stage(disk, path, bytes, error);
    if (staged && existing != FLX_EXISTING_REPLACE && flx_path_is_taken(path))
        return existing == FLX_EXISTING_SKIP || refuse_existing(path, 0, error);
    return staged && flx_staged_commit(staged, existing == FLX_EXISTING_REPLACE, error);
}

static void add_conflicts(GPtrArray *conflicts, const FlxExportItem *item)
{
    if (flx_path_is_taken(item->path))
        g_ptr_array_add(conflicts, item->path);
    else if (item->account_path && flx_path_is_taken(item->account_path))
        g_ptr_array_add(conflicts, item->account_path);
}

GPtrArray *flx_export_conflicts(const FlxExport *plan)
{
    g_return_val_if_fail(plan != NULL, NULL);

    GPtrArray *conflicts = g_ptr_array_new();
    for (guint i = 0; i < plan->items->len; i++)
        add_conflicts(conflicts, plan->items->pdata[i]);
    return conflicts;
}

static bool make_folder(const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    return g_mkdir_with_parents(folder, NEW_FOLDER_MODE) == 0 ||
           flx_write_failed(error, folder, errno, NULL);
}

/* The account of a file that has been replaced by a sound one would now mislead. */
static void drop_stale_account(const char *path)
{
    g_autofree char *account_path = g_strconcat(path, FLX_ACCOUNT_SUFFIX, NULL);
    if (flx_account_describes(path, NULL))
        g_unlink(account_path);
}

/* Both are on the disk before either has its name, and the account gets its name first: at no
 * moment is an unsound file there without it. */
static bool write_item(const FlxDisk *disk, const FlxExportItem *item, bool replace, GError **error)
{
    g_autoptr(FlxStaged) file =
        make_folder(item->path, error) ? stage(disk, item->path, item->bytes, error) : NULL;
    if (!file)
        return false;
    if (!item->account) {
        const bool done = flx_staged_commit(file, replace, error);
        if (done && replace)
            drop_stale_account(item->path);
        return done;
    }

    g_autoptr(GBytes) text = g_bytes_new_static(item->account, strlen(item->account));
    g_autoptr(FlxStaged) account = stage(disk, item->account_path, text, error);
    if (!account || !flx_staged_commit(account, replace, error))
        return false;
    const bool done = flx_staged_commit(file, replace, error);
    if (!done && !replace)
        g_unlink(item->account_path);
    return done;
}

bool flx_export_run(FlxExport *plan, FlxExisting existing, GCancellable *cancellable,
                    FlxProgressFunc progress, void *progress_data, GError **error)
{
    g_return_val_if_fail(plan != NULL, false);

    g_autoptr(GPtrArray) conflicts = flx_export_conflicts(plan);
    if (conflicts->len && existing == FLX_EXISTING_REFUSE)
        return refuse_existing(conflicts->pdata[0], conflicts->len - 1, error);

    for (guint i = 0; i < plan->items->len; i++) {
        FlxExportItem *item = plan->items->pdata[i];
        g_autofree char *name = g_filename_display_basename(item->path);
        g_autofree char *activity = g_strdup_printf("Writing %s", name);
        if (progress)
            progress((double)i / plan->items->len, activity, progress_data);
        if (g_cancellable_set_error_if_cancelled(cancellable, error))
            return false;

        g_ptr_array_set_size(conflicts, 0);
        add_conflicts(conflicts, item);
        if (conflicts->len && existing == FLX_EXISTING_SKIP)
            continue;
        if (!write_item(plan->disk, item, existing == FLX_EXISTING_REPLACE, error))
            return false;
        item->written = true;
    }
    if (progress)
        progress(1, "Done", progress_data);
    return true;
}
