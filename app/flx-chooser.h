/* Asks for files or folders. */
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
typedef void (*FlxChosenFunc)(GtkWindow *parent, const char *const *paths);

/* `start` is a folder to start in or, for saving, the whole path to suggest; it may be NULL. */
void flx_choose(GtkWindow *parent, FlxChooseMode mode, const char *title, const char *start,
                FlxChosenFunc chosen);

G_END_DECLS
