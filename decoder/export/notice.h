/* The file that lies in a folder for as long as an export into it is unfinished. Each exported file
 * is whole, so nothing else would show that some are lacking. */
#pragma once

#include <fluxlens/export.h>

/* NULL for a plan of fewer than two items. Only a plan of the same names has the same path, so no
 * other export takes the notice away. */
char *flx_notice_path(const FlxExport *plan);

GBytes *flx_notice_text(const FlxExport *plan);
