/* How long a frame takes while the charts are panned, zoomed and selected in.
 *
 * A frame's time is the main thread's CPU time from the input to the end of the frame's paint, in
 * a real window, so it includes GTK's rendering. Usage: bench-drawing [SOURCE [VIEW]] */
#include "charts/flx-histogram-view.h"
#include "charts/flx-map-view.h"
#include "charts/flx-timeline-view.h"
#include "findings/flx-diagnoses.h"

#include <fluxlens/open.h>
#include <math.h>
#include <stdio.h>
#include <time.h>

#define FRAMES 80
#define BUDGET_MS 16
#define EXIT_SKIPPED 77

typedef void (*Step)(FlxChart *chart, const FlxCanvasFuncs *input, FlxRect area, int frame);

/* In for half of the frames, and out again. */
static void zoom_by(FlxChart *chart, const FlxCanvasFuncs *input, FlxRect area, int frame,
                    double depth)
{
    const FlxPoint at = {area.width * 0.3, area.height * 0.3};
    input->zoom(chart, pow(depth, (frame < FRAMES / 2 ? 2.0 : -2.0) / FRAMES), &at);
}

static void zoom_map(FlxChart *chart, const FlxCanvasFuncs *input, FlxRect area, int frame)
{
    zoom_by(chart, input, area, frame, 20);
}

static void zoom_timeline(FlxChart *chart, const FlxCanvasFuncs *input, FlxRect area, int frame)
{
    if (!frame)
        input->zoom(chart, 1e-9, NULL);
    zoom_by(chart, input, area, frame, 20000);
}

/* At a zoom where the view is full, and still has thousands of things in it. */
static void pan(FlxChart *chart, const FlxCanvasFuncs *input, FlxRect area G_GNUC_UNUSED, int frame)
{
    if (!frame)
        input->zoom(chart, 3, NULL);
    input->pan(chart, 12 * cos(frame / 6.0), 12 * sin(frame / 6.0));
    if (frame == FRAMES - 1)
        input->zoom(chart, 1e-9, NULL);
}

static void click(FlxChart *chart, const FlxCanvasFuncs *input, FlxRect area, int frame)
{
    input->click(chart, (FlxPoint){area.width * 0.4, area.height * (0.08 + 0.3 * frame / FRAMES)},
                 1);
}

static void sweep(FlxChart *chart, const FlxCanvasFuncs *input, FlxRect area, int frame)
{
    const FlxPoint start = {area.width * 0.3, area.height * 0.4};
    const FlxPoint at = {start.x + area.width * 0.6 * frame / FRAMES, start.y};
    input->drag(chart, (FlxDrag){start, at, at});
}

static const struct {
    const char *name;
    GtkWidget *(*make)(FlxSelection *selection);
    const char *button; /* to press first, or NULL */
    Step step;
    int width; /* in a window of 1280 by 720 */
    int height;
} cases[] = {
    {"surface, zoom", flx_map_view_new, NULL, zoom_map, 620, 310},
    {"surface, pan", flx_map_view_new, NULL, pan, 620, 310},
    {"surface, select", flx_map_view_new, NULL, click, 620, 310},
    {"tracks, zoom", flx_map_view_new, "Tracks", zoom_map, 620, 310},
    {"tracks, pan", flx_map_view_new, "Tracks", pan, 620, 310},
    {"tracks, select", flx_map_view_new, "Tracks", click, 620, 310},
    {"timeline, zoom", flx_timeline_view_new, NULL, zoom_timeline, 570, 290},
    {"timeline, pan", flx_timeline_view_new, NULL, pan, 570, 290},
    {"timeline, select", flx_timeline_view_new, NULL, sweep, 570, 290},
    {"histogram, select", flx_histogram_view_new, NULL, sweep, 370, 290},
};

static double thread_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static void on_painted(bool *painted)
{
    *painted = true;
}

static void draw_frame(FlxChart *chart)
{
    bool painted = false;
    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(chart));
    const gulong handler =
        g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(on_painted), &painted);
    gtk_widget_queue_draw(GTK_WIDGET(chart->canvas));
    do
        g_main_context_iteration(NULL, TRUE);
    while (!painted);
    g_signal_handler_disconnect(clock, handler);
}

static void press(GtkWidget *widget, const char *label)
{
    if (GTK_IS_TOGGLE_BUTTON(widget) &&
        g_strcmp0(gtk_button_get_label(GTK_BUTTON(widget)), label) == 0)
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(widget), TRUE);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        press(child, label);
}

static int compare_times(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Gives the time of the worst frame. */
static double measure(const FlxDisk *disk, size_t index, double enlarged)
{
    g_autoptr(FlxSelection) selection = flx_selection_new();
    flx_selection_set_disk(selection, disk, false);
    FlxChart *chart = FLX_CHART(cases[index].make(selection));
    GtkWindow *window = g_object_new(GTK_TYPE_WINDOW, "child", chart, "decorated", FALSE, NULL);
    gtk_window_set_default_size(window, (int)(cases[index].width * enlarged),
                                (int)(cases[index].height * enlarged));
    gtk_window_present(window);
    do
        draw_frame(chart);
    while (chart->job || !flx_diagnoses_get(flx_diagnoses_of(selection)) ||
           !gtk_widget_get_mapped(GTK_WIDGET(chart)));
    if (cases[index].button)
        press(chart->toolbar, cases[index].button);
    draw_frame(chart);

    const FlxCanvasFuncs *input =
        &G_TYPE_INSTANCE_GET_CLASS(chart, FLX_TYPE_CHART, FlxChartClass)->canvas;
    const FlxRect area = flx_canvas_get_area(chart->canvas);
    double times[FRAMES];
    for (int frame = 0; frame < FRAMES; frame++) {
        const double start = thread_ms();
        cases[index].step(chart, input, area, frame);
        draw_frame(chart);
        times[frame] = thread_ms() - start;
    }
    gtk_window_destroy(window);
    qsort(times, FRAMES, sizeof *times, compare_times);
    printf("%-18s %4.0f x %-4.0f %7.1f %7.1f %7.1f\n", cases[index].name, area.width, area.height,
           times[FRAMES / 2], times[FRAMES * 95 / 100], times[FRAMES - 1]);
    return times[FRAMES - 1];
}

int main(int argc, char **argv)
{
    const char *corpus = g_getenv("FLUXLENS_CORPUS");
    g_autofree char *museum =
        g_build_filename(corpus ? corpus : DEFAULT_CORPUS, "q1", "museum", NULL);
    const char *const paths[] = {argc > 1 ? argv[1] : museum, NULL};
    g_autoptr(GError) error = NULL;
    g_autoptr(FlxDisk) disk = flx_disk_open(paths, NULL, &error);
    if (!disk) {
        printf("Skipped: %s\n", error->message);
        return EXIT_SKIPPED;
    }

    gtk_init();
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, NULL);
    printf("%-18s %-11s %7s %7s %7s\n", "ms per frame", "canvas", "median", "95%", "worst");
    double slowest = 0;
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
        const double maximised = 1.7; /* on a screen of 1920 by 1080 */
        if (argc > 2 && !g_str_has_prefix(cases[i % G_N_ELEMENTS(cases)].name, argv[2]))
            continue;
        slowest = fmax(slowest, measure(disk, i % G_N_ELEMENTS(cases),
                                        i < G_N_ELEMENTS(cases) ? 1 : maximised));
    }
    printf("Worst frame: %.1f ms, of a budget of %d ms.\n", slowest, BUDGET_MS);
    return 0;
}
