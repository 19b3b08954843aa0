#include "fixture.h"

#include "formats/q1/q1-loader.h"

#include <fluxlens/audit.h>
#include <fluxlens/explain.h>
#include <string.h>

static FlxDisk *open_records(const uint8_t *records, size_t size)
{
    g_autoptr(Q1Plan) plan = small_plan(2);
    q1_plan_add_file(plan, &(Q1FilePlan){"FILE", Q1_PROGRAM_RECORD_SIZE, records, .size = size});
    return open_plan(plan);
}

static const FlxSpan *span_labelled(const GArray *spans, const char *label)
{
    for (guint i = 0; i < spans->len; i++) {
        if (g_str_has_prefix(g_array_index(spans, FlxSpan, i).label, label))
            return &g_array_index(spans, FlxSpan, i);
    }
    fail_msg("No span is labelled %s.", label);
    return NULL;
}

static const uint8_t two_records[2][Q1_PROGRAM_RECORD_SIZE] = {
    {0x0d, 0x00, 0x43, 0, 0x0d, 0x00, 0x43, 3, 0xf3, 0x18, 0xfe, 0, 0x0d, 0x00, 0x50, 1, 0xff},
    {0x0c, 0x00, 0x44, 11,  'H',  'E',  'L',  'L', 'O',  ' ', 'T',
     'H',  'E',  'R',  'E', 0x0c, 0x81, 0x40, 2,   0x01, 0x43},
};

static void test_blocks_stop_at_a_zero_separator(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = open_records((const uint8_t *)two_records, sizeof two_records);
    const FlxFile *file = file_named(disk, "FILE");
    assert_int_equal(file->kind, FLX_KIND_PROGRAM);
    assert_int_equal(file->program->entry, 0x4301);
    assert_int_equal(file->program->blocks->len, 3);
    const FlxLoadBlock *second = &g_array_index(file->program->blocks, FlxLoadBlock, 1);
    assert_int_equal(second->address, 0x4400);
    assert_int_equal(second->file_offset, 259);
    assert_string_equal(file->hint, "Entry 4301, “HELLO THERE”");
    assert_null(find_finding(disk, "conflicting-blocks"));

    g_autoptr(GArray) spans = flx_explain_file(disk, file);
    assert_int_equal(span_labelled(spans, "Load address 4400")->offset, 256);
    assert_int_equal(span_labelled(spans, "11 bytes at 4400")->address, 0x4400);
    assert_int_equal(span_labelled(spans, "Entry point 4301")->length, 2);
    assert_int_equal(span_labelled(spans, "Not loaded")->offset, 11);
}

static void test_records_that_disagree_on_an_address_are_reported(void **state G_GNUC_UNUSED)
{
    uint8_t records[2][Q1_PROGRAM_RECORD_SIZE];
    memcpy(records, two_records, sizeof records);
    records[1][1] = 0x02;
    records[1][2] = 0x43;
    g_autoptr(FlxDisk) disk = open_records((const uint8_t *)records, sizeof records);
    assert_contains(finding_of(disk, "conflicting-blocks")->message, "4302");
    assert_int_equal(finding_of(disk, "conflicting-blocks")->place.record, 1);
}

static void test_a_block_ends_with_its_record_and_with_memory(void **state G_GNUC_UNUSED)
{
    uint8_t record[Q1_PROGRAM_RECORD_SIZE] = {0x0d, 0xf0, 0xff, 0xff};
    Q1Block block = {0};
    assert_true(q1_next_block(record, &block));
    assert_true(block.overruns);
    assert_int_equal(block.length, 251);
    assert_false(q1_next_block(record, &block));

    uint8_t records[3][Q1_PROGRAM_RECORD_SIZE];
    memcpy(records, two_records, sizeof two_records);
    memcpy(records[2], record, sizeof record);
    g_autoptr(FlxDisk) disk = open_records((const uint8_t *)records, sizeof records);
    const GArray *blocks = file_named(disk, "FILE")->program->blocks;
    assert_int_equal(g_array_index(blocks, FlxLoadBlock, 3).length, 16);
}

