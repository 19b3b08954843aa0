/* Each track has its own layout, and only what was there counts as lost. */
#include "ibm/fixture.h"

static void assert_whole(const GPtrArray *tracks, const IbmDensity *density)
{
    g_autoptr(FlxDisk) flux = open_tracks(tracks, density);
    g_autoptr(FlxDisk) image = open_taking("disk.imd", ibm_encode_imd(tracks, density, NULL));
    const FlxDisk *const disks[] = {flux, image};
    for (size_t i = 0; i < G_N_ELEMENTS(disks); i++) {
        assert_holds_tracks(disks[i], tracks);
        assert_images_as(disks[i], tracks);
        assert_false(flx_disk_has_damage(disks[i]));
    }
}

static void numbers_may_run_on_or_change(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = ibm_tracks_new();
    for (int32_t i = 0; i < 8; i++)
        add_track(tracks, i / 2, i % 2, (Run){i % 2 * 10 + i / 6 * 40, 10, 512, FLX_CODE_MFM});
    assert_whole(tracks, &double_density);
}

static void sizes_may_mix(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = ibm_tracks_new();
    for (int32_t i = 0; i < 3; i++)
        add_run(add_track(tracks, i, 0, (Run){0, 5, 1024, FLX_CODE_MFM}),
                (Run){5, 1, 512, FLX_CODE_MFM});
    assert_whole(tracks, &double_density);
}

static void zones_may_differ_in_length(void **state G_GNUC_UNUSED)
{
    for (int32_t change = -1; change <= 1; change += 2) {
        g_autoptr(GPtrArray) tracks = ibm_tracks_new();
        for (int32_t i = 0; i < 7; i++)
            add_track(tracks, i, 0, (Run){1, 9 + (i > 3) * change, 512, FLX_CODE_MFM});
        assert_whole(tracks, &double_density);

        g_autoptr(FlxDisk) disk = open_tracks(tracks, &double_density);
        g_autoptr(GString) account = g_string_new(NULL);
        g_bytes_unref(convert(disk, "img", account));
        assert_contains(account->str, FLX_ACCOUNT_WARNING "Track 4 is not as long");
    }
}

static void one_extra_sector_is_no_loss_to_other_tracks(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = regular_tracks(4, 1, (Run){1, 8, 512, FLX_CODE_MFM});
    add_run(tracks->pdata[1], (Run){9, 1, 512, FLX_CODE_MFM});
    assert_whole(tracks, &double_density);
}

static void gaps_in_numbering_are_no_loss(void **state G_GNUC_UNUSED)
{
    static const int32_t laters[] = {5, 7, 11, 200};
    for (size_t i = 0; i < G_N_ELEMENTS(laters); i++) {
        g_autoptr(GPtrArray) tracks = regular_tracks(1, 1, (Run){1, 3, 512, FLX_CODE_MFM});
        add_run(tracks->pdata[0], (Run){laters[i], 3, 512, FLX_CODE_MFM});
        assert_whole(tracks, &double_density);
    }
}

static void xdf_is_named_and_whole(void **state G_GNUC_UNUSED)
{
    static const int32_t codes[] = {3, 4, 2, 6};
    g_autoptr(GPtrArray) tracks = regular_tracks(1, 1, (Run){1, 19, 512, FLX_CODE_MFM});
    for (int32_t cylinder = 1; cylinder < 3; cylinder++) {
        IbmTrack *track = ibm_tracks_add(tracks, cylinder, 0, FLX_CODE_MFM);
        for (size_t i = 0; i < G_N_ELEMENTS(codes); i++)
            add_run(track, (Run){128 + codes[i], 1, 128U << codes[i], FLX_CODE_MFM});
    }
    g_autoptr(FlxDisk) disk = open_tracks(tracks, &(IbmDensity){1000, 12500});
    assert_holds_tracks(disk, tracks);
    assert_false(flx_disk_has_damage(disk));
    assert_string_equal(((const FlxProperty *)disk->properties->pdata[1])->value, "IBM XDF");
}

