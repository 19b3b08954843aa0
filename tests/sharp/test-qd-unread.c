/* Bytes without flux are unread, and nothing quotes them. */
#include "formats/quickdisk/qd-containers.h"
#include "model/bytes.h"
#include "sharp/qd-fixtures.h"

#include <fluxlens/explain.h>
#include <string.h>

enum { SPIRAL_START = 13968 }; /* bytes of cells into the track that our encoder writes */

/* Silences `count` bytes from `offset` into a frame. */
static GBytes *make_silent(guint frame, size_t offset, size_t count)
{
    size_t offsets[N_FRAMES];
    g_autoptr(GByteArray) spiral = sample_spiral(offsets);
    GByteArray *image = g_bytes_unref_to_array(qd_encode_flashfloppy(spiral));
    uint8_t *track = image->data + flx_le32(image->data + QD_TRACK_LIST);
    memset(track + SPIRAL_START + 2 * (offsets[frame] + offset), 0, 2 * count);
    return g_byte_array_free_to_bytes(image);
}

static void assert_unread(const FlxRecord *record, size_t offset, size_t count)
{
    g_autoptr(GArray) ranges = flx_record_unread_ranges(record);
    assert_int_equal(ranges->len, 1);
    const FlxRange range = g_array_index(ranges, FlxRange, 0);
    assert_in_range(range.offset, offset - 1, offset);
    assert_in_range(range.length, count, count + 2);
}

static void a_silence_in_a_body_is_unread(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = open_taking("a.qd", make_silent(FIRST_BODY, QD_PAYLOAD_AT + 100, 40));
    assert_unread(block_at(disk, FIRST_BODY), 100, 40);
    assert_contains(find_finding(disk, "bad-sum")->message, "no signal");
}

static void a_crc_without_flux_is_not_quoted(void **state G_GNUC_UNUSED)
{
    const size_t end = QD_PAYLOAD_AT + sample_sources()[FIRST].size;
    g_autoptr(FlxDisk) disk = open_taking("a.qd", make_silent(FIRST_BODY, end - 20, 40));
    assert_contains(find_finding(disk, "bad-sum")->message, "its CRC among them");
    const FlxRecord *record = block_at(disk, FIRST_BODY);
    g_autoptr(GArray) spans = flx_explain_reading(disk, record, record->best);
    for (guint i = 0; i < spans->len; i++)
        assert_null(strstr(g_array_index(spans, FlxSpan, i).label, "0000"));
}

static void no_file_is_built_on_unread_fields(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) nameless =
        open_taking("a.qd", make_silent(FIRST_HEADER, QD_PAYLOAD_AT + 3, 8));
    assert_string_equal(file_at(nameless, 0)->name, "BLOCK-2");

    g_autoptr(FlxDisk) named =
        open_taking("a.qd", make_silent(FIRST_HEADER, QD_PAYLOAD_AT + 22, 4));
    assert_string_equal(file_at(named, 0)->name, sample_sources()[FIRST].name);
    assert_null(file_at(named, 0)->program);
    assert_int_equal(file_at(named, 0)->status, FLX_FILE_DAMAGED);
}

static FlxDisk *open_two_reads(size_t first, size_t second)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(GBytes) one = make_silent(FIRST_BODY, QD_PAYLOAD_AT + first, 40);
    g_autoptr(GBytes) other = make_silent(FIRST_BODY, QD_PAYLOAD_AT + second, 40);
    scratch_write(scratch, "a.qd", g_bytes_get_data(one, NULL), g_bytes_get_size(one));
    scratch_write(scratch, "b.qd", g_bytes_get_data(other, NULL), g_bytes_get_size(other));
    g_autofree char *a = g_build_filename(scratch, "a.qd", NULL);
    g_autofree char *b = g_build_filename(scratch, "b.qd", NULL);
    return flx_disk_open((const char *[]){a, b, NULL}, NULL, NULL);
}

static void only_what_no_read_saw_stays_unread(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) overlapping = open_two_reads(100, 130);
    assert_unread(block_at(overlapping, FIRST_BODY), 130, 10);
    g_autoptr(FlxDisk) apart = open_two_reads(100, 300);
    assert_file(apart, &sample_sources()[FIRST], FLX_FILE_RECOVERED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_silence_in_a_body_is_unread),
        cmocka_unit_test(a_crc_without_flux_is_not_quoted),
        cmocka_unit_test(no_file_is_built_on_unread_fields),
        cmocka_unit_test(only_what_no_read_saw_stays_unread),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
