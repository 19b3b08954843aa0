/* Making archives in memory. */
#pragma once

#include <glib.h>

typedef struct {
    const char *path; /* NULL ends a list */
    GBytes *bytes;    /* "-> TARGET" makes a symbolic link, and "=> TARGET" a hard one */
} Member;

/* `name`'s extension chooses the kind, as in "disk.zip", "disk.tar.xz" or "disk.v7.tar". */
GBytes *pack(const char *name, const Member *members);

/* Compresses with gzip, without an archive. */
GBytes *pack_raw(GBytes *bytes);
