/* Time and peak memory of `fluxlens-cli verify` on real captures, against md5sum over the same
 * bytes. The two take turns, which cancels most of the machine's noise.
 *
 *     bench-speed CLI */
#include "bench/cost.h"
#include "support/support.h"

#include "model/median.h"

#include <locale.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { ROUNDS = 15, COPIES = 10 };

static const char *cli;

/* Gives the megabytes of the files that it adds. */
static double list_files(const char *path, GPtrArray *files)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    struct stat about;
    if (!folder) {
        g_ptr_array_add(files, g_strdup(path));
        return stat(path, &about) == 0 ? (double)about.st_size / 1e6 : 0;
    }
    double mb = 0;
    for (const char *name; (name = g_dir_read_name(folder));) {
        g_autofree char *child = g_build_filename(path, name, NULL);
        mb += list_files(child, files);
    }
    return mb;
}

static void measure(const char *label, const char *path, int rounds)
{
    g_autoptr(GPtrArray) md5sum = g_ptr_array_new_null_terminated(0, g_free, TRUE);
    g_ptr_array_add(md5sum, g_strdup("md5sum"));
    const double mb = list_files(path, md5sum);

    g_autoptr(GArray) times = flx_values_new();
    g_autoptr(GArray) ratios = flx_values_new();
    double peak_mb = 0;
    for (int round = 0; round < rounds; round++) {
        const Cost cost = cost_of_running((const char *[]){cli, "verify", path, NULL}, 1);
        const Cost yardstick = cost_of_running((const char *const *)md5sum->pdata, 1);
        flx_values_add(times, 1e3 * cost.seconds);
        flx_values_add(ratios, cost.seconds / yardstick.seconds);
        peak_mb = MAX(peak_mb, cost.peak_mb);
    }
    g_print("%-24s %6.1f MB %7.0f ms %5.1f x md5sum   peak %5.0f MB of %5.0f allowed\n", label, mb,
            flx_median(times), flx_median(ratios), peak_mb, 3 * mb + 20);
}

static void real_disks(void **state G_GNUC_UNUSED)
{
    static const char *const disks[] = {"q1/DEMO", "q1/Felsökningsdiskett", "q1/Orginalprogram",
                                        "q1/Other", "q1/museum"};
    for (size_t i = 0; i < G_N_ELEMENTS(disks); i++) {
        g_autofree char *path = corpus_path(disks[i]);
        measure(disks[i], path, ROUNDS);
    }
}

static void ten_times_the_passes(void **state G_GNUC_UNUSED)
{
    g_autofree char *museum = corpus_path("q1/museum");
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_free);
    list_files(museum, files);
    g_autoptr(Scratch) scratch = scratch_new();
    for (guint i = 0; i < files->len; i++) {
        const char *path = files->pdata[i];
        g_autofree char *bytes = NULL;
        size_t size = 0;
        assert_true(g_file_get_contents(path, &bytes, &size, NULL));
        for (int copy = 0; copy < COPIES; copy++) {
            g_autofree char *name = g_strdup_printf("%d%s", copy, path + strlen(museum) + 1);
            scratch_write(scratch, name, bytes, size);
        }
    }
    measure("q1/museum, ten times", scratch, 3);
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        g_printerr("Usage: bench-speed CLI\n");
        return 2;
    }
    cli = argv[1];
    setlocale(LC_CTYPE, "C.UTF-8");
    const struct CMUnitTest benchmarks[] = {
        cmocka_unit_test(real_disks),
        cmocka_unit_test(ten_times_the_passes),
    };
    return cmocka_run_group_tests(benchmarks, NULL, NULL);
}
