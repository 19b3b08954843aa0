/* What the flux containers share when they list a file's captures. */
#pragma once

#include "model/container.h"
#include "model/fail.h"

typedef struct {
    const FlxSourceFile *file;
    const FlxContainer *container;
    FlxInput *input;
    const uint8_t *bytes;
    size_t size;
    uint64_t transitions; /* the sum of what this file's captures claim */
} FlxListing;

/* Where a capture lies, and the most transitions that unpacking it can give. */
typedef struct {
    uint32_t cylinder;
    uint32_t side;
    size_t offset;
    size_t length;
    uint32_t variant;
    uint64_t transitions;
    bool is_slot;
} FlxStoredTrack;

FlxListing flx_listing_start(const FlxSourceFile *file, const FlxContainer *container,
                             FlxInput *input);

/* Each fails only past a limit. The first is for a file of many tracks, and names the capture
 * after its track. The second is for a file that is one read; an empty one leaves a note. */
bool flx_listing_add_track(FlxListing *listing, FlxStoredTrack track, GError **error);
bool flx_listing_add_read(FlxListing *listing, uint32_t cylinder, uint32_t side, size_t length,
                          GError **error);

/* Adds a warning whose sentence starts with the file's name. */
void flx_listing_warn(const FlxListing *listing, const char *code, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* For a file of many tracks: warns if it was cut short, and fails if it gave no capture. */
bool flx_listing_finish(const FlxListing *listing, bool is_cut_short, GError **error);

/* A match by signature, or a weak one by extension, so that a broken file is named as such. */
FlxMatch flx_match_signature(const char *name, const uint8_t *bytes, size_t size,
                             const char *signature, const char *extension);
