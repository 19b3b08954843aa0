/* The spacing of a track's IDs, which formatting fixed. Damage to the disk leaves it as it is, so
 * where it is cut short in sound flux, the capture has lost time. */
#pragma once

#include "diagnosis/survey.h"

typedef enum {
    FLX_SPACING_UNKNOWN,
    FLX_SPACING_REGULAR, /* a whole number of records */
    FLX_SPACING_LONG,    /* more than one, but no whole number: as at the end of a track */
    FLX_SPACING_SHORT,
} FlxSpacingKind;

typedef struct {
    uint32_t first; /* intervals: from one ID's mark to the next */
    uint32_t end;
    double length; /* cells */
    FlxSpacingKind kind;
} FlxSpacing;

/* FlxSpacing, ascending. */
GArray *flx_spacings_measure(const FlxSurvey *survey, const FlxTrack *track);

FlxSpacingKind flx_spacing_at(const GArray *spacings, uint32_t interval);

/* Whether there is a short one, or more long ones than the track's end accounts for. */
bool flx_spacings_show_drops(const GArray *spacings, const FlxSurvey *survey);
