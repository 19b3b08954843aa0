/* A track with a rate or a record size of the user's is decoded alone, whenever the disk is opened
 * too. So setting one changes no other track, and taking it back decodes nothing. */
#include "model/build.h"
#include "pipeline/decode.h"
#include "pipeline/read.h"

#include <fluxlens/audit.h>

/* Where the disk shows no such track, those that were made at that cylinder. */
static GPtrArray *find_captures(const FlxDisk *disk, FlxPlace place)
{
    const FlxTrack *track = flx_disk_find_track(disk, place.track, place.side);
    GPtrArray *captures = g_ptr_array_new();
    for (guint i = 0; track && i < track->passes->len; i++)
        g_ptr_array_add(captures, (void *)((const FlxPass *)track->passes->pdata[i])->capture);
    for (guint i = 0; !track && i < disk->captures->len; i++) {
        const FlxCapture *capture = disk->captures->pdata[i];
        if (capture->has_flux && capture->cylinder == place.track && capture->side == place.side)
            g_ptr_array_add(captures, (void *)capture);
    }
    return captures;
}

static FlxDisk *decode_track(const FlxDisk *disk, const FlxEdit *edit, const FlxSnapshot *earlier,
                             const FlxOptions *options, GError **error)
{
    for (guint i = 0; earlier && i < earlier->overridden->len; i++) {
        const FlxOverriddenTrack *known =
            &g_array_index(earlier->overridden, FlxOverriddenTrack, i);
        if (flx_place_compare(known->place, edit->place) == 0 && known->cell_ns == edit->cell_ns &&
            known->record_size == edit->record_size)
            return flx_disk_ref(known->disk);
    }

    FlxOptions own = *options;
    own.audit = NULL;
    own.cell_ns = edit->cell_ns > 0 ? edit->cell_ns : options->cell_ns;
    own.record_size = edit->record_size ? edit->record_size : options->record_size;
    g_autoptr(GPtrArray) captures = find_captures(disk, edit->place);
    return flx_read_again(disk, captures, &own, error);
}

bool flx_override_tracks(FlxDisk *disk, const FlxSnapshot *earlier, const FlxOptions *options,
                         GError **error)
{
    for (uint32_t i = 0; i < flx_audit_count(options->audit); i++) {
        const FlxEdit *edit = flx_audit_edit(options->audit, i);
        if (edit->kind != FLX_EDIT_TRACK || (edit->cell_ns <= 0 && !edit->record_size))
            continue;
        FlxDisk *alone = decode_track(disk->snapshot->disk, edit, earlier, options, error);
        if (!alone)
            return false;
        const FlxOverriddenTrack track = {edit->place, edit->cell_ns, edit->record_size, alone};
        g_array_append_val(disk->snapshot->overridden, track);
        if (flx_disk_find_track(alone, edit->place.track, edit->place.side))
            flx_disk_replace_track(disk, edit->place, alone);
        if (!disk->variant && alone->variant) {
            disk->variant = g_strdup(alone->variant);
            disk->code = alone->code;
            disk->cell_ns = alone->cell_ns;
        }
    }
    return true;
}
