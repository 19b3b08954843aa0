/* A drive's read channel. Each transition gives the head a Lorentzian pulse, of the opposite sign
 * to the last. Pulses add, so close ones push each other apart. Spacing widens a pulse and keeps
 * its area. The drive differentiates the sum, with its noise, and reports the zero crossings. */
#pragma once

#include "wear/surface.h"

/* Another recording under the head: the next track, or an older one beside this. */
typedef struct {
    const FlxSurface *surface; /* or NULL */
    double position;
    double sweep;
    double reach; /* its share of the head in the middle of that stretch; 1 and over is all */
} FlxCrosstalk;

typedef struct {
    double spacing;      /* dirt on the head, in the measure of FlxDefect */
    double flutter;      /* the share by which that swells and shrinks, twice in a revolution */
    double noise;        /* RMS, as a share of the steepest slope of a sound pulse */
    double threshold;    /* peaks under this share of a sound one's sharpness are not reported */
    double asymmetry_ns; /* peaks of one sign come so much early, and the others late */
    FlxCrosstalk crosstalk;
} FlxDrive;

/* A clean head. It has no threshold, so it reads noise where there is no signal. */
#define FLX_SOUND_DRIVE ((FlxDrive){.noise = 0.06})

/* Reads from the index on, with an index pulse there and after each whole revolution. */
FlxFlux *flx_channel_read(const FlxSurface *surface, const FlxDrive *drive, double revolutions,
                          GRand *rand);
