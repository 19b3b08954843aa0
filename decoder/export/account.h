/* The text that goes beside an export to say what in it cannot be relied on. */
#pragma once

#include <fluxlens/export.h>

/* For an item whose bytes are made. NULL for a file that is neither unsound nor edited. */
char *flx_account_of_file(const FlxDisk *disk, const FlxExportItem *item);

/* `lines` is what the converter had to say. */
char *flx_account_of_disk(const FlxDisk *disk, const FlxExportItem *item, const char *lines);

/* Whether an account lies beside `path`; and, unless `bytes` is NULL, is about just those. */
bool flx_account_describes(const char *path, GBytes *bytes);
