/* Writing the Q1's record images. Neither stores sums, so neither holds an unsound record's bytes
 * unless that is asked for. */
#pragma once

#include <fluxlens/convert.h>

/* The comment that marks a list's record as formatted but never written. */
#define Q1_LIST_BLANK "blank"

/* The comment that marks an ID which is there only so that its track has one. */
#define Q1_LIST_EMPTY "empty"

/* The format's `check_form`. */
bool q1_check_form(const FlxDisk *disk, const char *form, GError **error);

/* Fails for a disk without the start of its INDEX, which is the image's only geometry. */
GBytes *q1_bin_write(const FlxDisk *disk, FlxConvertFlags flags, GString *account, GError **error);

GBytes *q1_list_write(const FlxDisk *disk, FlxConvertFlags flags, GString *account, GError **error);
