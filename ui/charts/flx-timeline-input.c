/* The pointer and the keys on the timeline. Dragging selects in the plot and in the rows under
 * it, and pans elsewhere. */
#include "flx-timeline-view-private.h"

#include <math.h>

/* The share of the view that an arrow key pans by. */
#define KEY_PAN 0.2

static void select_in(FlxTimelineView *self, const FlxBlock *block, FlxRange bytes)
{
    FlxSelection *selection = self->chart.selection;
    if (self->timeline->pass != self->pass)
        return; /* it is about to be replaced */
    self->chosen = block;
    self->updating = true;
    if (flx_selection_get_record(selection) != block->record)
        flx_selection_select_record(selection, block->record);
    if (block->reading)
        flx_selection_select_reading(selection, block->reading);
    flx_selection_select_bytes(selection, bytes);
    self->updating = false;
    self->must_frame = false;
    flx_chart_refresh(&self->chart, 0);
}

static void zoom(void *owner, double factor, const FlxPoint *fixed)
{
    FlxScene scene;
    if (!flx_timeline_view_get_scene(owner, &scene))
        return;
    const FlxPeriod view = scene.view;
    const FlxPeriod focus = scene.picked.to > scene.picked.from ? scene.picked
                            : scene.selected                    ? scene.selected->period
                                                                : view;
    double time = fixed ? flx_scene_time(&scene, fixed->x) : (focus.from + focus.to) / 2;
    if (!fixed && (time < view.from || time > view.to))
        time = (view.from + view.to) / 2;
    const double span = flx_timeline_limit_span(scene.timeline, (view.to - view.from) / factor);
    const double from = time - (time - view.from) * span / (view.to - view.from);
    flx_timeline_view_show(owner, (FlxPeriod){from, from + span}, false);
}

static void shift(FlxTimelineView *self, double by_ns, bool fly)
{
    const FlxPeriod view = fly ? self->goal : self->view;
    flx_timeline_view_show(self, (FlxPeriod){view.from + by_ns, view.to + by_ns}, fly);
}

static void pan(void *owner, double dx, double dy G_GNUC_UNUSED)
{
    FlxScene scene;
    if (flx_timeline_view_get_scene(owner, &scene))
        shift(owner, -dx * flx_scene_ns_per_pixel(&scene), false);
}

static void go_to_overview(FlxTimelineView *self, const FlxScene *scene, double x)
{
    const FlxRect bar = scene->rows[FLX_ROW_OVERVIEW];
    shift(self,
          (x - bar.x) / bar.width * scene->timeline->end - (scene->view.from + scene->view.to) / 2,
          false);
}

static bool selects_at(const FlxScene *scene, FlxPoint at)
{
    return at.y >= scene->rows[FLX_ROW_INTERVALS].y && at.y < scene->rows[FLX_ROW_AXIS].y;
}

static void drag(void *owner, FlxDrag motion)
{
    FlxTimelineView *self = owner;
    FlxScene scene;
    if (!flx_timeline_view_get_scene(self, &scene))
        return;
    if (motion.start.y >= scene.rows[FLX_ROW_OVERVIEW].y) {
        go_to_overview(self, &scene, motion.at.x);
        return;
    }
    if (!selects_at(&scene, motion.start)) {
        pan(self, motion.at.x - motion.last.x, 0);
        return;
    }
    const double start = flx_scene_time(&scene, motion.start.x);
    const double end = flx_scene_time(&scene, motion.at.x);
    const FlxPeriod period = {fmax(fmin(start, end), 0),
                              fmin(fmax(start, end), scene.timeline->end)};
    g_autoptr(GPtrArray) blocks = flx_scene_blocks(&scene, period);
    self->dragged = period;
    if (!blocks->len)
        return;

    /* Bytes are of one record: the one where the drag began. Inside it, the flux snaps to them. */
    const FlxBlock *block = blocks->pdata[end > start ? 0 : blocks->len - 1];
    const FlxRange bytes = flx_block_bytes_in(block, period);
    if (bytes.length && period.from >= block->period.from && period.to <= block->period.to)
        self->dragged = (FlxPeriod){0};
    self->anchor = bytes.offset;
    select_in(self, block, bytes);
}

