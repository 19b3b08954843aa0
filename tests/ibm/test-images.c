/* ImageDisk, DSK and plain sector images, by our own encoders and against libdsk's dsktrans. */
#include "formats/ibm/imd.h"
#include "ibm/fixture.h"
#include "ibm/samples.h"
#include "model/bytes.h"

static GPtrArray *flawed_tracks(void)
{
    GPtrArray *tracks = regular_tracks(2, 2, nine_sectors);
    sector_at(tracks, 0, 1)->unsound = true;
    sector_at(tracks, 1, 2)->absent = true;
    sector_at(tracks, 2, 3)->deleted = true;
    return tracks;
}

static void assert_flaws(const FlxDisk *disk)
{
    assert_int_equal(record_at(disk, 0, 0, 2)->status, FLX_STATUS_BAD);
    assert_int_equal(record_at(disk, 0, 1, 3)->status, FLX_STATUS_MISSING);
    assert_true(has_span(disk, record_at(disk, 1, 0, 4), "Deleted-data mark F8"));
    assert_int_equal(disk->record_counts[FLX_STATUS_UNCHECKED], 4 * 9 - 2);
    assert_true(flx_disk_has_damage(disk));
    assert_usable(disk);
}

static void imd_keeps_bad_sector_marks_and_its_comment(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = flawed_tracks();
    sector_at(tracks, 3, 0)->data = NULL;
    g_autoptr(FlxDisk) disk =
        open_taking("a", ibm_encode_imd(tracks, &double_density, "Box 7\r\nL\x94ner"));
    g_autoptr(FlxDisk) again = reopen_as(disk, "imd", FLX_CONVERT_DEFAULT, NULL);
    assert_flaws(again);
    assert_images_as(again, tracks);
    assert_string_equal(((const FlxProperty *)again->properties->pdata[1])->value, "Box 7 Löner");
}

static void imd_holds_both_codes_on_a_track(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = regular_tracks(1, 1, (Run){1, 4, 256, FLX_CODE_FM});
    add_run(tracks->pdata[0], (Run){5, 8, 256, FLX_CODE_MFM});
    g_autoptr(FlxDisk) disk = open_taking("a", ibm_encode_imd(tracks, &double_density, NULL));
    assert_holds_tracks(disk, tracks);
}

static void edsk_keeps_each_read_of_a_weak_sector(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = flawed_tracks();
    g_autoptr(FlxDisk) disk = open_taking("a", sample_edsk(tracks, 2));
    assert_flaws(disk);
    assert_images_as(disk, tracks);
    const FlxRecord *weak = record_at(disk, 0, 0, 2);
    g_autoptr(GArray) doubtful = flx_record_doubtful_ranges(weak);
    assert_int_equal(weak->readings->len, 2);
    assert_int_equal(g_array_index(doubtful, FlxRange, 0).length, 1);
}

static void a_cache_of_ibm_sectors_is_read(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = regular_tracks(2, 2, nine_sectors);
    g_autoptr(FlxDisk) disk = open_taking("a.cache", sample_cache(tracks));
    assert_images_as(disk, tracks);
}

static void a_plain_image_takes_its_boot_sectors_geometry(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) tall = open_taking("a", sample_dos_image(80, 1, 9));
    assert_int_equal(tall->n_sides, 1);
    assert_int_equal(tall->tracks->len, 80);

    const size_t size = (size_t)77 * 26 * 128;
    g_autoptr(FlxDisk) sized = open_taking("a.img", g_bytes_new_take(g_malloc0(size), size));
    assert_int_equal(record_at(sized, 76, 0, 26)->size, 128);
    assert_int_equal(sized->code, FLX_CODE_FM);
    assert_non_null(find_finding(sized, "assumed-geometry"));
    assert_refused("a.wav", g_bytes_new_take(g_malloc0(size), size), FLX_ERROR_FOREIGN, "a.wav");
}

static void a_cut_image_gives_what_it_holds(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) tracks = regular_tracks(2, 2, nine_sectors);
    GBytes *const images[] = {ibm_encode_imd(tracks, &double_density, NULL), sample_edsk(tracks, 2),
                              sample_dos_image(2, 2, 9)};
    for (size_t i = 0; i < G_N_ELEMENTS(images); i++) {
        g_autoptr(GBytes) whole = images[i];
        g_autoptr(FlxDisk) disk =
            open_taking("a", g_bytes_new_from_bytes(whole, 0, g_bytes_get_size(whole) - 700));
        assert_int_equal(disk->record_counts[FLX_STATUS_UNCHECKED], 4 * 9 - 2);
        assert_int_equal(disk->record_counts[FLX_STATUS_MISSING], 2);
        assert_non_null(find_finding(disk, "truncated"));
    }
}

