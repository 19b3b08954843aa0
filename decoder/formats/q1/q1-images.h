/* Writing the Q1's record images. Neither stores sums, so neither holds an unsound record's bytes
 * unless that is asked for. */
#pragma once

#include <fluxlens/convert.h>

/* The comment that marks a list's record as formatted but never written. */
#define Q1_LIST_BLANK "blank"

/* Fails for a disk without the start of its INDEX, which is the image's only geometry. */
GBytes *q1_bin_write(const FlxDisk *disk, FlxConvertFlags flags, GString *account, GError **error);

GBytes *q1_list_write(const FlxDisk *disk, FlxConvertFlags flags, GString *account, GError **error);
