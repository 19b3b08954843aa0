/* The sectors of an MZ-80K floppy, one after another. Other machines' images have the same sizes,
 * so only the content tells. */
#include "formats/mz80k/mz80k-volume.h"
#include "model/build.h"
#include "model/container.h"

static uint32_t whole_size(size_t size)
{
    const size_t cylinder = (size_t)MZ80K_SECTORS_PER_CYLINDER * MZ80K_SECTOR_SIZE;
    return mz80k_sectors_for((int32_t)((size + cylinder - 1) / cylinder)) * MZ80K_SECTOR_SIZE;
}

static FlxMatch probe(const char *name G_GNUC_UNUSED, const uint8_t *bytes, size_t size)
{
    if (size > (size_t)MZ80K_MAX_SECTORS * MZ80K_SECTOR_SIZE)
        return FLX_MATCH_NONE;
    g_autofree Mz80kVolume *volume = g_new0(Mz80kVolume, 1);
    volume->size = whole_size(size) / MZ80K_SECTOR_SIZE;
    for (size_t i = 0; i < size / MZ80K_SECTOR_SIZE; i++)
        volume->bytes[i] = bytes + i * MZ80K_SECTOR_SIZE;

    const Mz80kEvidence evidence = mz80k_weigh(volume);
    if (size == whole_size(size) && evidence >= MZ80K_POSSIBLE)
        return evidence == MZ80K_CERTAIN ? FLX_MATCH_LIKELY : FLX_MATCH_WEAK;
    return evidence == MZ80K_CERTAIN ? FLX_MATCH_WEAK : FLX_MATCH_NONE;
}

static bool read_raw(const FlxCapture *capture, FlxDisk *disk, GError **error G_GNUC_UNUSED)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(capture->file->bytes, &size);
    for (uint32_t i = 0; i < size / MZ80K_SECTOR_SIZE; i++) {
        const FlxPlace place = mz80k_place(i);
        FlxTrack *track = flx_disk_ensure_track(disk, place.track, place.side);
        track->state = FLX_TRACK_FORMATTED;
        flx_record_add_reading(flx_track_ensure_record(track, place.record, MZ80K_SECTOR_SIZE),
                               flx_reading_new(capture, bytes + (size_t)i * MZ80K_SECTOR_SIZE,
                                               MZ80K_SECTOR_SIZE,
                                               (FlxRange){0, MZ80K_SECTOR_SIZE}));
    }
    if (size < whole_size(size)) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "truncated", flx_place_of_disk(),
                         "“%s” is truncated: it has %zu bytes, and a whole disk has %u.",
                         capture->name, size, whole_size(size));
    }
    disk->code = FLX_CODE_FM;
    return true;
}

const FlxContainer flx_container_mz80k_raw = {
    .name = "MZ-80K sector image",
    .probe = probe,
    .format = "mz80k",
    .read = read_raw,
};
