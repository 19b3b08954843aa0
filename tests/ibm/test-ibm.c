#include "containers/write.h"
#include "formats/ibm/d88.h"
#include "formats/ibm/ibm-encode.h"
#include "model/bytes.h"
#include "sharp/fixtures.h"
#include "signal/wear.h"

#include <fluxlens/audit.h>

typedef struct {
    FlxCode code;
    int32_t sectors; /* prime to INTERLEAVE */
    uint32_t size;
} Shape;

enum { CYLINDERS = 2, INTERLEAVE = 7 };

static const Shape double_density = {FLX_CODE_MFM, 9, 512};

static const uint8_t *content_of(int32_t cylinder, int32_t side, int32_t number)
{
    return sample_sources()[FIRST].data + (ptrdiff_t)cylinder * 200 + (ptrdiff_t)side * 100 +
           number;
}

static void add_track(GPtrArray *tracks, int32_t cylinder, int32_t side, Shape shape)
{
    IbmTrack *track = ibm_tracks_add(tracks, cylinder, side, shape.code);
    for (int32_t i = 0; i < shape.sectors; i++) {
        const int32_t number = i * INTERLEAVE % shape.sectors + 1;
        ibm_track_add_sector(track, number, content_of(cylinder, side, number), shape.size);
    }
}

static GPtrArray *sample_tracks(Shape shape)
{
    GPtrArray *tracks = ibm_tracks_new();
    for (int32_t i = 0; i < 2 * CYLINDERS; i++)
        add_track(tracks, i / 2, i % 2, shape);
    return tracks;
}

static IbmSector *sector_at(const GPtrArray *tracks, guint track, guint index)
{
    return &g_array_index(((const IbmTrack *)tracks->pdata[track])->sectors, IbmSector, index);
}

static FlxDisk *open_tracks(const GPtrArray *tracks)
{
    return open_taking("a.scp", ibm_encode_scp(tracks, ibm_choose_density(tracks, 0)));
}

/* Gives the number of sound sectors. */
static int32_t assert_sound_sectors_right(const FlxDisk *disk)
{
    int32_t sound = 0;
    for (guint t = 0; t < disk->tracks->len; t++) {
        const FlxTrack *track = disk->tracks->pdata[t];
        for (guint i = 0; i < track->records->len; i++) {
            const FlxRecord *record = track->records->pdata[i];
            if (!flx_status_is_sound(record->status))
                continue;
            assert_memory_equal(flx_record_payload(record),
                                content_of(track->number, track->side, record->number),
                                record->size);
            sound++;
        }
    }
    return sound;
}

static void crcs_are_ccitt(void **state G_GNUC_UNUSED)
{
    assert_int_equal(ibm_framing_fm.check('1', (const uint8_t *)"23456789", 8), 0x29b1);
    assert_int_equal(ibm_framing_mfm.check(IBM_ID_MARK, (const uint8_t[]){0, 0, 1, 2}, 4), 0xca6f);
}

static void every_density_round_trips(void **state G_GNUC_UNUSED)
{
    const Shape shapes[] = {double_density,
                            {FLX_CODE_MFM, 18, 512},
                            {FLX_CODE_MFM, 8, 1024},
                            {FLX_CODE_FM, 26, 128},
                            {FLX_CODE_FM, 10, 256}};
    const char *const forms[] = {"scp", "hfe", "d88"};
    for (size_t i = 0; i < G_N_ELEMENTS(shapes); i++) {
        g_autoptr(GPtrArray) tracks = sample_tracks(shapes[i]);
        g_autoptr(FlxDisk) disk = open_tracks(tracks);
        assert_string_equal(disk->medium->id, "ibm");
        assert_int_equal(disk->record_counts[FLX_STATUS_GOOD], 2 * CYLINDERS * shapes[i].sectors);
        assert_non_null(find_finding(disk, "no-file-system"));
        assert_false(flx_disk_has_damage(disk));

        for (size_t j = 0; j < G_N_ELEMENTS(forms); j++) {
            g_autoptr(FlxDisk) again = reopen_as(disk, forms[j], FLX_CONVERT_DEFAULT, NULL);
            g_autoptr(GPtrArray) order = flx_track_physical_order(again->tracks->pdata[0]);
            assert_int_equal(again->code, shapes[i].code);
            assert_int_equal(assert_sound_sectors_right(again), 2 * CYLINDERS * shapes[i].sectors);
            assert_int_equal(((const FlxRecord *)order->pdata[1])->number, 1 + INTERLEAVE);
            assert_usable(again);
        }
    }
}

