/* What the tests of files' meaning look at, as text. */
#pragma once

#include "support/support.h"

#include <fluxlens/program.h>

/* The lines that are not data, each as "TEXT\n", with " ; COMMENT" and a "!" first if unsound. */
char *code_of(const FlxDisk *disk, const FlxFile *file, const FlxProgram *program,
              FlxListingFlags flags);

char *csv_of(const FlxDisk *disk, const FlxFile *file);

/* The labels of a file's spans, with "|" after each. */
char *labels_of(const FlxDisk *disk, const FlxFile *file);

#define assert_takes(text, expected)                                                               \
    do {                                                                                           \
        g_autofree char *taken = (text);                                                           \
        assert_string_equal(taken, expected);                                                      \
    } while (0)
