/* Each recovery method on damage that only it can mend, and the findings for what none can. */
#include "recovery/rig.h"

#include <fluxlens/explain.h>
#include <string.h>

/* The payload offset of the data mark's long interval. */
enum { AT_MARK = -2 };

static void read_once(Rig *rig)
{
    g_autoptr(FlxFlux) turn = rig_turn(rig);
    rig_read(rig, turn);
    rig_decode(rig, NULL);
}

static void read_erased(Rig *rig, int32_t record, int32_t offset, double bytes)
{
    g_autoptr(FlxFlux) turn = rig_turn(rig);
    rig_erase(rig, turn, record, offset, bytes);
    rig_read(rig, turn);
    rig_decode(rig, NULL);
}

static void expect_finding(const Rig *rig, const char *code, int32_t record)
{
    const FlxFinding *finding = find_finding(rig->disk, code);
    assert_non_null(finding);
    assert_int_equal(finding->place.record, record);
}

static void a_clean_track_is_good_or_blank(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
    read_once(rig);
    const FlxTrack *track = rig_record(rig, 0)->track;
    assert_int_equal(track->records->len, rig->track->count);
    assert_int_equal(track->record_size, RIG_SIZE);
    assert_in_range((uint32_t)track->rpm, 359, 360);
    assert_int_equal(rig->disk->record_counts[FLX_STATUS_BLANK], 2);
    assert_true(rig->disk->record_counts[FLX_STATUS_RECOVERED] <= 1);

    const FlxReading *reading = rig_record(rig, 3)->best;
    assert_int_equal(reading->status, FLX_STATUS_GOOD);
    assert_int_equal(reading->n_checks, 2);
    assert_in_range((uint32_t)reading->cell_ns, 1138, 1148);
    assert_in_range((uint32_t)reading->jitter_ns, 25, 50);
    assert_in_range((uint32_t)reading->gap_cells, 180, 188);
    assert_true(reading->margin > 0.5F);
}

static void one_read_fills_anothers_dropout(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_RANDOM);
    read_erased(rig, 7, 10, 6);
    assert_int_equal(rig_record(rig, 7)->status, FLX_STATUS_BAD);
    read_erased(rig, 7, 35, 9);
    rig_expect_recovered(rig, 7, FLX_METHOD_COMBINED | FLX_METHOD_RESUMED);
}

static void bytes_after_a_dropout_are_found_from_the_trailer(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_RANDOM);
    read_erased(rig, 7, 10, 6);
    const FlxRecord *record = rig_record(rig, 7);
    assert_memory_equal(flx_record_payload(record) + 17, rig->track->records[7].payload + 17,
                        RIG_SIZE - 17);
    g_autoptr(GArray) doubtful = flx_record_doubtful_ranges(record);
    assert_int_equal(doubtful->len, 1);
    assert_in_range(g_array_index(doubtful, FlxRange, 0).offset, 9, 10);
    assert_in_range(g_array_index(doubtful, FlxRange, 0).length, 6, 8);
    expect_finding(rig, "bad-sum", 7);
}

static void a_repair_that_spends_the_sum_is_guessed(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_RANDOM);
    memcpy(rig->track->records[7].payload + 19, (const uint8_t[]){0xff, 0xb7, 0xff}, 3);
    read_erased(rig, 7, 20, 0.6);
    const FlxRecord *record = rig_record(rig, 7);
    assert_int_equal(record->status, FLX_STATUS_GUESSED);
    assert_true(rig_is_right(rig, 7));
    assert_true(record->best->doubt[record->best->payload_offset + 20]);
    assert_true(record->candidates->len >= 1);
    expect_finding(rig, "guessed", 7);
}

static void a_sum_that_was_written_wrong_is_not_mended(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_RANDOM);
    for (uint32_t bit = 0; bit < 8; bit++) {
        rig->track->records[bit].state = Q1_RECORD_BAD_SUM;
        rig->track->records[bit].sum_error = (uint8_t)(1U << bit);
    }
    read_once(rig);
    assert_int_equal(rig->disk->record_counts[FLX_STATUS_BAD], 8);
    assert_true(rig_is_right(rig, 3));
}

