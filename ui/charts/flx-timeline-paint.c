#include "flx-timeline-scene.h"

#include "flx-hover-card.h"
#include "flx-words.h"

#include <math.h>

static FlxColor tint(const FlxPainter *painter, FlxRole role, double alpha)
{
    return flx_color_with_alpha(flx_role_color(role, painter->theme), alpha);
}

static void paint_record(const FlxScene *scene, FlxPainter *painter, const FlxBlock *block)
{
    const FlxStatus status = flx_block_status(block);
    FlxColor color = flx_status_color(status, painter->theme);
    const bool unread = status == FLX_STATUS_MISSING;
    FlxRect box = flx_scene_box(scene, FLX_ROW_RECORDS, block->period);
    box.height -= 2;
    if (unread)
        color = flx_color_mix(color, tint(painter, FLX_ROLE_BACKGROUND, 1), 0.55);
    flx_paint_rect(painter, box, color);
    if (box.width < 8)
        return;

    const char *symbol = flx_status_symbol(status);
    const bool plain = status == FLX_STATUS_GOOD || status == FLX_STATUS_BLANK;
    g_autofree char *text = NULL;
    if (box.width > 170) {
        g_autofree char *word = flx_capitalised(scene->timeline->disk->medium->record_word);
        text = g_strdup_printf("%s %d · %s", word, block->record->number,
                               flx_block_status_text(block));
    } else {
        text = g_strdup_printf("%s%d", plain ? "" : symbol, block->record->number);
    }
    const FlxTextStyle style = FLX_TEXT_CENTERED | (box.width > 40 ? 0 : FLX_TEXT_SMALL);
    const bool fits = fmax(painter->measure(painter, text, style), 12) < box.width;
    if (fits || !plain) {
        painter->text(painter, (FlxPoint){box.x + box.width / 2, box.y + box.height / 2},
                      fits ? text : symbol, flx_color_on(color), style);
    }
}

static void paint_backdrop(const FlxScene *scene, FlxPainter *painter, const FlxBlock *block)
{
    const FlxRect box = flx_scene_box(scene, FLX_ROW_INTERVALS, block->period);
    if (box.width >= 8 && flx_block_status(block) != FLX_STATUS_BLANK)
        flx_paint_rect(painter, box, tint(painter, FLX_ROLE_FLUX, 0.07));
}

/* When those of some bytes pass that are on the scene's lane. */
static bool period_on_lane(const FlxScene *scene, const FlxBlock *block, FlxRange bytes,
                           FlxPeriod *period)
{
    const size_t lanes = scene->timeline->n_lanes;
    const size_t first = flx_scene_next_byte(scene, block, bytes.offset);
    const size_t end = bytes.offset + bytes.length;
    return first < end &&
           flx_block_period_of(block, (FlxRange){first, (end - 1 - first) / lanes * lanes + 1},
                               period);
}

static void paint_doubts(const FlxScene *scene, FlxPainter *painter, const FlxBlock *block)
{
    const uint8_t *doubt = block->reading ? block->reading->doubt : NULL;
    const FlxRange bytes = doubt ? flx_block_bytes_in(block, scene->view) : (FlxRange){0};
    const size_t stop = bytes.offset + bytes.length;
    const size_t lanes = scene->timeline->n_lanes;
    for (size_t first = flx_scene_next_byte(scene, block, bytes.offset), end = 0; first < stop;
         first = end + lanes) {
        for (end = first; end < stop && doubt[end];)
            end += lanes;
        FlxPeriod period;
        if (!period_on_lane(scene, block, (FlxRange){first, end - first}, &period))
            continue;
        FlxRect box = flx_scene_box(scene, FLX_ROW_INTERVALS, period);
        flx_paint_rect(painter, box, tint(painter, FLX_ROLE_DOUBT, box.width < 4 ? 0.5 : 0.2));
        box = (FlxRect){box.x, box.y + box.height - 3, box.width, 3};
        flx_paint_rect(painter, box, tint(painter, FLX_ROLE_DOUBT, 1));
    }
}

