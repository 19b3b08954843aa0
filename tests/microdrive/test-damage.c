/* Failing sums, lost maps and directories, and entries that make no sense. */
#include "microdrive/fixture.h"
#include "model/bytes.h"

#include <string.h>

static const uint8_t ZEROS[MDV_DATA_SIZE];

static void swap_sum(uint8_t *part, size_t size)
{
    flx_put_be16(part + size, flx_le16(part + size));
}

static void a_bad_sector_damages_only_its_bytes(G_GNUC_UNUSED void **state)
{
    g_autofree MdvCartridge *cartridge = fixture_new();
    MdvSector *sector = mdv_cartridge_block(cartridge, TABLE, 1);
    sector->data[7] ^= 1;
    g_autoptr(FlxDisk) disk = open_cartridge(cartridge);
    g_autoptr(GArray) unsound = flx_file_unsound_ranges(file_named(disk, "table_dat"));
    assert_int_equal(find_finding(disk, "bad-sum")->place.record, number_of(sector));
    assert_int_equal(unsound->len, 1);
    assert_int_equal(g_array_index(unsound, FlxRange, 0).offset, 512 - 64);
    assert_int_equal(g_array_index(unsound, FlxRange, 0).length, 512);
    assert_string_equal(property(disk->properties, "Data sums"), "59 good, 1 bad");
}

static void bad_sectors_that_nothing_uses_are_no_damage(G_GNUC_UNUSED void **state)
{
    g_autofree MdvCartridge *cartridge = fixture_new();
    mdv_cartridge_retire(cartridge, 5);
    mdv_cartridge_sector(cartridge, 5)->data[0] = 0;
    g_autoptr(FlxDisk) disk = open_cartridge(cartridge);
    assert_false(flx_disk_has_damage(disk));
    assert_string_equal(sector_record(disk, 5)->role, "marked bad");
    assert_string_equal(sector_record(disk, 6)->role, "free");
    assert_string_equal(sector_record(disk, 0)->role, "map");
    assert_int_equal(sector_record(disk, 6)->status, FLX_STATUS_BLANK);
    assert_string_equal(property(disk->properties, "Free sectors"), "49");
}

static void a_tools_error_is_one_finding(G_GNUC_UNUSED void **state)
{
    g_autofree MdvCartridge *cartridge = fixture_new();
    for (uint32_t i = 0; i < cartridge->count; i++)
        cartridge->sectors[i].header[MDV_HEADER_NAME]++;
    g_autoptr(FlxDisk) renamed = open_cartridge(cartridge);
    assert_int_equal(renamed->findings->len, 1);
    assert_contains(find_finding(renamed, "systematic-sums")->message, "60 sectors");
    assert_fixture_files(renamed, FLX_FILE_INTACT);

    for (uint32_t i = 0; i < cartridge->count; i++)
        swap_sum(cartridge->sectors[i].data, MDV_DATA_SIZE);
    g_autoptr(FlxDisk) swapped = open_cartridge(cartridge);
    assert_int_equal(swapped->findings->len, 2);
    assert_fixture_files(swapped, FLX_FILE_RECOVERED);

    for (uint32_t i = 0; i < cartridge->count; i++)
        flx_put_le16(cartridge->sectors[i].data + MDV_DATA_SIZE, 0);
    g_autoptr(FlxDisk) unsummed = open_cartridge(cartridge);
    assert_int_equal(count_findings(unsummed, "bad-sum"), 0);
    assert_int_equal(unsummed->record_counts[FLX_STATUS_BAD], FIXTURE_SECTORS);
    assert_fixture_files(unsummed, FLX_FILE_DAMAGED);

    for (uint32_t i = 0; i < cartridge->count; i++)
        memset(cartridge->sectors[i].block_header, (int)i + 100, sizeof(uint32_t));
    g_autoptr(FlxDisk) junk = open_cartridge(cartridge);
    assert_fixture_files(junk, FLX_FILE_DAMAGED);
}

