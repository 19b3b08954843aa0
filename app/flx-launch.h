/* What a window is asked to open and show, on the command line or later. */
#pragma once

#include <fluxlens/finding.h>

G_BEGIN_DECLS

/* With neither paths nor a demo, it asks for the welcome page. */
typedef struct {
    GStrv paths; /* absolute */
    bool is_demo;
    char *demo_id; /* NULL for the first */
    char *audit_path;
    bool has_place;
    FlxPlace place;
    char *file;
    char *view;
    bool wants_version;
} FlxLaunch;

/* Prints the help, and exits, when asked to. */
FlxLaunch *flx_launch_parse(char **argv, GError **error);

/* Each argument may be NULL. */
FlxLaunch *flx_launch_new(const char *const *paths, const char *audit_path);
FlxLaunch *flx_launch_new_demo(const char *id);
void flx_launch_free(FlxLaunch *launch);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxLaunch, flx_launch_free)

G_END_DECLS
