/* Print files from IBM machines: a line of EBCDIC in each record, after its carriage control. */
#pragma once

#include "formats/content/text-writer.h"

/* For an assembled file. */
bool q1_is_print_file(const FlxFile *file);

extern const FlxTextCoding q1_print_coding;
