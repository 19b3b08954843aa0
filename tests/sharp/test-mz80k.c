#include "formats/mz80k/mz80k-encode.h"
#include "sharp/fixtures.h"

#include <string.h>

/* The first two files take 16 sectors each. */
enum { FIRST_START = MZ80K_FILE_AREA, SECOND_START = FIRST_START + 16 };

static GByteArray *sample_image(uint32_t cylinders)
{
    GByteArray *image = mz80k_image_new(cylinders, 7);
    for (size_t i = 0; i < N_SOURCES; i++)
        assert_non_null(mz80k_image_add_file(image, &sample_sources()[i]));
    return image;
}

static uint8_t *link_of(const GByteArray *image, uint32_t sector)
{
    return mz80k_image_sector(image, sector) + MZ80K_DATA_SIZE;
}

static FlxDisk *open_image(const GByteArray *image)
{
    return open_taking("disk.img", g_bytes_new(image->data, image->len));
}

static IbmSector *sector_in(const GPtrArray *tracks, uint32_t sector)
{
    const IbmTrack *track = tracks->pdata[sector / MZ80K_SECTORS_PER_TRACK];
    return &g_array_index(track->sectors, IbmSector, sector % MZ80K_SECTORS_PER_TRACK);
}

static FlxDisk *open_d88(const GPtrArray *tracks)
{
    return open_taking("disk", ibm_encode_d88(tracks, ibm_choose_density(tracks, 0)));
}

static void every_size_round_trips(void **state G_GNUC_UNUSED)
{
    const uint32_t sizes[] = {35, 40, 80};
    for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++) {
        g_autoptr(GByteArray) image = sample_image(sizes[i]);
        g_autoptr(FlxDisk) raw = open_image(image);
        g_autoptr(FlxDisk) d88 = reopen_as(raw, "d88", FLX_CONVERT_DEFAULT, NULL);
        assert_string_equal(d88->medium->id, "mz80k");
        assert_int_equal(d88->tracks->len, 2 * sizes[i]);
        assert_all_files(raw, FLX_FILE_UNCHECKED);
        assert_all_files(d88, FLX_FILE_UNCHECKED);
        assert_int_equal(d88->findings->len + d88->remnants->len, 0);
    }
}

static void fm_flux_round_trips(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) image = sample_image(35);
    g_autoptr(FlxDisk) raw = open_image(image);
    g_autoptr(FlxDisk) disk = reopen_as(raw, "hfe", FLX_CONVERT_DEFAULT, NULL);
    assert_int_equal(disk->code, FLX_CODE_FM);
    assert_all_files(disk, FLX_FILE_INTACT);
    assert_usable(disk);
    assert_true(has_span(disk, record_at(disk, 0, 0, 15), "Volume 7"));
    assert_true(has_span(disk, record_at(disk, 0, 1, 1), "Name “Second”"));
    assert_true(has_span(disk, record_at(disk, 2, 0, 16), "End of the chain"));
    assert_true(has_span(disk, record_at(disk, 2, 1, 1), "Next: track 2, side 1, sector 2"));
}

static void broken_chains_are_named(void **state G_GNUC_UNUSED)
{
    static const struct {
        uint8_t link[MZ80K_LINK_SIZE];
        const char *code;
    } faults[] = {{{4, 2}, "chain-loop"},
                  {{0, 0}, "chain-too-short"},
                  {{70, 1}, "bad-link"},
                  {{4, 17}, "bad-link"},
                  {{1, 1}, "bad-link"}};
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autoptr(GByteArray) image = sample_image(35);
        memcpy(link_of(image, FIRST_START + 4), faults[i].link, MZ80K_LINK_SIZE);
        g_autoptr(FlxDisk) disk = open_image(image);
        assert_file(disk, &sample_sources()[FIRST], FLX_FILE_DAMAGED);
        assert_file(disk, &sample_sources()[SECOND], FLX_FILE_UNCHECKED);
        assert_int_equal(find_finding(disk, faults[i].code)->place.record, 5);
        assert_non_null(find_finding(disk, "used-but-unowned"));
        assert_int_equal(disk->remnants->len, 1);
    }
}

