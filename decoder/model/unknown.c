/* Flux that no format recognises: tracks and passes without records, so that it can be seen. */
#include "model/build.h"
#include "model/format.h"

static bool decode(FlxDisk *disk, const GPtrArray *captures, const FlxOptions *options,
                   GError **error)
{
    uint64_t transitions = 0;
    for (guint i = 0; i < captures->len; i++) {
        if (g_cancellable_set_error_if_cancelled(options->cancellable, error))
            return false;
        const FlxCapture *capture = captures->pdata[i];
        g_autoptr(FlxFlux) flux = flx_capture_unpack(capture);
        FlxPass *pass = flx_pass_new(capture, flux);
        FlxTrack *track = flx_disk_ensure_track(disk, capture->cylinder, capture->side);
        track->state = FLX_TRACK_WIPED;
        track->rpm = track->rpm > 0 ? track->rpm : pass->rpm;
        g_ptr_array_add(track->passes, pass);
        transitions += flux->count;
    }

    flx_findings_add(disk->findings, FLX_SEVERITY_ERROR, "foreign-flux", flx_place_of_disk(),
                     "Its %" G_GUINT64_FORMAT " flux transitions show no address marks of any "
                     "format that Fluxlens reads: it is from another machine, unformatted or "
                     "wiped. Its timing histogram can still be viewed.",
                     transitions);
    return true;
}

const FlxFormat flx_format_unknown = {
    .medium = {"unknown", "Unknown format", "record", "Directory", FLX_SHAPE_TRACKS},
    .decode = decode,
};
