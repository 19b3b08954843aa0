/* What dumps of worn cartridges hold: repeated reads, slips, stale maps and a lost order. */
#include "microdrive/fixture.h"
#include "model/bytes.h"

#include <fluxlens/convert.h>
#include <string.h>

enum { FIELD_SIZE = MDV_DATA_SIZE + MDV_SUM_SIZE, LISTING = FIXTURE_FILES + 1 };

static MdvCartridge *with_listing(uint32_t seed)
{
    static const char *const statements[] = {
        "PRINT \"Your move\"",     "IF score>best THEN best=score",
        "FOR row=1 TO 8:draw row", "END FOR row",
        "INPUT name$:RETurn",      "AT 3,0:CLS"};
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new(NULL);
    for (int line = 100; text->len < 6000; line += 10) {
        g_string_append_printf(text, "%d %s\n", line,
                               statements[g_rand_int_range(rand, 0, G_N_ELEMENTS(statements))]);
    }
    MdvCartridge *cartridge = fixture_new();
    mdv_cartridge_add_file(cartridge, &(MdvNewFile){"game", text->str, text->len, 0, 0, 0});
    return cartridge;
}

/* The track of `byte` loses one of that byte's bits, or gains one there. */
static void slip(MdvSector *sector, uint32_t byte, uint32_t bit, bool gains)
{
    const uint32_t kept = (1U << bit) - 1;
    uint32_t carry = 0;
    for (uint32_t at = byte; at < FIELD_SIZE; at += MDV_LANES) {
        const uint32_t value = sector->data[at];
        const uint32_t next = at + MDV_LANES < FIELD_SIZE ? sector->data[at + MDV_LANES] : 0;
        const uint32_t moved = gains ? value << 1 | carry : value >> 1 | next << 7;
        carry = value >> 7;
        sector->data[at] = (uint8_t)(at == byte ? (value & kept) | (moved & ~kept) : moved);
    }
}

static MdvSector *add_repeat(MdvCartridge *repeats, const MdvSector *sector)
{
    repeats->sectors[repeats->count] = *sector;
    return &repeats->sectors[repeats->count++];
}

static void a_slipped_track_is_realigned_and_only_guessed(G_GNUC_UNUSED void **state)
{
    enum { ROUNDS = 24 };
    uint32_t right = 0;
    for (uint32_t seed = 0; seed < ROUNDS; seed++) {
        g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
        g_autofree MdvCartridge *cartridge = with_listing(seed);
        MdvSector *sector = mdv_cartridge_block(cartridge, LISTING, 4);
        const MdvSector truth = *sector;
        const uint32_t byte = (uint32_t)g_rand_int_range(rand, 4, 470);
        slip(sector, byte, (uint32_t)g_rand_int_range(rand, 0, 8), seed % 2);
        g_autoptr(FlxDisk) disk = open_image(mdv_write_mdump2(cartridge));
        const FlxRecord *record = sector_record(disk, number_of(sector));
        g_autoptr(GArray) doubts = flx_record_doubtful_ranges(record);
        assert_false(flx_status_is_sound(record->status));
        assert_true(file_named(disk, "game")->status >= FLX_FILE_GUESSED);
        assert_true(record->best->method & FLX_METHOD_REALIGNED);
        assert_contains(find_finding(disk, "slipped-track")->message,
                        byte % 2 ? "Track 2" : "Track 1");
        assert_int_equal(doubts->len, 1);
        assert_in_range(g_array_index(doubts, FlxRange, 0).length, 1, 8);
        right += record->candidates->len &&
                 memcmp(flx_record_payload(record), truth.data, MDV_DATA_SIZE) == 0;
    }
    /* Content cannot say which digits a line number has. */
    assert_in_range(right, ROUNDS * 3 / 4, ROUNDS);
}

static void other_damage_is_not_called_a_slip(G_GNUC_UNUSED void **state)
{
    g_autofree MdvCartridge *cartridge = with_listing(1);
    for (uint8_t block = 1; block < 6; block++) {
        mdv_cartridge_block(cartridge, TABLE, block)->data[40 * block] ^= 0x10;
        memset(mdv_cartridge_block(cartridge, LISTING, block)->data + 60 * block, 0xe7, block);
    }
    g_autoptr(FlxDisk) disk = open_cartridge(cartridge);
    assert_int_equal(disk->record_counts[FLX_STATUS_BAD], 10);
    assert_null(find_finding(disk, "slipped-track"));
}

static void repeated_reads_vote_once_they_are_realigned(G_GNUC_UNUSED void **state)
{
    g_autofree MdvCartridge *cartridge = fixture_new();
    g_autofree MdvCartridge *repeats = g_new0(MdvCartridge, 1);
    MdvSector *sector = mdv_cartridge_block(cartridge, TABLE, 2);
    const MdvSector truth = *sector;
    for (uint32_t i = 0; i < 5; i++)
        slip(add_repeat(repeats, sector), 60 + 31 * i, i, i % 2);
    sector->data[300] ^= 0x04;
    g_autoptr(FlxDisk) disk = open_image(mdv_write_mdump2_with_repeats(cartridge, repeats));
    const FlxRecord *record = sector_record(disk, number_of(sector));
    g_autoptr(GArray) doubts = flx_record_doubtful_ranges(record);
    assert_int_equal(record->readings->len, 1 + 5 + 1);
    assert_int_equal(record->status, FLX_STATUS_GUESSED);
    assert_memory_equal(flx_record_payload(record), truth.data, MDV_DATA_SIZE);
    assert_in_range(doubts->len, 0, 3);
    assert_int_equal(count_findings(disk, "bad-sum"), 1);
    assert_null(find_finding(disk, "duplicate-sector"));
    assert_string_equal(property(disk->properties, "Further reads"), "5");
}

