/* Volumes with a damaged boot sector, FAT or directory. */
#include "fat12/fixture.h"
#include "formats/fat12/fat-entry.h"

#include <fluxlens/export.h>
#include <string.h>

enum { SIZE = 4 * CLUSTER - 100, FAR = 338, FOLDER = 20 };

/* A and B take turns, FAR lies across the FAT's two sectors, and DIR/C is in one piece. */
static Volume *make_volume(void)
{
    Volume *volume = volume_new(ALL_CYLINDERS);
    volume_add_file(volume, ROOT, "A          ", NULL, 2, 2, SIZE);
    volume_add_file(volume, ROOT, "B          ", NULL, 3, 2, SIZE);
    volume_add_file(volume, ROOT, "FAR        ", NULL, FAR, 3, SIZE);
    volume_add_folder(volume, ROOT, "DIR        ", NULL, FOLDER);
    volume_add_file(volume, FOLDER, "C          ", NULL, 30, 1, SIZE);
    return volume;
}

static void assert_all_whole(const FlxDisk *disk)
{
    assert_names(disk->files, "A|B|FAR|DIR/C");
    assert_sample(disk, "A", 2, SIZE, FLX_FILE_UNCHECKED);
    assert_sample(disk, "B", 3, SIZE, FLX_FILE_UNCHECKED);
    assert_sample(disk, "FAR", FAR, SIZE, FLX_FILE_UNCHECKED);
    assert_sample(disk, "DIR/C", 30, SIZE, FLX_FILE_UNCHECKED);
    assert_names(disk->remnants, "");
}

static void wipe(Volume *volume, uint32_t sector, uint8_t value)
{
    memset(volume_sector(volume, sector), value, SECTOR);
}

static void a_bad_sector_names_its_file_and_bytes(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) volume = make_volume();
    g_autoptr(FlxDisk) disk = open_damaged(volume, SECTORS((int32_t)cluster_sector(4) + 1),
                                           SECTORS((int32_t)cluster_sector(31)));
    assert_unsound(disk, "A", "1536-2047");
    assert_unsound(disk, "DIR/C", "1024-1535");
    assert_sample(disk, "B", 3, SIZE, FLX_FILE_UNCHECKED);
    assert_contains(find_finding(disk, "missing-sectors")->message, "DIR/C");
}

static void each_fat_mends_the_other(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) volume = make_volume();
    wipe(volume, FIRST_FAT, 0x55);
    g_autoptr(FlxDisk) disk = open_damaged(volume, SECTORS(FIRST_FAT), SECTORS(SECOND_FAT + 1));
    assert_all_whole(disk);
    assert_non_null(find_finding(disk, "fat-mended"));
}

static void a_fat_that_an_image_has_filled_in_is_mended_too(void **state G_GNUC_UNUSED)
{
    static const uint8_t fills[] = {0, 0xe5, 0xf6, 0xff};
    for (size_t i = 0; i <= G_N_ELEMENTS(fills); i++) {
        g_autoptr(GByteArray) volume = make_volume();
        g_autoptr(GBytes) noise = sample_bytes(9, SECTOR);
        const uint32_t sectors[] = {FIRST_FAT + i % 2, SECOND_FAT + !(i % 2)};
        for (size_t j = 0; j < G_N_ELEMENTS(sectors); j++) {
            if (i < G_N_ELEMENTS(fills))
                wipe(volume, sectors[j], fills[i]);
            else
                memcpy(volume_sector(volume, sectors[j]), g_bytes_get_data(noise, NULL), SECTOR);
        }
        g_autoptr(FlxDisk) disk = open_volume(volume);
        assert_all_whole(disk);
        assert_non_null(find_finding(disk, "fat-mended"));
        assert_non_null(find_finding(disk, "fats-differ"));
    }
}

static void without_a_fat_chains_are_guessed(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) volume = make_volume();
    volume_add_file(volume, ROOT, "SMALL      ", NULL, 50, 1, CLUSTER);
    g_autoptr(FlxDisk) disk = open_damaged(volume, NULL, SECTORS(FIRST_FAT, SECOND_FAT));
    assert_non_null(find_finding(disk, "fat-lost"));
    assert_sample(disk, "SMALL", 50, CLUSTER, FLX_FILE_UNCHECKED);
    assert_sample(disk, "DIR/C", 30, SIZE, FLX_FILE_GUESSED);
    assert_unsound(disk, "A", "1024-3995");
}

