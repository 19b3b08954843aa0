#include "flx-timeline-view-private.h"

#include "flx-widgets.h"

#include <math.h>

#define NO_FLUX "No flux was captured for this track."
#define FLIGHT_US 240000.0
/* A selected byte is shown among this many. */
#define CONTEXT_BYTES 5

G_DEFINE_FINAL_TYPE(FlxTimelineView, flx_timeline_view, FLX_TYPE_CHART)

/* The selected bytes in the frame of a block, which may be another reading's. */
static FlxRange selected_bytes(const FlxSelection *selection, const FlxBlock *block)
{
    const FlxReading *reading = flx_selection_get_reading(selection);
    FlxRange bytes = flx_selection_get_bytes(selection);
    if (reading && !block->reading)
        return bytes;
    if (!reading || bytes.offset + block->reading->payload_offset < reading->payload_offset)
        return (FlxRange){0};
    bytes.offset = bytes.offset + block->reading->payload_offset - reading->payload_offset;
    return bytes;
}

bool flx_timeline_view_get_scene(FlxTimelineView *self, FlxScene *scene)
{
    const FlxSelection *selection = self->chart.selection;
    if (!self->timeline)
        return false;
    *scene = (FlxScene){.timeline = self->timeline,
                        .view = self->view,
                        .picked = self->dragged,
                        .band = flx_selection_get_band(selection)};
    scene->selected = self->chosen
                          ? self->chosen
                          : flx_timeline_find(self->timeline, flx_selection_get_record(selection),
                                              flx_selection_get_reading(selection));
    const FlxReading *reading = flx_selection_get_reading(selection);
    FlxPeriod period;
    if (scene->selected && reading && self->dragged.to <= self->dragged.from) {
        const FlxRange bytes = selected_bytes(selection, scene->selected);
        if (flx_block_period_of(scene->selected, bytes, &period))
            scene->picked_bytes = bytes;
        if (flx_block_locate(scene->selected, bytes, reading->frame_size, &period))
            scene->picked = period;
    }
    flx_scene_lay_out(scene, flx_canvas_get_area(self->chart.canvas));
    return true;
}

static void *make_trace(const FlxChartSubject *subject, GCancellable *cancellable G_GNUC_UNUSED,
                        GError **error G_GNUC_UNUSED)
{
    g_autoptr(FlxFlux) flux = flx_capture_unpack(subject->reading->capture);
    return flx_trace_new(subject->disk, subject->reading, flux);
}

static void take_trace(void *owner, void *trace, const GError *error G_GNUC_UNUSED)
{
    FlxTimelineView *self = owner;
    flx_timeline_set_trace(self->timeline, self->tracing, trace);
    flx_chart_refresh(&self->chart, 0);
}

/* Tracing is slow, so it is done for the selected reading and those whose bytes show. */
static void trace_next(FlxTimelineView *self)
{
    static const FlxChartJobFuncs funcs = {make_trace, take_trace, (GDestroyNotify)flx_trace_free};
    FlxScene scene;
    if (self->chart.job || !gtk_widget_get_mapped(GTK_WIDGET(self)) ||
        !flx_timeline_view_get_scene(self, &scene) || scene.timeline->pass != self->pass)
        return;
    g_autoptr(GPtrArray) blocks = flx_scene_blocks(&scene, scene.view);
    if (scene.rows[FLX_ROW_BYTES].height <= 0)
        g_ptr_array_set_size(blocks, 0);
    g_ptr_array_insert(blocks, 0, (void *)scene.selected);
    for (guint i = 0; i < blocks->len; i++) {
        FlxBlock *block = blocks->pdata[i];
        if (block && block->reading && !block->trace) {
            self->tracing = block;
            flx_chart_job_start(&self->chart.job, &funcs,
                                (FlxChartSubject){self->timeline->disk, .reading = block->reading},
                                self);
            return;
        }
    }
}