static void a_damaged_number_is_mended_by_position(G_GNUC_UNUSED void **state)
{
    g_autofree MdvCartridge *cartridge = fixture_new();
    MdvSector *sector = mdv_cartridge_block(cartridge, TABLE, 3);
    const int32_t number = number_of(sector);
    sector->header[MDV_HEADER_NUMBER] = (uint8_t)number_of(mdv_cartridge_block(cartridge, JOB, 0));
    g_autoptr(FlxDisk) disk = open_cartridge(cartridge);
    assert_int_equal(sector_record(disk, number)->best->method, FLX_METHOD_POSITION);
    assert_int_equal(file_named(disk, "job_exe")->status, FLX_FILE_INTACT);
    assert_int_equal(file_named(disk, "table_dat")->status, FLX_FILE_RECOVERED);
    assert_random_file(file_named(disk, "table_dat"), TABLE_SIZE, TABLE);
}

static void duplicate_sectors_that_differ_are_not_trusted(G_GNUC_UNUSED void **state)
{
    g_autofree MdvCartridge *cartridge = fixture_new();
    MdvSector *twin = &cartridge->sectors[cartridge->count++];
    *twin = *mdv_cartridge_block(cartridge, TABLE, 1);
    g_autoptr(FlxDisk) same = open_cartridge(cartridge);
    assert_int_equal(find_finding(same, "duplicate-sector")->severity, FLX_SEVERITY_NOTE);
    assert_fixture_files(same, FLX_FILE_INTACT);

    rewrite(twin, 0, "other", 5);
    g_autoptr(FlxDisk) different = open_cartridge(cartridge);
    assert_int_equal(file_named(different, "table_dat")->status, FLX_FILE_GUESSED);
    assert_random_file(file_named(different, "table_dat"), TABLE_SIZE, TABLE);

    MdvSector *earlier = mdv_cartridge_block(cartridge, TABLE, 1);
    *twin = *earlier;
    *earlier = *mdv_cartridge_sector(cartridge, 6);
    memcpy(earlier->header, twin->header, sizeof earlier->header);
    g_autoptr(FlxDisk) stale_first = open_cartridge(cartridge);
    assert_random_file(file_named(stale_first, "table_dat"), TABLE_SIZE, TABLE);
}

static void files_are_rebuilt_without_map_or_directory(G_GNUC_UNUSED void **state)
{
    enum { NO_MAP = 1, NO_DIRECTORY = 2 };
    for (int loss = NO_MAP; loss <= (NO_MAP | NO_DIRECTORY); loss++) {
        g_autofree MdvCartridge *cartridge = fixture_new();
        MdvSector *directory = mdv_cartridge_block(cartridge, MDV_FILE_DIRECTORY, 0);
        if (loss == NO_DIRECTORY)
            remove_sector(cartridge, directory);
        else if (loss & NO_DIRECTORY)
            rewrite(directory, 0, ZEROS, sizeof ZEROS);
        if (loss & NO_MAP)
            rewrite(&cartridge->sectors[0], 0, ZEROS, sizeof ZEROS);
        g_autoptr(FlxDisk) disk = open_cartridge(cartridge);
        assert_fixture_files(disk, FLX_FILE_RECOVERED);
        assert_int_equal(count_findings(disk, "lost-map"), (loss & NO_MAP) != 0);
        assert_int_equal(count_findings(disk, "lost-directory"), (loss & NO_DIRECTORY) != 0);
        assert_int_equal(file_named(disk, "job_exe")->inferred, (loss & NO_DIRECTORY) != 0);
        assert_int_equal(file_named(disk, "job_exe")->kind, FLX_KIND_PROGRAM);
    }
}

