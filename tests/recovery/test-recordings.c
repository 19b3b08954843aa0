/* Another recording takes over for part of a turn. rig_decode() fails if one of its records is
 * trusted, or if one of its blank records stands for a written one. */
#include "recovery/rig.h"

typedef enum {
    MIXTURE,
    QUIET,  /* zeros pass into zeros, and only an ID is lost */
    UNSEEN, /* in the long gap */
} Crossing;

/* In fractions of a revolution. */
typedef struct {
    double at[2];
    Crossing crossings[2];
} Takeover;

/* Appends the intervals that start from `first` up to `end`, or zeros that last as long. */
static void append_arc(GArray *intervals, const FlxFlux *flux, double first, double end,
                       bool as_zeros)
{
    const double turn_ns = (double)flx_flux_duration_ns(flux, 0, flux->count);
    const uint32_t zero_ns = (uint32_t)(2 * q1_recording_lite.cell_ns);
    double ns = 0;
    double due_ns = 0;
    for (uint32_t i = 0; i < flux->count; ns += flux->intervals[i++]) {
        if (ns < first * turn_ns || ns >= end * turn_ns)
            continue;
        if (!as_zeros)
            g_array_append_val(intervals, flux->intervals[i]);
        due_ns += as_zeros ? flux->intervals[i] : 0;
        while (due_ns >= zero_ns) {
            g_array_append_val(intervals, zero_ns);
            due_ns -= zero_ns;
        }
    }
}

static void set_intervals(FlxFlux *turn, GArray *intervals)
{
    g_free(turn->intervals);
    turn->count = g_array_index(turn->index, uint32_t, 1) = intervals->len;
    turn->intervals = g_array_steal(intervals, NULL);
}

static void read_with_takeover(Rig *rig, const Q1Plan *plan, int32_t track, Takeover takeover)
{
    const double half_quiet = 0.003;
    g_autoptr(FlxFlux) turn = rig_turn(rig);
    g_autoptr(FlxFlux) other = q1_encode_track(plan, track, 0);
    g_autoptr(GArray) intervals = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    double from = 0;
    for (size_t i = 0; i < 2; i++) {
        const double half = takeover.crossings[i] == QUIET ? half_quiet : 0;
        append_arc(intervals, i ? other : turn, from, takeover.at[i] - half, false);
        append_arc(intervals, turn, takeover.at[i] - half, takeover.at[i] + half, true);
        from = takeover.at[i] + half;
    }
    append_arc(intervals, turn, from, 1, false);
    set_intervals(turn, intervals);
    for (size_t i = 0; i < 2; i++) {
        const FlxScratch mixture = {takeover.at[i] - 0.015, 0.03, .sigma_ns = 330};
        if (takeover.crossings[i] == MIXTURE)
            flx_wear_scratch(turn, mixture, rig->rand);
    }
    rig_read(rig, turn);
    rig_decode(rig, NULL);
}

static Q1Plan *plan_other(const Rig *rig, uint32_t size, int32_t track, double start)
{
    Q1Plan *plan = trial_plan(&q1_recording_lite, size, CONTENT_RANDOM, track, rig->rand);
    q1_plan_track(plan, track, 0)->start = start;
    return plan;
}

static double position_of(const Rig *rig, int32_t record)
{
    return q1_encoded_position(rig->plan, (FlxPlace){RIG_TRACK, 0, record}, -8);
}

static void leave_blank(Q1TrackPlan *track, uint32_t first)
{
    for (uint32_t i = first; i < track->count; i++)
        track->records[i].state = Q1_RECORD_BLANK;
}

static void expect_most_sound(const Rig *rig)
{
    const uint32_t *counts = rig->disk->record_counts;
    assert_true(counts[FLX_STATUS_GOOD] + counts[FLX_STATUS_BLANK] > rig->track->count * 3 / 5);
}

