/* Writing flux into containers. */
#pragma once

#include <fluxlens/disk.h>

typedef struct {
    int32_t cylinder; /* 0 to FLX_WRITE_MAX_CYLINDER */
    int32_t side;     /* 0 or 1 */
    const FlxFlux *flux;
} FlxTrackFlux;

/* An array of FlxTrackFlux that owns their flux. */
GArray *flx_track_fluxes_new(void);

/* All that the table of an SCP file has room for. Tracks past it are left out. */
#define FLX_WRITE_MAX_CYLINDER 83

static inline bool flx_track_flux_fits(const FlxTrackFlux *track)
{
    return track->cylinder >= 0 && track->cylinder <= FLX_WRITE_MAX_CYLINDER &&
           (track->side == 0 || track->side == 1);
}

/* As many whole revolutions of each track as all of them have. Flux without two index pulses
 * counts as one revolution. */
GBytes *flx_scp_write(const FlxTrackFlux *tracks, size_t count);

/* Version 1: the first revolution of each track, with every interval rounded to whole cells. Gap
 * cells at the index fill a track up to whole bytes and to the length of its other side, so no
 * record may lie across it; they also stand for a track that is not given. A track holds 262,136
 * cells, half as many of FM; more are cut off. */
GBytes *flx_hfe_write(const FlxTrackFlux *tracks, size_t count, FlxCode code, double cell_ns);

/* One stream file, to be named like "track07.0.raw". */
GBytes *flx_kryoflux_write(const FlxFlux *flux);

/* One read from the first index pulse on, to be named like "C_S0T07.000". Flux that ends with an
 * index pulse is taken as a ring, and the read runs a few intervals into it again as the card's
 * do. Intervals are cut to the card's longest, about 9 µs. */
GBytes *flx_catweasel_write(const FlxFlux *flux);
