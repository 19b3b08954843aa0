#include "flx-launch.h"

#include <fluxlens/open.h>

static const char *const views[] = {"hex",  "text",     "program", "table",
                                    "flux", "readings", "details", NULL};

G_GNUC_PRINTF(2, 3) static bool refuse(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *shown = flx_printable(message);
    g_set_error_literal(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, shown);
    return false;
}

/* Not a GOptionArg with an optional value, which would swallow a SOURCE that follows it. */
static void take_demo_id(FlxLaunch *launch, GStrv arguments)
{
    static const char prefix[] = "--demo=";
    for (; *arguments && !g_str_equal(*arguments, "--"); arguments++) {
        if (g_str_has_prefix(*arguments, prefix)) {
            g_free(launch->demo_id);
            launch->demo_id = g_strdup(*arguments + strlen(prefix));
            (*arguments)[strlen(prefix) - 1] = '\0';
        }
    }
}

static char *describe_demos(void)
{
    g_autoptr(GPtrArray) demos = flx_demos();
    GString *text = g_string_new("Open a built-in demo; --demo=ID picks one of:");
    for (guint i = 0; i < demos->len; i++)
        g_string_append_printf(text, "%s %s", i ? "," : "", ((FlxChoice *)demos->pdata[i])->id);
    return g_string_free(text, FALSE);
}

static bool check(const FlxLaunch *launch, GError **error)
{
    if (launch->paths && launch->is_demo)
        return refuse(error, "Give a SOURCE or --demo, not both.");
    if (launch->has_place && launch->file)
        return refuse(error, "Give --select or --file, not both.");
    if (launch->view && !g_strv_contains(views, launch->view)) {
        g_autofree char *known = g_strjoinv(", ", (GStrv)views);
        return refuse(error, "There is no view called “%s”. Use one of: %s.", launch->view, known);
    }
    if (!launch->paths && !launch->is_demo &&
        (launch->has_place || launch->file || launch->audit_path))
        return refuse(error, "--select, --file and --audit need a SOURCE or --demo.");
    return true;
}

static void make_absolute(char **path)
{
    g_autofree char *given = *path;
    *path = given ? flx_absolute_path(given) : NULL;
}

FlxLaunch *flx_launch_parse(char **argv, GError **error)
{
    g_autoptr(FlxLaunch) launch = flx_launch_new(NULL, NULL);
    g_autofree char *place = NULL;
    g_autofree char *demo_help = describe_demos();
    gboolean demo = FALSE;
    gboolean version = FALSE;
    const GOptionEntry entries[] = {
        {"demo", 0, 0, G_OPTION_ARG_NONE, &demo, demo_help, NULL},
        {"select", 0, 0, G_OPTION_ARG_STRING, &place, "Select a record or a track", "TRACK:RECORD"},
        {"file", 0, 0, G_OPTION_ARG_FILENAME, &launch->file, "Select a file", "NAME"},
        {"view", 0, 0, G_OPTION_ARG_STRING, &launch->view,
         "Show hex, text, program, table, flux, readings or details", "VIEW"},
        {"audit", 0, 0, G_OPTION_ARG_FILENAME, &launch->audit_path,
         "Use this audit file instead of the one beside the source", "FILE"},
        {"version", 0, 0, G_OPTION_ARG_NONE, &version, "Print the version", NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &launch->paths, NULL,
         "[SOURCE...]"},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_summary(
        context, "Inspect a vintage disk. A SOURCE is a file, a folder or an archive;\n"
                 "several are taken as captures of one disk.");
    g_option_context_add_main_entries(context, entries, NULL);

    g_auto(GStrv) arguments = g_strdupv(argv);
    take_demo_id(launch, arguments);
    if (!g_option_context_parse_strv(context, &arguments, error) ||
        (place && !flx_place_parse(place, &launch->place, error)))
        return NULL;
    launch->is_demo = demo;
    launch->has_place = place != NULL;
    launch->wants_version = version;
    make_absolute(&launch->audit_path);
    for (char **path = launch->paths; path && *path; path++)
        make_absolute(path);
    return check(launch, error) ? g_steal_pointer(&launch) : NULL;
}

FlxLaunch *flx_launch_new(const char *const *paths, const char *audit_path)
{
    FlxLaunch *launch = g_new0(FlxLaunch, 1);
    launch->paths = g_strdupv((GStrv)paths);
    launch->audit_path = g_strdup(audit_path);
    return launch;
}

FlxLaunch *flx_launch_new_demo(const char *id)
{
    FlxLaunch *launch = flx_launch_new(NULL, NULL);
    launch->is_demo = true;
    launch->demo_id = g_strdup(id);
    return launch;
}

void flx_launch_free(FlxLaunch *launch)
{
    if (!launch)
        return;
    g_strfreev(launch->paths);
    g_free(launch->demo_id);
    g_free(launch->audit_path);
    g_free(launch->file);
    g_free(launch->view);
    g_free(launch);
}
