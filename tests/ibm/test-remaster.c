/* What is written again keeps its IDs, its rate and its speed, or the account warns. */
#include "containers/hfe.h"
#include "containers/scp.h"
#include "ibm/fixture.h"
#include "model/bytes.h"

#include <math.h>
#include <string.h>

static const char *const forms[] = {"scp", "hfe", "d88", "imd"};

static void assert_density(const FlxDisk *disk, int32_t number, double cell_ns, double rpm)
{
    const FlxTrack *track = flx_disk_find_track(disk, number, 0);
    assert_true(fabs(track->cell_ns / cell_ns - 1) < 0.01);
    assert_true(fabs(track->rpm / rpm - 1) < 0.01);
}

static void the_rate_and_the_speed_are_kept(void **state G_GNUC_UNUSED)
{
    static const struct {
        int32_t sectors;
        IbmDensity density;
        double rpm;
    } disks[] = {
        {11, {2000, 6250}, 300},  {9, {1e6 / 600, 6250}, 360}, {9, {1000, 12500}, 300},
        {15, {1000, 10416}, 360}, {12, {1800, 6944}, 300},
    };
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(disks); i++) {
        g_autoptr(GPtrArray) tracks =
            regular_tracks(1, 1, (Run){1, disks[i / 2].sectors, 512, FLX_CODE_MFM});
        g_autoptr(FlxDisk) disk = open_tracks(tracks, &disks[i / 2].density);
        g_autoptr(GString) account = g_string_new(NULL);
        g_autoptr(FlxDisk) again = reopen_as(disk, forms[i % 2], FLX_CONVERT_DEFAULT, account);
        assert_holds_tracks(again, tracks);
        assert_density(again, 0, disks[i / 2].density.cell_ns, disks[i / 2].rpm);
        assert_string_equal(account->str, "");
    }
}

static void an_image_carries_its_rate_through(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = regular_tracks(1, 1, (Run){1, 11, 512, FLX_CODE_MFM});
    for (size_t i = 2; i < G_N_ELEMENTS(forms); i++) {
        for (int is_dense = 0; is_dense < 2; is_dense++) {
            g_autoptr(FlxDisk) disk = open_tracks(tracks, is_dense ? &eight_inch : &double_density);
            g_autoptr(FlxDisk) image = reopen_as(disk, forms[i], FLX_CONVERT_DEFAULT, NULL);
            g_autoptr(FlxDisk) again = reopen_as(image, "scp", FLX_CONVERT_DEFAULT, NULL);
            assert_density(again, 0, is_dense ? 1000 : 2000, is_dense ? 360 : 300);
        }
    }
}

static void zones_keep_their_rates_or_the_account_warns(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = regular_tracks(1, 1, nine_sectors);
    add_track(tracks, 1, 0, (Run){1, 12, 512, FLX_CODE_MFM})->density = (IbmDensity){1600, 7812};
    g_autoptr(FlxDisk) disk = open_tracks(tracks, &double_density);
    g_autoptr(GString) account = g_string_new(NULL);
    g_autoptr(FlxDisk) scp = reopen_as(disk, "scp", FLX_CONVERT_DEFAULT, account);
    assert_density(scp, 0, 2000, 300);
    assert_density(scp, 1, 1600, 300);
    assert_null(strstr(account->str, FLX_ACCOUNT_WARNING));

    g_autoptr(FlxDisk) hfe = reopen_as(disk, "hfe", FLX_CONVERT_DEFAULT, account);
    assert_holds_tracks(hfe, tracks);
    assert_contains(account->str, "changes from 250 kbit/s at 300 rpm");
}

static void a_capture_at_the_wrong_clock_is_set_right_with_a_warning(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = regular_tracks(1, 1, nine_sectors);
    g_autoptr(FlxDisk) disk = open_tracks(tracks, &(IbmDensity){1000, 6250});
    g_autoptr(GString) account = g_string_new(NULL);
    g_autoptr(FlxDisk) again = reopen_as(disk, "scp", FLX_CONVERT_DEFAULT, account);
    assert_density(again, 0, 2000, 300);
    assert_contains(account->str, FLX_ACCOUNT_WARNING "The density of 1 track changes");
}

