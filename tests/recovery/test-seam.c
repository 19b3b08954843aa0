/* Records that lie across the index of a one-revolution capture. */
#include "recovery/rig.h"

#include <fluxlens/trace.h>
#include <math.h>

enum { RECORD = 5 };

/* Turns the track so that the index falls so many bytes into the record's payload. */
static void put_index_at(Rig *rig, double offset)
{
    const double byte = 16.0 / q1_cells_per_track(&rig->plan->recording);
    const double position = q1_encoded_position(rig->plan, (FlxPlace){RIG_TRACK, 0, RECORD}, 0);
    rig->track->start = fmod(rig->track->start - position - offset * byte + 2, 1);
}

static void decode_cut(Rig *rig, double offset, int32_t overlap)
{
    put_index_at(rig, offset);
    g_autoptr(FlxFlux) turn = rig_turn(rig);
    g_autoptr(FlxFlux) flux = flx_wear_cut(turn, overlap);
    flx_wear_jitter(flux, 40, rig->rand);
    trial_add_read(rig->input, flux, RIG_TRACK, 0, false);
    rig_decode(rig, NULL);
}

static void a_cut_anywhere_in_a_record_is_joined(void **state G_GNUC_UNUSED)
{
    /* From before the ID's mark to the trailer, finely at both ends. */
    for (int32_t half = -28; half < 2 * (RIG_SIZE + 2);
         half += half < 2 || half > 2 * RIG_SIZE - 4 ? 1 : 19) {
        g_autoptr(Rig) rig = rig_new(&q1_recording_lite, (Content)(ABS(half) % CONTENT_COUNT));
        decode_cut(rig, half / 2.0, ABS(half) % 5);
        if (!rig_is_right(rig, RECORD) || rig_record(rig, RECORD)->status != FLX_STATUS_GOOD)
            fail_msg("not good with the index %.1f bytes into the payload", half / 2.0);
        assert_null(find_finding(rig->disk, "data-without-id"));
    }
}

static void a_long_overlap_is_joined(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_TEXT);
    decode_cut(rig, 5, 200);
    assert_true(rig_is_right(rig, RECORD));
    assert_int_equal(rig_record(rig, RECORD)->status, FLX_STATUS_GOOD);
    assert_int_equal(rig_record(rig, RECORD)->best->method, FLX_METHOD_SEAM);
}

static void lost_intervals_are_filled_or_guessed(void **state G_GNUC_UNUSED)
{
    uint32_t recovered = 0;
    for (int32_t trial = 0; trial < 12; trial++) {
        g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_RANDOM);
        decode_cut(rig, 3 + 4.3 * trial, -1 - trial % 2);
        assert_true(rig_is_right(rig, RECORD));
        const FlxRecord *record = rig_record(rig, RECORD);
        recovered += record->status == FLX_STATUS_RECOVERED;
        assert_true(record->status == FLX_STATUS_GUESSED ||
                    !(record->best->method & FLX_METHOD_GUESS));
    }
    assert_true(recovered >= 6);
}

/* rig_decode() fails on a wrong record that is trusted. */
static void a_flaw_beside_the_cut_is_never_joined_wrongly(void **state G_GNUC_UNUSED)
{
    enum { TRIALS = 48 };
    uint32_t recovered = 0;
    for (int32_t trial = 0; trial < TRIALS; trial++) {
        g_autoptr(Rig) rig = rig_new(&q1_recording_lite, (Content)(trial % CONTENT_COUNT));
        g_rand_set_seed(rig->rand, (guint32)trial);
        put_index_at(rig, g_rand_double_range(rig->rand, 0, RIG_SIZE + 2));
        g_autoptr(FlxFlux) turn = rig_turn(rig);
        g_autoptr(FlxFlux) flux = flx_wear_cut(turn, g_rand_int_range(rig->rand, -2, 7));
        const uint32_t depth = (uint32_t)g_rand_int_range(rig->rand, 0, 4);
        uint32_t *interval = &flux->intervals[trial % 2 ? depth : flux->count - 1 - depth];
        *interval = (uint32_t)(*interval * g_rand_double_range(rig->rand, 0.5, 2));
        trial_add_read(rig->input, flux, RIG_TRACK, 0, false);
        rig_decode(rig, NULL);
        recovered += flx_status_is_sound(rig_record(rig, RECORD)->status);
    }
    assert_true(recovered >= TRIALS / 4);
}

static void every_byte_traces_back_to_its_flux(void **state G_GNUC_UNUSED)
{
    g_autoptr(Rig) rig = rig_new(&q1_recording_lite, CONTENT_RANDOM);
    decode_cut(rig, 20, 3);
    for (int32_t number = RECORD; number <= RECORD + 1; number++) {
        const FlxReading *reading = rig_record(rig, number)->best;
        g_autoptr(FlxFlux) flux = flx_capture_unpack(reading->capture);
        g_autoptr(FlxTrace) trace = flx_trace_new(rig->disk, reading, flux);
        uint32_t restarts = 0;
        for (uint32_t bit = 0; bit < 8 * reading->frame_size; bit++) {
            const FlxTraceCell *data = &trace->cells[2 * bit + 1];
            assert_int_equal(data->transition, reading->frame[bit / 8] >> (7 - bit % 8) & 1);
            assert_true(data->time_ns >= 0);
            restarts += bit && data->time_ns < data[-2].time_ns;
        }
        assert_int_equal(restarts, number == RECORD);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cut_anywhere_in_a_record_is_joined),
        cmocka_unit_test(a_long_overlap_is_joined),
        cmocka_unit_test(lost_intervals_are_filled_or_guessed),
        cmocka_unit_test(a_flaw_beside_the_cut_is_never_joined_wrongly),
        cmocka_unit_test(every_byte_traces_back_to_its_flux),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
