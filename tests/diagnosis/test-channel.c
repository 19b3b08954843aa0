/* The read channel behaves as the physics says, and each fault does what its name says. */
#include "support/support.h"

#include "signal/writer.h"
#include "wear/channel.h"
#include "wear/faults.h"

#include <math.h>

enum { CELL_NS = 1000, BYTES = 3000, PERIOD_NS = BYTES * 16 * CELL_NS };

static FlxFlux *random_turn(guint32 seed)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(FlxWriter) writer = flx_writer_new(FLX_CODE_MFM);
    flx_writer_fill(writer, 0, 4);
    for (size_t i = 8; i < BYTES; i++)
        flx_writer_fill(writer, (uint8_t)g_rand_int(rand), 1);
    flx_writer_fill(writer, 0, 4);
    return flx_writer_to_flux(writer, CELL_NS);
}

static FlxFlux *read_with(const FlxFlux *turn, FlxFault faults, uint32_t read, GArray *inflicted)
{
    g_autoptr(FlxFlux) other = random_turn(99);
    return flx_faults_read(&(FlxAgeing){faults, 1, 7}, &(FlxAgedRead){turn, other, 3, read, 1},
                           inflicted);
}

/* The share of a stretch's written transitions that were not read within a third of a cell. */
static double share_lost(const FlxFlux *turn, const FlxFlux *flux, double from, double to)
{
    uint32_t written = 0;
    uint32_t lost = 0;
    double time = 0;
    double read_time = 0;
    for (uint32_t i = 0, read = 0; i < turn->count; i++) {
        time += turn->intervals[i];
        while (read < flux->count && read_time < time - CELL_NS / 3.0)
            read_time += flux->intervals[read++];
        const double angle = time / PERIOD_NS;
        if ((angle >= from && angle < to) || angle + 1 < to) {
            written++;
            lost += fabs(read_time - time) > CELL_NS / 3.0;
        }
    }
    return written ? (double)lost / written : 0;
}

static void test_a_sound_drive_reads_every_transition(void **state G_GNUC_UNUSED)
{
    for (guint32 seed = 1; seed <= 4; seed++) { /* odd and even numbers of transitions */
        g_autoptr(FlxFlux) turn = random_turn(seed);
        g_autoptr(FlxFlux) flux =
            flx_faults_read(&(FlxAgeing){.seed = 1}, &(FlxAgedRead){turn, .revolutions = 3}, NULL);
        assert_int_equal(flux->count, 3 * turn->count);
        assert_int_equal(flux->index->len, 4);
        assert_int_equal(g_array_index(flux->index, uint32_t, 2), 2 * turn->count);
        assert_true(share_lost(turn, flux, 0, 1) == 0);
    }
}

static double mean_long_interval(const FlxFlux *turn, double spacing)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(FlxSurface) surface = flx_surface_new(turn);
    g_autoptr(FlxFlux) flux = flx_channel_read(surface, &(FlxDrive){.spacing = spacing}, 1, rand);
    assert_int_equal(flux->count, turn->count);
    double sum = 0;
    uint32_t count = 0;
    for (uint32_t i = 0; i < turn->count; i++) {
        sum += turn->intervals[i] == 4 * CELL_NS ? flux->intervals[i] : 0;
        count += turn->intervals[i] == 4 * CELL_NS;
    }
    return sum / count;
}

static void test_spacing_adds_to_peak_shift(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxFlux) turn = random_turn(1);
    assert_in_range(lround(mean_long_interval(turn, 0)), 3850, 3980);
    assert_true(mean_long_interval(turn, 0.4) < mean_long_interval(turn, 0) - 50);
}

