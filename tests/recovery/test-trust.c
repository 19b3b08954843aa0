/* A sum that agrees is not enough: the bytes must be this record's, of this disk, and seen. */
#include "recovery/rig.h"
#include "wear/timebase.h"

#include <string.h>

enum { RECORD = 20, IN_GAP = -5 /* the payload offset of a place between ID and data */ };

static uint32_t interval_at(const Rig *rig, const FlxFlux *turn, int32_t record, int32_t offset)
{
    const double share = q1_encoded_position(rig->plan, (FlxPlace){RIG_TRACK, 0, record}, offset);
    const double wanted_ns = share * (double)flx_flux_duration_ns(turn, 0, turn->count);
    uint32_t interval = 0;
    for (double ns = 0; ns < wanted_ns; interval++)
        ns += turn->intervals[interval];
    return interval;
}

static void read_with_drop(Rig *rig, int32_t record, int32_t offset, int32_t to_record,
                           int32_t to_offset)
{
    g_autoptr(FlxFlux) turn = rig_turn(rig);
    const uint32_t first = interval_at(rig, turn, record, offset);
    flx_timebase_drop(turn, first, interval_at(rig, turn, to_record, to_offset) - first);
    rig_read(rig, turn);
    rig_decode(rig, NULL);
}

static void a_clean_record_has_all_its_evidence(void **state G_GNUC_UNUSED)
{
    const FlxProof alone = FLX_PROOF_ID | FLX_PROOF_PLACE | FLX_PROOF_RECORDING | FLX_PROOF_WHOLE |
                           FLX_PROOF_TIMING | FLX_PROOF_CHECK;
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
    g_autoptr(FlxFlux) turn = rig_turn(rig);
    rig_read(rig, turn);
    assert_int_equal(rig_decode(rig, NULL)->record_counts[FLX_STATUS_RECOVERED], 0);
    assert_int_equal(flx_record_proof(rig_record(rig, RECORD)), alone);
    rig_read(rig, turn);
    rig_decode(rig, NULL);
    assert_int_equal(flx_record_proof(rig_record(rig, RECORD)), alone | FLX_PROOF_REPEATED);
}

static void dropped_samples_do_not_give_an_id_a_later_records_data(void **state G_GNUC_UNUSED)
{
    for (int32_t slots = 1; slots <= 3; slots++) {
        g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_RANDOM);
        read_with_drop(rig, RECORD, IN_GAP, RECORD + slots, IN_GAP);
        assert_int_equal(rig_record(rig, RECORD)->status, FLX_STATUS_GUESSED);
        assert_false(flx_record_proof(rig_record(rig, RECORD)) & FLX_PROOF_PLACE);
        assert_non_null(find_finding(rig->disk, "lost-time"));
        assert_int_equal(rig_record(rig, RECORD - 1)->status, FLX_STATUS_GOOD);
        assert_int_equal(rig_record(rig, RECORD + slots + 1)->status, FLX_STATUS_GOOD);
    }
}

static void two_drops_of_a_whole_slot_are_no_interleave(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_RANDOM);
    g_autoptr(FlxFlux) turn = rig_turn(rig);
    uint32_t ends[4];
    for (int32_t i = 0; i < 4; i++)
        ends[i] = interval_at(rig, turn, RECORD + i / 2 * 10 + i % 2, IN_GAP);
    flx_timebase_drop(turn, ends[2], ends[3] - ends[2]);
    flx_timebase_drop(turn, ends[0], ends[1] - ends[0]);
    rig_read(rig, turn);
    rig_decode(rig, NULL);
    assert_int_equal(rig_record(rig, RECORD)->status, FLX_STATUS_GUESSED);
    assert_int_equal(rig_record(rig, RECORD + 10)->status, FLX_STATUS_GUESSED);
}

/* rig_decode() fails on a written record that is called blank. */
static void zeros_are_not_blank_unless_their_end_is_seen(void **state G_GNUC_UNUSED)
{
    for (int kind = 0; kind < 3; kind++) {
        g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
        memset(rig->track->records[RECORD].payload, 0, RIG_SIZE);
        g_autoptr(FlxFlux) turn = rig_turn(rig);
        if (kind == 0) {
            rig_erase(rig, turn, RECORD, RIG_SIZE - 2, 5);
            rig_read(rig, turn);
            rig_decode(rig, NULL);
        } else {
            read_with_drop(rig, RECORD, 30, kind == 1 ? RECORD : (int32_t)rig->track->count - 2,
                           kind == 1 ? RIG_SIZE + 3 : 30);
        }
        assert_int_equal(rig_record(rig, RECORD)->status, FLX_STATUS_BAD);
    }
}

