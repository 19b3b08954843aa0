/* Keeps the targets working in builds without libFuzzer. */
#include "support/support.h"
#include "targets.h"

static void every_target_has_seeds_and_survives_them_whole_and_halved(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) targets = all_targets();
    for (guint i = 0; i < targets->len; i++) {
        const Target *target = targets->pdata[i];
        g_autoptr(GPtrArray) seeds = make_seeds(target);
        if (!seeds->len)
            fail_msg("%s has no seed: add a sample to tests/fuzz/images.c.", target->name);
        for (guint j = 0; j < seeds->len; j++) {
            GBytes *seed = seeds->pdata[j];
            g_autoptr(GBytes) half =
                g_bytes_new(g_bytes_get_data(seed, NULL), g_bytes_get_size(seed) / 2);
            target->run(target, seed);
            target->run(target, half);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_target_has_seeds_and_survives_them_whole_and_halved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