static void ids_are_kept_through_every_form(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = regular_tracks(3, 2, nine_sectors);
    set_id_field(tracks->pdata[2], IBM_CYLINDER, 6);
    set_id_field(tracks->pdata[3], IBM_HEAD, 0xf7);
    sector_at(tracks, 4, 2)->deleted = true;
    g_autoptr(FlxDisk) disk = open_taking("a.d88", ibm_encode_d88(tracks, &double_density));
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autoptr(FlxDisk) again = reopen_as(disk, forms[i], FLX_CONVERT_DEFAULT, NULL);
        assert_holds_tracks(again, tracks);
    }
}

static void marks_codes_and_false_sizes_are_kept_in_flux(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = regular_tracks(1, 1, (Run){0, 4, 256, FLX_CODE_FM});
    add_run(tracks->pdata[0], (Run){4, 8, 256, FLX_CODE_MFM});
    set_id_field(add_track(tracks, 1, 0, nine_sectors), IBM_SIZE_CODE, 0);
    sector_at(tracks, 0, 1)->mark = 0xfa;
    g_autoptr(FlxDisk) disk = open_tracks(tracks, &double_density);
    for (size_t i = 0; i < 2; i++) {
        g_autoptr(FlxDisk) again = reopen_as(disk, forms[i], FLX_CONVERT_DEFAULT, NULL);
        assert_holds_tracks(again, tracks);
        assert_int_equal(ibm_reading_mark(record_at(again, 0, 0, 1)->best), 0xfa);
    }
    g_autoptr(GString) account = g_string_new(NULL);
    g_bytes_unref(convert(disk, "imd", account));
    assert_contains(account->str, "F9 and FA");
    assert_contains(account->str, "size code");
}

static void a_sector_image_warns_of_a_duplicate_that_it_lacks(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = regular_tracks(2, 1, nine_sectors);
    add_run(tracks->pdata[1], (Run){5, 1, 512, FLX_CODE_MFM});
    g_autoptr(FlxDisk) disk = open_taking("a.d88", ibm_encode_d88(tracks, &double_density));
    g_autoptr(FlxDisk) again = reopen_as(disk, "imd", FLX_CONVERT_DEFAULT, NULL);
    assert_holds_tracks(again, tracks);

    g_autoptr(GString) account = g_string_new(NULL);
    g_autoptr(GBytes) image = convert(disk, "img", account);
    assert_int_equal(g_bytes_get_size(image), 2 * 9 * 512);
    assert_contains(account->str, FLX_ACCOUNT_WARNING "This form has no place for 1 sound sector");
}

static void scp_says_96_tpi_past_42_cylinders(void **state G_GNUC_UNUSED)
{
    for (int32_t last = 41; last <= 42; last++) {
        g_autoptr(GPtrArray) tracks = ibm_tracks_new();
        add_track(tracks, last, 0, nine_sectors);
        g_autoptr(GBytes) scp = ibm_encode_scp(tracks, &double_density);
        const uint8_t *header = g_bytes_get_data(scp, NULL);
        assert_int_equal((header[SCP_FLAGS] & SCP_FLAG_96_TPI) != 0, last == 42);
    }
}

static void hfe_has_no_silence(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = regular_tracks(3, 1, nine_sectors);
    g_ptr_array_remove_index(tracks, 1);
    g_autoptr(GBytes) hfe = ibm_encode_hfe(tracks, &double_density);
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(hfe, &size);
    const size_t start = (size_t)HFE_BLOCK * flx_le16(bytes + HFE_BLOCK);
    assert_true(size > start + (size_t)3 * 25000);
    assert_null(memchr(bytes + start, 0, size - start));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_rate_and_the_speed_are_kept),
        cmocka_unit_test(an_image_carries_its_rate_through),
        cmocka_unit_test(zones_keep_their_rates_or_the_account_warns),
        cmocka_unit_test(a_capture_at_the_wrong_clock_is_set_right_with_a_warning),
        cmocka_unit_test(ids_are_kept_through_every_form),
        cmocka_unit_test(marks_codes_and_false_sizes_are_kept_in_flux),
        cmocka_unit_test(a_sector_image_warns_of_a_duplicate_that_it_lacks),
        cmocka_unit_test(scp_says_96_tpi_past_42_cylinders),
        cmocka_unit_test(hfe_has_no_silence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
