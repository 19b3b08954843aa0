#include "analysis/toy-disk.h"

#include <fluxlens/search.h>

static FlxDisk *make_disk(void)
{
    FlxDisk *disk = toy_disk_new("search");
    toy_add_record(disk, 0, 0, "INDEX DI", FLX_STATUS_GOOD);
    toy_add_record(disk, 0, 1, "RECTORY ", FLX_STATUS_GOOD);
    toy_add_record(disk, 1, 0, "say HELL", FLX_STATUS_GOOD);
    toy_add_record(disk, 1, 1, "O V[RLD ", FLX_STATUS_GOOD);
    toy_add_record(disk, 1, 2, "hello ba", FLX_STATUS_BAD);
    toy_add_record(disk, 1, 3, NULL, FLX_STATUS_MISSING);
    toy_add_record(disk, 2, 0, "old HELL", FLX_STATUS_GOOD);
    toy_add_record(disk, 2, 1, "O slack!", FLX_STATUS_GOOD);
    toy_add_file(disk, "TEXT", 1, 0, 4);

    FlxFile *remnant = flx_file_new("REST");
    remnant->remnant = true;
    flx_file_append(remnant, flx_disk_find_record(disk, (FlxPlace){2, 0, 0}), 0, 8);
    flx_file_append(remnant, flx_disk_find_record(disk, (FlxPlace){2, 0, 1}), 0, 2);
    flx_file_assemble(remnant);
    flx_disk_add_file(disk, remnant);
    flx_disk_finish(disk);
    return disk;
}

static uint64_t count(const FlxDisk *disk, const char *query, FlxSearchFlags flags)
{
    g_autoptr(FlxSearch) search = flx_search(disk, query, flags, 0, NULL);
    assert_non_null(search);
    return search->total;
}

static void finds_text_across_records_and_in_remnants(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = make_disk();
    g_autoptr(FlxSearch) search = flx_search(disk, "hello", FLX_SEARCH_IGNORE_CASE, 0, NULL);
    assert_int_equal(search->hits->len, 3);
    FlxHit *const *hits = (FlxHit *const *)search->hits->pdata;
    assert_string_equal(hits[0]->file->name, "TEXT");
    assert_int_equal(hits[0]->offset, 4);
    assert_int_equal(hits[0]->record->number, 0);
    assert_true(hits[0]->sound);
    assert_memory_equal(hits[0]->context + hits[0]->match.offset, "HELLO VÄRLD", 12);
    assert_int_equal(hits[0]->match.length, 5);
    assert_false(hits[1]->sound);
    assert_string_equal(hits[2]->file->name, "REST");
    assert_int_equal(count(disk, "hello", FLX_SEARCH_TEXT), 1);
}

static void finds_what_no_file_holds(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = make_disk();
    g_autoptr(FlxSearch) search = flx_search(disk, "DIRECTORY", FLX_SEARCH_TEXT, 0, NULL);
    assert_int_equal(search->total, 1);
    const FlxHit *hit = search->hits->pdata[0];
    assert_null(hit->file);
    assert_int_equal(hit->record->track->number, 0);
    assert_int_equal(hit->record_offset, 6);
    assert_int_equal(count(disk, "O slack", FLX_SEARCH_TEXT), 1);
}

static void uses_the_character_set(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = make_disk();
    assert_int_equal(count(disk, "värld", FLX_SEARCH_IGNORE_CASE), 1);
    assert_int_equal(count(disk, "VA\xcc\x88RLD", FLX_SEARCH_TEXT), 1);
    assert_int_equal(flx_disk_byte_of(disk, 0xc4), '[');
    assert_int_equal(flx_disk_byte_of(disk, 0x20ac), FLX_NONE);
}

static void finds_hex_but_not_in_unread_bytes(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = make_disk();
    assert_int_equal(count(disk, "4c4C, 0x4f", FLX_SEARCH_HEX), 2);
    assert_int_equal(count(disk, "56 ?? 52", FLX_SEARCH_HEX), 1);
    assert_int_equal(count(disk, "00", FLX_SEARCH_HEX), 0);

    g_autoptr(FlxSearch) limited = flx_search(disk, "20", FLX_SEARCH_HEX, 2, NULL);
    assert_int_equal(limited->hits->len, 2);
    assert_int_equal(limited->total, 8);
}

static void follows_text_across_loader_blocks(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = toy_disk_new("blocks");
    toy_add_record(disk, 1, 0, "####READ", FLX_STATUS_GOOD);
    toy_add_record(disk, 1, 1, "####Y NO", FLX_STATUS_GOOD);
    FlxFile *file = toy_add_file(disk, "PROG", 1, 0, 2);
    file->program = flx_program_new(FLX_CPU_Z80);
    g_array_append_vals(file->program->blocks, ((FlxLoadBlock[]){{4, 4, 100}, {12, 4, 104}}), 2);

    g_autoptr(FlxSearch) search = flx_search(disk, "READY", FLX_SEARCH_TEXT, 0, NULL);
    assert_int_equal(search->total, 1);
    assert_int_equal(((FlxHit *)search->hits->pdata[0])->offset, 4);
    assert_int_equal(((FlxHit *)search->hits->pdata[0])->length, 9);
    assert_int_equal(count(disk, "READ", FLX_SEARCH_TEXT), 1);
}

static void names_what_is_wrong_with_a_query(void **state G_GNUC_UNUSED)
{
    static const struct {
        const char *query;
        FlxSearchFlags flags;
        const char *message;
    } cases[] = {
        {"", FLX_SEARCH_TEXT, "nothing"},        {" ", FLX_SEARCH_HEX, "nothing"},
        {"5 €", FLX_SEARCH_TEXT, "no “€”"},      {"C3 0", FLX_SEARCH_HEX, "two hex digits"},
        {"C3 0ö", FLX_SEARCH_HEX, "“ö” is not"}, {"\xff", FLX_SEARCH_HEX, "is not"},
    };
    g_autoptr(FlxDisk) disk = make_disk();
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        assert_null(flx_search(disk, cases[i].query, cases[i].flags, 0, &error));
        assert_contains(error->message, cases[i].message);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_text_across_records_and_in_remnants),
        cmocka_unit_test(finds_what_no_file_holds),
        cmocka_unit_test(uses_the_character_set),
        cmocka_unit_test(finds_hex_but_not_in_unread_bytes),
        cmocka_unit_test(follows_text_across_loader_blocks),
        cmocka_unit_test(names_what_is_wrong_with_a_query),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
