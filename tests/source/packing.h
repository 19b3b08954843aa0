/* Making archives in memory. */
#pragma once

#include <glib.h>

typedef struct {
    const char *path; /* NULL ends a list */
    GBytes *bytes;
} Member;

/* `name`'s extension chooses the kind, as in "disk.zip" or "disk.tar.xz". */
GBytes *pack(const char *name, const Member *members);

/* Compresses with gzip, without an archive. */
GBytes *pack_raw(GBytes *bytes);