static void test_not_every_255_byte_file_is_a_program(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = small_plan(4);
    add_data(plan, "RANDOM", 255, 20);
    g_autofree char *prose = g_strdup_printf("%-255s%-255s", "DEAR READER,", "THIS IS TEXT.");
    q1_plan_add_file(plan, &(Q1FilePlan){"PROSE", 255, prose, .size = strlen(prose)});
    add_program(plan, "LIBRARY", 6, 0x4300);
    for (int32_t i = 1; i < 6; i++)
        memcpy(planned_bytes(plan, 3, i), planned_bytes(plan, 3, 0), Q1_BLOCK_HEADER_SIZE);

    g_autoptr(FlxDisk) disk = open_plan(plan);
    assert_int_equal(file_named(disk, "RANDOM")->kind, FLX_KIND_DATA);
    assert_int_equal(file_named(disk, "PROSE")->kind, FLX_KIND_TEXT);
    assert_int_equal(file_named(disk, "LIBRARY")->kind, FLX_KIND_DATA);
}

static void test_spelling_chooses_the_character_set(void **state G_GNUC_UNUSED)
{
    static const struct {
        const char *stored;
        const char *charset;
        const char *text;
    } cases[] = {
        {"V[RDE OCH pris f|r ]RET\nA \x7f= B", "swedish", "VÄRDE OCH pris för ÅRET\nA ¬= B\n"},
        {"V[RDI OG bel|b til ]RET", "danish", "VÆRDI OG beløb til ÅRET\n"},
        {"IF A[I] = 1 | B THEN {END}", "ascii", "IF A[I] = 1 | B THEN {END}\n"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Q1Plan) plan = small_plan(2);
        add_text(plan, "TEXT", cases[i].stored);
        g_autoptr(FlxDisk) disk = open_plan(plan);
        g_autofree char *text = flx_file_text(disk, file_named(disk, "TEXT"));
        assert_string_equal(disk->charset, cases[i].charset);
        assert_string_equal(text, cases[i].text);
    }
}

static void assert_frame_is_explained(Q1Recording recording, const char *id_mark)
{
    recording.n_tracks = 2;
    g_autoptr(Q1Plan) plan = q1_plan_new(&recording);
    add_text(plan, "TEXT", "ONE\nTWO\nTHREE\nFOUR");
    set_state(plan, 1, 1, Q1_RECORD_BAD_SUM);
    g_autoptr(FlxDisk) disk = open_plan(plan);

    const FlxRecord *entry = record_at(disk, 0, 1);
    g_autoptr(GArray) spans = flx_explain_reading(disk, entry, entry->best);
    size_t covered = 0;
    for (guint i = 0; i < spans->len; i++)
        covered += g_array_index(spans, FlxSpan, i).length;
    assert_int_equal(covered, entry->best->frame_size);
    assert_int_equal(span_labelled(spans, id_mark)->offset, 0);
    assert_int_equal(entry->best->frame[span_labelled(spans, "Record 1")->offset], 1);
    assert_int_equal(span_labelled(spans, "Name TEXT")->offset, entry->best->payload_offset + 2);
    assert_contains(span_labelled(spans, "ID sum")->label, "right");
    assert_contains(span_labelled(spans, "Sum")->label, "right");

    const FlxRecord *bad = record_at(disk, 1, 1);
    g_autoptr(GArray) bad_spans = flx_explain_reading(disk, bad, bad->best);
    assert_contains(span_labelled(bad_spans, "Sum")->label, "but the bytes give");
    assert_int_equal(span_labelled(bad_spans, "Line 2")->length, 79);

    FlxCheck check;
    assert_true(flx_edit_check_payload(disk, entry, flx_record_payload(entry), &check));
    assert_int_equal(check.stored, check.computed);
    assert_true(flx_edit_check_payload(disk, entry, planned_bytes(plan, 0, 0), &check));
    assert_int_not_equal(check.stored, check.computed);
}

static void test_every_byte_of_a_frame_has_a_label(void **state G_GNUC_UNUSED)
{
    assert_frame_is_explained(q1_recording_lite, "ID mark 9E");
    assert_frame_is_explained(q1_recording_fm, "ID mark FE");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_blocks_stop_at_a_zero_separator),
        cmocka_unit_test(test_records_that_disagree_on_an_address_are_reported),
        cmocka_unit_test(test_a_block_ends_with_its_record_and_with_memory),
        cmocka_unit_test(test_not_every_255_byte_file_is_a_program),
        cmocka_unit_test(test_spelling_chooses_the_character_set),
        cmocka_unit_test(test_every_byte_of_a_frame_has_a_label),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
