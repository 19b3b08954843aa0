/* MZF and MZT tape files, and making Quick Disks of them. */
#include "formats/mztape/mztape.h"
#include "model/bounds.h"
#include "model/bytes.h"
#include "sharp/fixtures.h"

#include <fluxlens/export.h>

static void append_file(GByteArray *tape, const MzSource *source)
{
    const MzHeader header = mz_header_of_source(source);
    mz_header_pack(&mz_layout_tape, &header, flx_bytes_grow(tape, MZ_TAPE_HEADER_SIZE, 0));
    g_byte_array_append(tape, source->data, (guint)source->size);
}

static GByteArray *make_tape(size_t first, size_t count)
{
    GByteArray *tape = g_byte_array_new();
    for (size_t i = first; i < first + count; i++)
        append_file(tape, &sample_sources()[i]);
    return tape;
}

static FlxDisk *open_tape(const char *name, const GByteArray *tape)
{
    return open_taking(name, g_bytes_new(tape->data, tape->len));
}

static void a_tape_becomes_a_quick_disk_in_every_form(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) tape = make_tape(FIRST, N_SOURCES);
    g_autoptr(FlxDisk) disk = open_tape("no extension", tape);
    assert_string_equal(disk->medium->id, "mztape");
    assert_all_files(disk, FLX_FILE_UNCHECKED);
    assert_usable(disk);
    for (const char *const *form = (const char *[]){"qd", "qdf", "hxc-qd", "mzq", NULL}; *form;
         form++) {
        g_autoptr(FlxDisk) made = reopen_as(disk, *form, FLX_CONVERT_DEFAULT, NULL);
        assert_string_equal(made->medium->id, "quickdisk");
        assert_all_files(made, form[1] ? FLX_FILE_INTACT : FLX_FILE_UNCHECKED);
    }
}

static void several_sources_make_one_tape(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(GByteArray) start = make_tape(FIRST, 2);
    g_autoptr(GByteArray) rest = make_tape(NOTES, 2);
    scratch_write(scratch, "a.mzt", start->data, start->len);
    scratch_write(scratch, "b.MZT", rest->data, rest->len);
    scratch_write(scratch, "again.mzt", start->data, start->len);
    g_autofree char *a = g_build_filename(scratch, "a.mzt", NULL);
    g_autofree char *b = g_build_filename(scratch, "b.MZT", NULL);
    g_autofree char *again = g_build_filename(scratch, "again.mzt", NULL);
    g_autoptr(FlxDisk) disk = flx_disk_open((const char *[]){a, b, again, NULL}, NULL, NULL);
    assert_int_equal(disk->files->len, N_SOURCES);
    assert_all_files(disk, FLX_FILE_UNCHECKED);
}

static void what_a_disk_cannot_keep_is_accounted_for(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) tape = make_tape(FIRST, 1);
    tape->data[0] = MZTAPE_TYPE_BTX;
    tape->data[MZ_TAPE_HEADER_SIZE - 1] = 0xc9;
    g_autoptr(FlxDisk) disk = open_tape("a.mzf", tape);
    g_autoptr(GBytes) mzf = flx_file_convert(disk, file_at(disk, 0), "mzf", NULL);
    assert_int_equal(g_bytes_get_size(mzf), tape->len);
    assert_memory_equal(g_bytes_get_data(mzf, NULL), tape->data, tape->len);

    g_autoptr(GString) account = g_string_new(NULL);
    g_autoptr(FlxDisk) made = reopen_as(disk, "qdf", FLX_CONVERT_DEFAULT, account);
    assert_int_equal(*(const uint8_t *)g_bytes_get_data(file_at(made, 0)->header, NULL),
                     MZ_TYPE_BTX);
    assert_contains(account->str, "disk type 2");
    assert_contains(account->str, "last 66 bytes");
}

static void a_cut_body_is_unread_and_stays_unsound(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) tape = make_tape(FIRST, 2);
    g_byte_array_set_size(tape, tape->len - 10);
    g_autoptr(FlxDisk) disk = open_tape("a.mzt", tape);
    assert_file(disk, &sample_sources()[FIRST], FLX_FILE_UNCHECKED);
    g_autoptr(GArray) unread = flx_file_unread_ranges(file_at(disk, 1));
    assert_int_equal(g_array_index(unread, FlxRange, 0).offset, sample_sources()[SECOND].size - 10);
    assert_non_null(find_finding(disk, "truncated"));

    g_autoptr(FlxDisk) made = reopen_as(disk, "mzq", FLX_CONVERT_DEFAULT, NULL);
    assert_int_equal(file_at(made, 1)->status, FLX_FILE_DAMAGED);
}

static void padding_is_dropped_and_other_bytes_are_kept(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) tape = make_tape(FIRST, 1);
    flx_bytes_grow(tape, 200, 0);
    g_autoptr(FlxDisk) padded = open_tape("a.mzf", tape);
    assert_int_equal(padded->files->len + padded->remnants->len, 1);

    tape->data[tape->len - 1] = 1;
    g_autoptr(FlxDisk) disk = open_tape("a.mzf", tape);
    assert_int_equal(g_bytes_get_size(file_named(disk, "BLOCK-3")->data), 200);
    assert_non_null(find_finding(disk, "trailing-bytes"));
}

static void what_does_not_fit_a_disk_is_refused(void **state G_GNUC_UNUSED)
{
    static const uint8_t body[45000];
    static const MzSource kinds[] = {{"LARGE", MZ_TYPE_OBJ, 0, 0, body, sizeof body},
                                     {"TINY", MZ_TYPE_OBJ, 0, 0, body, 1}};
    static const int counts[] = {2, 128};
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        g_autoptr(GByteArray) tape = g_byte_array_new();
        for (int j = 0; j < counts[i]; j++)
            append_file(tape, &kinds[i]);
        g_autoptr(FlxDisk) disk = open_tape("a.mzt", tape);
        g_autoptr(GString) account = g_string_new(NULL);
        g_autoptr(GError) error = NULL;
        assert_null(flx_disk_convert(disk, "mzq", FLX_CONVERT_DEFAULT, account, &error));
        assert_contains(error->message, "do not fit");
    }
}

static void bad_files_name_the_cause(void **state G_GNUC_UNUSED)
{
    static const char text[200] = "These are my notes on the tape, and not the tape.";
    assert_refused("a.mzf", g_bytes_new("\1NAME\r", 6), FLX_ERROR_CORRUPT, "within its header");
    assert_refused("a.mzf", g_bytes_new(text, sizeof text), FLX_ERROR_CORRUPT, "does not start");

    GByteArray *tape = g_byte_array_new();
    for (int i = 0; i <= FLX_MAX_TAPE_FILES; i++)
        append_file(tape, &(MzSource){"A", MZ_TYPE_OBJ, 0, 0, (const uint8_t *)text, 1});
    assert_refused("a.mzt", g_byte_array_free_to_bytes(tape), FLX_ERROR_LIMIT, "files on a tape");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tape_becomes_a_quick_disk_in_every_form),
        cmocka_unit_test(several_sources_make_one_tape),
        cmocka_unit_test(what_a_disk_cannot_keep_is_accounted_for),
        cmocka_unit_test(a_cut_body_is_unread_and_stays_unsound),
        cmocka_unit_test(padding_is_dropped_and_other_bytes_are_kept),
        cmocka_unit_test(what_does_not_fit_a_disk_is_refused),
        cmocka_unit_test(bad_files_name_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