static void track_0_may_be_fm(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = ibm_tracks_new();
    for (int32_t i = 0; i < 4; i++)
        add_track(tracks, i, 0, i ? (Shape){FLX_CODE_MFM, 26, 256} : (Shape){FLX_CODE_FM, 26, 128});
    g_autoptr(FlxDisk) disk = open_tracks(tracks);
    g_autoptr(FlxDisk) again = reopen_as(disk, "hfe", FLX_CONVERT_DEFAULT, NULL);
    assert_int_equal(assert_sound_sectors_right(again), 4 * 26);
    assert_int_equal(ibm_reading_code(again, record_at(again, 0, 0, 1)->best), FLX_CODE_FM);

    g_autoptr(GString) account = g_string_new(NULL);
    g_autoptr(GBytes) image = flx_disk_convert(disk, "img", FLX_CONVERT_DEFAULT, account, NULL);
    assert_int_equal(g_bytes_get_size(image), 26 * (128 + 3 * 256));
}

static void a_repair_keeps_its_tracks_code(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = ibm_tracks_new();
    for (int32_t i = 0; i < 3; i++)
        add_track(tracks, i, 0, i ? double_density : (Shape){FLX_CODE_FM, 9, 128});
    g_autoptr(FlxDisk) whole =
        open_taking("a", ibm_encode_d88(tracks, ibm_choose_density(tracks, 0)));
    g_autoptr(FlxDisk) disk = with_edit(whole, (FlxPlace){0, 0, 10}, content_of(0, 0, 10), 128);
    g_autoptr(FlxDisk) again = reopen_as(disk, "d88", FLX_CONVERT_DEFAULT, NULL);
    assert_int_equal(ibm_reading_code(again, record_at(again, 0, 0, 1)->best), FLX_CODE_FM);
}

static void a_repair_of_an_uncaptured_track_is_written(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = sample_tracks(double_density);
    g_ptr_array_remove_index(tracks, 1);
    g_autoptr(FlxDisk) lacking = open_tracks(tracks);
    g_autoptr(FlxDisk) disk = with_edit(lacking, (FlxPlace){0, 1, 4}, content_of(0, 1, 4), 512);
    g_autoptr(FlxDisk) again = reopen_as(disk, "d88", FLX_CONVERT_DEFAULT, NULL);
    assert_int_equal(assert_sound_sectors_right(again), 3 * 9 + 1);
}

static void a_wrong_head_field_keeps_the_sides_apart(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = sample_tracks(double_density);
    for (guint i = 0; i < tracks->len * 9; i++)
        sector_at(tracks, i / 9, i % 9)->id[IBM_HEAD] = 0;
    g_autoptr(FlxDisk) disk = open_tracks(tracks);
    assert_int_equal(assert_sound_sectors_right(disk), 2 * CYLINDERS * 9);
}

static void deleted_marks_are_kept(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = sample_tracks(double_density);
    sector_at(tracks, 1, 0)->deleted = true;
    g_autoptr(FlxDisk) disk = open_tracks(tracks);
    g_autoptr(FlxDisk) d88 = reopen_as(disk, "d88", FLX_CONVERT_DEFAULT, NULL);
    g_autoptr(FlxDisk) again = reopen_as(d88, "scp", FLX_CONVERT_DEFAULT, NULL);
    const FlxRecord *record = record_at(again, 0, 1, 1);
    assert_int_equal(record->status, FLX_STATUS_GOOD);
    assert_true(has_span(again, record, "Deleted-data mark F8"));
    assert_non_null(find_finding(again, "deleted-data"));

    FlxCheck check;
    assert_true(flx_edit_check_payload(again, record, flx_record_payload(record), &check));
    assert_int_equal(check.stored, check.computed);
}

static void conversion_keeps_damage_unless_asked(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = sample_tracks(double_density);
    sector_at(tracks, 0, 0)->unsound = true;
    sector_at(tracks, 2, 2)->absent = true;
    g_autoptr(FlxDisk) disk = open_tracks(tracks);

    g_autoptr(GString) account = g_string_new(NULL);
    g_autoptr(FlxDisk) kept = reopen_as(disk, "scp", FLX_CONVERT_DEFAULT, account);
    assert_int_equal(record_at(kept, 0, 0, 1)->status, FLX_STATUS_BAD);
    assert_int_equal(record_at(kept, 1, 0, 6)->status, FLX_STATUS_MISSING);
    assert_contains(account->str, "Track 0, side 0, sector 1 is bad");
    assert_contains(account->str, "Track 1, side 0, sector 6 is missing");

    g_autoptr(FlxDisk) fixed = reopen_as(disk, "scp", FLX_CONVERT_FIX_CHECKSUMS, NULL);
    assert_int_equal(fixed->record_counts[FLX_STATUS_GOOD], 2 * CYLINDERS * 9);

    g_string_truncate(account, 0);
    g_autoptr(GBytes) image = flx_disk_convert(disk, "img", FLX_CONVERT_DEFAULT, account, NULL);
    assert_int_equal(g_bytes_get_size(image), 2 * CYLINDERS * 9 * 512);
    assert_contains(account->str, "sector 6 is missing: zeros");
}

