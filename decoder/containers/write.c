#include "containers/write.h"

static void clear_track_flux(void *track)
{
    flx_flux_free((FlxFlux *)((FlxTrackFlux *)track)->flux);
}

GArray *flx_track_fluxes_new(void)
{
    GArray *tracks = g_array_new(FALSE, FALSE, sizeof(FlxTrackFlux));
    g_array_set_clear_func(tracks, clear_track_flux);
    return tracks;
}
