#include "ibm/fixture.h"

#include "model/build.h"
#include "model/bytes.h"

#include <string.h>

const Run nine_sectors = {1, 9, 512, FLX_CODE_MFM};
const IbmDensity double_density = {2000, 6250};
const IbmDensity eight_inch = {1000, 10416};

static const uint8_t *bytes_for(const IbmTrack *track)
{
    static uint8_t pool[1 << 15];
    if (!pool[0]) {
        g_autoptr(GRand) rand = g_rand_new_with_seed(7);
        for (size_t i = 0; i < sizeof pool; i++)
            pool[i] = (uint8_t)g_rand_int_range(rand, 1, 256);
    }
    return pool + (size_t)(2 * track->cylinder + track->side) * 64 + track->sectors->len;
}

void add_run(IbmTrack *track, Run run)
{
    for (int32_t i = 0; i < run.count; i++)
        ibm_track_add_sector(track, run.first + i, bytes_for(track), run.size)->code = run.code;
}

IbmTrack *add_track(GPtrArray *tracks, int32_t cylinder, int32_t side, Run run)
{
    IbmTrack *track = ibm_tracks_add(tracks, cylinder, side, run.code);
    add_run(track, run);
    return track;
}

GPtrArray *regular_tracks(int32_t cylinders, int32_t sides, Run run)
{
    GPtrArray *tracks = ibm_tracks_new();
    for (int32_t i = 0; i < cylinders * sides; i++)
        add_track(tracks, i / sides, i % sides, run);
    return tracks;
}

IbmSector *sector_at(const GPtrArray *tracks, guint track, guint index)
{
    return ibm_track_sector(tracks->pdata[track], index);
}

void set_id_field(IbmTrack *track, size_t field, uint8_t value)
{
    for (guint i = 0; i < track->sectors->len; i++)
        ibm_track_sector(track, i)->id[field] = value;
}

GArray *encode_tracks(const GPtrArray *tracks, const IbmDensity *density)
{
    GArray *fluxes = flx_track_fluxes_new();
    for (guint i = 0; i < tracks->len; i++) {
        const IbmTrack *track = tracks->pdata[i];
        const FlxTrackFlux flux = {track->cylinder, track->side, ibm_encode_flux(track, density)};
        g_array_append_val(fluxes, flux);
    }
    return fluxes;
}

FlxTrackFlux *flux_at(const GArray *fluxes, guint index)
{
    return &g_array_index(fluxes, FlxTrackFlux, index);
}

FlxDisk *open_fluxes(const GArray *fluxes, const FlxOptions *options)
{
    g_autoptr(GBytes) scp = flx_scp_write(flux_at(fluxes, 0), fluxes->len);
    FlxDisk *disk = flx_disk_open_bytes("disk.scp", scp, options, NULL);
    assert_non_null(disk);
    return disk;
}

FlxDisk *open_tracks(const GPtrArray *tracks, const IbmDensity *density)
{
    return open_taking("disk.scp", ibm_encode_scp(tracks, density));
}

void scratch_flux(FlxTrackFlux *track, double from, double to)
{
    const FlxFlux *clean = track->flux;
    const double turn_ns = (double)flx_flux_duration_ns(clean, 0, clean->count);
    g_autoptr(GRand) rand = g_rand_new_with_seed(3);
    FlxFlux *flux = flx_flux_new(4 * clean->count, clean->tick_ns);
    double time_ns = 0;
    double written_ns = 0;
    for (uint32_t i = 0; i < clean->count; i++) {
        time_ns += clean->intervals[i];
        const bool is_scratched = time_ns > from * turn_ns && time_ns < to * turn_ns;
        const double noise_ns = g_rand_double_range(rand, 3000, 11000);
        if (is_scratched && written_ns + noise_ns > time_ns)
            continue;
        flux->intervals[flux->count] = (uint32_t)(is_scratched ? noise_ns : time_ns - written_ns);
        written_ns += flux->intervals[flux->count++];
    }
    flx_flux_add_index(flux, 0);
    flx_flux_add_index(flux, flux->count);
    flx_flux_free((FlxFlux *)clean);
    track->flux = flux;
}

GBytes *payloads_of(const GPtrArray *tracks)
{
    GByteArray *image = g_byte_array_new();
    for (guint t = 0; t < tracks->len; t++) {
        for (guint i = 0; i < ((const IbmTrack *)tracks->pdata[t])->sectors->len; i++) {
            const IbmSector *sector = sector_at(tracks, t, i);
            uint8_t *bytes = flx_bytes_grow(image, sector->size, 0);
            if (!sector->absent && sector->data)
                memcpy(bytes, sector->data, sector->size);
        }
    }
    return g_byte_array_free_to_bytes(image);
}

GBytes *convert(const FlxDisk *disk, const char *form, GString *account)
{
    g_autoptr(GString) ignored = g_string_new(NULL);
    GBytes *bytes =
        flx_disk_convert(disk, form, FLX_CONVERT_DEFAULT, account ? account : ignored, NULL);
    assert_non_null(bytes);
    return bytes;
}

void assert_images_as(const FlxDisk *disk, const GPtrArray *tracks)
{
    g_autoptr(GBytes) image = convert(disk, "img", NULL);
    g_autoptr(GBytes) expected = payloads_of(tracks);
    assert_int_equal(g_bytes_get_size(image), g_bytes_get_size(expected));
    assert_true(g_bytes_equal(image, expected));
}

void assert_holds_tracks(const FlxDisk *disk, const GPtrArray *tracks)
{
    for (guint t = 0; t < tracks->len; t++) {
        const IbmTrack *track = tracks->pdata[t];
        const FlxTrack *read = flx_disk_find_track(disk, track->cylinder, track->side);
        assert_non_null(read);
        g_autoptr(GPtrArray) order = flx_track_physical_order(read);
        assert_int_equal(order->len, track->sectors->len);
        for (guint i = 0; i < order->len; i++) {
            const IbmSector *sector = ibm_track_sector(track, i);
            const FlxRecord *record = order->pdata[i];
            const FlxRecordId id = ibm_id_parse(sector->id);
            assert_true(flx_status_is_sound(record->status) && record->has_id);
            assert_memory_equal(&record->id, &id, sizeof id);
            assert_int_equal(record->size, sector->size);
            assert_memory_equal(flx_record_payload(record), sector->data, sector->size);
            assert_int_equal(ibm_reading_is_deleted(record->best), sector->deleted);
            assert_int_equal(record->best->code, sector->code);
        }
    }
}
