/* Finding a form by its id. */
#pragma once

#include <fluxlens/convert.h>

/* Each fails with FLX_ERROR_INVALID, naming the forms that there are. With `file` NULL the form
 * need suit no file in particular. */
const FlxForm *flx_find_file_form(const FlxDisk *disk, const FlxFile *file, const char *id,
                                  GError **error);
const FlxForm *flx_find_disk_form(const FlxDisk *disk, const char *id, GError **error);
