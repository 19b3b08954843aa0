#include "shelf.h"

#include "output.h"
#include "source.h"

gboolean cli_no_cache;

static FlxShelfFlags cache_flags(void)
{
    return cli_no_cache ? FLX_SHELF_NO_CACHE : FLX_SHELF_DEFAULT;
}

FlxShelf *cli_open_shelf(const char *const *paths, GError **error)
{
    FlxOptions options;
    bool no_audit = false;
    cli_audit_option(&no_audit);
    if (cli_options_name_one_disk()) {
        cli_misuse(error, "--demo, --with and --audit concern one disk, not a shelf.");
        return NULL;
    }
    if (!*paths) {
        cli_misuse(error, "A SOURCE is needed: a folder or an archive of disks.");
        return NULL;
    }
    if (!cli_read_source_options(&options, error))
        return NULL;
    return flx_shelf_new(paths, &options, cache_flags() | (no_audit ? FLX_SHELF_NO_AUDITS : 0),
                         error);
}

FlxShelf *cli_open_reference_shelf(const char *const *paths, GError **error)
{
    return flx_shelf_new(paths ? paths : (const char *const[]){NULL}, NULL, cache_flags(), error);
}

FlxShelf *cli_open_if_shelf(const char *const *paths, GError **error)
{
    if (!*paths || cli_options_name_one_disk())
        return NULL;
    if (paths[1])
        return cli_open_shelf(paths, error);
    g_autoptr(FlxShelf) shelf = cli_open_shelf(paths, NULL);
    return shelf && flx_shelf_count(shelf) > 1 ? g_steal_pointer(&shelf) : NULL;
}

static void show_progress(double fraction, const char *activity, void *user_data G_GNUC_UNUSED)
{
    g_autofree char *text = g_strdup_printf("%3.0f%%  %s", fraction * 100, activity);
    cli_progress(fraction < 1 ? text : NULL);
}

FlxOptions cli_shelf_options(void)
{
    FlxOptions given = {0};
    cli_read_source_options(&given, NULL);
    return (FlxOptions){.threads = given.threads, .progress = show_progress};
}

void cli_say_failures(const GPtrArray *failures)
{
    for (guint i = 0; i < failures->len; i++)
        cli_say("%s", ((const FlxShelfFailure *)failures->pdata[i])->cause);
}

void cli_json_set_failures(JsonObject *object, const FlxShelf *shelf, const GPtrArray *failures)
{
    JsonArray *list = json_array_new();
    for (guint i = 0; i < failures->len; i++) {
        const FlxShelfFailure *failure = failures->pdata[i];
        JsonObject *item = json_object_new();
        flx_json_set_text(item, "disk", flx_shelf_name(shelf, failure->disk));
        flx_json_set_text(item, "source", flx_shelf_path(shelf, failure->disk));
        flx_json_set_text(item, "error", failure->cause);
        json_array_add_object_element(list, item);
    }
    json_object_set_array_member(object, "unread", list);
}
