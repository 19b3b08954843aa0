/* The tracks that a disk has lost whole: wiped ones, and those that no source holds. */
#include "formats/ibm/ibm.h"
#include "model/build.h"

static bool is_formatted(const FlxDisk *disk, int32_t cylinder, int32_t side)
{
    const FlxTrack *track = flx_disk_find_track(disk, cylinder, side);
    return track && track->state == FLX_TRACK_FORMATTED;
}

int32_t ibm_disk_extent(const FlxDisk *disk)
{
    static const int32_t standards[] = {35, 40, 77, 80};
    const int32_t most_lost = 4;
    const int32_t used = ibm_disk_cylinders(disk);
    for (size_t i = 0; used && i < G_N_ELEMENTS(standards); i++) {
        if (standards[i] < used)
            continue;
        const FlxTrack *last = flx_disk_find_track(disk, standards[i] - 1, 0);
        return standards[i] - used <= most_lost && last ? standards[i] : used;
    }
    return used;
}

const FlxTrack *ibm_nearest_track(const FlxDisk *disk, FlxPlace place)
{
    const FlxTrack *nearest = NULL;
    int32_t least = G_MAXINT32;
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        /* Track 0 often has a format of its own, and the other side other numbers. */
        const int32_t distance = ABS(track->number - place.track) + (track->number ? 0 : 8) +
                                 (track->side == place.side ? 0 : IBM_NUMBERS);
        if (distance < least && ibm_track_has_sectors(track)) {
            least = distance;
            nearest = track;
        }
    }
    return nearest;
}

/* A side that is mostly empty holds the remains of an earlier use, or was hardly captured. */
static bool is_among_written(const FlxDisk *disk, const FlxTrack *track)
{
    const int32_t cylinders = ibm_disk_extent(disk);
    int32_t before = 0;
    int32_t after = 0;
    int32_t wiped = 0;
    for (int32_t cylinder = 0; cylinder < cylinders; cylinder++) {
        const FlxTrack *other = flx_disk_find_track(disk, cylinder, track->side);
        if (is_formatted(disk, cylinder, track->side))
            ++*(cylinder < track->number ? &before : &after);
        else
            wiped += other && other->state == FLX_TRACK_WIPED;
    }
    if (track->state == FLX_TRACK_WIPED)
        return (before && after) || before + after >= wiped;
    return (before && after) || 2 * (before + after) > cylinders;
}

static void copy_layout(const FlxDisk *disk, FlxTrack *track)
{
    const FlxTrack *model = ibm_nearest_track(disk, flx_place_of_track(track));
    for (guint i = 0; model && i < model->records->len; i++) {
        const FlxRecord *like = model->records->pdata[i];
        if (like->number >= IBM_NUMBERS || flx_track_find_record(track, like->number))
            continue;
        FlxRecord *record = flx_track_ensure_record(track, like->number, like->size);
        record->position = like->position;
        record->sweep = like->sweep;
    }
}

static void report_wiped(FlxDisk *disk, const FlxTrack *track)
{
    const FlxPlace place = flx_place_of_track(track);
    for (guint i = disk->findings->len; i-- > 0;) {
        const FlxFinding *finding = disk->findings->pdata[i];
        if (g_str_equal(finding->code, "wiped-track") && !flx_place_compare(finding->place, place))
            g_ptr_array_remove_index(disk->findings, i);
    }
    flx_findings_add(disk->findings, FLX_SEVERITY_ERROR, "wiped-track", place,
                     "%s, though it lies among written tracks. The %u sectors that its neighbour "
                     "has are missing here.",
                     track->passes->len ? "Its flux has no address marks"
                                        : "The image has it as unformatted",
                     track->records->len);
}

void ibm_add_uncaptured(FlxDisk *disk, int32_t cylinders, int32_t sides)
{
    const FlxTrack *first = NULL;
    int32_t count = 0;
    bool is_loss = false;
    for (int32_t i = 0; i < cylinders * sides; i++) {
        if (flx_disk_find_track(disk, i / sides, i % sides))
            continue;
        FlxTrack *track = flx_disk_ensure_track(disk, i / sides, i % sides);
        track->state = FLX_TRACK_UNCAPTURED;
        first = count++ ? first : track;
        if (is_among_written(disk, track)) {
            copy_layout(disk, track);
            is_loss = true;
        }
    }
    if (first) {
        flx_findings_add(disk->findings, is_loss ? FLX_SEVERITY_ERROR : FLX_SEVERITY_WARNING,
                         "uncaptured-track", flx_place_of_track(first),
                         "No source holds %d of the disk's %d tracks, starting with this one.",
                         count, cylinders * sides);
    }
}

void ibm_add_lost_tracks(FlxDisk *disk)
{
    const int32_t cylinders = ibm_disk_extent(disk);
    const int32_t sides = ibm_disk_sides(disk);
    for (guint i = 0; i < disk->tracks->len; i++) {
        FlxTrack *track = disk->tracks->pdata[i];
        if (track->state == FLX_TRACK_WIPED && track->number < cylinders && track->side < sides &&
            is_among_written(disk, track)) {
            copy_layout(disk, track);
            report_wiped(disk, track);
        }
    }
    ibm_add_uncaptured(disk, cylinders, sides);
}