static void paint_selection(const FlxScene *scene, FlxPainter *painter)
{
    if (scene->selected) {
        const FlxRect box = flx_scene_box(scene, FLX_ROW_INTERVALS, scene->selected->period);
        if (box.width < scene->rows[0].width / 3)
            flx_paint_rect(painter, box,
                           tint(painter, FLX_ROLE_SELECTION, box.width < 8 ? 0.4 : 0.14));
    }
    FlxPeriod picked = scene->picked;
    if (scene->selected && scene->timeline->n_lanes > 1 && scene->picked_bytes.length &&
        !period_on_lane(scene, scene->selected, scene->picked_bytes, &picked))
        return;
    if (picked.to > picked.from) {
        FlxRect box = flx_scene_box(scene, FLX_ROW_INTERVALS, picked);
        box.height = scene->rows[FLX_ROW_BYTES].y + scene->rows[FLX_ROW_BYTES].height - box.y;
        flx_paint_rect(painter, box, tint(painter, FLX_ROLE_SELECTION, 0.14));
        flx_paint_frame(painter, box, 1, tint(painter, FLX_ROLE_SELECTION, 0.9));
    }
}

static void paint_landmark(const FlxScene *scene, FlxPainter *painter, double time,
                           const char *name, double drop)
{
    const FlxRect plot = scene->rows[FLX_ROW_INTERVALS];
    const double x = fmin(flx_scene_x(scene, time), plot.x + plot.width - 1);
    if (time < scene->view.from || time > scene->view.to)
        return;
    const double end = x + painter->measure(painter, name, FLX_TEXT_SMALL) + 6;
    const bool before =
        end > plot.x + plot.width || (drop <= 0 && end > flx_scene_x(scene, scene->timeline->seam));
    flx_paint_rule(painter, x, plot.y, plot.y + plot.height, tint(painter, FLX_ROLE_TEXT, 0.8),
                   drop > 0);
    if (scene->lane + 1 < scene->timeline->n_lanes)
        return;
    flx_paint_label(painter, (FlxPoint){x + (before ? -3 : 4), plot.y + plot.height - 7 - drop},
                    FLX_ROLE_TEXT, FLX_TEXT_SMALL | (before ? FLX_TEXT_RIGHT : 0), "%s", name);
}

static void paint_landmarks(const FlxScene *scene, FlxPainter *painter)
{
    const FlxTimeline *timeline = scene->timeline;
    double last = -INFINITY;
    for (guint i = 0; i < timeline->index->len; i++) {
        const double time = g_array_index(timeline->index, double, i);
        if (time - last > 36 * flx_scene_ns_per_pixel(scene)) {
            paint_landmark(scene, painter, time,
                           timeline->disk->medium->shape == FLX_SHAPE_LOOP ? "loop" : "index", 0);
            last = time;
        }
    }
    if (timeline->end > timeline->seam) {
        flx_paint_rect(
            painter,
            flx_scene_box(scene, FLX_ROW_INTERVALS, (FlxPeriod){timeline->seam, timeline->end}),
            tint(painter, FLX_ROLE_DIM_TEXT, 0.1));
        paint_landmark(scene, painter, timeline->seam, "seam: the capture starts again", 11);
    }
}

