/* One track as it lies on the medium: its transitions, and the defects that every read meets.
 * Positions and sweeps are fractions of a revolution from the index, and may pass it. */
#pragma once

#include <fluxlens/flux.h>

typedef struct {
    double time_ns; /* from the index */
    float spacing;  /* what lifts the head here, as the share by which its pulse widens */
    float strength; /* the share of the oxide that is left */
} FlxTransition;

typedef struct {
    GArray *transitions; /* FlxTransition, ascending */
    double period_ns;
    double shortest_ns; /* the code's shortest interval, to which a drive's filters are matched */
} FlxSurface;

/* `turn` is exactly one revolution, as an encoder gives it. */
FlxSurface *flx_surface_new(const FlxFlux *turn);
void flx_surface_free(FlxSurface *surface);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxSurface, flx_surface_free)

/* It is deepest in its middle, and fades to nothing at both ends. */
typedef struct {
    double position;
    double sweep;
    double spacing; /* a deposit: 1 doubles the width of pulses and halves their height */
    double loss;    /* oxide that is gone: from 1 up, there is none in the middle */
} FlxDefect;

void flx_surface_add_defect(FlxSurface *surface, FlxDefect defect);

/* Writes a stretch again, `shift_ns` late. Its two ends are write splices. It stops at the index.
 */
void flx_surface_rewrite(FlxSurface *surface, double position, double sweep, double shift_ns);

/* 1 in the middle of a stretch, falling smoothly to 0 at its ends and beyond. */
double flx_surface_bump(double angle, double position, double sweep);
