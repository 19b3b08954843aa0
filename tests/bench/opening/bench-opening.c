/* How long the window takes from being asked for a Catweasel disk to having drawn its map and its
 * INDEX. Each run starts on the welcome page of a new window. The goal is 200 ms. */
#include "harness.h"

#include <time.h>

enum { RUNS = 7 };

typedef struct {
    FlxWindow *window;
    int64_t painted_us;
    clock_t decoded_cpu;
    clock_t painted_cpu;
} Watch;

/* A hook runs once, and before any view has heard of the disk. */
static gboolean on_decoded(GSignalInvocationHint *hint G_GNUC_UNUSED, guint count G_GNUC_UNUSED,
                           const GValue *values G_GNUC_UNUSED, void *watch)
{
    ((Watch *)watch)->decoded_cpu = clock();
    return FALSE;
}

static void on_painted(Watch *watch)
{
    if (watch->decoded_cpu && !watch->painted_us) {
        gdk_display_sync(gdk_display_get_default());
        watch->painted_us = g_get_monotonic_time();
        watch->painted_cpu = clock();
    }
}

typedef struct {
    double total_ms;
    double decoding_ms; /* CPU time, on all threads */
    double showing_ms;  /* CPU time */
} Timing;

static Timing time_opening(const char *path)
{
    Watch watch = {.window = ui_open("--view=hex")};
    GdkFrameClock *frames = gtk_widget_get_frame_clock(GTK_WIDGET(watch.window));
    g_signal_connect_swapped(frames, "after-paint", G_CALLBACK(on_painted), &watch);
    const guint changed = g_signal_lookup("changed", FLX_TYPE_SELECTION);
    g_signal_add_emission_hook(changed, 0, on_decoded, &watch, NULL);

    const int64_t start_us = g_get_monotonic_time();
    const clock_t start_cpu = clock();
    flx_window_open(watch.window, flx_launch_new((const char *[]){path, NULL}, NULL));
    ui_wait(watch.painted_us);

    const FlxFile *first = flx_selection_get_disk(ui_selection(watch.window))->files->pdata[0];
    assert_non_null(ui_lookup(first->name));
    assert_non_null(ui_lookup("FlxMapView"));
    g_signal_handlers_disconnect_by_data(frames, &watch);
    ui_close_all(NULL);
    return (Timing){(double)(watch.painted_us - start_us) / 1000,
                    (double)(watch.decoded_cpu - start_cpu) * 1000 / CLOCKS_PER_SEC,
                    (double)(watch.painted_cpu - watch.decoded_cpu) * 1000 / CLOCKS_PER_SEC};
}

static int compare_totals(const void *a, const void *b)
{
    const double difference = ((const Timing *)a)->total_ms - ((const Timing *)b)->total_ms;
    return (difference > 0) - (difference < 0);
}

static void bench_opening(void **state G_GNUC_UNUSED)
{
    static const char *const disks[] = {"q1/Felsökningsdiskett", "q1/Other", "q1/DEMO"};
    printf("%9s %9s %9s %9s  (ms; %d runs; the last two are CPU time)\n", "first", "median",
           "decoding", "showing", RUNS);
    for (size_t i = 0; i < G_N_ELEMENTS(disks); i++) {
        g_autofree char *path = corpus_path(disks[i]);
        Timing runs[RUNS];
        for (size_t run = 0; run < RUNS; run++)
            runs[run] = time_opening(path);
        const double first_ms = runs[0].total_ms;
        qsort(runs, RUNS, sizeof *runs, compare_totals);
        const Timing median = runs[RUNS / 2];
        printf("%9.0f %9.0f %9.0f %9.0f  %s\n", first_ms, median.total_ms, median.decoding_ms,
               median.showing_ms, disks[i]);
    }
}

int main(void)
{
    const struct CMUnitTest benchmarks[] = {ui_test(bench_opening)};
    return cmocka_run_group_tests(benchmarks, ui_start, ui_stop);
}