static void click(void *owner, FlxPoint at, int presses)
{
    FlxTimelineView *self = owner;
    FlxScene scene;
    if (!flx_timeline_view_get_scene(self, &scene))
        return;
    if (at.y >= scene.rows[FLX_ROW_OVERVIEW].y) {
        go_to_overview(self, &scene, at.x);
        return;
    }
    const double time = flx_scene_time(&scene, at.x);
    const double reach = 2 * flx_scene_ns_per_pixel(&scene);
    g_autoptr(GPtrArray) blocks = flx_scene_blocks(&scene, (FlxPeriod){time, time});
    if (!blocks->len)
        g_ptr_array_extend_and_steal(
            blocks, flx_scene_blocks(&scene, (FlxPeriod){time - reach, time + reach}));
    self->dragged = (FlxPeriod){0};
    if (!blocks->len || at.y >= scene.rows[FLX_ROW_AXIS].y)
        return;

    /* A byte can be picked once its record is large on the screen. */
    const FlxBlock *block = blocks->pdata[0];
    const bool close =
        block->period.to - block->period.from > (scene.view.to - scene.view.from) / 4;
    const FlxScene lane = flx_scene_at(&scene, at.y);
    const FlxRange byte =
        close && selects_at(&scene, at) ? flx_scene_byte_at(&lane, block, time) : (FlxRange){0};
    FlxPeriod period = block->period;
    self->anchor = byte.offset;
    select_in(self, block, byte);
    if (presses == 2 && (!byte.length || flx_block_period_of(block, byte, &period)))
        flx_timeline_view_frame(self, period, true);
}

static void step_block(FlxTimelineView *self, const FlxScene *scene, int way)
{
    g_autoptr(GPtrArray) blocks = flx_scene_blocks(scene, (FlxPeriod){0, scene->timeline->seam});
    const double here = scene->selected ? scene->selected->period.from : scene->view.from;
    for (guint i = 0; i < blocks->len; i++) {
        const FlxBlock *block = blocks->pdata[way > 0 ? i : blocks->len - 1 - i];

        if ((block->period.from - here) * way > 0 && !block->is_repeat) {
            self->dragged = (FlxPeriod){0};
            select_in(self, block, (FlxRange){0});
            flx_timeline_view_frame(self, block->period, true);
            return;
        }
    }
}

/* The view follows this as it follows any other change of the selection. */
static void step_byte(FlxTimelineView *self, int way, bool extend)
{
    FlxSelection *selection = self->chart.selection;
    const FlxReading *reading = flx_selection_get_reading(selection);
    const FlxRange bytes = flx_selection_get_bytes(selection);
    if (!reading || !reading->frame_size)
        return;
    const size_t head =
        bytes.offset < self->anchor ? bytes.offset : bytes.offset + bytes.length - 1;
    const size_t next =
        bytes.length ? (size_t)CLAMP((int64_t)head + way, 0, reading->frame_size - 1) : 0;
    const size_t anchor = extend && bytes.length ? self->anchor : next;
    flx_selection_select_bytes(
        selection, (FlxRange){MIN(anchor, next), MAX(anchor, next) - MIN(anchor, next) + 1});
    self->anchor = anchor;
}

static bool key(void *owner, guint pressed, GdkModifierType modifiers)
{
    FlxTimelineView *self = owner;
    const int way = (pressed == GDK_KEY_Right) - (pressed == GDK_KEY_Left);
    FlxScene scene;
    if (!flx_timeline_view_get_scene(self, &scene))
        return false;
    const bool has_pick = scene.picked.to > scene.picked.from;
    if (way && modifiers & (GDK_CONTROL_MASK | GDK_SHIFT_MASK))
        step_byte(self, way, modifiers & GDK_SHIFT_MASK);
    else if (way)
        shift(self, way * KEY_PAN * (scene.view.to - scene.view.from), true);
    else if (pressed == GDK_KEY_Home || pressed == GDK_KEY_End)
        shift(self, pressed == GDK_KEY_End ? scene.timeline->end : -scene.timeline->end, true);
    else if (pressed == GDK_KEY_Page_Down || pressed == GDK_KEY_Page_Up)
        step_block(self, &scene, pressed == GDK_KEY_Page_Down ? 1 : -1);
    else if (pressed == GDK_KEY_Return && (has_pick || scene.selected))
        flx_timeline_view_frame(self, has_pick ? scene.picked : scene.selected->period, true);
    else
        return false;
    return true;
}

void flx_timeline_view_take_input(FlxCanvasFuncs *funcs)
{
    funcs->click = click;
    funcs->drag = drag;
    funcs->key = key;
    funcs->zoom = zoom;
    funcs->pan = pan;
}