static void assert_lost(const FlxDisk *disk, const GPtrArray *tracks, uint32_t count)
{
    assert_int_equal(disk->record_counts[FLX_STATUS_MISSING], count);
    assert_true(flx_disk_has_damage(disk));
    assert_images_as(disk, tracks);
}

static void any_run_of_sectors_may_be_lost(void **state G_GNUC_UNUSED)
{
    static const guint runs[][3] = {{2, 6, 3}, {0, 8, 1}, {3, 8, 1}, {1, 0, 2}, {2, 3, 4}};
    for (size_t i = 0; i < G_N_ELEMENTS(runs); i++) {
        g_autoptr(GPtrArray) tracks = regular_tracks(4, 1, nine_sectors);
        for (guint j = 0; j < runs[i][2]; j++)
            sector_at(tracks, runs[i][0], runs[i][1] + j)->absent = true;
        g_autoptr(FlxDisk) disk = open_tracks(tracks, &double_density);
        g_autoptr(FlxDisk) d88 = open_taking("a.d88", ibm_encode_d88(tracks, &double_density));
        const FlxDisk *const disks[] = {disk, d88};
        for (size_t j = 0; j < G_N_ELEMENTS(disks); j++) {
            assert_lost(disks[j], tracks, runs[i][2]);
            assert_int_equal(find_finding(disks[j], "missing-record")->place.record,
                             runs[i][1] + 1);
            g_autoptr(GPtrArray) order =
                flx_track_physical_order(disks[j]->tracks->pdata[runs[i][0]]);
            for (guint k = 0; k < order->len; k++)
                assert_int_equal(((const FlxRecord *)order->pdata[k])->number, k + 1);
        }
    }
}

static void interleave(IbmTrack *track, guint step, guint skew)
{
    const guint count = track->sectors->len;
    g_autoptr(GArray) plain = g_array_copy(track->sectors);
    g_autofree bool *taken = g_new0(bool, count);
    for (guint i = 0, slot = skew % count; i < count; i++, slot = (slot + step) % count) {
        while (taken[slot])
            slot = (slot + 1) % count;
        taken[slot] = true;
        *ibm_track_sector(track, slot) = g_array_index(plain, IbmSector, i);
    }
}

static void losses_are_found_at_any_interleave_and_skew(void **state G_GNUC_UNUSED)
{
    static const Run runs[] = {{1, 9, 512, FLX_CODE_MFM},  {1, 8, 512, FLX_CODE_MFM},
                               {0, 16, 256, FLX_CODE_MFM}, {0xc1, 9, 512, FLX_CODE_MFM},
                               {1, 5, 1024, FLX_CODE_MFM}, {0, 10, 256, FLX_CODE_FM}};
    g_autoptr(GRand) rand = g_rand_new_with_seed(16);
    for (size_t round = 0; round < 60; round++) {
        const Run run = runs[round % G_N_ELEMENTS(runs)];
        g_autoptr(GPtrArray) expected = regular_tracks(3, 1, run);
        g_autoptr(GPtrArray) tracks = regular_tracks(3, 1, run);
        const guint victim = (guint)g_rand_int_range(rand, 0, 3);
        uint32_t lost = 0;
        for (guint i = 0; i < (guint)run.count; i++) {
            const bool is_lost = g_rand_int_range(rand, 0, 5) == 0 && lost < 2;
            sector_at(expected, victim, i)->absent = sector_at(tracks, victim, i)->absent = is_lost;
            lost += is_lost;
        }
        const guint step = (guint)g_rand_int_range(rand, 1, 5);
        const guint skew = (guint)g_rand_int_range(rand, 0, 4);
        for (guint i = 0; i < tracks->len; i++)
            interleave(tracks->pdata[i], step, i * skew);

        g_autoptr(FlxDisk) disk = open_tracks(tracks, &double_density);
        assert_int_equal(disk->record_counts[FLX_STATUS_MISSING], lost);
        assert_int_equal(flx_disk_has_damage(disk), lost > 0);
        assert_images_as(disk, expected);
    }
}

