#include "show/layout.h"

#include "output.h"
#include "shelf.h"
#include "source.h"

#include <fluxlens/audit.h>
#include <string.h>

CliLayoutOptions cli_layout;

bool cli_layout_is_asked_for(void)
{
    return cli_layout.choice || cli_layout.shelves || cli_layout.keep;
}

static void free_choice(void *data)
{
    CliLayoutChoice *choice = data;
    g_ptr_array_unref(choice->candidates);
    flx_layout_free(choice->written);
    g_free(choice);
}

static bool search_shelves(const FlxDisk *disk, const GPtrArray *files, GPtrArray *choices,
                           GError **error)
{
    const FlxOptions options = cli_shelf_options();
    g_autoptr(FlxShelf) shelf =
        cli_open_reference_shelf((const char *const *)cli_layout.shelves, error);
    g_autoptr(GPtrArray) found =
        shelf ? flx_shelf_find_layouts(shelf, disk, files, &options, error) : NULL;
    for (guint i = 0; found && i < choices->len; i++) {
        const CliLayoutChoice *choice = choices->pdata[i];
        flx_layouts_merge(choice->candidates, found->pdata[i]);
    }
    return found;
}

/* A declaration has a space in it, and a name has none. */
static bool take_option(const FlxDisk *disk, CliLayoutChoice *choice, GError **error)
{
    const char *text = cli_layout.choice;
    const GPtrArray *candidates = choice->candidates;
    guint64 number = 0;
    if (strpbrk(text, " \t\n")) {
        choice->layout = choice->written = flx_layout_parse(disk, choice->file, text, error);
        return choice->layout;
    }
    for (guint i = 0; i < candidates->len && !number; i++) {
        if (g_ascii_strcasecmp(((const FlxFileLayout *)candidates->pdata[i])->name, text) == 0)
            number = i + 1;
    }
    if (!number && !(candidates->len &&
                     g_ascii_string_to_unsigned(text, 10, 1, candidates->len, &number, NULL))) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID,
                    "No layout “%s” is listed for “%s”. The table view lists those that fit.", text,
                    choice->file->name);
        return false;
    }
    FlxFileLayout *chosen = candidates->pdata[number - 1];
    chosen->basis = FLX_BASIS_USER;
    choice->layout = chosen;
    return true;
}

GPtrArray *cli_choose_layouts(const FlxDisk *disk, const GPtrArray *files, GError **error)
{
    g_autoptr(GPtrArray) choices = g_ptr_array_new_with_free_func(free_choice);
    for (guint i = 0; i < files->len; i++) {
        CliLayoutChoice *choice = g_new0(CliLayoutChoice, 1);
        choice->file = files->pdata[i];
        choice->layout = flx_file_layout(disk, choice->file);
        choice->candidates = flx_file_find_layouts(disk, choice->file, disk);
        g_ptr_array_add(choices, choice);
    }
    if (cli_layout.shelves && !search_shelves(disk, files, choices, error))
        return NULL;
    for (guint i = 0; i < choices->len; i++) {
        CliLayoutChoice *choice = choices->pdata[i];
        if (cli_layout.choice && !take_option(disk, choice, error))
            return NULL;
        if (!cli_layout.choice && cli_layout.shelves)
            choice->layout = flx_file_pick_layout(disk, choice->file, choice->candidates);
    }
    return g_steal_pointer(&choices);
}

bool cli_check_takes_layout(const FlxDisk *disk, const FlxFile *file, GError **error)
{
    if (flx_file_takes_layout(disk, file))
        return true;
    g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID,
                "“%s” is not a file of equal data records, so it cannot be a table.", file->name);
    return false;
}

bool cli_check_has_layout(const FlxDisk *disk, const CliLayoutChoice *choice, GError **error)
{
    if (choice->layout || !cli_check_takes_layout(disk, choice->file, error))
        return choice->layout;
    g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID,
                choice->candidates->len
                    ? "No layout is clearly that of “%s”. See those that fit with show --view "
                      "table, and choose one with --layout."
                    : "No layout that fits “%s” was found. Declare one with --layout, or look on "
                      "other disks with --shelf.",
                choice->file->name);
    return false;
}

/* NULL when no layout is to be added. Those in use already are added only with `all`. */
static FlxAudit *audit_with_layouts(const FlxDisk *disk, const GPtrArray *choices, bool all)
{
    FlxAudit *audit = NULL;
    for (guint i = 0; i < choices->len; i++) {
        const CliLayoutChoice *choice = choices->pdata[i];
        if (!choice->layout || (!all && choice->layout == flx_file_layout(disk, choice->file)))
            continue;
        g_autoptr(FlxAudit) before = audit         ? audit
                                     : disk->audit ? flx_audit_ref(disk->audit)
                                                   : flx_audit_new(disk);
        const FlxEdit edit = {FLX_EDIT_LAYOUT, flx_place_of_disk(),
                              flx_edit_file_name(disk, choice->file),
                              .text = choice->layout->declaration};
        audit = flx_audit_with_details(before, disk, &edit,
                                       &(FlxEditDetails){.origin = choice->layout->origin});
    }
    return audit;
}

bool cli_keep_layouts(const FlxDisk *disk, const GPtrArray *choices, GError **error)
{
    if (!cli_layout.keep)
        return true;
    g_autoptr(FlxAudit) audit = audit_with_layouts(disk, choices, true);
    if (!audit)
        return cli_misuse(error, "There is no layout to keep: choose one with --layout.");
    g_autofree char *path = cli_audit_path(disk, error);
    if (!path || !flx_audit_save(audit, disk, path, error))
        return false;
    cli_say("The layout is kept in %s.", path);
    return true;
}

FlxDisk *cli_apply_layouts(const FlxDisk *disk, const GPtrArray *choices, GError **error)
{
    g_autoptr(FlxAudit) audit = audit_with_layouts(disk, choices, false);
    return audit ? cli_redecode(disk, audit, error) : flx_disk_ref(disk);
}
