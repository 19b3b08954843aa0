/* Sound Quick Disks: every container, the files on them, and conversion. */
#include "formats/quickdisk/qd-containers.h"
#include "model/bytes.h"
#include "sharp/qd-fixtures.h"

#include <fluxlens/audit.h>
#include <string.h>

static void crc_is_arc(void **state G_GNUC_UNUSED)
{
    assert_int_equal(qd_crc(0, (const uint8_t *)"123456789", 9), 0xbb3d);
    assert_int_equal(qd_crc(0, (const uint8_t[]){QD_MARK, 2}, 2), 0x91fa);
}

static void every_container_round_trips(void **state G_GNUC_UNUSED)
{
    GBytes *(*const encoders[])(const GByteArray *) = {qd_encode_qdf, qd_encode_flashfloppy,
                                                       qd_encode_hxc};
    g_autoptr(GByteArray) spiral = sample_spiral(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(encoders); i++) {
        g_autoptr(FlxDisk) disk = open_taking("no-extension", encoders[i](spiral));
        assert_string_equal(disk->medium->id, "quickdisk");
        assert_all_files(disk, FLX_FILE_INTACT);
        assert_int_equal(disk->record_counts[FLX_STATUS_GOOD], N_FRAMES);
        assert_int_equal(disk->findings->len, 0);
        assert_usable(disk);
    }
}

static void placeholders_are_unchecked(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) frames = sample_frames();
    g_autoptr(FlxDisk) disk = open_taking("a.mzq", qd_encode_mzq(frames));
    assert_all_files(disk, FLX_FILE_UNCHECKED);
    assert_int_equal(disk->record_counts[FLX_STATUS_UNCHECKED], N_FRAMES);
    assert_false(flx_disk_has_damage(disk));
}

static void padded_mzq_shows_its_pattern(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) frames = sample_frames();
    GByteArray *image = g_bytes_unref_to_array(qd_encode_mzq(frames));
    const guint padding = 61455 - image->len;
    for (guint i = 0; i < padding; i++)
        flx_bytes_grow(image, 1, i % 2 ? 0xaa : QD_FORMAT_BYTE);
    g_autoptr(FlxDisk) disk = open_taking("a.qd", g_byte_array_free_to_bytes(image));
    assert_all_files(disk, FLX_FILE_UNCHECKED);
    assert_int_equal(block_at(disk, N_FRAMES)->status, FLX_STATUS_BLANK);
    assert_int_equal(block_at(disk, N_FRAMES)->size, padding);
}

static void qdf_variants_are_read(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) bare = open_taking("a.qdc", g_byte_array_free_to_bytes(sample_spiral(NULL)));
    assert_all_files(bare, FLX_FILE_INTACT);

    g_autoptr(GPtrArray) frames = sample_frames();
    GByteArray *image = g_byte_array_new();
    for (guint i = 0; i < frames->len; i++) {
        const QdFrame *frame = frames->pdata[i];
        flx_bytes_grow(image, 4, QD_SYNC);
        g_byte_array_append(image, frame->data, frame->len - QD_CRC_SIZE);
        g_byte_array_append(image, (const uint8_t *)QD_PLACEHOLDER, QD_CRC_SIZE);
    }
    g_autoptr(FlxDisk) compact = open_taking("a.qdf", g_byte_array_free_to_bytes(image));
    assert_all_files(compact, FLX_FILE_UNCHECKED);
}

static void blocks_lie_at_their_places(void **state G_GNUC_UNUSED)
{
    size_t offsets[N_FRAMES];
    g_autoptr(GByteArray) spiral = sample_spiral(offsets);
    g_autoptr(FlxDisk) disk = open_spiral(spiral);
    g_autoptr(FlxDisk) gapless = reopen_as(disk, "mzq", FLX_CONVERT_DEFAULT, NULL);
    for (int32_t i = 0; i < N_FRAMES; i++) {
        const double place = (double)offsets[i] / QD_SPIRAL_SIZE;
        assert_true(G_APPROX_VALUE(block_at(disk, i)->position, place, 1e-9));
        assert_true(G_APPROX_VALUE(block_at(gapless, i)->position, place, 0.002));
    }
}

