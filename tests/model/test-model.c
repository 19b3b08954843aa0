/* Verdicts, files and places. */
#include "support/support.h"

#include "model/build.h"

static void add_reading(FlxRecord *record, const char *payload, FlxStatus status)
{
    FlxReading *reading = flx_reading_new(NULL, (const uint8_t *)payload, 4, (FlxRange){0, 4});
    reading->status = status;
    flx_record_add_reading(record, reading);
}

static void the_best_reading_is_the_verdict(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = flx_disk_new();
    FlxRecord *record = flx_track_ensure_record(flx_disk_ensure_track(disk, 1, 0), 0, 4);
    assert_null(flx_record_payload(record));
    add_reading(record, "xxxx", FLX_STATUS_BAD);
    add_reading(record, "abcd", FLX_STATUS_GOOD);
    add_reading(record, "yyyy", FLX_STATUS_GUESSED);
    assert_int_equal(record->status, FLX_STATUS_GOOD);
    assert_memory_equal(flx_record_payload(record), "abcd", 4);
}

static void a_rival_cannot_be_outvoted(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = flx_disk_new();
    FlxRecord *record = flx_track_ensure_record(flx_disk_ensure_track(disk, 1, 0), 0, 4);
    add_reading(record, "abcd", FLX_STATUS_RECOVERED);
    add_reading(record, "bacd", FLX_STATUS_RECOVERED);
    add_reading(record, "abcd", FLX_STATUS_GOOD);
    assert_int_equal(record->status, FLX_STATUS_GUESSED);
    add_reading(record, "mine", FLX_STATUS_EDITED);
    assert_int_equal(record->status, FLX_STATUS_EDITED);
}

static void a_joint_reading_wins_among_unsound_equals(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = flx_disk_new();
    FlxRecord *record = flx_track_ensure_record(flx_disk_ensure_track(disk, 1, 0), 0, 4);
    add_reading(record, "xxxx", FLX_STATUS_BAD);
    FlxReading *joint = flx_reading_new(NULL, (const uint8_t *)"yy", 2, (FlxRange){0, 2});
    joint->status = FLX_STATUS_BAD;
    flx_record_add_joint_reading(record, joint);
    assert_ptr_equal(record->best, joint);
    assert_int_equal(record->size, 2);

    add_reading(record, "abcd", FLX_STATUS_GUESSED);
    flx_record_add_joint_reading(record, flx_reading_copy(joint));
    assert_memory_equal(flx_record_payload(record), "abcd", 4);
}

static void an_unchecked_image_vouches_for_nothing(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = flx_disk_new();
    FlxTrack *track = flx_disk_ensure_track(disk, 1, 0);
    FlxRecord *failed = flx_track_ensure_record(track, 0, 4);
    add_reading(failed, "abcd", FLX_STATUS_BAD);
    add_reading(failed, "abce", FLX_STATUS_UNCHECKED);
    assert_int_equal(failed->status, FLX_STATUS_BAD);

    FlxRecord *disputed = flx_track_ensure_record(track, 1, 4);
    add_reading(disputed, "abcd", FLX_STATUS_UNCHECKED);
    add_reading(disputed, "abcd", FLX_STATUS_UNCHECKED);
    assert_int_equal(disputed->status, FLX_STATUS_UNCHECKED);
    add_reading(disputed, "abce", FLX_STATUS_UNCHECKED);
    assert_int_equal(disputed->status, FLX_STATUS_GUESSED);
}

static void a_file_takes_after_its_worst_record(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = flx_disk_new();
    FlxTrack *track = flx_disk_ensure_track(disk, 3, 0);
    add_reading(flx_track_ensure_record(track, 0, 4), "abcd", FLX_STATUS_GOOD);
    add_reading(flx_track_ensure_record(track, 1, 4), "efgh", FLX_STATUS_GUESSED);
    g_autoptr(FlxFile) file = flx_file_new("F");
    flx_file_append(file, flx_track_find_record(track, 0), 1, 3);
    flx_file_append(file, flx_track_find_record(track, 1), 0, 4);
    flx_file_assemble(file);
    assert_int_equal(file->status, FLX_FILE_GUESSED);

    flx_file_append(file, NULL, 0, 2);
    flx_file_assemble(file);
    assert_int_equal(file->status, FLX_FILE_DAMAGED);
    assert_memory_equal(g_bytes_get_data(file->data, NULL), "bcdefgh\0\0", 9);
    g_autoptr(GArray) unsound = flx_file_unsound_ranges(file);
    assert_int_equal(unsound->len, 1);
    assert_int_equal(g_array_index(unsound, FlxRange, 0).offset, 3);
    assert_int_equal(g_array_index(unsound, FlxRange, 0).length, 6);
    assert_int_equal(flx_file_piece_at(file, 3)->record->number, 1);
    assert_null(flx_file_piece_at(file, 9));
}

static void places_are_parsed_strictly(void **state G_GNUC_UNUSED)
{
    static const char *const wrong[] = {"", "7:", ":3", "-1", "7:3x", "7.:3", "99999999999"};
    FlxPlace place;
    assert_true(flx_place_parse("7.1:3", &place, NULL));
    assert_true(place.track == 7 && place.side == 1 && place.record == 3);
    assert_true(flx_place_parse("12", &place, NULL));
    assert_int_equal(place.record, FLX_NONE);
    for (size_t i = 0; i < G_N_ELEMENTS(wrong); i++)
        assert_false(flx_place_parse(wrong[i], &place, NULL));
}

static void names_cannot_steer_a_terminal(void **state G_GNUC_UNUSED)
{
    g_autofree char *shown = flx_printable("Å\033[2J\x7f\xc2\x9b\xff");
    assert_string_equal(shown, "Å␛[2J␡��");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_best_reading_is_the_verdict),
        cmocka_unit_test(a_rival_cannot_be_outvoted),
        cmocka_unit_test(a_joint_reading_wins_among_unsound_equals),
        cmocka_unit_test(an_unchecked_image_vouches_for_nothing),
        cmocka_unit_test(a_file_takes_after_its_worst_record),
        cmocka_unit_test(places_are_parsed_strictly),
        cmocka_unit_test(names_cannot_steer_a_terminal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
