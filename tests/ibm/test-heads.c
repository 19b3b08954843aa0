/* Where the head was, against what the IDs and the container say. */
#include "containers/scp.h"
#include "ibm/fixture.h"
#include "signal/writer.h"

static void ids_with_another_cylinder_do_not_move_a_track(void **state G_GNUC_UNUSED)
{
    static const uint8_t named[] = {0, 3, 20, 100, 255};
    for (size_t i = 0; i < G_N_ELEMENTS(named); i++) {
        g_autoptr(GPtrArray) tracks = regular_tracks(4, 1, nine_sectors);
        set_id_field(tracks->pdata[2], IBM_CYLINDER, named[i]);
        g_autoptr(FlxDisk) disk = open_tracks(tracks, &double_density);
        assert_int_equal(disk->tracks->len, 4);
        assert_holds_tracks(disk, tracks);
        assert_int_equal(find_finding(disk, "odd-ids")->place.track, 2);
        assert_false(flx_disk_has_damage(disk));
    }
}

static void all_ids_may_name_other_cylinders(void **state G_GNUC_UNUSED)
{
    static const int32_t rules[][2] = {{0, 0}, {2, 0}, {1, 6}, {-1, 39}};
    for (size_t i = 0; i < G_N_ELEMENTS(rules); i++) {
        g_autoptr(GPtrArray) tracks = regular_tracks(6, 1, nine_sectors);
        for (int32_t t = 0; t < 6; t++)
            set_id_field(tracks->pdata[t], IBM_CYLINDER, (uint8_t)(rules[i][0] * t + rules[i][1]));
        g_autoptr(FlxDisk) disk = open_tracks(tracks, &double_density);
        assert_holds_tracks(disk, tracks);
        assert_images_as(disk, tracks);
    }
}

static void a_missed_step_is_no_new_track(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = regular_tracks(5, 1, nine_sectors);
    g_autoptr(GArray) fluxes = encode_tracks(tracks, &double_density);
    flx_flux_free((FlxFlux *)flux_at(fluxes, 3)->flux);
    flux_at(fluxes, 3)->flux = ibm_encode_flux(tracks->pdata[2], &double_density);
    g_autoptr(FlxDisk) disk = open_fluxes(fluxes, NULL);
    assert_int_equal(record_at(disk, 3, 0, 1)->status, FLX_STATUS_MISSING);
    assert_int_equal(flx_disk_find_track(disk, 2, 0)->passes->len, 2);
}

static void an_older_format_between_the_tracks_is_left_out(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) newer = regular_tracks(4, 1, nine_sectors);
    g_autoptr(GPtrArray) older = regular_tracks(8, 1, (Run){1, 5, 1024, FLX_CODE_MFM});
    g_autoptr(GArray) fluxes = encode_tracks(older, &double_density);
    for (guint i = 0; i < newer->len; i++) {
        flx_flux_free((FlxFlux *)flux_at(fluxes, 2 * i)->flux);
        flux_at(fluxes, 2 * i)->flux = ibm_encode_flux(newer->pdata[i], &double_density);
    }
    g_autoptr(FlxDisk) found = open_fluxes(fluxes, NULL);
    assert_contains(find_finding(found, "older-format")->message, "--step 2");
    assert_images_as(found, newer);

    g_autoptr(FlxDisk) stepped = open_fluxes(fluxes, &(FlxOptions){.step = 2});
    assert_null(find_finding(stepped, "older-format"));
    assert_images_as(stepped, newer);
    assert_int_equal(flx_disk_find_track(stepped, 3, 0)->cylinder, 6);

    g_autoptr(FlxDisk) every = open_fluxes(fluxes, &(FlxOptions){.step = 1});
    assert_int_equal(record_at(every, 7, 0, 5)->size, 1024);
}

static void a_flipped_side_is_read_backwards(void **state G_GNUC_UNUSED)
{
    for (int32_t sides = 1; sides <= 2; sides++) {
        g_autoptr(GPtrArray) tracks = regular_tracks(2, sides, nine_sectors);
        g_autoptr(GArray) fluxes = encode_tracks(tracks, &double_density);
        for (guint i = 0; i < fluxes->len; i++) {
            if (flux_at(fluxes, i)->side == sides - 1)
                flx_flux_reverse((FlxFlux *)flux_at(fluxes, i)->flux);
        }
        g_autoptr(FlxDisk) disk = open_fluxes(fluxes, NULL);
        assert_holds_tracks(disk, tracks);
        assert_non_null(find_finding(disk, "reversed-flux"));
    }
}

