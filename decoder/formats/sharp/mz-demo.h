/* The files of the Sharp demo disks. */
#pragma once

#include "formats/sharp/mz-header.h"

typedef enum {
    MZ_DEMO_GREETING,
    MZ_DEMO_README,
    MZ_DEMO_SINES,
    MZ_DEMO_PRIMES,
    MZ_DEMO_OLD_NOTES, /* deleted or left over on each disk */
    MZ_DEMO_FILES,
} MzDemoFile;

typedef struct {
    MzSource sources[MZ_DEMO_FILES];
    GByteArray *contents[MZ_DEMO_FILES];
} MzDemo;

/* `about` becomes the README. */
MzDemo *mz_demo_new(const char *about);
void mz_demo_free(MzDemo *demo);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MzDemo, mz_demo_free)