static void move_to(FlxTimelineView *self, FlxPeriod view)
{
    self->view = view;
    trace_next(self);
    gtk_widget_queue_draw(GTK_WIDGET(self->chart.canvas));
}

/* The span changes by a steady ratio, and the start keeps step with it, so that the goal stays in
 * sight all the way. */
static gboolean on_flight(GtkWidget *widget, GdkFrameClock *clock, void *data G_GNUC_UNUSED)
{
    FlxTimelineView *self = FLX_TIMELINE_VIEW(widget);
    const double time =
        fmax((double)(gdk_frame_clock_get_frame_time(clock) - self->takeoff), 0) / FLIGHT_US;
    if (time >= 1) {
        self->flight_tick = 0;
        move_to(self, self->goal);
        return G_SOURCE_REMOVE;
    }
    const double eased = time * time * (3 - 2 * time);
    const double first = self->origin.to - self->origin.from;
    const double last = self->goal.to - self->goal.from;
    const double span = first * pow(last / first, eased);
    const double way = fabs(last / first - 1) > 0.01 ? (span - first) / (last - first) : eased;
    const double from = self->origin.from + (self->goal.from - self->origin.from) * way;
    move_to(self, (FlxPeriod){from, from + span});
    return G_SOURCE_CONTINUE;
}

static void land(FlxTimelineView *self)
{
    if (self->flight_tick)
        gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->flight_tick);
    self->flight_tick = 0;
}

void flx_timeline_view_show(FlxTimelineView *self, FlxPeriod period, bool fly)
{
    const double span = flx_timeline_limit_span(self->timeline, period.to - period.from);
    const double from =
        fmax(fmin((period.from + period.to - span) / 2, self->timeline->end - span), 0);
    land(self);
    self->goal = (FlxPeriod){from, from + span};
    if (fly && flx_canvas_animates(self->chart.canvas)) {
        self->origin = self->view;
        self->takeoff = g_get_monotonic_time();
        self->flight_tick = gtk_widget_add_tick_callback(GTK_WIDGET(self), on_flight, NULL, NULL);
    } else {
        move_to(self, self->goal);
    }
}

void flx_timeline_view_frame(FlxTimelineView *self, FlxPeriod period, bool fly)
{
    const double least = CONTEXT_BYTES * FLX_CELLS_PER_BYTE * self->timeline->cell_ns;
    const double length = period.to - period.from;
    const double margin = fmax(0.08 * length, (least - length) / 2);
    flx_timeline_view_show(self, (FlxPeriod){period.from - margin, period.to + margin}, fly);
}

/* The zoom stays as it is while that shows the selected bytes well enough. */
static void frame_selection(FlxTimelineView *self, bool fly)
{
    FlxScene scene;
    if (!flx_timeline_view_get_scene(self, &scene))
        return;
    const double length = scene.picked.to - scene.picked.from;
    const double span = self->goal.to - self->goal.from;
    self->must_frame =
        length > 0 && scene.selected && scene.selected->reading && !scene.selected->trace;
    if (length <= 0) {
        flx_timeline_view_frame(
            self, scene.selected ? scene.selected->period : (FlxPeriod){0, self->timeline->end},
            fly);
    } else if (length > 0.9 * span || length < span / 24) {
        flx_timeline_view_frame(self, scene.picked, fly);
    } else if (scene.picked.from < self->goal.from || scene.picked.to > self->goal.to) {
        const double from = scene.picked.from - (span - length) / 2;
        flx_timeline_view_show(self, (FlxPeriod){from, from + span}, fly);
    }
}

static void drop_pick(FlxTimelineView *self)
{
    self->chosen = NULL;
    self->dragged = (FlxPeriod){0};
}

static void *make_timeline(const FlxChartSubject *subject, GCancellable *cancellable G_GNUC_UNUSED,
                           GError **error G_GNUC_UNUSED)
{
    return flx_timeline_new(subject->disk, subject->track, subject->pass);
}

