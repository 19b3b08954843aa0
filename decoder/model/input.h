/* Everything that was read for one disk, before any decoding. Decodes share it. */
#pragma once

#include <fluxlens/open.h>

/* The share of the progress bar that reading the sources takes; decoding has the rest. */
#define FLX_PROGRESS_READ 0.2

typedef struct FlxInput {
    char *name;
    GStrv paths;
    bool is_demo;
    GPtrArray *files;     /* FlxSourceFile */
    GPtrArray *captures;  /* FlxCapture */
    GPtrArray *findings;  /* FlxFinding: trouble with the files themselves */
    uint64_t transitions; /* at least as many as the flux captures hold */
    GPtrArray *packed;    /* GBytes: flux that a container has reduced its file to */
    char *channels;       /* these two as in FlxOptions, for containers */
    char *sample_rate;
} FlxInput;

FlxInput *flx_input_new(const char *name);
FlxInput *flx_input_ref(FlxInput *input);
void flx_input_unref(FlxInput *input);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxInput, flx_input_unref)

void flx_source_file_free(FlxSourceFile *file);

/* For a flux container's `list`: the caller then sets the capture's private fields. */
FlxCapture *flx_input_add_capture(FlxInput *input, const FlxSourceFile *file,
                                  const struct FlxContainer *container, int32_t cylinder,
                                  int32_t side);