static void lost_ids_are_placed_by_their_neighbours(void **state G_GNUC_UNUSED)
{
    const Q1Recording *const recordings[] = {&q1_recording_lite, &q1_recording_slow};
    for (size_t i = 0; i < G_N_ELEMENTS(recordings); i++) {
        g_autoptr(Rig) rig = rig_new(recordings[i], CONTENT_RANDOM);
        const uint8_t *order = rig->track->order;
        const uint8_t lost[] = {order[0], order[9], order[10], order[11], order[30]};
        for (size_t j = 0; j < G_N_ELEMENTS(lost); j++)
            rig->track->records[lost[j]].state = Q1_RECORD_NO_ID;
        read_once(rig);
        for (size_t j = 0; j < G_N_ELEMENTS(lost); j++)
            rig_expect_recovered(rig, lost[j], FLX_METHOD_POSITION);
        expect_finding(rig, "data-without-id", 0);

        const FlxRecord *record = rig_record(rig, 0);
        g_autoptr(GArray) spans = flx_explain_reading(rig->disk, record, record->best);
        assert_contains(g_array_index(spans, FlxSpan, 0).label, "ID not read");
        assert_contains(g_array_index(spans, FlxSpan, 1).label, "Data mark");
    }
}

static void a_lost_data_mark_is_made_up_for(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
    read_erased(rig, 7, AT_MARK, 1.3);
    rig_expect_recovered(rig, 7, FLX_METHOD_POSITION);
}

static void data_is_never_paired_with_a_neighbours_id(void **state G_GNUC_UNUSED)
{
    /* The capture's counter hides the scratch, so the next record's data follows this ID. */
    for (int32_t extra = -2; extra <= 2; extra++) {
        g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_RANDOM);
        const double slot = q1_encoded_position(rig->plan, (FlxPlace){RIG_TRACK, 0, 8}, 0) -
                            q1_encoded_position(rig->plan, (FlxPlace){RIG_TRACK, 0, 7}, 0);
        read_erased(rig, 7, -6,
                    slot * q1_cells_per_track(&rig->plan->recording) / 16 + 0.5 + extra / 2.0);
        assert_false(flx_status_is_sound(rig_record(rig, 7)->status));
        rig_expect_recovered(rig, 8, FLX_METHOD_POSITION);
    }
}

static void absent_parts_are_named(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
    rig->track->records[4].state = Q1_RECORD_NO_DATA;
    rig->track->records[9].state = Q1_RECORD_ABSENT;
    read_erased(rig, 12, RIG_SIZE + 1, 2);
    expect_finding(rig, "id-without-data", 4);
    expect_finding(rig, "missing-record", 9);
    expect_finding(rig, "lost-trailer", 12);
    assert_int_equal(rig_record(rig, 4)->status, FLX_STATUS_MISSING);
    assert_int_equal(rig_record(rig, 9)->status, FLX_STATUS_MISSING);
    assert_false(flx_status_is_sound(rig_record(rig, 12)->status));
}

static void two_sound_readings_that_differ_are_rivals(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
    read_once(rig);
    rig->track->records[6].payload[0] ^= 1;
    read_once(rig);
    assert_int_equal(rig_record(rig, 6)->status, FLX_STATUS_GUESSED);
    expect_finding(rig, "rival-readings", 6);
}

/* Makes record 0 pass at a shorter size too. */
static void plant_false_ending(const Rig *rig)
{
    uint8_t *payload = memset(rig->track->records[0].payload, 0, RIG_SIZE);
    memcpy(payload + RIG_SIZE - 6, (const uint8_t[]){0x9b, 0x10, 0, 7}, 4);
}

static void a_record_that_holds_a_false_ending_keeps_its_size(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
    for (uint32_t i = 1; i < rig->track->count; i++)
        rig->track->records[i].state = Q1_RECORD_BLANK;
    plant_false_ending(rig);
    read_once(rig);
    assert_true(rig_is_right(rig, 0));
}

