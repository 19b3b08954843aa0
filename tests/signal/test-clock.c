/* Rate detection and clock recovery, with no format involved. */
#include "support/support.h"

#include "model/build.h"
#include "signal/cells.h"
#include "signal/phase.h"
#include "signal/rate.h"
#include "signal/wear.h"
#include "signal/writer.h"

#include <math.h>

static FlxWriter *random_bytes(FlxCode code, GRand *rand)
{
    FlxWriter *writer = flx_writer_new(code);
    for (int i = 0; i < 2000; i++)
        flx_writer_fill(writer, (uint8_t)g_rand_int(rand), 1);
    return writer;
}

static void the_rate_is_found_for_either_code(void **state G_GNUC_UNUSED)
{
    static const double cells_ns[] = {1000, 1143, 1630, 2286, 4920};
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(cells_ns); i++) {
        const FlxCode code = i & 1 ? FLX_CODE_FM : FLX_CODE_MFM;
        g_autoptr(FlxWriter) writer = random_bytes(code, rand);
        g_autoptr(FlxFlux) flux = flx_writer_to_flux(writer, cells_ns[i / 2]);
        flx_wear_jitter(flux, cells_ns[i / 2] / 20, rand);
        double found[FLX_MAX_RATES];
        assert_true(flx_rate_detect(flux, code, found) > 0);
        assert_true(fabs(found[0] / cells_ns[i / 2] - 1) < 0.02);
    }
}

static void empty_flux_has_no_rate_and_one_cell(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxFlux) flux = flx_flux_new(0, 1);
    double found[FLX_MAX_RATES];
    assert_int_equal(flx_rate_detect(flux, FLX_CODE_MFM, found), 0);
    g_autoptr(FlxCells) cells = flx_cells_recover(flux, FLX_CODE_MFM, 1000);
    assert_int_equal(cells->count, 1);
}

static void cells_survive_jitter_shift_and_wobble(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(2);
    g_autoptr(FlxWriter) writer = random_bytes(FLX_CODE_MFM, rand);
    flx_writer_fill(writer, 0xff, 1); /* so that the flux ends on the last cell */
    g_autoptr(FlxFlux) flux = flx_writer_to_flux(writer, 2000);
    flx_wear_peak_shift(flux, 200);
    flx_wear_jitter(flux, 170, rand);
    flx_wear_wobble(flux, 1.05, 0.08, 1, rand);
    g_autoptr(FlxCells) cells = flx_cells_recover(flux, FLX_CODE_MFM, 2000);
    assert_int_equal(cells->count, writer->cells->len + 1);
    assert_memory_equal(cells->bits + 1, writer->cells->data, writer->cells->len);
}

static void silence_is_shortened(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxFlux) flux = flx_flux_new(1000, 1);
    while (flux->count < 1000)
        flux->intervals[flux->count++] = 2000;
    flux->intervals[500] = 302000;
    g_autoptr(FlxCells) cells = flx_cells_recover(flux, FLX_CODE_MFM, 1000);
    assert_int_equal(cells->count, 2 * 999 + 16 + 1);

    for (uint32_t i = 0; i < flux->count; i++)
        flux->intervals[i] = UINT32_MAX;
    g_autoptr(FlxCells) endless = flx_cells_recover(flux, FLX_CODE_MFM, 1000);
    assert_true(endless->count <= 16 * 1000 + 1);
}

static void peak_shift_and_jitter_are_learnt(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(3);
    g_autoptr(FlxWriter) writer = random_bytes(FLX_CODE_MFM, rand);
    g_autoptr(FlxFlux) flux = flx_writer_to_flux(writer, 1000);
    flx_wear_peak_shift(flux, 150);
    flx_wear_jitter(flux, 100, rand);
    g_autoptr(FlxClock) clock = flx_clock_new(flux, FLX_CODE_MFM, 1000);
    FlxStretch stretches[16];
    for (uint32_t i = 0; i < G_N_ELEMENTS(stretches); i++)
        stretches[i] = (FlxStretch){600 * i, 600 * (i + 1)};
    const FlxStrayModel model = flx_stray_learn(clock, stretches, G_N_ELEMENTS(stretches));
    assert_float_equal(flx_stray_shift(&model, FLX_CODE_MFM, 4, 2), 0.15, 0.03);
    assert_float_equal(flx_stray_shift(&model, FLX_CODE_MFM, 2, 4), -0.15, 0.03);
    assert_float_equal(sqrtf(model.variance), 0.1, 0.01);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_rate_is_found_for_either_code),
        cmocka_unit_test(empty_flux_has_no_rate_and_one_cell),
        cmocka_unit_test(cells_survive_jitter_shift_and_wobble),
        cmocka_unit_test(silence_is_shortened),
        cmocka_unit_test(peak_shift_and_jitter_are_learnt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