static void the_end_of_a_read_that_timed_out_is_unread(G_GNUC_UNUSED void **state)
{
    g_autofree MdvCartridge *cartridge = fixture_new();
    MdvSector *sector = mdv_cartridge_block(cartridge, TABLE, 2);
    memcpy(sector->data + 306, mdv_cartridge_block(cartridge, TABLE, 1)->data + 306,
           MDV_DATA_SIZE - 306);
    flx_put_le16(sector->data + MDV_DATA_SIZE, 0x0022);
    g_autoptr(FlxDisk) disk = open_image(mdv_write_mdump2(cartridge));
    const FlxRecord *record = sector_record(disk, number_of(sector));
    g_autoptr(GArray) unread = flx_record_unread_ranges(record);
    assert_int_equal(g_array_index(unread, FlxRange, 0).offset, 306);
    assert_int_equal(record->best->n_checks, 0);
    assert_contains(find_finding(disk, "unread-bytes")->message, "206 of its bytes");
}

static void a_stale_map_is_weighed_block_by_block(G_GNUC_UNUSED void **state)
{
    g_autofree MdvCartridge *cartridge = fixture_new();
    MdvSector *map = &cartridge->sectors[0];
    const int32_t last = number_of(mdv_cartridge_block(cartridge, TABLE, 5));
    for (uint8_t number = 1, block = 0; number < (uint8_t)FIXTURE_SECTORS; number++) {
        const uint8_t entry[] = {block ? 9 : TABLE, block ? block / 2 : 5};
        if (map->data[2 * number] == MDV_FILE_FREE || (number == last && block)) {
            rewrite(map, 2 * (size_t)number, entry, sizeof entry);
            block++;
        }
    }
    g_autoptr(FlxDisk) disk = open_image(mdv_write_mdump2(cartridge));
    assert_int_equal(disk->files->len, FIXTURE_FILES);
    assert_null(find_finding(disk, "lost-map"));
    assert_int_equal(file_named(disk, "job_exe")->status, FLX_FILE_INTACT);
    assert_int_equal(file_named(disk, "table_dat")->status, FLX_FILE_GUESSED);
    assert_random_file(file_named(disk, "table_dat"), TABLE_SIZE, TABLE);
    assert_int_equal(find_finding(disk, "stale-map")->place.record, last);
    assert_contains(find_finding(disk, "abandoned-sectors")->message, "file number 9");
}

static void a_conversion_has_the_tapes_order_and_no_rival_claims(G_GNUC_UNUSED void **state)
{
    enum { SLOT = 686, NUMBER = 13, BLOCK_HEADER = 40 };
    g_autofree MdvCartridge *cartridge = fixture_new();
    mdv_cartridge_delete_file(cartridge, add_random(cartridge, "old", 1500, 10));
    add_random(cartridge, "new", 1400, 11);
    const MdvSector late = cartridge->sectors[7];
    remove_sector(cartridge, &cartridge->sectors[7]);
    add_repeat(cartridge, &late);
    g_autoptr(FlxDisk) disk = open_image(mdv_write_mdump2(cartridge));
    g_autoptr(GString) account = g_string_new(NULL);
    GBytes *image = flx_disk_convert(disk, "qlay", 0, account, NULL);
    const uint8_t *bytes = g_bytes_get_data(image, NULL);
    for (size_t i = 0; i < FIXTURE_SECTORS; i++) {
        const uint8_t *block = bytes + i * SLOT + BLOCK_HEADER;
        assert_int_equal(bytes[i * SLOT + NUMBER], i ? FIXTURE_SECTORS - i : 0);
        for (size_t j = 0; block[0] != MDV_FILE_FREE && j < i; j++)
            assert_memory_not_equal(block, bytes + j * SLOT + BLOCK_HEADER, 2);
    }
    assert_contains(account->str, "repeats another's: 3");
    g_autoptr(FlxDisk) converted = open_image(image);
    assert_int_equal(file_named(converted, "new")->status, FLX_FILE_INTACT);
    assert_random_file(file_named(converted, "new"), 1400, 11);
}

static void an_opd_image_is_named_whatever_its_hint(G_GNUC_UNUSED void **state)
{
    g_autofree MdvCartridge *cartridge = fixture_new();
    for (uint32_t i = 0; i < cartridge->count; i++) {
        uint8_t *header = cartridge->sectors[i].header;
        flx_put_le32(header + MDV_HEADER_RANDOM, mdv_sum(header, MDV_HEADER_RANDOM));
    }
    g_autoptr(GBytes) image = mdv_write_raw(cartridge);
    g_autoptr(GError) error = NULL;
    assert_null(flx_disk_open_bytes("image", image, NULL, &error));
    assert_contains(error->message, "an ICL OPD cartridge");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slipped_track_is_realigned_and_only_guessed),
        cmocka_unit_test(other_damage_is_not_called_a_slip),
        cmocka_unit_test(repeated_reads_vote_once_they_are_realigned),
        cmocka_unit_test(the_end_of_a_read_that_timed_out_is_unread),
        cmocka_unit_test(a_stale_map_is_weighed_block_by_block),
        cmocka_unit_test(a_conversion_has_the_tapes_order_and_no_rival_claims),
        cmocka_unit_test(an_opd_image_is_named_whatever_its_hint),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
