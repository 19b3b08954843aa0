/* Nothing beyond GLib and POSIX: files.c then takes the way that it has for file systems without
 * these features. */
#include "system/platform.h"

const FlxPlatform flx_platform = {0};
