#include "fat12/fixture.h"

#include <fluxlens/export.h>

static IbmSector *find_sector(const GPtrArray *tracks, int32_t sector)
{
    const IbmTrack *track = tracks->pdata[sector / TRACK_SECTORS];
    return &g_array_index(track->sectors, IbmSector, sector % TRACK_SECTORS);
}

FlxDisk *open_damaged(const Volume *volume, const int32_t *bad, const int32_t *absent)
{
    g_autoptr(GPtrArray) tracks = volume_tracks(volume, 2, TRACK_SECTORS);
    for (; bad && *bad != FLX_NONE; bad++)
        find_sector(tracks, *bad)->unsound = true;
    for (; absent && *absent != FLX_NONE; absent++)
        find_sector(tracks, *absent)->absent = true;
    g_autoptr(GBytes) image = ibm_encode_d88(tracks, ibm_choose_density(tracks, 0));
    return open_bytes("disk.d88", image);
}

FlxDisk *open_volume(const Volume *volume)
{
    return open_damaged(volume, NULL, NULL);
}

void assert_sample(const FlxDisk *disk, const char *name, uint32_t seed, size_t size,
                   FlxFileStatus status)
{
    const FlxFile *file = file_named(disk, name);
    g_autoptr(GBytes) expected = sample_bytes(seed, size);
    assert_string_equal(flx_file_status_name(file->status), flx_file_status_name(status));
    assert_true(g_bytes_equal(file->data, expected));
}

void assert_unsound(const FlxDisk *disk, const char *name, const char *ranges)
{
    g_autoptr(GArray) unsound = flx_file_unsound_ranges(file_named(disk, name));
    g_autofree char *text = flx_ranges_describe(unsound);
    assert_string_equal(text, ranges);
}

void assert_names(const GPtrArray *files, const char *names)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < files->len; i++)
        g_string_append_printf(text, "%s%s", i ? "|" : "",
                               ((const FlxFile *)files->pdata[i])->name);
    assert_string_equal(text->str, names);
}
