/* What a plain disk controller reads of an IBM track is read here too. */
#include "support/support.h"

#include "containers/write.h"
#include "formats/ibm/ibm-encode.h"
#include "signal/wear.h"
#include "wear/timebase.h"

#include <string.h>

enum { SECTORS = 9, SIZE = 512 };

static const IbmDensity density = {2000, 6250};

typedef struct {
    GRand *rand;
    GPtrArray *tracks;
    IbmTrack *track;
    uint8_t data[SECTORS][SIZE];
} Bench;

static int set_up(void **state)
{
    Bench *bench = *state = g_new(Bench, 1);
    bench->rand = g_rand_new_with_seed(3);
    bench->tracks = ibm_tracks_new();
    bench->track = ibm_tracks_add(bench->tracks, 0, 0, FLX_CODE_MFM);
    for (int32_t i = 0; i < SECTORS; i++) {
        for (size_t j = 0; j < SIZE; j++)
            bench->data[i][j] = (uint8_t)g_rand_int(bench->rand);
        ibm_track_add_sector(bench->track, i + 1, bench->data[i], SIZE);
    }
    return 0;
}

static int tear_down(void **state)
{
    Bench *bench = *state;
    g_rand_free(bench->rand);
    g_ptr_array_unref(bench->tracks);
    g_free(bench);
    return 0;
}

/* Takes the flux. Fails unless each sector is sound and right; a later one of the same number is
 * looked for 256 higher. */
static FlxDisk *expect_all(const Bench *bench, FlxFlux *flux)
{
    g_autoptr(FlxFlux) owned = flux;
    flx_wear_jitter(owned, 40, bench->rand);
    g_autoptr(GBytes) bytes = flx_kryoflux_write(owned);
    FlxDisk *disk = open_bytes("track00.0.raw", bytes);
    bool seen[UINT8_MAX + 1] = {false};
    for (guint i = 0; i < bench->track->sectors->len; i++) {
        const IbmSector *sector = ibm_track_sector(bench->track, i);
        const int32_t number = sector->id[IBM_SECTOR] + 256 * seen[sector->id[IBM_SECTOR]];
        const FlxRecord *record = flx_disk_find_record(disk, (FlxPlace){0, 0, number});
        if (!record || !flx_status_is_sound(record->status))
            fail_msg("sector %d is not sound", number);
        else if (record->size != sector->size ||
                 memcmp(flx_record_payload(record), sector->data, sector->size) != 0)
            fail_msg("sector %d is wrong", number);
        seen[sector->id[IBM_SECTOR]] = true;
    }
    return disk;
}

static FlxFlux *encode(const Bench *bench)
{
    return ibm_encode_flux(bench->track, &density);
}

static void alternate_transitions_may_be_early_and_late(void **state)
{
    for (uint32_t shift_ns = 300; shift_ns <= 750; shift_ns += 75) {
        FlxFlux *flux = encode(*state);
        /* Polarity swaps, as it does at a write splice. */
        for (uint32_t i = 0; i < flux->count; i++)
            flux->intervals[i] += (i + i / 5001) % 2 ? shift_ns : 0 - shift_ns;
        flx_disk_unref(expect_all(*state, flux));
    }
}

static void repeating_bytes_give_no_false_lock(void **state)
{
    Bench *bench = *state;
    static const uint8_t fills[SECTORS] = {0x6b, 0x6d, 0xaa, 0xf6, 0x6c, 0x55, 0xdb, 0x6a, 0x92};
    for (size_t i = 0; i < SECTORS; i++)
        memset(bench->data[i], fills[i], SIZE);
    for (int32_t shift_ns = -300; shift_ns <= 300; shift_ns += 600) {
        FlxFlux *flux = encode(bench);
        flx_wear_peak_shift(flux, shift_ns);
        flx_disk_unref(expect_all(bench, flux));
    }
}

static void speed_may_change_abruptly_within_a_sector(void **state)
{
    FlxFlux *flux = encode(*state);
    for (uint32_t first = 2000; first + 2000 < flux->count; first += 3700)
        flx_timebase_stick(flux, first, 300, 0.2);
    flx_disk_unref(expect_all(*state, flux));
}

static void a_flawless_sector_across_the_index_is_good(void **state)
{
    for (uint32_t cut = 1500; cut < 30000; cut += 4100) {
        FlxFlux *flux = encode(*state);
        g_autofree uint32_t *start = g_memdup2(flux->intervals, cut * sizeof *start);
        memmove(flux->intervals, flux->intervals + cut, (flux->count - cut) * sizeof *start);
        memcpy(flux->intervals + flux->count - cut, start, cut * sizeof *start);
        g_autoptr(FlxDisk) disk = expect_all(*state, flux);
        assert_int_equal(disk->record_counts[FLX_STATUS_GOOD], SECTORS);
    }
}

static void a_number_may_come_twice(void **state)
{
    Bench *bench = *state;
    ibm_track_sector(bench->track, 7)->id[IBM_SECTOR] = 3;
    g_autoptr(FlxFlux) turn = encode(bench);
    g_autoptr(FlxDisk) disk = expect_all(bench, flx_wear_revolutions(turn, 3));
    assert_non_null(find_finding(disk, "duplicate-sector"));
}

static void an_id_may_lie_about_the_size(void **state)
{
    Bench *bench = *state;
    ibm_track_sector(bench->track, 2)->id[IBM_SIZE_CODE] = 0;
    ibm_track_sector(bench->track, 5)->id[IBM_SIZE_CODE] = 4;
    g_autoptr(FlxDisk) disk = expect_all(bench, encode(bench));
    assert_non_null(find_finding(disk, "wrong-size"));
}

static void all_four_data_marks_are_read(void **state)
{
    Bench *bench = *state;
    for (guint i = 0; i < SECTORS; i++)
        ibm_track_sector(bench->track, i)->mark = (uint8_t)(IBM_DELETED_MARK + i % 4);
    flx_disk_unref(expect_all(bench, encode(bench)));
}

static void a_track_may_hold_both_codes(void **state)
{
    Bench *bench = *state;
    g_array_set_size(bench->track->sectors, 6);
    for (guint i = 4; i < 6; i++)
        ibm_track_sector(bench->track, i)->code = FLX_CODE_FM;
    flx_disk_unref(expect_all(bench, encode(bench)));
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(alternate_transitions_may_be_early_and_late),
        TEST(repeating_bytes_give_no_false_lock),
        TEST(speed_may_change_abruptly_within_a_sector),
        TEST(a_flawless_sector_across_the_index_is_good),
        TEST(a_number_may_come_twice),
        TEST(an_id_may_lie_about_the_size),
        TEST(all_four_data_marks_are_read),
        TEST(a_track_may_hold_both_codes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
