#include "flx-timeline-scene.h"

#include "flx-words.h"

#include <math.h>

#define LEFT_GUTTER 40
#define RIGHT_GUTTER 22

/* A row slides open while a cell grows from `from` pixels wide to half as much again. */
static const struct {
    double height;
    double from;
} rows[FLX_ROW_COUNT] = {
    [FLX_ROW_RECORDS] = {16, 0},  [FLX_ROW_PULSES] = {18, 1.2}, [FLX_ROW_CELLS] = {14, 2.2},
    [FLX_ROW_BITS] = {14, 2.2},   [FLX_ROW_BYTES] = {18, 0.3},  [FLX_ROW_AXIS] = {19, 0},
    [FLX_ROW_OVERVIEW] = {11, 0},
};

void flx_scene_lay_out(FlxScene *scene, FlxRect area)
{
    const FlxTimeline *timeline = scene->timeline;
    const double width = fmax(area.width - LEFT_GUTTER - RIGHT_GUTTER, 1);
    const double cell_ns = timeline->cell_ns > 0 ? timeline->cell_ns : timeline->tallest_ns / 7;
    const double cell = cell_ns * width / (scene->view.to - scene->view.from);
    double heights[FLX_ROW_COUNT];
    double left = area.height - FLX_SCENE_KEY_HEIGHT;
    for (FlxRow row = 0; row < FLX_ROW_COUNT; row++) {
        const double open = rows[row].from > 0 ? CLAMP(2 * (cell / rows[row].from - 1), 0, 1) : 1;
        const bool empty = !timeline->blocks->len && row >= FLX_ROW_CELLS && row <= FLX_ROW_BYTES;
        heights[row] = empty ? 0 : round(rows[row].height * open);
        left -= heights[row];
    }
    heights[FLX_ROW_INTERVALS] = fmax(left, 8);
    double y = area.y + FLX_SCENE_KEY_HEIGHT;
    for (FlxRow row = 0; row < FLX_ROW_COUNT; y += heights[row++])
        scene->rows[row] = (FlxRect){area.x + LEFT_GUTTER, y, width, heights[row]};
}

GPtrArray *flx_scene_blocks(const FlxScene *scene, FlxPeriod period)
{
    return flx_timeline_blocks_in(scene->timeline, period,
                                  scene->selected ? scene->selected->reading : NULL);
}

FlxRect flx_scene_box(const FlxScene *scene, FlxRow row, FlxPeriod period)
{
    const FlxRect whole = scene->rows[row];
    const double left =
        round(CLAMP(flx_scene_x(scene, period.from), whole.x - 4, whole.x + whole.width + 4));
    const double right =
        round(CLAMP(flx_scene_x(scene, period.to), whole.x - 4, whole.x + whole.width + 4));
    return (FlxRect){left, whole.y, fmax(right - left, 1), whole.height};
}

static void describe_block(GString *text, const FlxScene *scene, const FlxBlock *block, double time)
{
    g_autofree char *place =
        flx_place_describe(scene->timeline->disk, flx_place_of_record(block->record));
    g_string_append_printf(text, "%s · %s", place, flx_block_status_text(block));
    const FlxRange byte =
        block->trace ? flx_block_bytes_in(block, (FlxPeriod){time, time}) : (FlxRange){0};
    if (!byte.length)
        return;
    const FlxReading *reading = block->reading;
    const FlxSpan *span = flx_span_at(block->spans, byte.offset);
    g_string_append_printf(text, "\nByte %02X", reading->frame[byte.offset]);
    const size_t offset = byte.offset - reading->payload_offset;
    if (offset < reading->payload_size)
        g_string_append_printf(text, " at offset %zX (%zu)", offset, offset);
    if (reading->doubt && reading->doubt[byte.offset])
        g_string_append(text, ", doubtful");
    if (span)
        g_string_append_printf(text, "\n%s", span->label);
}

char *flx_scene_describe(const FlxScene *scene, FlxPoint at)
{
    const FlxTimeline *timeline = scene->timeline;
    const FlxRect top = scene->rows[0];
    if (!flx_rect_contains((FlxRect){top.x, top.y, top.width, scene->rows[FLX_ROW_AXIS].y - top.y},
                           at))
        return NULL;
    const double time = flx_scene_time(scene, at.x);
    g_autoptr(GPtrArray) blocks = flx_scene_blocks(scene, (FlxPeriod){time, time});
    GString *text = g_string_new(NULL);
    if (blocks->len)
        describe_block(text, scene, blocks->pdata[0], time);
    else
        g_string_printf(text, "%.3f ms", time / 1e6);

    const uint32_t end = flx_timeline_transition_at(timeline, time);
    if (end && scene->rows[FLX_ROW_PULSES].height > 0) {
        const double interval = timeline->times[end] - timeline->times[end - 1];
        g_string_append_printf(text, "\nInterval %.2f µs", interval / 1000);
        if (timeline->cell_ns > 0)
            g_string_append_printf(text, " · %.2f cells", interval / timeline->cell_ns);
    }
    return g_string_free(text, FALSE);
}
