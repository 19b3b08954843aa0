#include "flx-application.h"

#include <locale.h>

int main(int argc G_GNUC_UNUSED, char **argv)
{
    enum { COULD_NOT_BE_DONE = 2 };
    setlocale(LC_ALL, "");
    g_set_prgname("fluxlens");

    g_autoptr(GError) error = NULL;
    g_autoptr(FlxLaunch) launch = flx_launch_parse(argv, &error);
    if (!launch) {
        g_printerr("fluxlens: %s\nTry “fluxlens --help”.\n", error->message);
        return COULD_NOT_BE_DONE;
    }
    if (launch->wants_version) {
        g_print("fluxlens %s\n", flx_version());
        return 0;
    }
    if (!gtk_init_check()) {
        g_printerr(
            "fluxlens: There is no display to open the window on. fluxlens-cli needs none.\n");
        return COULD_NOT_BE_DONE;
    }
    g_autoptr(FlxApplication) application = flx_application_new(g_steal_pointer(&launch));
    return g_application_run(G_APPLICATION(application), 0, NULL);
}
