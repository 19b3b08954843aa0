/* Each kind of wear does what it says, and no more. */
#include "support/support.h"

#include "model/build.h"
#include "signal/wear.h"

#include <math.h>
#include <string.h>

enum { COUNT = 20000, INTERVAL = 3000, PERIOD = COUNT * INTERVAL };

static FlxFlux *even_turn(void)
{
    FlxFlux *flux = flx_flux_new(COUNT, 1);
    while (flux->count < COUNT)
        flux->intervals[flux->count++] = INTERVAL;
    flx_flux_add_index(flux, 0);
    flx_flux_add_index(flux, COUNT);
    return flux;
}

static uint64_t time_of_pulse(const FlxFlux *flux, guint pulse)
{
    return flx_flux_duration_ns(flux, 0, g_array_index(flux->index, uint32_t, pulse));
}

static FlxFlux *jittered(guint32 seed)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    FlxFlux *flux = even_turn();
    flx_wear_jitter(flux, 100, rand);
    return flux;
}

static void test_jitter_has_its_sigma_and_follows_its_seed(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxFlux) flux = jittered(1);
    double moved = 0;
    double squares = 0;
    for (uint32_t i = 0; i < COUNT; i++) {
        moved += (double)flux->intervals[i] - INTERVAL;
        squares += moved * moved;
    }
    assert_in_range(lround(sqrt(squares / COUNT)), 97, 103);

    g_autoptr(FlxFlux) same = jittered(1);
    g_autoptr(FlxFlux) other = jittered(2);
    assert_memory_equal(flux->intervals, same->intervals, COUNT * sizeof(uint32_t));
    assert_memory_not_equal(flux->intervals, other->intervals, COUNT * sizeof(uint32_t));
}

static void test_peak_shift_lengthens_a_long_interval(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxFlux) flux = even_turn();
    flux->intervals[5] = 2 * INTERVAL;
    flx_wear_peak_shift(flux, 100);
    assert_in_range(flux->intervals[5], 2 * INTERVAL + 198, 2 * INTERVAL + 200);
    assert_in_range(flux->intervals[6], INTERVAL - 100, INTERVAL - 99);
    assert_int_equal(flux->intervals[7], INTERVAL);
}

static void test_wobble_swings_about_its_scale(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(FlxFlux) flux = even_turn();
    flx_wear_wobble(flux, 1.2, 0.1, 9, rand);
    uint32_t longest = 0;
    for (uint32_t i = 0; i < COUNT; i++)
        longest = MAX(longest, flux->intervals[i]);
    assert_in_range(longest, 3950, 3960);
    assert_in_range(time_of_pulse(flux, 1) / COUNT, 3595, 3605);
}

static void test_lost_and_extra_transitions_keep_the_time(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(FlxFlux) flux = even_turn();
    flx_wear_dropouts(flux, 0.01, 3, rand);
    const uint32_t left = flux->count;
    assert_in_range(COUNT - left, 300, 500);
    flx_wear_extra_transitions(flux, 0.01, rand);
    assert_in_range(flux->count - left, 150, 250);
    assert_int_equal(time_of_pulse(flux, 1), PERIOD);
}

static void test_a_scratch_marks_every_revolution(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(FlxFlux) turn = even_turn();
    g_autoptr(FlxFlux) flux = flx_wear_revolutions(turn, 3);
    flx_wear_scratch(flux, (FlxScratch){0.25, 0.01, 1, 0}, rand);
    uint32_t holes = 0;
    for (uint32_t i = 0; i < flux->count; i++) {
        if (flux->intervals[i] == INTERVAL)
            continue;
        const uint64_t start = holes++ * PERIOD + PERIOD / 4;
        assert_in_range(flx_flux_duration_ns(flux, 0, i), start - INTERVAL, start);
    }
    assert_int_equal(holes, 3);
    assert_int_equal(time_of_pulse(flux, 2), 2 * PERIOD);
}

static void test_a_cut_overlaps_or_falls_short(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxFlux) turn = jittered(1);
    g_autoptr(FlxFlux) longer = flx_wear_cut(turn, 5);
    g_autoptr(FlxFlux) shorter = flx_wear_cut(turn, -2);
    assert_int_equal(longer->count, COUNT + 5);
    assert_memory_equal(longer->intervals + COUNT, turn->intervals, 5 * sizeof(uint32_t));
    assert_int_equal(g_array_index(longer->index, uint32_t, 1), COUNT);
    assert_int_equal(shorter->count, COUNT - 2);
    assert_int_equal(shorter->index->len, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_jitter_has_its_sigma_and_follows_its_seed),
        cmocka_unit_test(test_peak_shift_lengthens_a_long_interval),
        cmocka_unit_test(test_wobble_swings_about_its_scale),
        cmocka_unit_test(test_lost_and_extra_transitions_keep_the_time),
        cmocka_unit_test(test_a_scratch_marks_every_revolution),
        cmocka_unit_test(test_a_cut_overlaps_or_falls_short),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