static void a_shared_sector_spoils_both_files(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) image = sample_image(35);
    mz80k_put_link(link_of(image, SECOND_START + 4), FIRST_START + 5);
    g_autoptr(FlxDisk) disk = open_image(image);
    assert_non_null(find_finding(disk, "cross-link"));
    for (guint i = FIRST; i <= SECOND; i++) {
        assert_int_equal(file_at(disk, i)->status, FLX_FILE_DAMAGED);
        assert_int_equal(assert_sound_bytes_right(file_at(disk, i), &sample_sources()[i]),
                         2000 - 5 * MZ80K_DATA_SIZE);
    }
}

static void the_bitmap_is_checked(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) image = sample_image(40);
    mz80k_image_sector(image, MZ80K_BITMAP)[MZ80K_BITS_AT] = 0xf3;
    g_autoptr(FlxDisk) disk = open_image(image);
    assert_all_files(disk, FLX_FILE_UNCHECKED);
    assert_int_equal(find_finding(disk, "used-but-free")->place.record, 3);
    assert_non_null(find_finding(disk, "bitmap-count"));
}

static void a_chain_may_pass_the_bitmaps_end(void **state G_GNUC_UNUSED)
{
    enum { FAR = MZ80K_FILE_AREA + MZ80K_MAPPED_SECTORS };
    g_autoptr(GByteArray) image = sample_image(80);
    memcpy(mz80k_image_sector(image, FAR), mz80k_image_sector(image, FIRST_START + 1),
           MZ80K_SECTOR_SIZE);
    mz80k_put_link(link_of(image, FIRST_START), FAR);
    g_autoptr(FlxDisk) disk = open_image(image);
    assert_all_files(disk, FLX_FILE_UNCHECKED);
    assert_non_null(find_finding(disk, "beyond-bitmap"));
    assert_null(find_finding(disk, "used-but-free"));
}

static void a_chain_goes_on_past_lost_sectors(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) image = sample_image(35);
    g_autoptr(GPtrArray) tracks = mz80k_image_tracks(image);
    sector_in(tracks, FIRST_START + 3)->absent = true;
    sector_in(tracks, FIRST_START + 8)->unsound = true;
    mz80k_put_link(link_of(image, FIRST_START + 8), SECOND_START + 9);
    g_autoptr(FlxDisk) disk = open_d88(tracks);
    assert_int_equal(assert_sound_bytes_right(file_at(disk, FIRST), &sample_sources()[FIRST]),
                     2 * MZ80K_DATA_SIZE);
    assert_file(disk, &sample_sources()[SECOND], FLX_FILE_UNCHECKED);
    assert_non_null(find_finding(disk, "missing-sectors"));
}

static void a_text_that_lacks_a_sector_is_still_text(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) image = mz80k_image_new(35, 1);
    MzSource source = sample_sources()[NOTES];
    source.type = MZ_TYPE_BRD;
    mz80k_image_add_file(image, &source);
    g_autoptr(GPtrArray) tracks = mz80k_image_tracks(image);
    sector_in(tracks, FIRST_START + 3)->absent = true;
    sector_in(tracks, FIRST_START + 9)->absent = true;
    g_autoptr(FlxDisk) disk = open_d88(tracks);
    assert_int_equal(file_at(disk, 0)->kind, FLX_KIND_TEXT);
}

static void a_deleted_file_is_a_remnant(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) image = sample_image(35);
    mz80k_image_delete(image, mz80k_image_sector(image, MZ80K_DIRECTORY));
    g_autoptr(FlxDisk) disk = open_image(image);
    assert_file(disk, &sample_sources()[FIRST], FLX_FILE_UNCHECKED);
    assert_true(flx_disk_find_file(disk, "FIRST")->remnant);
    assert_int_equal(disk->findings->len, 0);
}

static void lost_entries_are_inferred(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) image = sample_image(35);
    g_autoptr(GPtrArray) tracks = mz80k_image_tracks(image);
    for (uint32_t i = 0; i < MZ80K_FILE_AREA; i++)
        sector_in(tracks, i)->absent = true;
    g_autoptr(FlxDisk) disk = open_d88(tracks);
    assert_int_equal(disk->files->len, N_SOURCES);
    for (guint i = 0; i < N_SOURCES; i++) {
        const MzSource *source = &sample_sources()[i];
        assert_true(file_at(disk, i)->inferred);
        assert_memory_equal(g_bytes_get_data(file_at(disk, i)->data, NULL), source->data,
                            source->size);
    }
    assert_non_null(find_finding(disk, "directory-damaged"));
}

