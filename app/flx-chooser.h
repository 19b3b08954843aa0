/* Asks for files or folders. Choosing a folder creates nothing, so the path may not exist. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

G_BEGIN_DECLS

typedef enum {
    FLX_CHOOSE_FILE,
    FLX_CHOOSE_FILES,
    FLX_CHOOSE_FOLDER,
    FLX_CHOOSE_SAVE,
} FlxChooseMode;

/* `paths` is NULL when the user cancels. Not called once the parent has gone. */
typedef void (*FlxChosenFunc)(const char *const *paths, void *data);

/* `start` is a folder to start in or, for saving, the whole path to suggest; it may be NULL. */
void flx_choose(GtkWindow *parent, FlxChooseMode mode, const char *title, const char *start,
                FlxChosenFunc chosen, void *data);

/* Asks for captures, starting beside the last that were opened. `kind` is an action's parameter,
 * "file" or "folder": a chooser takes one or the other. */
void flx_choose_source(GtkWindow *parent, GVariant *kind, const char *title, FlxChosenFunc chosen,
                       void *data);
void flx_chooser_remember_source(const char *path);

G_END_DECLS
