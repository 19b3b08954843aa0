#include "destination.h"

#include "output.h"

#include <errno.h>

CliDestination cli_destination;

bool cli_require_destination(const char *placeholder, GError **error)
{
    if (cli_destination.overwrite && cli_destination.skip_existing)
        return cli_misuse(error, "--overwrite and --skip-existing contradict each other.");
    return (cli_destination.path && *cli_destination.path) ||
           cli_misuse(error, "Say where to write, with -o %s.", placeholder);
}

static FlxExisting existing(void)
{
    if (cli_destination.overwrite)
        return FLX_EXISTING_REPLACE;
    return cli_destination.skip_existing ? FLX_EXISTING_SKIP : FLX_EXISTING_REFUSE;
}

static bool add_hint(GError **error)
{
    if (g_error_matches(*error, G_IO_ERROR, G_IO_ERROR_EXISTS) && !cli_destination.overwrite) {
        g_autofree char *message = (*error)->message;
        (*error)->message = g_strconcat(message, " To replace, add --overwrite.", NULL);
    }
    return false;
}

static void show_progress(double fraction, const char *activity, void *user_data G_GNUC_UNUSED)
{
    cli_progress(fraction < 1 ? activity : NULL);
}

bool cli_run_export(FlxExport *plan, GError **error)
{
    return flx_export_run(plan, existing(), NULL, show_progress, NULL, error) || add_hint(error);
}

bool cli_write_file(const FlxDisk *disk, const char *path, GBytes *bytes, GError **error)
{
    return flx_export_write(disk, path, bytes, existing(), error) || add_hint(error);
}

bool cli_check_free(const char *path, GError **error)
{
    if (cli_destination.overwrite || !g_file_test(path, G_FILE_TEST_EXISTS))
        return true;
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_EXISTS, "“%s” already exists.", path);
    return add_hint(error);
}

bool cli_make_folder(const char *path, GError **error)
{
    enum { NEW_FOLDER_MODE = 0777 };
    if (g_mkdir_with_parents(path, NEW_FOLDER_MODE) == 0)
        return true;
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED, "Cannot make the folder “%s”: %s.", path,
                g_strerror(errno));
    return false;
}

bool cli_deliver(const CliRequest *request, const FlxDisk *disk, const char *path, GBytes *bytes,
                 GError **error)
{
    if (!path) {
        cli_write(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
        return true;
    }
    if (!cli_write_file(disk, path, bytes, error))
        return false;

    if (request->json) {
        g_autoptr(JsonObject) object = json_object_new();
        flx_json_set_text(object, "path", path);
        cli_print_json(object);
    } else {
        cli_line("Wrote %s", path);
    }
    return true;
}