static void a_file_follows_the_fat_that_fits_it(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) volume = make_volume();
    volume_link_in(volume, FIRST_FAT, 4, END);
    volume_link_in(volume, SECOND_FAT, 5, END);
    g_autoptr(FlxDisk) disk = open_volume(volume);
    assert_all_whole(disk);
}

static void two_chains_that_both_fit_are_not_trusted(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) volume = make_volume();
    volume_link_in(volume, SECOND_FAT, 31, 40);
    volume_link_in(volume, SECOND_FAT, 40, 33);
    g_autoptr(FlxDisk) disk = open_volume(volume);
    assert_unsound(disk, "DIR/C", "2048-3995");
    assert_non_null(find_finding(disk, "rival-chains"));
}

static void cross_linked_files_are_both_damaged(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) volume = make_volume();
    volume_link(volume, 5, 6);
    g_autoptr(FlxDisk) disk = open_volume(volume);
    assert_contains(find_finding(disk, "cross-link")->message,
                    "“A” and “B” are cross-linked at cluster 6");
    assert_sample(disk, "A", 2, SIZE, FLX_FILE_DAMAGED);
    assert_unsound(disk, "A", "2048-3995");
    assert_unsound(disk, "B", "2048-3995");
    assert_names(disk->remnants, "CHAIN-7");
}

static void each_fault_of_a_chain_has_its_finding(void **state G_GNUC_UNUSED)
{
    static const struct {
        uint32_t cluster;
        uint32_t next;
        const char *code;
        const char *unsound;
    } faults[] = {
        {31, END, "chain-too-short", "2048-3995"},
        {31, 30, "chain-loop", "2048-3995"},
        {31, 0, "bad-link", "1024-3995"},
        {31, 0xf00, "bad-link", "1024-3995"},
        {33, 34, "chain-too-long", ""},
        {33, 8, "cross-link", ""},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autoptr(GByteArray) volume = make_volume();
        volume_link(volume, faults[i].cluster, faults[i].next);
        g_autoptr(FlxDisk) disk = open_volume(volume);
        assert_non_null(find_finding(disk, faults[i].code));
        assert_unsound(disk, "DIR/C", faults[i].unsound);
    }
}

static void a_folder_within_itself_is_read_once(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) volume = make_volume();
    volume_add_entry(volume, FOLDER, "AGAIN      ", NULL, FOLDER, 0)[FAT_ATTRIBUTES] = FAT_FOLDER;
    g_autoptr(FlxDisk) disk = open_volume(volume);
    assert_all_whole(disk);
    assert_non_null(find_finding(disk, "cross-link"));
}

static void files_outlive_the_root_directory(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) volume = make_volume();
    g_autoptr(FlxDisk) absent = open_damaged(volume, NULL, SECTORS(ROOT_START));
    assert_non_null(find_finding(absent, "directory-damaged"));
    wipe(volume, ROOT_START, 0);
    g_autoptr(FlxDisk) zeroed = open_volume(volume);

    const FlxDisk *const disks[] = {absent, zeroed};
    for (size_t i = 0; i < G_N_ELEMENTS(disks); i++) {
        assert_names(disks[i]->files, "FOLDER-20/C|CHAIN-2|CHAIN-3|CHAIN-338");
        assert_sample(disks[i], "FOLDER-20/C", 30, SIZE, FLX_FILE_UNCHECKED);
        g_autoptr(GBytes) expected = sample_bytes(3, SIZE);
        const FlxFile *chain = file_named(disks[i], "CHAIN-3");
        assert_true(chain->inferred);
        assert_memory_equal(g_bytes_get_data(chain->data, NULL), g_bytes_get_data(expected, NULL),
                            SIZE);
        assert_true(flx_disk_has_damage(disks[i]));
    }
}

static void entries_after_a_wiped_sector_are_kept(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) volume = make_volume();
    memcpy(volume_sector(volume, ROOT_START + 1), volume_sector(volume, ROOT_START), SECTOR);
    wipe(volume, ROOT_START, 0);
    g_autoptr(FlxDisk) disk = open_volume(volume);
    assert_all_whole(disk);
    assert_non_null(find_finding(disk, "entry-past-end"));
}