static void take_timeline(void *owner, void *timeline, const GError *error G_GNUC_UNUSED)
{
    FlxTimelineView *self = owner;
    flx_timeline_free(self->timeline);
    self->timeline = timeline;
    drop_pick(self);
    flx_timeline_view_show(self, (FlxPeriod){0, self->timeline->end}, false);
    frame_selection(self, false);
    flx_chart_refresh(&self->chart, 0);
}

static const FlxPass *pass_of(const FlxTrack *track, const FlxReading *reading)
{
    for (guint i = 0; reading && i < track->passes->len; i++) {
        const FlxPass *pass = track->passes->pdata[i];
        if (pass->capture == reading->capture)
            return pass;
    }
    return NULL;
}

static void list_passes(FlxTimelineView *self, const FlxTrack *track)
{
    GtkStringList *names = GTK_STRING_LIST(gtk_drop_down_get_model(self->passes));
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (guint i = 0; track && i < track->passes->len; i++) {
        g_autofree char *name =
            flx_printable(((const FlxPass *)track->passes->pdata[i])->capture->name);
        g_strv_builder_add(builder, name);
    }
    g_auto(GStrv) list = g_strv_builder_end(builder);
    gtk_string_list_splice(names, 0, g_list_model_get_n_items(G_LIST_MODEL(names)),
                           (const char *const *)list);
    gtk_widget_set_sensitive(GTK_WIDGET(self->passes), g_strv_length(list) > 0);
}

static void use_pass(FlxTimelineView *self, const FlxTrack *track, const FlxPass *pass)
{
    guint index = 0;
    if (pass != self->pass)
        flx_chart_job_cancel(&self->chart.job);
    self->updating = true;
    if (track != self->track)
        list_passes(self, track);
    if (pass && g_ptr_array_find(track->passes, pass, &index))
        gtk_drop_down_set_selected(self->passes, index);
    self->updating = false;
    self->track = track;
    self->pass = pass;
}

/* The selected reading's capture; else one that has the record; else any of the track. */
static void choose_pass(FlxTimelineView *self)
{
    const FlxSelection *selection = self->chart.selection;
    const GPtrArray *tracks = flx_selection_get_disk(selection)->tracks;
    const FlxRecord *record = flx_selection_get_record(selection);
    const FlxTrack *track = flx_selection_get_track(selection);
    for (guint i = 0; !track && i < tracks->len; i++)
        track = ((const FlxTrack *)tracks->pdata[i])->passes->len ? tracks->pdata[i] : NULL;
    if (!track || !track->passes->len) {
        use_pass(self, track, NULL);
        return;
    }
    const FlxPass *pass = pass_of(track, flx_selection_get_reading(selection));
    for (guint i = 0; !pass && record && i < record->readings->len; i++)
        pass = pass_of(track, record->readings->pdata[i]);
    use_pass(self, track,
             pass                   ? pass
             : track == self->track ? self->pass
                                    : track->passes->pdata[0]);
}

static void describe_pass(FlxTimelineView *self)
{
    const FlxTimeline *timeline = self->timeline;
    g_autofree char *place =
        flx_place_describe(timeline->disk, flx_place_of_track(timeline->track));
    g_autofree char *count = flx_count_text(timeline->pass->transitions);
    g_autofree char *length = timeline->seam < 2e9
                                  ? g_strdup_printf("%.0f ms", timeline->seam / 1e6)
                                  : g_strdup_printf("%.1f s", timeline->seam / 1e9);
    g_autofree char *text = g_strdup_printf("%s · %s transitions in %s", place, count, length);
    gtk_label_set_text(self->caption, text);
    flx_widget_set_accessible_description(GTK_WIDGET(self->chart.canvas), text);
}

static void drop_timeline(FlxTimelineView *self)
{
    land(self);
    drop_pick(self);
    g_clear_pointer(&self->timeline, flx_timeline_free);
}

static void forget(FlxChart *chart)
{
    FlxTimelineView *self = FLX_TIMELINE_VIEW(chart);
    drop_timeline(self);
    self->track = NULL;
    self->pass = NULL;
}