/* A lifted head blurs the sum and the trailer into zeros. */
static void flawed_zeros_that_lie_as_if_written_are_not_blank(void **state G_GNUC_UNUSED)
{
    for (int lost = 0; lost < 2; lost++) {
        g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
        memset(rig->track->records[RECORD].payload, 0, RIG_SIZE);
        g_autoptr(FlxFlux) turn = rig_turn(rig);
        const uint32_t zero_ns = (uint32_t)(2 * q1_recording_lite.cell_ns);
        const uint32_t end = interval_at(rig, turn, RECORD, RIG_SIZE + 2);
        for (uint32_t at = interval_at(rig, turn, RECORD, RIG_SIZE - 1); at <= end; at++)
            turn->intervals[at] = zero_ns;
        const FlxScratch blur = {
            q1_encoded_position(rig->plan, (FlxPlace){RIG_TRACK, 0, RECORD}, 30),
            lost ? 0.0001 : 0.002, .loss = lost, .sigma_ns = 300};
        flx_wear_scratch(turn, blur, rig->rand);
        rig_read(rig, turn);
        rig_decode(rig, NULL);
        assert_int_equal(rig_record(rig, RECORD)->status, FLX_STATUS_BAD);
    }
}

static void a_blank_record_with_a_flaw_in_its_middle_is_still_blank(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
    const int32_t blank = (int32_t)rig->track->count - 2;
    g_autoptr(FlxFlux) turn = rig_turn(rig);
    rig_erase(rig, turn, blank, 20, 4);
    rig_read(rig, turn);
    rig_decode(rig, NULL);
    assert_int_equal(rig_record(rig, blank)->status, FLX_STATUS_BLANK);
}

static void bytes_without_flux_are_unread_and_never_quoted(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_RANDOM);
    g_autoptr(FlxFlux) turn = rig_turn(rig);
    rig_erase(rig, turn, RECORD, RIG_SIZE - 10, 12);
    rig_read(rig, turn);
    rig_decode(rig, NULL);
    const FlxRecord *record = rig_record(rig, RECORD);
    assert_int_equal(record->status, FLX_STATUS_BAD);
    assert_int_equal(record->candidates->len, 0);
    g_autoptr(GArray) unread = flx_record_unread_ranges(record);
    assert_int_equal(unread->len, 1);
    assert_in_range(g_array_index(unread, FlxRange, 0).offset, RIG_SIZE - 11, RIG_SIZE - 9);
    assert_contains(find_finding(rig->disk, "bad-sum")->message, "No signal could be read");
}

static void scratches_that_hide_time_do_not_split_the_recording(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
    g_autoptr(FlxFlux) turn = rig_turn(rig);
    for (int32_t record = 10; record <= 40; record += 15)
        rig_erase(rig, turn, record, 5, 150);
    rig_read(rig, turn);
    rig_decode(rig, NULL);
    for (int32_t record = 15; record <= 45; record += 15)
        assert_int_equal(rig_record(rig, record)->status, FLX_STATUS_GOOD);
}

static void an_id_that_is_out_of_order_makes_no_record(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
    rig->track->order[RECORD] = 200;
    g_autoptr(FlxFlux) turn = rig_turn(rig);
    rig_read(rig, turn);
    rig_decode(rig, NULL);
    assert_int_equal(rig_record(rig, RECORD)->status, FLX_STATUS_MISSING);
    assert_int_equal(rig_record(rig, RECORD)->track->records->len, rig->track->count);
}

static void a_lucky_read_does_not_outrank_the_others(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
    uint8_t *payload = rig->track->records[RECORD].payload;
    memset(payload, 0x46, RIG_SIZE);
    payload[12] = 0x66;
    /* Two displaced transitions that cancel in the sum. */
    payload[10] ^= 0x20;
    payload[12] ^= 0x20;
    g_autoptr(FlxFlux) lucky = rig_turn(rig);
    rig_read(rig, lucky);
    payload[10] ^= 0x20;
    payload[12] ^= 0x20;
    for (int32_t read = 0; read < 2; read++) {
        g_autoptr(FlxFlux) turn = rig_turn(rig);
        uint32_t at = interval_at(rig, turn, RECORD, 30 + 10 * read);
        while (turn->intervals[at] <= turn->intervals[at + 1] + 500)
            at++;
        turn->intervals[at] -= (uint32_t)q1_recording_lite.cell_ns;
        turn->intervals[at + 1] += (uint32_t)q1_recording_lite.cell_ns;
        rig_read(rig, turn);
    }
    rig_decode(rig, NULL);
    assert_true(rig_is_right(rig, RECORD));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_clean_record_has_all_its_evidence),
        cmocka_unit_test(dropped_samples_do_not_give_an_id_a_later_records_data),
        cmocka_unit_test(two_drops_of_a_whole_slot_are_no_interleave),
        cmocka_unit_test(zeros_are_not_blank_unless_their_end_is_seen),
        cmocka_unit_test(flawed_zeros_that_lie_as_if_written_are_not_blank),
        cmocka_unit_test(a_blank_record_with_a_flaw_in_its_middle_is_still_blank),
        cmocka_unit_test(bytes_without_flux_are_unread_and_never_quoted),
        cmocka_unit_test(scratches_that_hide_time_do_not_split_the_recording),
        cmocka_unit_test(an_id_that_is_out_of_order_makes_no_record),
        cmocka_unit_test(a_lucky_read_does_not_outrank_the_others),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