static void stale_block_headers_yield_to_the_map(G_GNUC_UNUSED void **state)
{
    g_autofree MdvCartridge *cartridge = fixture_new();
    mdv_cartridge_delete_file(cartridge, add_random(cartridge, "old", 1500, 10));
    add_random(cartridge, "new", 1400, 11);
    g_autoptr(FlxDisk) disk = open_cartridge(cartridge);
    assert_int_equal(file_named(disk, "new")->status, FLX_FILE_INTACT);
    assert_random_file(file_named(disk, "new"), 1400, 11);
    assert_true(file_named(disk, "old")->remnant);
    assert_random_file(file_named(disk, "old"), 1500, 10);
    assert_false(flx_disk_has_damage(disk));

    remove_sector(cartridge, &cartridge->sectors[0]);
    g_autoptr(FlxDisk) mapless = open_cartridge(cartridge);
    assert_int_equal(file_named(mapless, "new")->status, FLX_FILE_GUESSED);
    assert_random_file(file_named(mapless, "new"), 1400, 11);
    assert_non_null(find_finding(mapless, "doubtful-blocks"));
}

static void a_deleted_file_takes_no_block_of_a_live_one(G_GNUC_UNUSED void **state)
{
    g_autofree MdvCartridge *cartridge = fixture_new();
    mdv_cartridge_delete_file(cartridge, add_random(cartridge, "old", 1500, 10));
    /* A file that was never closed has its blocks, and the length of its header alone. */
    const uint8_t number = add_random(cartridge, "open", 1500, 11);
    rewrite(mdv_cartridge_block(cartridge, number, 0), QDOS_LENGTH, "\0\0\0\x40", 4);
    rewrite(mdv_cartridge_block(cartridge, MDV_FILE_DIRECTORY, 0),
            (size_t)number * QDOS_HEADER_SIZE, "\0\0\0\x40", 4);
    g_autoptr(FlxDisk) disk = open_cartridge(cartridge);
    assert_random_file(file_named(disk, "old"), 1500, 10);
    assert_int_equal(file_named(disk, "old")->status, FLX_FILE_GUESSED);
    assert_string_equal(property(file_named(disk, "fragments-4")->properties, "Blocks"), "1, 2, 3");
}

static void a_sector_that_was_never_written_is_not_a_files(G_GNUC_UNUSED void **state)
{
    g_autofree MdvCartridge *cartridge = fixture_new();
    MdvSector *sector = mdv_cartridge_block(cartridge, TABLE, 4);
    const MdvSector *unwritten = mdv_cartridge_sector(cartridge, 6);
    memcpy(sector->block_header, unwritten->block_header, sizeof sector->block_header);
    memcpy(sector->data, unwritten->data, sizeof sector->data);
    g_autoptr(FlxDisk) disk = open_cartridge(cartridge);
    g_autoptr(GArray) unsound = flx_file_unsound_ranges(file_named(disk, "table_dat"));
    assert_int_equal(file_named(disk, "table_dat")->status, FLX_FILE_GUESSED);
    assert_int_equal(unsound->len, 1);
    assert_int_equal(g_array_index(unsound, FlxRange, 0).offset, 4 * 512 - 64);
    assert_int_equal(find_finding(disk, "doubtful-blocks")->place.record, number_of(sector));
}

static void blocks_without_a_first_are_fragments(G_GNUC_UNUSED void **state)
{
    g_autofree MdvCartridge *cartridge = fixture_new();
    const MdvSector *first = mdv_cartridge_block(cartridge, TABLE, 0);
    mdv_cartridge_delete_file(cartridge, TABLE);
    remove_sector(cartridge, first);
    g_autoptr(FlxDisk) disk = open_cartridge(cartridge);
    assert_string_equal(property(file_named(disk, "fragments-3")->properties, "Blocks"),
                        "1, 2, 3, 4, 5");
}