static void one_between_two_mixtures_is_not_trusted(void **state G_GNUC_UNUSED)
{
    /* Out of step, in step, and the next track in step. */
    static const struct {
        int32_t track;
        double start;
    } others[] = {{RIG_TRACK, 0.62}, {RIG_TRACK, 0.3}, {RIG_TRACK + 1, 0.3}};
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++) {
        g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
        g_autoptr(Q1Plan) plan = plan_other(rig, RIG_SIZE, others[i].track, others[i].start);
        read_with_takeover(rig, plan, others[i].track, (Takeover){{0.5, 0.7}, {MIXTURE, MIXTURE}});
        assert_non_null(find_finding(rig->disk, others[i].track == RIG_TRACK ? "other-recording"
                                                                             : "wrong-track"));
        assert_true(rig->disk->record_counts[FLX_STATUS_GOOD] > rig->track->count * 2 / 3);
        assert_in_range((uint32_t)rig_record(rig, 0)->track->rpm, 355, 365);
    }
}

static void one_that_starts_in_the_long_gap_is_not_trusted(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
    g_autoptr(Q1Plan) plan = plan_other(rig, RIG_SIZE, RIG_TRACK, rig->track->start + 0.0006);
    read_with_takeover(rig, plan, RIG_TRACK, (Takeover){{0.295, 0.45}, {UNSEEN, MIXTURE}});
    assert_int_equal(rig_record(rig, 3)->status, FLX_STATUS_GUESSED);
    expect_most_sound(rig);
}

static void written_records_amid_blank_ones_are_not_trusted(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
    g_autoptr(Q1Plan) plan = plan_other(rig, RIG_SIZE, RIG_TRACK, rig->track->start);
    const Takeover takeover = {{position_of(rig, 20), position_of(rig, 30)}, {QUIET, QUIET}};
    leave_blank(rig->track, 10);
    read_with_takeover(rig, plan, RIG_TRACK, takeover);
    assert_int_equal(rig_record(rig, 25)->status, FLX_STATUS_GUESSED);
    expect_most_sound(rig);
}

static void blank_records_amid_written_ones_are_not_blank(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_SPARSE);
    g_autoptr(Q1Plan) plan = plan_other(rig, RIG_SIZE, RIG_TRACK, rig->track->start);
    leave_blank(q1_plan_track(plan, RIG_TRACK, 0), 0);
    read_with_takeover(rig, plan, RIG_TRACK,
                       (Takeover){{position_of(rig, 20), position_of(rig, 30)}, {QUIET, QUIET}});
    assert_false(flx_status_is_sound(rig_record(rig, 25)->status));
    expect_most_sound(rig);
}

static void one_with_more_ids_than_the_track_does_not_set_its_size(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
    g_autoptr(Q1Plan) plan = plan_other(rig, 4, RIG_TRACK, 0.9);
    read_with_takeover(rig, plan, RIG_TRACK, (Takeover){{0.02, 0.38}, {MIXTURE, MIXTURE}});
    assert_int_equal(rig_record(rig, 40)->status, FLX_STATUS_GOOD);
    assert_true(rig_is_right(rig, 40));
}

static void what_shows_through_an_erased_track_is_not_trusted(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
    g_autoptr(FlxFlux) turn = rig_turn(rig);
    g_autoptr(GArray) intervals = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    const double bounds[] = {0, position_of(rig, 20), position_of(rig, 35), 1};
    for (size_t i = 0; i < 3; i++)
        append_arc(intervals, turn, bounds[i], bounds[i + 1], i != 1);
    set_intervals(turn, intervals);
    rig_read(rig, turn);
    rig_decode(rig, NULL);
    assert_int_equal(rig_record(rig, 25)->status, FLX_STATUS_GUESSED);
    assert_false(flx_record_proof(rig_record(rig, 25)) & FLX_PROOF_RECORDING);
}

static void two_lost_ids_alone_cast_no_doubt(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
    read_with_takeover(rig, rig->plan, RIG_TRACK,
                       (Takeover){{position_of(rig, 20), position_of(rig, 30)}, {QUIET, QUIET}});
    assert_int_equal(rig_record(rig, 25)->status, FLX_STATUS_GOOD);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_between_two_mixtures_is_not_trusted),
        cmocka_unit_test(one_that_starts_in_the_long_gap_is_not_trusted),
        cmocka_unit_test(written_records_amid_blank_ones_are_not_trusted),
        cmocka_unit_test(blank_records_amid_written_ones_are_not_blank),
        cmocka_unit_test(one_with_more_ids_than_the_track_does_not_set_its_size),
        cmocka_unit_test(what_shows_through_an_erased_track_is_not_trusted),
        cmocka_unit_test(two_lost_ids_alone_cast_no_doubt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
