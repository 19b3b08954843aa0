/* A look at what was written. */
#pragma once

#include "support/support.h"

/* The names in a folder, hidden ones too, sorted and joined by '|'. */
char *list_folder(const char *folder);

/* Fails the test when there is no such file. */
char *read_text(const char *folder, const char *name);

#define assert_folder(folder, expected)                                                            \
    do {                                                                                           \
        g_autofree char *listed = list_folder(folder);                                             \
        assert_string_equal(listed, expected);                                                     \
    } while (0)
