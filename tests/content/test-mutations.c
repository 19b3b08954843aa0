/* The fuzz targets' checks, on seeded changes to their seeds. Each aborts when it meets a fault. */
#include "fuzz/targets.h"
#include "support/support.h"

static void test_every_parser_survives_changed_and_unread_bytes(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1809);
    for (const Target *target = content_targets; target->name; target++) {
        g_autoptr(GPtrArray) seeds = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
        target->add_seeds(target, seeds);
        assert_int_equal(seeds->len, 1);
        const size_t size = g_bytes_get_size(seeds->pdata[0]);
        for (int round = 0; round < 600; round++) {
            uint8_t *bytes = g_memdup2(g_bytes_get_data(seeds->pdata[0], NULL), size);
            for (int change = 0; change <= round % 12; change++) {
                const size_t at = g_rand_int(random) % (change < 3 && round % 3 == 0 ? 3 : size);
                bytes[at] = g_rand_boolean(random) ? (uint8_t)g_rand_int(random)
                                                   : bytes[g_rand_int(random) % size];
            }
            g_autoptr(GBytes) input = g_bytes_new_take(bytes, size);
            target->run(target, input);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_every_parser_survives_changed_and_unread_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
