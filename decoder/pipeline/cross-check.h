/* How the reads of one track compare with each other. */
#pragma once

#include "pipeline/agreement.h"

#include <fluxlens/open.h>

typedef struct {
    GPtrArray *reads;         /* FlxCapture: its flux captures and images */
    FlxAgreement *agreements; /* a square table, by the order of `reads` */
} FlxCrossCheck;

/* `disk` is unfinished, and was decoded from all its captures together. */
FlxCrossCheck *flx_cross_check_new(const FlxDisk *disk, const FlxTrack *track,
                                   const FlxOptions *options);
void flx_cross_check_free(FlxCrossCheck *check);

static inline FlxAgreement *flx_cross_check_at(const FlxCrossCheck *check, guint a, guint b)
{
    return &check->agreements[(size_t)MIN(a, b) * check->reads->len + MAX(a, b)];
}

/* Quick. False when the track's reads agree wherever they can be compared, and all can be. */
bool flx_cross_check_is_needed(const FlxTrack *track);
