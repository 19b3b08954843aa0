/* Libraries: a directory in two records, and then routines in loader blocks. */
#pragma once

#include "formats/content/content-hooks.h"

enum { Q1_DIRECTORY_RECORDS = 2 };

/* The FlxRoutines of an assembled file, or NULL if it is no library. */
GPtrArray *q1_library_read(const FlxDisk *disk, const FlxFile *file);

/* Labels a record of the directory, which lies at `base`. */
void q1_library_explain(const FlxDisk *disk, const uint8_t *record, size_t base, GArray *spans);
