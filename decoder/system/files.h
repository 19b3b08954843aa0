/* Making and naming files, with the platform's help where it has any and with GLib otherwise.
 * Each sets errno when it fails. */
#pragma once

#include <stdbool.h>

/* A new file that does not have its name yet. */
typedef struct {
    int descriptor; /* open for writing, or -1 */
    char *folder;
    char *interim; /* its hidden name for now, or NULL while it has none at all */
} FlxTemporary;

/* It has to be closed even when this fails. */
bool flx_temporary_open(FlxTemporary *file, const char *folder);

/* `path` lies in its folder. Without `replace`, a name that is taken gives EEXIST. */
bool flx_temporary_name(FlxTemporary *file, const char *path, bool replace);

/* Leaves no trace of one that was not named. */
void flx_temporary_close(FlxTemporary *file);

/* Whether anything, even a broken link, has this name. */
bool flx_path_is_taken(const char *path);
