/* Disks that are put together by hand, of no format. */
#pragma once

#include "export/folder.h"
#include "model/build.h"

#include <fluxlens/export.h>

enum { FIXTURE_RECORD_SIZE = 16 };

FlxDisk *fixture_disk(void);

/* Adds a file on a track of its own, with a record for each letter of `statuses`: g good, b bad,
 * ? guessed, m missing, e edited. A byte is its offset in the file plus 'A'. Bytes 2 and 3 of a bad
 * record are doubtful. */
FlxFile *fixture_add_file(FlxDisk *disk, const char *name, const char *statuses);