/* Microseconds on the left, and cells on the right. */
static void paint_scales(const FlxScene *scene, FlxPainter *painter)
{
    static const char *const names[FLX_ROW_COUNT] = {[FLX_ROW_PULSES] = "flux",
                                                     [FLX_ROW_CELLS] = "cells",
                                                     [FLX_ROW_BITS] = "bits",
                                                     [FLX_ROW_BYTES] = "bytes"};
    const FlxTimeline *timeline = scene->timeline;
    const FlxRect plot = scene->rows[FLX_ROW_INTERVALS];
    const double ns_per_pixel = timeline->tallest_ns / plot.height;
    const double step = flx_tick_step(fmax(ns_per_pixel * 18, 500));
    for (int tick = 1; tick * step < timeline->tallest_ns - 5 * ns_per_pixel; tick++) {
        flx_paint_label(painter, (FlxPoint){plot.x - 5, flx_scene_y(scene, tick * step)},
                        FLX_ROLE_DIM_TEXT, FLX_TEXT_RIGHT | FLX_TEXT_SMALL, "%g µs",
                        tick * step / 1000);
    }
    const bool roomy = timeline->cell_ns > 9 * ns_per_pixel;
    for (int cells = 1; roomy && (cells + 0.5) * timeline->cell_ns < timeline->tallest_ns;
         cells++) {
        flx_paint_label(
            painter,
            (FlxPoint){plot.x + plot.width + 5, flx_scene_y(scene, cells * timeline->cell_ns)},
            FLX_ROLE_DIM_TEXT, FLX_TEXT_SMALL, "%dc", cells);
    }
    for (FlxRow row = 0; row < FLX_ROW_COUNT; row++) {
        const FlxRect box = scene->rows[row];
        if (names[row] && box.height > 10) {
            flx_paint_label(painter, (FlxPoint){box.x - 5, box.y + box.height / 2},
                            FLX_ROLE_DIM_TEXT, FLX_TEXT_RIGHT | FLX_TEXT_SMALL, "%s", names[row]);
        }
    }
}

static void paint_lane_name(const FlxScene *scene, FlxPainter *painter)
{
    const FlxRect plot = scene->rows[FLX_ROW_INTERVALS];
    g_autofree char *name = g_strdup_printf("Track %u", scene->lane + 1);
    const double width = ceil(painter->measure(painter, name, FLX_TEXT_SMALL)) + 8;
    const FlxRect plate = {plot.x, plot.y + 6, width, 13};
    flx_paint_rect(painter, plate, tint(painter, FLX_ROLE_BACKGROUND, 0.85));
    flx_paint_label(painter, (FlxPoint){plate.x + 4, plate.y + plate.height / 2}, FLX_ROLE_TEXT,
                    FLX_TEXT_SMALL, "%s", name);
}

/* The whole capture, with its troubled readings and the part that is in view. */
static void paint_overview(const FlxScene *scene, FlxPainter *painter)
{
    FlxScene whole = *scene;
    whole.view = (FlxPeriod){0, fmax(scene->timeline->end, scene->view.to)};
    FlxRect *bar = &whole.rows[FLX_ROW_OVERVIEW];
    *bar = (FlxRect){bar->x, bar->y + 2, bar->width, 5};
    flx_paint_rect(painter, *bar, tint(painter, FLX_ROLE_GRID, 0.7));
    for (guint i = 0; i < scene->timeline->blocks->len; i++) {
        const FlxBlock *block = flx_timeline_block(scene->timeline, i);
        if (block->reading && !flx_status_is_sound(flx_block_status(block))) {
            flx_paint_rect(painter, flx_scene_box(&whole, FLX_ROW_OVERVIEW, block->period),
                           flx_status_color(flx_block_status(block), painter->theme));
        }
    }
    const FlxRect thumb = flx_scene_box(&whole, FLX_ROW_OVERVIEW, scene->view);
    const double grown = fmax(round((6 - thumb.width) / 2), 0);
    const FlxRect box = {thumb.x - grown, thumb.y - 1, thumb.width + 2 * grown, thumb.height + 2};
    flx_paint_rect(painter, box, tint(painter, FLX_ROLE_DIM_TEXT, 0.25));
    flx_paint_frame(painter, box, 1, tint(painter, FLX_ROLE_DIM_TEXT, 0.9));
}

static char *describe_pick(const FlxScene *scene)
{
    const FlxPeriod picked = scene->picked;
    const double length = picked.to - picked.from;
    g_autofree char *count =
        flx_count_text(flx_timeline_count_transitions(scene->timeline, picked));
    return g_strdup_printf("%.1f %s · %s transitions", length / (length < 1e6 ? 1e3 : 1e6),
                           length < 1e6 ? "µs" : "ms", count);
}