static void a_scratch_may_take_the_last_sector_of_every_track(void **state G_GNUC_UNUSED)
{
    for (guint spared = 0; spared < 2; spared++) {
        g_autoptr(GPtrArray) tracks = regular_tracks(4, 1, nine_sectors);
        g_autoptr(GArray) fluxes = encode_tracks(tracks, &double_density);
        for (guint i = spared; i < tracks->len; i++) {
            scratch_flux(flux_at(fluxes, i), 0.855, 0.97);
            sector_at(tracks, i, 8)->absent = true;
        }
        g_autoptr(FlxDisk) disk = open_fluxes(fluxes, NULL);
        assert_lost(disk, tracks, 4 - spared);
    }
}

static void a_first_track_of_its_own_kind_may_lose_its_last(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = regular_tracks(1, 1, (Run){1, 26, 128, FLX_CODE_FM});
    for (int32_t i = 1; i < 3; i++)
        add_track(tracks, i, 0, (Run){1, 8, 1024, FLX_CODE_MFM});
    assert_whole(tracks, &eight_inch);
    sector_at(tracks, 0, 25)->absent = true;
    g_autoptr(FlxDisk) disk = open_tracks(tracks, &eight_inch);
    assert_lost(disk, tracks, 1);
}

static void a_wiped_or_skipped_track_is_damage(void **state G_GNUC_UNUSED)
{
    for (int is_skipped = 0; is_skipped < 2; is_skipped++) {
        g_autoptr(GPtrArray) tracks = regular_tracks(4, 1, nine_sectors);
        for (guint i = 0; i < 9; i++)
            sector_at(tracks, 2, i)->absent = true;
        g_autoptr(GArray) fluxes = encode_tracks(tracks, &double_density);
        if (is_skipped)
            g_array_remove_index(fluxes, 2);
        g_autoptr(FlxDisk) disk = open_fluxes(fluxes, NULL);
        assert_lost(disk, tracks, 9);
        assert_int_equal(
            find_finding(disk, is_skipped ? "uncaptured-track" : "wiped-track")->severity,
            FLX_SEVERITY_ERROR);
    }
}

static void only_a_standard_disks_last_tracks_count_as_wiped(void **state G_GNUC_UNUSED)
{
    for (int32_t written = 39; written <= 40; written++) {
        g_autoptr(GPtrArray) tracks = regular_tracks(written, 1, (Run){1, 2, 128, FLX_CODE_MFM});
        for (int32_t i = written; i < 42; i++)
            ibm_tracks_add(tracks, i, 0, FLX_CODE_MFM);
        g_autoptr(FlxDisk) disk = open_taking("a", ibm_encode_imd(tracks, &double_density, NULL));
        g_autoptr(GBytes) image = convert(disk, "img", NULL);
        assert_int_equal(g_bytes_get_size(image), 40 * 2 * 128);
        assert_int_equal(flx_disk_has_damage(disk), written < 40);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_may_run_on_or_change),
        cmocka_unit_test(sizes_may_mix),
        cmocka_unit_test(zones_may_differ_in_length),
        cmocka_unit_test(one_extra_sector_is_no_loss_to_other_tracks),
        cmocka_unit_test(gaps_in_numbering_are_no_loss),
        cmocka_unit_test(xdf_is_named_and_whole),
        cmocka_unit_test(any_run_of_sectors_may_be_lost),
        cmocka_unit_test(losses_are_found_at_any_interleave_and_skew),
        cmocka_unit_test(a_scratch_may_take_the_last_sector_of_every_track),
        cmocka_unit_test(a_first_track_of_its_own_kind_may_lose_its_last),
        cmocka_unit_test(a_wiped_or_skipped_track_is_damage),
        cmocka_unit_test(only_a_standard_disks_last_tracks_count_as_wiped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
