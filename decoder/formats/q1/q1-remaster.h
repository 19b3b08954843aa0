/* Clean flux for a decoded disk, to write a new one from or to feed a drive emulator. */
#pragma once

#include <fluxlens/convert.h>

GBytes *q1_remaster_scp(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                        GError **error);
GBytes *q1_remaster_hfe(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                        GError **error);
