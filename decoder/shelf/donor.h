/* A disk on which twins are looked for. */
#pragma once

#include <fluxlens/twins.h>

typedef struct {
    const FlxDisk *disk;
    int32_t index; /* on the shelf; FLX_NONE for the disk that is to be mended */
    const char *name;
} FlxDonor;

/* As strcmp(), for numbers. */
#define FLX_ORDER(a, b) (((a) > (b)) - ((a) < (b)))
