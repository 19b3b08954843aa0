/* Carrying an export out. */
#include "export/account.h"
#include "export/guard.h"
#include "export/notice.h"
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

/* An interrupted export may have got as far as the account. */
static bool has_its_account(const FlxExportItem *item)
{
    g_autofree char *found = item->account ? flx_account_read(item->path) : NULL;
    return found && g_str_equal(found, item->account);
}

/* The path that stands in the item's way, or NULL. */
static char *find_conflict(const FlxExportItem *item)
{
    if (flx_path_is_taken(item->path))
        return item->path;
    return item->account && flx_path_is_taken(item->account_path) && !has_its_account(item)
               ? item->account_path
               : NULL;
}

GPtrArray *flx_export_conflicts(const FlxExport *plan)
{
    g_return_val_if_fail(plan != NULL, NULL);

    GPtrArray *conflicts = g_ptr_array_new();
    for (guint i = 0; i < plan->items->len; i++) {
        char *path = find_conflict(plan->items->pdata[i]);
        if (path)
            g_ptr_array_add(conflicts, path);
    }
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
    g_autofree char *account = flx_account_read(path);
    if (account)
        g_unlink(account_path);
}

static FlxStaged *stage_account(const FlxDisk *disk, const FlxExportItem *item, const char *text,
                                GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    return stage(disk, item->account_path, bytes, error);
}

/* Two names cannot change at once, so meanwhile the account tells of both the old file and the
 * new. */
static bool commit_over(const FlxDisk *disk, const FlxExportItem *item, const char *old_account,
                        FlxStaged *file, FlxStaged *account, GError **error)
{
    g_autofree char *text = flx_account_of_either(old_account, item->account);
    g_autoptr(FlxStaged) either = stage_account(disk, item, text, error);
    return either && flx_staged_commit(either, true, error) &&
           flx_staged_commit(file, true, error) && flx_staged_commit(account, true, error);
}

/* All is on the disk before anything has its name, and the account gets its name first: at no
 * moment is an unsound file there without it. */
static bool write_item(const FlxDisk *disk, const FlxExportItem *item, bool replace, GError **error)
{
    g_autoptr(FlxStaged) file =
        make_folder(item->path, error) ? stage(disk, item->path, item->bytes, error) : NULL;
    if (!file)
        return false;
    if (!item->account || has_its_account(item)) {
        const bool done = flx_staged_commit(file, replace, error);
        if (done && replace && !item->account)
            drop_stale_account(item->path);
        return done;
    }

    g_autoptr(FlxStaged) account = stage_account(disk, item, item->account, error);
    g_autofree char *old_account = replace ? flx_account_read(item->path) : NULL;
    if (account && old_account)
        return commit_over(disk, item, old_account, file, account, error);
    if (!account || !flx_staged_commit(account, replace, error))
        return false;
    const bool done = flx_staged_commit(file, replace, error);
    if (!done)
        g_unlink(item->account_path);
    return done;
}

static bool write_items(FlxExport *plan, FlxExisting existing, GCancellable *cancellable,
                        FlxProgressFunc progress, void *progress_data, GError **error)
{
    for (guint i = 0; i < plan->items->len; i++) {
        FlxExportItem *item = plan->items->pdata[i];
        g_autofree char *name = g_filename_display_basename(item->path);
        g_autofree char *activity = g_strdup_printf("Writing %s", name);
        if (progress)
            progress((double)i / plan->items->len, activity, progress_data);
        if (g_cancellable_set_error_if_cancelled(cancellable, error))
            return false;

        if (existing == FLX_EXISTING_SKIP && find_conflict(item))
            continue;
        if (!write_item(plan->disk, item, existing == FLX_EXISTING_REPLACE, error))
            return false;
        item->written = true;
    }
    if (progress)
        progress(1, "Done", progress_data);
    return true;
}

static bool post_notice(const FlxExport *plan, const char *path, GError **error)
{
    g_autoptr(GBytes) text = flx_notice_text(plan);
    return make_folder(path, error) &&
           flx_export_write(plan->disk, path, text, FLX_EXISTING_SKIP, error);
}

bool flx_export_run(FlxExport *plan, FlxExisting existing, GCancellable *cancellable,
                    FlxProgressFunc progress, void *progress_data, GError **error)
{
    g_return_val_if_fail(plan != NULL, false);

    g_autoptr(GPtrArray) conflicts = flx_export_conflicts(plan);
    if (conflicts->len && existing == FLX_EXISTING_REFUSE)
        return refuse_existing(conflicts->pdata[0], conflicts->len - 1, error);

    g_autofree char *notice = flx_notice_path(plan);
    if (notice && !post_notice(plan, notice, error))
        return false;
    const bool done = write_items(plan, existing, cancellable, progress, progress_data, error);
    if (notice && done)
        g_unlink(notice);
    return done;
}