static void files_are_described(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) frames = sample_frames();
    g_autoptr(FlxDisk) disk = open_frames(frames);
    const FlxProgram *program = file_at(disk, FIRST)->program;
    assert_int_equal(program->entry, 0x1234);
    assert_int_equal(g_array_index(program->blocks, FlxLoadBlock, 0).address, 0x1200);
    assert_int_equal(file_at(disk, NOTES)->kind, FLX_KIND_TEXT);
    assert_true(has_span(disk, block_at(disk, 0), "Block count 11"));
    assert_true(has_span(disk, block_at(disk, SECOND_HEADER), "Name “Second”"));
    assert_true(has_span(disk, block_at(disk, FIRST_HEADER), "Exec address 1234"));
    assert_true(has_span(disk, block_at(disk, NOTES_PART + 1), "Part 1"));

    const FlxRecord *body = block_at(disk, FIRST_BODY);
    FlxCheck check;
    assert_true(flx_edit_check_payload(disk, body, sample_sources()[FIRST].data, &check));
    assert_int_equal(check.stored, check.computed);
    assert_true(flx_edit_check_payload(disk, body, sample_sources()[SECOND].data, &check));
    assert_int_not_equal(check.stored, check.computed);
}

static void mzf_has_the_tape_header(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) frames = sample_frames();
    g_autoptr(FlxDisk) disk = open_frames(frames);
    g_autoptr(GBytes) mzf = flx_file_convert(disk, file_at(disk, FIRST), "mzf", NULL);
    const uint8_t *bytes = g_bytes_get_data(mzf, NULL);
    assert_int_equal(g_bytes_get_size(mzf), MZ_TAPE_HEADER_SIZE + 2000);
    assert_memory_equal(bytes, "\1FIRST\r", 7);
    assert_memory_equal(bytes + 18, "\xd0\x07\x00\x12\x34\x12", 6);

    g_autoptr(GBytes) basic = flx_file_convert(disk, file_at(disk, NOTES), "mzf-basic", NULL);
    assert_int_equal(*(const uint8_t *)g_bytes_get_data(basic, NULL), 4);
}

static void header_quirks_are_harmless(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) frames = sample_frames();
    QdFrame *header = frames->pdata[FIRST_HEADER];
    memcpy(header->data + QD_PAYLOAD_AT + 7, "JUNK AFTER \r\r", 13);
    qd_frame_seal(header);
    header = frames->pdata[SECOND_HEADER];
    header->data[QD_PAYLOAD_AT + mz_layout_quickdisk.lock] = 1;
    qd_frame_seal(header);

    g_autoptr(FlxDisk) disk = open_frames(frames);
    assert_all_files(disk, FLX_FILE_INTACT);
    assert_false(file_at(disk, FIRST)->is_protected);
    assert_true(file_at(disk, SECOND)->is_protected);
}

static void kana_choose_the_japanese_set(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) frames = sample_frames();
    QdFrame *header = frames->pdata[FIRST_HEADER];
    memcpy(header->data + QD_PAYLOAD_AT + 1, "\x99\xbe\x90\xb1\r", 5);
    qd_frame_seal(header);
    g_autoptr(FlxDisk) disk = open_frames(frames);
    assert_string_equal(file_at(disk, FIRST)->name, "ケ゛ーム");

    g_autoptr(FlxDisk) european =
        flx_disk_redecode(disk, &(FlxOptions){.charset = "european"}, NULL);
    assert_string_equal(file_at(european, SECOND)->name, "Second");
}

static void odd_names_are_found(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) frames = qd_frames_new();
    const char *const names[] = {"   ", "A/B", "A/B"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        qd_frames_add_file(frames,
                           &(MzSource){names[i], MZ_TYPE_OBJ, 0xffff, 0, (const uint8_t *)"AB", 2});
    g_autoptr(FlxDisk) disk = open_frames(frames);
    assert_int_equal(disk->files->len, 3);
    assert_non_null(find_finding(disk, "odd-name"));
    assert_non_null(find_finding(disk, "duplicate-name"));
    assert_non_null(find_finding(disk, "load-overrun"));
}

static void blocks_past_the_count_are_remnants(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) frames = sample_frames();
    qd_frames_set_count(frames, FIRST_BODY);
    g_ptr_array_remove_index(frames, SECOND_HEADER);
    g_autoptr(FlxDisk) disk = open_frames(frames);
    assert_int_equal(disk->files->len, 1);
    assert_int_equal(disk->remnants->len, 3);
    assert_true(((const FlxFile *)disk->remnants->pdata[0])->inferred);
    assert_file(disk, &sample_sources()[NOTES], FLX_FILE_INTACT);
    assert_false(flx_disk_has_damage(disk));
}

static void conversion_says_that_crcs_are_new(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) frames = sample_frames();
    g_autoptr(FlxDisk) disk = open_taking("a.mzq", qd_encode_mzq(frames));
    g_autoptr(GString) account = g_string_new(NULL);
    g_autoptr(FlxDisk) converted = reopen_as(disk, "qd", FLX_CONVERT_DEFAULT, account);
    assert_all_files(converted, FLX_FILE_INTACT);
    assert_contains(account->str, "given real ones");
}

