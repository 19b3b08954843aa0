/* A container: bytes in, flux or ready-made records out. Each defines `flx_container_NAME` and is
 * named once, in the `containers` list of its folder's meson.build. */
#pragma once

#include "model/input.h"

typedef enum {
    FLX_MATCH_NONE,
    FLX_MATCH_WEAK,      /* only the size or the extension fits */
    FLX_MATCH_LIKELY,    /* the name's pattern or the content's structure fits */
    FLX_MATCH_SIGNATURE, /* it says what it is */
} FlxMatch;

typedef struct FlxContainer {
    const char *name; /* for people: "KryoFlux stream" */

    /* Quick, and safe on any bytes. `name` has no folder. The best match takes the file. */
    FlxMatch (*probe)(const char *name, const uint8_t *bytes, size_t size);

    /* Flux containers have these. `list` adds a capture for each read in the file, and findings.
     * A container without `unpack` may have `list` alone, to refuse a file by name. */
    bool (*list)(const FlxSourceFile *file, FlxInput *input, GError **error);
    FlxFlux *(*unpack)(const FlxCapture *capture);

    /* With a file for each track: what all the names of a set share, or NULL for a stranger. */
    char *(*set_name)(const char *name);

    /* Images have these instead. `read` adds tracks, readings and findings to the disk. A flux
     * container that serves one medium alone may name it too, and no format is then probed. */
    const char *format; /* the medium's id */
    bool (*read)(const FlxCapture *capture, FlxDisk *disk, GError **error);
} FlxContainer;
