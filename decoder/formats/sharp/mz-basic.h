/* Tokenised programs of SP-5025 and S-BASIC. */
#pragma once

#include "formats/content/text-writer.h"

/* How to list an assembled file, or NULL if it is not in BASIC's lines. `states` are its bytes'. */
const FlxTextCoding *mz_basic_find(const FlxFile *file, const uint8_t *states);

/* "S-BASIC program, “10 REM MAZE”". */
char *mz_basic_hint(const FlxDisk *disk, const FlxFile *file);