static void conversion_keeps_damage_unless_asked(void **state G_GNUC_UNUSED)
{
    size_t offsets[N_FRAMES];
    g_autoptr(GByteArray) spiral = sample_spiral(offsets);
    spiral->data[offsets[FIRST_BODY] + 100] ^= 1;
    memset(spiral->data + offsets[SECOND_BODY] - 20, 0, 2100);
    g_autoptr(FlxDisk) disk = open_spiral(spiral);

    const char *const forms[] = {"qd", "qdf", "mzq", "hxc-qd"};
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autoptr(GString) account = g_string_new(NULL);
        g_autoptr(FlxDisk) kept = reopen_as(disk, forms[i], FLX_CONVERT_DEFAULT, account);
        assert_int_equal(block_at(kept, FIRST_BODY)->status, FLX_STATUS_BAD);
        assert_int_equal(block_at(kept, SECOND_BODY)->status, FLX_STATUS_BAD);
        assert_true(file_at(kept, LAST)->status <= FLX_FILE_UNCHECKED);
        assert_contains(account->str, "Block 2 is bad");
        assert_contains(account->str, "Block 4 is missing");

        g_autoptr(FlxDisk) fixed = reopen_as(disk, forms[i], FLX_CONVERT_FIX_CHECKSUMS, NULL);
        assert_false(flx_disk_has_damage(fixed));
    }
}

static void too_much_for_a_spiral_is_refused(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) frames = sample_frames();
    qd_frames_add_block(frames, QD_FLAG_BODY, NULL, UINT16_MAX);
    g_autoptr(GString) account = g_string_new(NULL);
    g_autoptr(FlxDisk) leftover = open_taking("a.mzq", qd_encode_mzq(frames));
    g_autoptr(FlxDisk) converted = reopen_as(leftover, "qdf", FLX_CONVERT_DEFAULT, account);
    assert_contains(account->str, "left out");
    assert_int_equal(converted->remnants->len, 0);

    qd_frames_set_count(frames, N_FRAMES + 1);
    g_autoptr(FlxDisk) counted = open_taking("a.mzq", qd_encode_mzq(frames));
    g_autoptr(GError) error = NULL;
    assert_null(flx_disk_convert(counted, "qdf", FLX_CONVERT_DEFAULT, account, &error));
    assert_contains(error->message, "do not fit");
}

static void broken_headers_are_refused_by_cause(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) spiral = sample_spiral(NULL);
    g_autoptr(GBytes) qdf = qd_encode_qdf(spiral);
    g_autoptr(GBytes) hxc = qd_encode_hxc(spiral);
    assert_refused("a.qdf", g_bytes_new_from_bytes(qdf, 0, 100), FLX_ERROR_CORRUPT, "truncated");
    assert_refused("a.qd", g_bytes_new_from_bytes(hxc, 0, 20), FLX_ERROR_CORRUPT, "truncated");
    assert_refused("a.qd", g_bytes_new_from_bytes(hxc, 0, 600), FLX_ERROR_CORRUPT, "past its end");

    GByteArray *newer = g_bytes_unref_to_array(qd_encode_hxc(spiral));
    newer->data[QD_HXC_REVISION] = 7;
    memset(newer->data + QD_TRACK_LIST, 0, QD_TRACK_ENTRY_SIZE); /* or FlashFloppy would take it */
    assert_refused("a.qd", g_byte_array_free_to_bytes(newer), FLX_ERROR_UNSUPPORTED, "revision 7");

    static const char quartus[] = "set_global_assignment -name FAMILY Cyclone\n";
    assert_refused("a.qdf", g_bytes_new_static(quartus, sizeof quartus), FLX_ERROR_FOREIGN,
                   "a.qdf");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(crc_is_arc),
        cmocka_unit_test(every_container_round_trips),
        cmocka_unit_test(placeholders_are_unchecked),
        cmocka_unit_test(padded_mzq_shows_its_pattern),
        cmocka_unit_test(qdf_variants_are_read),
        cmocka_unit_test(blocks_lie_at_their_places),
        cmocka_unit_test(files_are_described),
        cmocka_unit_test(mzf_has_the_tape_header),
        cmocka_unit_test(header_quirks_are_harmless),
        cmocka_unit_test(kana_choose_the_japanese_set),
        cmocka_unit_test(odd_names_are_found),
        cmocka_unit_test(blocks_past_the_count_are_remnants),
        cmocka_unit_test(conversion_says_that_crcs_are_new),
        cmocka_unit_test(conversion_keeps_damage_unless_asked),
        cmocka_unit_test(too_much_for_a_spiral_is_refused),
        cmocka_unit_test(broken_headers_are_refused_by_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
