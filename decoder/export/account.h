/* The text that goes beside an export to say what in it cannot be relied on. */
#pragma once

#include <fluxlens/export.h>

/* For an item whose bytes are made. NULL for a file that is neither unsound nor edited. */
char *flx_account_of_file(const FlxDisk *disk, const FlxExportItem *item);

/* `lines` is what the converter had to say. */
char *flx_account_of_disk(const FlxDisk *disk, const FlxExportItem *item, const char *lines);

/* The account that lies beside `path`, or NULL where Fluxlens has left none. */
char *flx_account_read(const char *path);

/* Whether that account is about just these bytes. */
bool flx_account_describes(const char *path, GBytes *bytes);

/* An account that holds while a file is being replaced, whichever of the two has the name. */
char *flx_account_of_either(const char *earlier, const char *later);