static void an_entry_in_a_bad_sector_is_not_trusted(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) volume = make_volume();
    g_autoptr(FlxDisk) disk = open_damaged(volume, SECTORS(ROOT_START), NULL);
    assert_sample(disk, "A", 2, SIZE, FLX_FILE_DAMAGED);
    assert_unsound(disk, "A", "0-3995");
}

static void a_lost_boot_sector_is_done_without(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) volume = make_volume();
    volume->data[13] = 4; /* sectors in a cluster */
    g_autoptr(FlxDisk) bad = open_damaged(volume, SECTORS(0), NULL);
    assert_all_whole(bad);
    assert_int_equal(find_finding(bad, "layout-inferred")->severity, FLX_SEVERITY_WARNING);
    wipe(volume, 0, 0);
    g_autoptr(FlxDisk) zeroed = open_volume(volume);
    assert_all_whole(zeroed);

    g_autoptr(GByteArray) sparse = volume_new(ALL_CYLINDERS);
    volume_add_file(sparse, ROOT, "A          ", NULL, 9, 1, SIZE);
    g_autoptr(FlxDisk) unconfirmed = open_damaged(sparse, NULL, SECTORS(0, DATA_START));
    assert_sample(unconfirmed, "A", 9, SIZE, FLX_FILE_GUESSED);
}

static void assert_right_where_sound(const FlxDisk *disk, const char *name, uint32_t seed)
{
    const FlxFile *file = flx_disk_find_file(disk, name);
    g_autoptr(GBytes) expected = sample_bytes(seed, SIZE);
    g_autoptr(GArray) unsound = file ? flx_file_unsound_ranges(file) : NULL;
    if (!file)
        return;
    const size_t size = g_bytes_get_size(file->data);
    const size_t sound = unsound->len ? g_array_index(unsound, FlxRange, 0).offset : size;
    assert_true(sound <= SIZE && (size == SIZE || file->status >= FLX_FILE_GUESSED));
    assert_memory_equal(g_bytes_get_data(file->data, NULL), g_bytes_get_data(expected, NULL),
                        sound);
}

static void no_bad_sector_makes_a_wrong_byte_sound(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(12);
    for (int trial = 0; trial < 60; trial++) {
        g_autoptr(GByteArray) volume = make_volume();
        int32_t bad[] = {0, 0, 0, FLX_NONE};
        for (size_t i = 0; bad[i] != FLX_NONE; i++) {
            bad[i] = g_rand_int_range(random, 0, ROOT_START + 1);
            for (int flips = 0; flips < 4; flips++)
                volume_sector(volume, (uint32_t)bad[i])[g_rand_int_range(random, 0, 64)] ^=
                    (uint8_t)(1 << g_rand_int_range(random, 0, 8));
        }
        g_autoptr(FlxDisk) disk = open_damaged(volume, bad, NULL);
        assert_right_where_sound(disk, "A", 2);
        assert_right_where_sound(disk, "B", 3);
        assert_right_where_sound(disk, "FAR", FAR);
        assert_right_where_sound(disk, "DIR/C", 30);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bad_sector_names_its_file_and_bytes),
        cmocka_unit_test(each_fat_mends_the_other),
        cmocka_unit_test(a_fat_that_an_image_has_filled_in_is_mended_too),
        cmocka_unit_test(without_a_fat_chains_are_guessed),
        cmocka_unit_test(a_file_follows_the_fat_that_fits_it),
        cmocka_unit_test(two_chains_that_both_fit_are_not_trusted),
        cmocka_unit_test(cross_linked_files_are_both_damaged),
        cmocka_unit_test(each_fault_of_a_chain_has_its_finding),
        cmocka_unit_test(a_folder_within_itself_is_read_once),
        cmocka_unit_test(files_outlive_the_root_directory),
        cmocka_unit_test(entries_after_a_wiped_sector_are_kept),
        cmocka_unit_test(an_entry_in_a_bad_sector_is_not_trusted),
        cmocka_unit_test(a_lost_boot_sector_is_done_without),
        cmocka_unit_test(no_bad_sector_makes_a_wrong_byte_sound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
