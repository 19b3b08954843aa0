/* How far two files hold the same, whatever their names and places. */
#pragma once

#include <fluxlens/compare.h>

/* From this share on, two files are versions of one. */
#define FLX_VERSION_SHARE 0.5

/* A file, indexed to be compared with many. Any thread may use it. */
typedef struct FlxProfile FlxProfile;

FlxProfile *flx_profile_new(const FlxFile *file);
void flx_profile_free(FlxProfile *profile);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxProfile, flx_profile_free)

typedef struct {
    double share;     /* of the content that both have, from 0 to 1; padding counts for nothing */
    size_t differing; /* bytes that are sound in both and unequal, or inserted or left out */
    size_t unsound;   /* bytes that cannot be compared */
    bool identical;   /* every byte was read and is equal, and so are the lengths */
    bool shifted;     /* bytes were inserted or left out before the end */
} FlxResemblance;

/* All zero for files that a few samples show to be unrelated. */
FlxResemblance flx_profile_compare(const FlxProfile *profile, const FlxFile *other);

/* The FlxDifferences that turn the profile's file into the other. NULL unless bytes were inserted
 * or left out, and that explains the difference better than comparing them in step. */
GArray *flx_profile_align(const FlxProfile *profile, const FlxFile *other);

/* Whether a byte says something that the one before it did not, as padding does not. */
static inline bool flx_is_distinctive(const uint8_t *bytes, size_t offset)
{
    return offset && bytes[offset] != bytes[offset - 1];
}