static void a_sector_stored_twice_is_found(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) image = sample_image(35);
    g_autoptr(GPtrArray) tracks = mz80k_image_tracks(image);
    ibm_track_add_sector(tracks->pdata[4], 16, NULL, MZ80K_SECTOR_SIZE);
    g_autoptr(FlxDisk) disk = open_d88(tracks);
    assert_non_null(find_finding(disk, "duplicate-sector"));
    assert_file(disk, &sample_sources()[FIRST], FLX_FILE_GUESSED);
}

static void a_truncated_image_gives_what_it_holds(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) image = sample_image(35);
    g_byte_array_set_size(image, (SECOND_START + 5) * MZ80K_SECTOR_SIZE + 9);
    g_autoptr(FlxDisk) disk = open_image(image);
    assert_file(disk, &sample_sources()[FIRST], FLX_FILE_UNCHECKED);
    assert_file(disk, &sample_sources()[SECOND], FLX_FILE_DAMAGED);
    assert_non_null(find_finding(disk, "truncated"));
}

static void other_disks_are_not_claimed(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) image = mz80k_image_new(35, 1);
    g_autoptr(FlxDisk) empty = open_image(image);
    assert_string_equal(empty->medium->id, "mz80k");

    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    for (guint i = 0; i < image->len; i++)
        image->data[i] = (uint8_t)g_rand_int(rand);
    assert_refused("disk.img", g_bytes_new(image->data, image->len), FLX_ERROR_FOREIGN, "disk.img");
    g_autoptr(GPtrArray) tracks = mz80k_image_tracks(image);
    g_autoptr(FlxDisk) other = open_d88(tracks);
    assert_string_equal(other->medium->id, "ibm");
}

static void an_sp6110_disk_is_named(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) image = mz80k_image_new(35, 1);
    *mz80k_image_sector(image, MZ80K_DIRECTORY) = 0x80;
    g_autoptr(FlxDisk) disk = open_image(image);
    assert_contains(find_finding(disk, "unsupported-directory")->message, "SP-6110");
    assert_int_equal(disk->files->len, 0);
}

static void unsound_sectors_never_give_wrong_bytes(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(2);
    for (int round = 0; round < 100; round++) {
        g_autoptr(GByteArray) image = sample_image(35);
        g_autoptr(GPtrArray) tracks = mz80k_image_tracks(image);
        for (int spot = 0; spot <= round % 8; spot++) {
            const uint32_t sector = (uint32_t)g_rand_int_range(rand, FIRST_START, FIRST_START + 62);
            sector_in(tracks, sector)->unsound = true;
            mz80k_put_link(link_of(image, sector), (uint32_t)g_rand_int_range(rand, 50, 140));
        }
        g_autoptr(FlxDisk) disk = open_d88(tracks);
        for (guint i = 0; i < N_SOURCES; i++)
            assert_sound_bytes_right(file_at(disk, i), &sample_sources()[i]);
    }
}

static void the_demo_shows_what_it_says(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = flx_disk_open_demo("mz80k", NULL, NULL);
    assert_string_equal(disk->medium->id, "mz80k");
    assert_int_equal(flx_disk_find_file(disk, "SINE TABLE")->status, FLX_FILE_INTACT);
    assert_int_equal(flx_disk_find_file(disk, "PRIMES")->status, FLX_FILE_DAMAGED);
    assert_true(flx_disk_find_file(disk, "OLD NOTES")->remnant);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_size_round_trips),
        cmocka_unit_test(fm_flux_round_trips),
        cmocka_unit_test(broken_chains_are_named),
        cmocka_unit_test(a_shared_sector_spoils_both_files),
        cmocka_unit_test(the_bitmap_is_checked),
        cmocka_unit_test(a_chain_may_pass_the_bitmaps_end),
        cmocka_unit_test(a_chain_goes_on_past_lost_sectors),
        cmocka_unit_test(a_text_that_lacks_a_sector_is_still_text),
        cmocka_unit_test(a_deleted_file_is_a_remnant),
        cmocka_unit_test(lost_entries_are_inferred),
        cmocka_unit_test(a_sector_stored_twice_is_found),
        cmocka_unit_test(a_truncated_image_gives_what_it_holds),
        cmocka_unit_test(other_disks_are_not_claimed),
        cmocka_unit_test(an_sp6110_disk_is_named),
        cmocka_unit_test(unsound_sectors_never_give_wrong_bytes),
        cmocka_unit_test(the_demo_shows_what_it_says),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