static void lengths_past_the_end_are_reported(G_GNUC_UNUSED void **state)
{
    g_autofree MdvCartridge *cartridge = fixture_new();
    MdvSector *directory = mdv_cartridge_block(cartridge, MDV_FILE_DIRECTORY, 0);
    rewrite(directory, (size_t)TABLE * QDOS_HEADER_SIZE, "\xff\xff\xff\xff", 4);
    g_autoptr(FlxDisk) absurd = open_cartridge(cartridge);
    assert_non_null(find_finding(absurd, "bad-length"));
    assert_fixture_files(absurd, FLX_FILE_INTACT);

    rewrite(directory, (size_t)TABLE * QDOS_HEADER_SIZE, "\0\0\x20\0", 4);
    g_autoptr(FlxDisk) overlong = open_cartridge(cartridge);
    assert_contains(find_finding(overlong, "lost-blocks")->message, "10 of the 16 blocks");
    assert_int_equal(file_named(overlong, "table_dat")->status, FLX_FILE_DAMAGED);

    rewrite(directory, (size_t)TABLE * QDOS_HEADER_SIZE, ZEROS, QDOS_HEADER_SIZE);
    g_autoptr(FlxDisk) unlisted = open_cartridge(cartridge);
    assert_non_null(find_finding(unlisted, "unlisted-file"));
    assert_random_file(file_named(unlisted, "table_dat"), TABLE_SIZE, TABLE);
}

static void harm(MdvCartridge *cartridge, GRand *random)
{
    const bool at_map = g_rand_int_range(random, 0, 4) == 0;
    MdvSector *sector =
        &cartridge->sectors[at_map ? 0 : g_rand_int_range(random, 0, (gint)cartridge->count)];
    /* Bits are only ever cleared: a rise and a fall could cancel, which no sum can show. */
    const uint8_t mask = (uint8_t)g_rand_int(random);
    switch (g_rand_int_range(random, 0, 5)) {
    case 0:
        remove_sector(cartridge, sector);
        break;
    case 1:
        sector->header[MDV_HEADER_NUMBER] &= mask;
        break;
    case 2:
        sector->block_header[g_rand_int_range(random, 0, 2)] &= mask;
        break;
    default:
        for (int i = 0; i < 12; i++)
            sector->data[g_rand_int_range(random, 0, 128)] &= mask;
    }
}

/* Each file's name is its seed, which also gives its size. */
static size_t size_for(uint32_t seed)
{
    return seed * 397 % 2600;
}

static void sound_files_are_right_whatever_the_damage(G_GNUC_UNUSED void **state)
{
    enum { ROUNDS = 600 };
    uint32_t trusted = 0;
    for (uint32_t round = 0; round < ROUNDS; round++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(round);
        g_autofree MdvCartridge *cartridge = mdv_cartridge_new("WORN", 48);
        for (uint32_t i = 0; i < 8; i++) {
            const uint32_t seed = round * 8 + i;
            g_autofree char *name = g_strdup_printf("%u", seed);
            const uint8_t number = add_random(cartridge, name, size_for(seed), seed);
            if (i % 3 == 1)
                mdv_cartridge_delete_file(cartridge, number);
        }
        for (uint32_t i = 0; i <= round % 8; i++)
            harm(cartridge, random);

        g_autoptr(FlxDisk) disk = open_image(mdv_write_mdi(cartridge));
        for (guint i = 0; i < disk->files->len; i++) {
            const FlxFile *file = disk->files->pdata[i];
            const uint32_t seed = (uint32_t)g_ascii_strtoull(file->name, NULL, 10);
            if (file->status >= FLX_FILE_GUESSED)
                continue;
            assert_random_file(file, size_for(seed), seed);
            trusted++;
        }
    }
    assert_in_range(trusted, ROUNDS * 3, ROUNDS * 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bad_sector_damages_only_its_bytes),
        cmocka_unit_test(bad_sectors_that_nothing_uses_are_no_damage),
        cmocka_unit_test(a_tools_error_is_one_finding),
        cmocka_unit_test(a_damaged_number_is_mended_by_position),
        cmocka_unit_test(duplicate_sectors_that_differ_are_not_trusted),
        cmocka_unit_test(files_are_rebuilt_without_map_or_directory),
        cmocka_unit_test(stale_block_headers_yield_to_the_map),
        cmocka_unit_test(a_deleted_file_takes_no_block_of_a_live_one),
        cmocka_unit_test(a_sector_that_was_never_written_is_not_a_files),
        cmocka_unit_test(blocks_without_a_first_are_fragments),
        cmocka_unit_test(lengths_past_the_end_are_reported),
        cmocka_unit_test(sound_files_are_right_whatever_the_damage),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
