/* Formats that have IBM's IDs, but are known by a name of their own. */
#include "containers/foreign.h"
#include "formats/ibm/ibm.h"
#include "model/build.h"

enum { TRACKS_TRIED = 3, XDF_NUMBER_BASE = 128 };

/* In FM: a zero, and the data mark FD with the clock bits C7. */
#define RX02_DATA_MARK "10101010101010101111010101111011"

static bool has_only_ids(const FlxTrack *track)
{
    bool has_id = false;
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        if (flx_status_is_sound(record->status))
            return false;
        has_id |= record->has_id;
    }
    return has_id && track->passes->len;
}

static bool is_rx02(const FlxDisk *disk)
{
    for (guint i = 0, tried = 0; i < disk->tracks->len && tried < TRACKS_TRIED; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        if (!has_only_ids(track))
            continue;
        g_autoptr(FlxFlux) flux =
            flx_capture_unpack(((const FlxPass *)track->passes->pdata[0])->capture);
        if (2 * flx_flux_count_pattern(flux, RX02_DATA_MARK) > MAX(track->records->len, 4))
            return true;
        tried++;
    }
    return false;
}

/* One finding takes the place of one for each sector, which would blame the disk. */
static void report_rx02(FlxDisk *disk)
{
    for (guint i = disk->findings->len; i-- > 0;) {
        const FlxFinding *finding = disk->findings->pdata[i];
        const FlxPlace place = finding->place;
        const FlxTrack *track = flx_disk_find_track(disk, place.track, place.side);
        if (track && has_only_ids(track) &&
            (place.record != FLX_NONE || finding->severity == FLX_SEVERITY_NOTE))
            g_ptr_array_remove_index(disk->findings, i);
    }
    flx_findings_add(disk->findings, FLX_SEVERITY_ERROR, "unsupported-variant", flx_place_of_disk(),
                     "This is a DEC RX02 disk of double density. Its IDs are IBM's FM, but its "
                     "data is in DEC's own MFM, which Fluxlens does not read. The disk itself may "
                     "well be sound.");
}

/* XDF fills a track with a few sectors of different sizes, each numbered by its size code. */
static bool is_xdf(const FlxTrack *track)
{
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        if (record->number != XDF_NUMBER_BASE + ibm_size_code(record->size))
            return false;
    }
    return track->records->len > 1;
}

void ibm_name_relatives(FlxDisk *disk)
{
    guint xdf_tracks = 0;
    for (guint i = 0; i < disk->tracks->len; i++)
        xdf_tracks += is_xdf(disk->tracks->pdata[i]);
    const IbmGeometry usual = ibm_disk_geometry(disk);

    const char *name = NULL;
    if (is_rx02(disk)) {
        name = "DEC RX02";
        report_rx02(disk);
    } else if (xdf_tracks && 2 * xdf_tracks >= disk->tracks->len) {
        name = "IBM XDF";
    } else if (usual.size == 512 && usual.first == 1 && usual.last == 21) {
        name = "Microsoft DMF";
    }
    if (name)
        flx_properties_add(disk->properties, "Layout", "%s", name);
}