static void worn_flux_is_right_or_not_trusted(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    int32_t sound = 0;
    for (int round = 0; round < 12; round++) {
        const Shape shape = round % 2 ? double_density : (Shape){FLX_CODE_FM, 9, 256};
        g_autoptr(GPtrArray) tracks = sample_tracks(shape);
        g_autoptr(FlxFlux) turn = ibm_encode_flux(tracks->pdata[0], ibm_choose_density(tracks, 0));
        g_autoptr(FlxFlux) flux = flx_wear_revolutions(turn, 3);
        flx_wear_dropouts(flux, 2e-4, 4, rand);
        flx_wear_jitter(flux, 25.0 * round, rand);
        g_autoptr(FlxDisk) disk =
            open_taking("a.scp", flx_scp_write(&(FlxTrackFlux){0, 0, flux}, 1));
        sound += assert_sound_sectors_right(disk);
    }
    assert_true(sound >= 100);
}

static void a_broken_d88_gives_what_it_holds(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = sample_tracks(double_density);
    g_autoptr(GBytes) d88 = ibm_encode_d88(tracks, ibm_choose_density(tracks, 0));
    g_autoptr(FlxDisk) cut =
        open_taking("a", g_bytes_new_from_bytes(d88, 0, D88_HEADER_SIZE + 6000));
    assert_int_equal(assert_sound_sectors_right(cut), 11);
    assert_non_null(find_finding(cut, "truncated"));
    assert_refused("a", g_bytes_new_from_bytes(d88, 0, 100), FLX_ERROR_CORRUPT, "truncated");

    GByteArray *image = g_bytes_unref_to_array(g_bytes_ref(d88));
    flx_put_le32(image->data + D88_TRACK_TABLE + 4, UINT32_MAX);
    g_autoptr(FlxDisk) wild = open_taking("a", g_byte_array_free_to_bytes(image));
    assert_int_equal(assert_sound_sectors_right(wild), 27);
    assert_non_null(find_finding(wild, "broken-image"));
}

static void real_captures_match_their_image(void **state G_GNUC_UNUSED)
{
    static const struct {
        const char *path;
        uint32_t tracks;
    } captures[] = {
        {"containers/ibm360/sector_test_360k.hfe", 80},
        {"containers/ibm360/streams", 6},
        {"containers/ibm360_c0-1.scp", 4},
        {"containers/ibm360_c0-1_v3.a2r", 4},
        {"containers/ibm360_c0-1_v3.hfe", 4},
    };
    const size_t track_size = (size_t)9 * 512;
    g_autoptr(GBytes) expected = load_corpus("containers/ibm360/sector_test_360k.img");
    for (size_t i = 0; i < G_N_ELEMENTS(captures); i++) {
        g_autoptr(FlxDisk) disk = open_corpus(captures[i].path);
        g_autoptr(GString) account = g_string_new(NULL);
        g_autoptr(GBytes) image = flx_disk_convert(disk, "img", FLX_CONVERT_DEFAULT, account, NULL);
        uint32_t same = 0;
        for (size_t at = 0; at < g_bytes_get_size(image); at += track_size) {
            g_autoptr(GBytes) ours = g_bytes_new_from_bytes(image, at, track_size);
            g_autoptr(GBytes) theirs = g_bytes_new_from_bytes(expected, at, track_size);
            same += g_bytes_equal(ours, theirs) != 0;
        }
        assert_int_equal(same, captures[i].tracks);
        assert_int_equal(find_finding(disk, "uncaptured-track") != NULL, captures[i].tracks == 6);
        assert_int_equal(disk->record_counts[FLX_STATUS_GOOD], captures[i].tracks * 9);
    }
}

static void a_noisy_capture_gives_its_clean_sectors(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = open_corpus("containers/pb-low_level_format_with_noise.flux");
    const FlxTrack *track = flx_disk_find_track(disk, 36, 0);
    assert_int_equal(track->records->len, 20);
    assert_true(disk->record_counts[FLX_STATUS_GOOD] >= 17);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(crcs_are_ccitt),
        cmocka_unit_test(every_density_round_trips),
        cmocka_unit_test(track_0_may_be_fm),
        cmocka_unit_test(a_repair_keeps_its_tracks_code),
        cmocka_unit_test(a_repair_of_an_uncaptured_track_is_written),
        cmocka_unit_test(a_wrong_head_field_keeps_the_sides_apart),
        cmocka_unit_test(deleted_marks_are_kept),
        cmocka_unit_test(conversion_keeps_damage_unless_asked),
        cmocka_unit_test(worn_flux_is_right_or_not_trusted),
        cmocka_unit_test(a_broken_d88_gives_what_it_holds),
        cmocka_unit_test(real_captures_match_their_image),
        cmocka_unit_test(a_noisy_capture_gives_its_clean_sectors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
