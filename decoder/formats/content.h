/* Judging and quoting what a file holds, in the disk's character set. */
#pragma once

#include <fluxlens/disk.h>

/* For an assembled file. Bytes that were not read have no say. */
bool flx_content_is_text(const FlxDisk *disk, const FlxFile *file);

/* The start of these bytes as a hint, with runs of spaces and of bytes that have no character
 * closed up. NULL when that leaves nothing. */
char *flx_content_quote(const FlxDisk *disk, const uint8_t *bytes, size_t size);

/* The same for the first line that is not empty. */
char *flx_content_first_line(const FlxDisk *disk, const uint8_t *bytes, size_t size);
