#include "support/support.h"

#include <fluxlens/palette.h>
#include <math.h>

/* CIE76 distance; about 2 is just noticeable. */
#define CLEARLY_APART 12

/* Linear RGB as it is seen with normal vision, protanopia, deuteranopia and tritanopia, after
 * Machado, Oliveira and Fernandes (2009). */
static const double visions[][3][3] = {
    {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
    {{0.152, 1.053, -0.205}, {0.115, 0.786, 0.099}, {-0.004, -0.048, 1.052}},
    {{0.367, 0.861, -0.228}, {0.280, 0.673, 0.047}, {-0.012, 0.043, 0.969}},
    {{1.256, -0.077, -0.179}, {-0.078, 0.931, 0.148}, {0.005, 0.691, 0.304}},
};

/* To XYZ, as shares of white's. */
static const double to_xyz[3][3] = {
    {0.434, 0.376, 0.190}, {0.213, 0.715, 0.072}, {0.018, 0.109, 0.873}};

typedef struct {
    double of[3];
} Triple;

static Triple transform(const double matrix[3][3], Triple in)
{
    Triple out;
    for (int i = 0; i < 3; i++)
        out.of[i] =
            fmax(matrix[i][0] * in.of[0] + matrix[i][1] * in.of[1] + matrix[i][2] * in.of[2], 0);
    return out;
}

static Triple seen(FlxColor color, size_t vision)
{
    const Triple linear = {{pow(color.red, 2.2), pow(color.green, 2.2), pow(color.blue, 2.2)}};
    return transform(to_xyz, transform(visions[vision], linear));
}

static void assert_apart(FlxColor a, FlxColor b)
{
    for (size_t vision = 0; vision < G_N_ELEMENTS(visions); vision++) {
        double d[3];
        for (int i = 0; i < 3; i++)
            d[i] = cbrt(seen(a, vision).of[i]) - cbrt(seen(b, vision).of[i]);
        const double distance = hypot(116 * d[1], hypot(500 * (d[0] - d[1]), 200 * (d[1] - d[2])));
        if (distance < CLEARLY_APART)
            fail_msg("#%06x and #%06x are %.1f apart in vision %zu", flx_color_rgb(a),
                     flx_color_rgb(b), distance, vision);
    }
}

static void statuses_differ_in_symbol_and_in_colour_for_all(void **state G_GNUC_UNUSED)
{
    for (FlxStatus a = 0; a < FLX_STATUS_COUNT; a++) {
        for (FlxStatus b = 0; b < a; b++) {
            assert_string_not_equal(flx_status_symbol(a), flx_status_symbol(b));
            for (FlxTheme theme = FLX_THEME_LIGHT; theme <= FLX_THEME_DARK; theme++)
                assert_apart(flx_status_color(a, theme), flx_status_color(b, theme));
        }
    }
}

static void neighbouring_files_series_and_margins_differ_for_all(void **state G_GNUC_UNUSED)
{
    for (FlxTheme theme = FLX_THEME_LIGHT; theme <= FLX_THEME_DARK; theme++) {
        for (uint32_t i = 0; i < 24; i++)
            assert_apart(flx_file_color(i, theme), flx_file_color(i + 1, theme));
        for (int i = 0; i < 4; i++)
            assert_apart(flx_margin_color(i / 4.0, theme), flx_margin_color((i + 1) / 4.0, theme));
        for (FlxRole a = FLX_ROLE_FLUX; a <= FLX_ROLE_STRAY; a++) {
            for (FlxRole b = FLX_ROLE_FLUX; b < a; b++)
                assert_apart(flx_role_color(a, theme), flx_role_color(b, theme));
        }
    }
}

static void text_colours_have_contrast(void **state G_GNUC_UNUSED)
{
    for (FlxTheme theme = FLX_THEME_LIGHT; theme <= FLX_THEME_DARK; theme++) {
        const double ground = seen(flx_role_color(FLX_ROLE_BACKGROUND, theme), 0).of[1] + 0.05;
        for (FlxStatus status = 0; status < FLX_STATUS_COUNT; status++) {
            const double text =
                seen(flx_color_legible(flx_status_color(status, theme), theme), 0).of[1] + 0.05;
            assert_true(fmax(text / ground, ground / text) > 4.3);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(statuses_differ_in_symbol_and_in_colour_for_all),
        cmocka_unit_test(neighbouring_files_series_and_margins_differ_for_all),
        cmocka_unit_test(text_colours_have_contrast),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