static void write_wrong_sums(const Rig *rig, uint32_t first, uint32_t end)
{
    for (uint32_t i = first; i < end; i++)
        rig->track->records[i].state = Q1_RECORD_BAD_SUM;
}

static void one_chance_pass_does_not_outvote_the_trailers(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
    write_wrong_sums(rig, 0, rig->track->count);
    plant_false_ending(rig);
    read_once(rig);
    assert_int_equal(rig_record(rig, 0)->size, RIG_SIZE);
    assert_int_equal(rig->disk->record_counts[FLX_STATUS_BAD], rig->track->count);
}

static void a_lone_recovery_among_failures_is_guessed(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_RANDOM);
    write_wrong_sums(rig, 0, 4);
    write_wrong_sums(rig, 5, rig->track->count);
    read_erased(rig, 4, AT_MARK, 1);
    assert_true(rig_is_right(rig, 4));
    assert_int_equal(rig_record(rig, 4)->status, FLX_STATUS_GUESSED);
}

static void written_zeros_with_a_flawed_trailer_are_not_blank(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
    memset(rig->track->records[4].payload, 0, RIG_SIZE);
    g_autoptr(FlxFlux) turn = rig_turn(rig);
    const double position = q1_encoded_position(rig->plan, (FlxPlace){RIG_TRACK, 0, 4}, RIG_SIZE);
    const double ns = position * (double)flx_flux_duration_ns(turn, 0, turn->count);
    uint32_t at = 0;
    for (double passed = 0; passed < ns + 20.2 * q1_recording_lite.cell_ns; at++)
        passed += turn->intervals[at];
    /* A clock transition moves into the next data cell, which makes the trailer 30. */
    const uint32_t cell_ns = (uint32_t)q1_recording_lite.cell_ns;
    turn->intervals[at - 1] += cell_ns;
    turn->intervals[at] -= cell_ns;
    rig_read(rig, turn);
    rig_decode(rig, NULL);
    assert_int_equal(rig_record(rig, 4)->status, FLX_STATUS_GUESSED);
    assert_true(rig_record(rig, 4)->best->trailer_lost);
}

static void the_user_can_override_detection(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
    read_once(rig);
    rig_decode(rig, &(FlxOptions){.record_size = RIG_SIZE - 1});
    assert_int_equal(rig_record(rig, 3)->size, RIG_SIZE - 1);
    assert_int_equal(rig_record(rig, 3)->status, FLX_STATUS_BAD);
    assert_false(flx_disk_check_recognised(rig_decode(rig, &(FlxOptions){.cell_ns = 2300}), NULL));
    assert_false(flx_disk_check_recognised(rig_decode(rig, &(FlxOptions){.encoding = "fm"}), NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_clean_track_is_good_or_blank),
        cmocka_unit_test(one_read_fills_anothers_dropout),
        cmocka_unit_test(bytes_after_a_dropout_are_found_from_the_trailer),
        cmocka_unit_test(a_repair_that_spends_the_sum_is_guessed),
        cmocka_unit_test(a_sum_that_was_written_wrong_is_not_mended),
        cmocka_unit_test(lost_ids_are_placed_by_their_neighbours),
        cmocka_unit_test(a_lost_data_mark_is_made_up_for),
        cmocka_unit_test(data_is_never_paired_with_a_neighbours_id),
        cmocka_unit_test(absent_parts_are_named),
        cmocka_unit_test(two_sound_readings_that_differ_are_rivals),
        cmocka_unit_test(a_record_that_holds_a_false_ending_keeps_its_size),
        cmocka_unit_test(one_chance_pass_does_not_outvote_the_trailers),
        cmocka_unit_test(a_lone_recovery_among_failures_is_guessed),
        cmocka_unit_test(written_zeros_with_a_flawed_trailer_are_not_blank),
        cmocka_unit_test(the_user_can_override_detection),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