static void bad_images_are_refused_by_name(void **state G_GNUC_UNUSED)
{
    assert_refused("a.imd", g_bytes_new_static("IMD 1.18", 8), FLX_ERROR_CORRUPT, "no IMD header");
    assert_refused("a", g_bytes_new_static("IMD \x1a\x77\0\0\1\1", 10), FLX_ERROR_CORRUPT,
                   "no sectors");
    assert_refused("a", g_bytes_new_static("MV - CPCEMU", 11), FLX_ERROR_CORRUPT, "no sectors");

    GByteArray *bomb = g_byte_array_new();
    g_byte_array_append(bomb, (const uint8_t *)"IMD \x1a", 5);
    for (uint8_t cylinder = 0; cylinder < 20; cylinder++) {
        g_byte_array_append(bomb, (const uint8_t[]){3, cylinder, 0, 200, 6}, IMD_TRACK_HEADER_SIZE);
        for (uint8_t number = 0; number < 200; number++)
            flx_bytes_grow(bomb, 1, number);
        flx_bytes_grow(bomb, 400, 1 + IMD_COMPRESSED);
    }
    assert_refused("a", g_byte_array_free_to_bytes(bomb), FLX_ERROR_LIMIT, "16 MiB");
}

/* Takes `bytes`, which must be of 40 × 2 × 9 sectors. */
static GBytes *dsktrans(const char *from, GBytes *bytes, const char *to)
{
    g_autoptr(GBytes) input = bytes;
    g_autoptr(Scratch) scratch = scratch_new();
    scratch_write(scratch, "in", g_bytes_get_data(input, NULL), g_bytes_get_size(input));
    const char *const argv[] = {"dsktrans", "-itype", from, "-otype", to,
                                "-format",  "ibm360", "in", "out",    NULL};
    int status = 0;
    assert_true(
        g_spawn_sync(scratch, (char **)argv, NULL,
                     G_SPAWN_SEARCH_PATH | G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL,
                     NULL, NULL, NULL, NULL, &status, NULL));
    assert_int_equal(status, 0);
    g_autofree char *path = g_build_filename(scratch, "out", NULL);
    g_autoptr(GFile) file = g_file_new_for_path(path);
    return g_file_load_bytes(file, NULL, NULL, NULL);
}

static bool has_libdsk(void)
{
    g_autofree char *program = g_find_program_in_path("dsktrans");
    return program != NULL;
}

static void libdsk_agrees(void **state G_GNUC_UNUSED)
{
    if (!has_libdsk()) {
        print_message("dsktrans, of libdsk-utils, is not installed.\n");
        skip();
    }
    g_autoptr(GPtrArray) tracks = regular_tracks(40, 2, nine_sectors);
    sector_at(tracks, 5, 5)->data = NULL;
    g_autoptr(GBytes) plain = payloads_of(tracks);
    g_autoptr(FlxDisk) ours = open_bytes("a.img", plain);
    g_autoptr(GBytes) read_by_libdsk = dsktrans("imd", convert(ours, "imd", NULL), "raw");
    assert_true(g_bytes_equal(read_by_libdsk, plain));

    static const char *const types[] = {"imd", "edsk", "dsk"};
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        g_autoptr(FlxDisk) theirs = open_taking("a", dsktrans("raw", g_bytes_ref(plain), types[i]));
        assert_images_as(theirs, tracks);
        assert_false(flx_disk_has_damage(theirs));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(imd_keeps_bad_sector_marks_and_its_comment),
        cmocka_unit_test(imd_holds_both_codes_on_a_track),
        cmocka_unit_test(edsk_keeps_each_read_of_a_weak_sector),
        cmocka_unit_test(a_cache_of_ibm_sectors_is_read),
        cmocka_unit_test(a_plain_image_takes_its_boot_sectors_geometry),
        cmocka_unit_test(a_cut_image_gives_what_it_holds),
        cmocka_unit_test(bad_images_are_refused_by_name),
        cmocka_unit_test(libdsk_agrees),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