static void test_damage_stays_and_noise_differs(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxFlux) turn = random_turn(1);
    g_autoptr(GArray) inflicted = g_array_new(FALSE, FALSE, sizeof(FlxInflicted));
    g_autoptr(FlxFlux) first = read_with(turn, FLX_FAULT_SCRATCH, 0, inflicted);
    g_autoptr(FlxFlux) again = read_with(turn, FLX_FAULT_SCRATCH, 0, NULL);
    g_autoptr(FlxFlux) second = read_with(turn, FLX_FAULT_SCRATCH, 1, NULL);
    assert_memory_equal(first->intervals, again->intervals, first->count * sizeof(uint32_t));
    assert_memory_not_equal(first->intervals, second->intervals, 100 * sizeof(uint32_t));

    const FlxInflicted scratch = g_array_index(inflicted, FlxInflicted, 0);
    const double end = scratch.position + scratch.sweep;
    assert_true(share_lost(turn, first, scratch.position, end) > 0.2);
    assert_true(share_lost(turn, second, scratch.position, end) > 0.2);
    assert_true(share_lost(turn, second, end + 0.001, scratch.position + 0.999) == 0);
}

static void test_a_magnetised_head_alternates(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxFlux) turn = random_turn(1);
    g_autoptr(FlxFlux) flux = read_with(turn, FLX_FAULT_MAGNETISED_HEAD, 0, NULL);
    assert_int_equal(flux->count, turn->count);
    double sum = 0;
    for (uint32_t i = 0; i < turn->count; i++)
        sum += ((double)flux->intervals[i] - turn->intervals[i]) * (i & 1 ? 1 : -1);
    assert_in_range(lround(fabs(sum) / turn->count), 390, 415);
}

static void test_an_off_track_head_reads_the_neighbour(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxFlux) turn = random_turn(1);
    g_autoptr(FlxFlux) other = random_turn(99);
    g_autoptr(GArray) inflicted = g_array_new(FALSE, FALSE, sizeof(FlxInflicted));
    g_autoptr(FlxFlux) flux = read_with(turn, FLX_FAULT_OFF_TRACK, 0, inflicted);
    const FlxInflicted stretch = g_array_index(inflicted, FlxInflicted, 0);
    const double middle = fmod(stretch.position + stretch.sweep / 2, 1);
    assert_true(share_lost(other, flux, middle, middle + 0.01) == 0);
    assert_true(share_lost(turn, flux, middle, middle + 0.01) > 0.4);
}

static void test_dropped_buffers_take_their_time_along(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxFlux) turn = random_turn(1);
    g_autoptr(FlxFlux) flux = read_with(turn, FLX_FAULT_DROPPED_BUFFERS, 0, NULL);
    assert_true(flux->count + 64 <= turn->count);
    const double kept = (double)flx_flux_duration_ns(flux, 0, flux->count) / PERIOD_NS;
    assert_true(fabs(kept - (double)flux->count / turn->count) < 0.01);
    assert_int_equal(g_array_index(flux->index, uint32_t, 1), flux->count);
}

static void test_every_fault_moves_or_loses_transitions(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxFlux) turn = random_turn(1);
    for (uint32_t bit = 0; bit < FLX_FAULT_COUNT; bit++) {
        g_autoptr(GArray) inflicted = g_array_new(FALSE, FALSE, sizeof(FlxInflicted));
        g_autoptr(FlxFlux) flux = read_with(turn, 1U << bit, 0, inflicted);
        assert_int_equal(g_array_index(inflicted, FlxInflicted, 0).fault, 1U << bit);
        if (share_lost(turn, flux, 0, 1) <= 0)
            fail_msg("%s did nothing", flx_fault_name(1U << bit));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_sound_drive_reads_every_transition),
        cmocka_unit_test(test_spacing_adds_to_peak_shift),
        cmocka_unit_test(test_damage_stays_and_noise_differs),
        cmocka_unit_test(test_a_magnetised_head_alternates),
        cmocka_unit_test(test_an_off_track_head_reads_the_neighbour),
        cmocka_unit_test(test_dropped_buffers_take_their_time_along),
        cmocka_unit_test(test_every_fault_moves_or_loses_transitions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