static void follow(FlxChart *chart, guint what)
{
    static const FlxChartJobFuncs funcs = {make_timeline, take_timeline,
                                           (GDestroyNotify)flx_timeline_free};
    const guint place = FLX_CHANGED_TRACK | FLX_CHANGED_RECORD | FLX_CHANGED_READING;
    FlxTimelineView *self = FLX_TIMELINE_VIEW(chart);
    if (self->updating)
        return;
    if (what & place)
        choose_pass(self);
    if (what & (place | FLX_CHANGED_BYTES)) {
        self->must_frame = true;
        drop_pick(self);
        self->anchor = flx_selection_get_bytes(chart->selection).offset;
    }

    if (!self->pass) {
        drop_timeline(self);
        gtk_label_set_text(self->caption, "");
        flx_widget_set_accessible_description(GTK_WIDGET(chart->canvas), NO_FLUX);
    } else if (self->timeline && self->timeline->pass == self->pass) {
        describe_pass(self);
        if (self->must_frame)
            frame_selection(self, true);
        trace_next(self);
    } else if (!chart->job) {
        const FlxChartSubject subject = {flx_selection_get_disk(chart->selection), self->track,
                                         .pass = self->pass};
        flx_chart_job_start(&chart->job, &funcs, subject, self);
    }
}

/* Another pass brings its own reading of the selected record with it, where it has one. */
static void on_pass_chosen(FlxTimelineView *self)
{
    const guint index = gtk_drop_down_get_selected(self->passes);
    if (self->updating || !self->track || index >= self->track->passes->len)
        return;
    const FlxRecord *record = flx_selection_get_record(self->chart.selection);
    use_pass(self, self->track, self->track->passes->pdata[index]);
    for (guint i = 0; record && i < record->readings->len; i++) {
        if (pass_of(self->track, record->readings->pdata[i]) == self->pass) {
            flx_selection_select_reading(self->chart.selection, record->readings->pdata[i]);
            break;
        }
    }
    flx_chart_refresh(&self->chart, 0);
}

static void paint(void *owner, FlxPainter *painter, FlxRect area)
{
    FlxTimelineView *self = owner;
    FlxScene scene;
    if (flx_timeline_view_get_scene(self, &scene))
        flx_scene_paint(&scene, painter);
    else
        flx_paint_notice(painter, area, self->pass ? "Unpacking flux…" : NO_FLUX);
}

static char *describe(void *owner, FlxPoint at)
{
    FlxScene scene;
    return flx_timeline_view_get_scene(owner, &scene) ? flx_scene_describe(&scene, at) : NULL;
}

static void flx_timeline_view_class_init(FlxTimelineViewClass *klass)
{
    FlxChartClass *chart = &klass->parent_class;
    chart->name = "Flux timeline";
    chart->canvas = (FlxCanvasFuncs){.paint = paint, .describe = describe};
    flx_timeline_view_take_input(&chart->canvas);
    chart->forget = forget;
    chart->follow = follow;
}

static void flx_timeline_view_init(FlxTimelineView *self)
{
    self->passes = flx_chart_add_menu(&self->chart, "Which capture of the track to show",
                                      (const char *[]){NULL}, G_CALLBACK(on_pass_chosen));
    flx_chart_menu_shorten(self->passes);
    self->caption = GTK_LABEL(flx_label_new(NULL, "dim-label"));
    gtk_label_set_ellipsize(self->caption, PANGO_ELLIPSIZE_END);
    gtk_box_append(GTK_BOX(self->chart.toolbar), GTK_WIDGET(self->caption));
}

GtkWidget *flx_timeline_view_new(FlxSelection *selection)
{
    FlxChart *chart = flx_chart_new(FLX_TYPE_TIMELINE_VIEW, selection);
    flx_canvas_add_zoom_buttons(chart->canvas, chart->toolbar);
    return GTK_WIDGET(chart);
}
