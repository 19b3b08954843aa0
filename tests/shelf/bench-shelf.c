/* A shelf of full Q1 disks from the encoder: the first pass against md5sum over the same bytes, and
 * then opening it again, a search and a match. Times are by the clock, and of the processors.
 *
 *     bench-shelf CLI [DISKS] */
#include "bench/cost.h"
#include "containers/write.h"
#include "shelf/fixture.h"
#include "signal/wear.h"
#include "system/parallel.h"

enum {
    PROGRAMS = 300, /* that the disks draw their files from */
    FILES = 36,
    TRACK_RECORDS = 28,
    JITTER_NS = 40,
};

static const char *cli;
static uint32_t n_disks = 200;

static Cost measure(const char *label, const char *const *arguments)
{
    const Cost cost = cost_of_running(arguments, 0);
    g_print("%-12s %7.2f s by the clock %7.2f s of processors   peak %4.0f MB\n", label,
            cost.seconds, cost.processor_seconds, cost.peak_mb);
    return cost;
}

/* One file in ten is a version of its own. The last disk, which is not on the shelf, has lost its
 * INDEX and is scratched on every track. */
static void write_one(uint32_t index, void *scratch)
{
    const bool is_patient = index == n_disks;
    g_autoptr(GRand) rand = g_rand_new_with_seed(index);
    g_autoptr(Q1Plan) plan = q1_plan_new(&q1_recording_lite);
    const int32_t first = g_rand_int_range(rand, 0, PROGRAMS);
    for (int32_t i = 0; i < FILES; i++) {
        const uint32_t program = (uint32_t)(first + 7 * i) % PROGRAMS;
        g_autofree char *name = g_strdup_printf("PROG%u", program);
        const Q1Entry entry = add_program(plan, name, TRACK_RECORDS + 3 + program % 25, 0x4300);
        if (g_rand_int_range(rand, 0, 10) == 0)
            planned_bytes(plan, entry.first_track, 1)[g_rand_int_range(rand, 8, 200)]++;
    }
    if (is_patient)
        q1_plan_wipe_track(plan, 0, 0);

    for (int32_t track = 0; track < plan->recording.n_tracks; track++) {
        g_autoptr(FlxFlux) turn = q1_encode_track(plan, track, 0);
        g_autoptr(FlxFlux) flux = flx_wear_revolutions(turn, 1);
        flx_wear_jitter(flux, JITTER_NS, rand);
        for (int i = 0; is_patient && i < 3; i++)
            flx_wear_scratch(flux, (FlxScratch){g_rand_double(rand), 0.002, 1, 0}, rand);
        g_autoptr(GBytes) bytes = flx_catweasel_write(flux);
        g_autofree char *path = g_strdup_printf("%s/disk%03u/C_S0T%02d.000",
                                                is_patient ? "own" : "shelf", index, track);
        scratch_write(scratch, path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    }
}

static void a_large_shelf(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    const FlxJobs jobs = {.run = write_one, .user_data = scratch, .count = n_disks + 1};
    assert_true(flx_run_jobs(&jobs, &(FlxOptions){0}, NULL));
    let_files_age(scratch);
    g_autofree char *shelf = g_build_filename(scratch, "shelf", NULL);
    g_autofree char *own = g_build_filename(scratch, "own", NULL);

    g_print("%u disks, %u cores\n", n_disks, g_get_num_processors());
    const Cost md5sum = measure("md5sum", (const char *[]){"find", shelf, "-type", "f", "-exec",
                                                           "md5sum", "{}", "+", NULL});
    const Cost first = measure("first pass", (const char *[]){cli, "shelf", shelf, NULL});
    measure("again", (const char *[]){cli, "shelf", shelf, NULL});
    measure("search", (const char *[]){cli, "search", shelf, "-i", "prog17", NULL});
    measure("hex search", (const char *[]){cli, "search", shelf, "--hex", "C3 ?? 43", NULL});
    measure("decode alone", (const char *[]){cli, "ls", own, NULL});
    measure("match", (const char *[]){cli, "match", own, "--shelf", shelf, NULL});
    g_print("The first pass takes %.1f x md5sum by the clock, and %.1f x of processors.\n",
            first.seconds / md5sum.seconds, first.processor_seconds / md5sum.processor_seconds);
}

int main(int argc, char **argv)
{
    guint64 count = n_disks;
    if (argc < 2 || argc > 3 ||
        (argc == 3 && !g_ascii_string_to_unsigned(argv[2], 10, 2, 999, &count, NULL))) {
        g_printerr("Usage: bench-shelf CLI [DISKS]\n");
        return 2;
    }
    cli = argv[1];
    n_disks = (uint32_t)count;
    const struct CMUnitTest benchmarks[] = {cmocka_unit_test(a_large_shelf)};
    return cmocka_run_group_tests(benchmarks, use_private_cache, remove_private_cache);
}