static void a_stuck_head_reads_one_side_twice(void **state G_GNUC_UNUSED)
{
    for (uint8_t head = 0; head < 2; head++) {
        g_autoptr(GPtrArray) tracks = regular_tracks(2, 2, nine_sectors);
        for (guint i = 0; i < 2 * 9; i++) {
            IbmSector *back = sector_at(tracks, i / 9 * 2 + 1, i % 9);
            back->data = sector_at(tracks, i / 9 * 2, i % 9)->data;
            back->id[IBM_HEAD] = head;
        }
        g_autoptr(FlxDisk) disk = open_tracks(tracks, &double_density);
        assert_int_equal(find_finding(disk, "same-sides")->severity, FLX_SEVERITY_WARNING);
        assert_int_equal(disk->n_sides, 1 + head);
    }
}

static FlxDisk *open_as_one_sided(const GArray *fluxes)
{
    GByteArray *scp = g_bytes_unref_to_array(flx_scp_write(flux_at(fluxes, 0), fluxes->len));
    scp->data[SCP_HEADS] = 1;
    return open_taking("disk.scp", g_byte_array_free_to_bytes(scp));
}

static void an_scps_tracks_outweigh_its_header(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) two_sided = regular_tracks(3, 2, nine_sectors);
    g_autoptr(GArray) in_turn = encode_tracks(two_sided, &double_density);
    g_autoptr(FlxDisk) denied = open_as_one_sided(in_turn);
    assert_holds_tracks(denied, two_sided);
    assert_non_null(find_finding(denied, "container-header"));

    g_autoptr(GPtrArray) one_sided = regular_tracks(6, 1, nine_sectors);
    g_autoptr(GArray) packed = encode_tracks(one_sided, &double_density);
    for (int32_t i = 0; i < 6; i++) {
        flux_at(packed, (guint)i)->cylinder = i / 2;
        flux_at(packed, (guint)i)->side = i % 2;
    }
    g_autoptr(FlxDisk) old = open_as_one_sided(packed);
    assert_holds_tracks(old, one_sided);
}

static void rx02_is_named(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = regular_tracks(2, 1, (Run){1, 26, 128, FLX_CODE_FM});
    for (guint i = 0; i < 2 * 26; i++) {
        sector_at(tracks, i / 26, i % 26)->mark = 0xfd;
        sector_at(tracks, i / 26, i % 26)->unsound = true;
    }
    g_autoptr(FlxDisk) disk = open_tracks(tracks, &eight_inch);
    assert_contains(find_finding(disk, "unsupported-variant")->message, "RX02");
    assert_null(find_finding(disk, "id-without-data"));
}

static void other_machines_are_named(void **state G_GNUC_UNUSED)
{
    static const struct {
        const char *name;
        uint64_t header;
        uint64_t filler;
    } machines[] = {
        {"Amiga", 0xaaaa44894489552a, 0xaaaaa92aaaa4aaaa},
        {"Apple II", 0x3fcff3fcffd5aa96, 0x9697d6e7f29b9eab},
        {"Commodore", 0xffffffffff5254a5, 0x5555529d4a555555},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(machines); i++) {
        g_autoptr(FlxWriter) writer = flx_writer_new(FLX_CODE_MFM);
        for (int word = 0; word < 800; word++)
            flx_writer_put_cells(writer, word % 50 ? machines[i].filler : machines[i].header, 64);
        g_autoptr(FlxFlux) flux = flx_writer_to_flux(writer, 3900);
        g_autoptr(FlxDisk) disk =
            open_taking("a.scp", flx_scp_write(&(FlxTrackFlux){0, 0, flux}, 1));
        assert_contains(find_finding(disk, "foreign-flux")->message, machines[i].name);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ids_with_another_cylinder_do_not_move_a_track),
        cmocka_unit_test(all_ids_may_name_other_cylinders),
        cmocka_unit_test(a_missed_step_is_no_new_track),
        cmocka_unit_test(an_older_format_between_the_tracks_is_left_out),
        cmocka_unit_test(a_flipped_side_is_read_backwards),
        cmocka_unit_test(a_stuck_head_reads_one_side_twice),
        cmocka_unit_test(an_scps_tracks_outweigh_its_header),
        cmocka_unit_test(rx02_is_named),
        cmocka_unit_test(other_machines_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