static void paint_key(const FlxScene *scene, FlxPainter *painter)
{
    const FlxRect top = scene->rows[0];
    FlxPoint at = {top.x, top.y - FLX_SCENE_KEY_HEIGHT + 12};
    if (scene->timeline->pass->marks->len) {
        at.x = flx_paint_key(painter, at, tint(painter, FLX_ROLE_ID_MARK, 1), "ID mark");
        at.x = flx_paint_key(painter, at, tint(painter, FLX_ROLE_DATA_MARK, 1), "Data mark");
    } else if (scene->timeline->pass->preambles->len) {
        at.x = flx_paint_key(painter, at, tint(painter, FLX_ROLE_ID_MARK, 1), "Header preamble");
        at.x = flx_paint_key(painter, at, tint(painter, FLX_ROLE_DATA_MARK, 1), "Data preamble");
    }
    if (scene->timeline->blocks->len)
        at.x = flx_paint_key(painter, at, tint(painter, FLX_ROLE_DOUBT, 1), "Doubtful");
    const bool picked = scene->picked.to > scene->picked.from;
    g_autofree char *text =
        picked ? describe_pick(scene) : g_strdup("Scroll to zoom, drag to select");
    if (at.x + painter->measure(painter, text, FLX_TEXT_PLAIN) < top.x + top.width) {
        flx_paint_label(painter, (FlxPoint){top.x + top.width, at.y},
                        picked ? FLX_ROLE_SELECTION : FLX_ROLE_DIM_TEXT, FLX_TEXT_RIGHT, "%s",
                        text);
    }
}

static void paint_lane(const FlxScene *scene, FlxPainter *painter, const GPtrArray *blocks)
{
    const FlxRect plot = scene->rows[FLX_ROW_INTERVALS];
    const FlxRect last = scene->rows[FLX_ROW_BYTES];
    painter->clip(painter, &(FlxRect){plot.x, plot.y, plot.width, last.y + last.height - plot.y});
    flx_scene_paint_intervals(scene, painter);
    flx_scene_paint_pulses(scene, painter);
    for (guint i = 0; i < blocks->len; i++) {
        paint_backdrop(scene, painter, blocks->pdata[i]);
        paint_doubts(scene, painter, blocks->pdata[i]);
        flx_scene_paint_bytes(scene, painter, blocks->pdata[i]);
    }
    flx_scene_paint_marks(scene, painter);
    paint_selection(scene, painter);
    paint_landmarks(scene, painter);
    if (scene->timeline->n_lanes > 1)
        paint_lane_name(scene, painter);
    painter->clip(painter, NULL);
    paint_scales(scene, painter);
}

/* Where records are narrower than a pixel, the troubled ones go on top. */
static void paint_records(const FlxScene *scene, FlxPainter *painter, const GPtrArray *blocks)
{
    const FlxRect row = scene->rows[FLX_ROW_RECORDS];
    painter->clip(painter, &(FlxRect){row.x, row.y - 1, row.width, row.height + 1});
    for (guint i = 0; i < 2 * blocks->len; i++) {
        const FlxBlock *block = blocks->pdata[i < blocks->len ? i : i - blocks->len];
        if (flx_status_is_sound(flx_block_status(block)) == (i < blocks->len))
            paint_record(scene, painter, block);
    }
    if (scene->selected) {
        const FlxRect box = flx_scene_box(scene, FLX_ROW_RECORDS, scene->selected->period);
        flx_paint_frame(painter,
                        (FlxRect){box.x - 1, box.y - 1, fmax(box.width + 2, 3), box.height}, 1,
                        tint(painter, FLX_ROLE_TEXT, 1));
    }
    painter->clip(painter, NULL);
}

void flx_scene_paint(const FlxScene *scene, FlxPainter *painter)
{
    g_autoptr(GPtrArray) blocks = flx_scene_blocks(scene, scene->view);
    for (uint32_t lane = 0; lane < scene->timeline->n_lanes; lane++) {
        const FlxScene part = flx_scene_of_lane(scene, lane);
        paint_lane(&part, painter, blocks);
    }
    paint_records(scene, painter, blocks);
    flx_paint_time_axis(painter, scene->rows[FLX_ROW_AXIS], scene->view.from, scene->view.to);
    paint_overview(scene, painter);
    paint_key(scene, painter);
}
