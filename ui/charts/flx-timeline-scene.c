#include "flx-timeline-scene.h"

#include "flx-words.h"

#include <math.h>

#define LEFT_GUTTER 40
#define RIGHT_GUTTER 22
#define LANE_GAP 3
#define LEAST_PLOT_HEIGHT 26

/* A row slides open while a cell grows from `from` pixels wide to half as much again. */
static const struct {
    double height;
    double from;
} rows[FLX_ROW_COUNT] = {
    [FLX_ROW_RECORDS] = {16, 0},  [FLX_ROW_PULSES] = {18, 1.2}, [FLX_ROW_CELLS] = {14, 2.2},
    [FLX_ROW_BITS] = {14, 2.2},   [FLX_ROW_BYTES] = {18, 0.3},  [FLX_ROW_AXIS] = {19, 0},
    [FLX_ROW_OVERVIEW] = {11, 0},
};

static bool is_in_lane(FlxRow row)
{
    return row >= FLX_ROW_INTERVALS && row <= FLX_ROW_BYTES;
}

void flx_scene_lay_out(FlxScene *scene, FlxRect area)
{
    static const FlxRow dispensable[] = {FLX_ROW_CELLS, FLX_ROW_PULSES, FLX_ROW_BITS};
    const FlxTimeline *timeline = scene->timeline;
    const double lanes = timeline->n_lanes;
    const double width = fmax(area.width - LEFT_GUTTER - RIGHT_GUTTER, 1);
    const double cell_ns = timeline->cell_ns > 0 ? timeline->cell_ns : timeline->tallest_ns / 7;
    const double cell = cell_ns * width / (scene->view.to - scene->view.from);
    double heights[FLX_ROW_COUNT];
    double plot = (area.height - FLX_SCENE_KEY_HEIGHT - (lanes - 1) * LANE_GAP) / lanes;
    for (FlxRow row = 0; row < FLX_ROW_COUNT; row++) {
        const double open = rows[row].from > 0 ? CLAMP(2 * (cell / rows[row].from - 1), 0, 1) : 1;
        const bool empty = !timeline->blocks->len && row >= FLX_ROW_CELLS && row <= FLX_ROW_BYTES;
        heights[row] = empty ? 0 : round(rows[row].height * open);
        plot -= heights[row] / (is_in_lane(row) ? 1 : lanes);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(dispensable) && plot < LEAST_PLOT_HEIGHT; i++) {
        plot += heights[dispensable[i]];
        heights[dispensable[i]] = 0;
    }
    heights[FLX_ROW_INTERVALS] = fmax(floor(plot), 8);

    double y = area.y + FLX_SCENE_KEY_HEIGHT;
    for (FlxRow row = 0; row < FLX_ROW_COUNT; y += heights[row++]) {
        if (row == FLX_ROW_AXIS)
            y += (lanes - 1) * (y - scene->rows[FLX_ROW_INTERVALS].y + LANE_GAP);
        scene->rows[row] = (FlxRect){area.x + LEFT_GUTTER, y, width, heights[row]};
    }
    scene->lane = 0;
}

static double lane_pitch(const FlxScene *scene)
{
    const FlxRect last = scene->rows[FLX_ROW_BYTES];
    return last.y + last.height - scene->rows[FLX_ROW_INTERVALS].y + LANE_GAP;
}

FlxScene flx_scene_of_lane(const FlxScene *scene, uint32_t lane)
{
    FlxScene other = *scene;
    other.lane = lane;
    for (FlxRow row = FLX_ROW_INTERVALS; is_in_lane(row); row++)
        other.rows[row].y += ((double)lane - scene->lane) * lane_pitch(scene);
    return other;
}

FlxScene flx_scene_at(const FlxScene *scene, double y)
{
    const double lane =
        scene->lane + floor((y - scene->rows[FLX_ROW_INTERVALS].y) / lane_pitch(scene));
    return flx_scene_of_lane(scene, (uint32_t)CLAMP(lane, 0, scene->timeline->n_lanes - 1));
}

size_t flx_scene_next_byte(const FlxScene *scene, const FlxBlock *block, size_t byte)
{
    const uint32_t lanes = scene->timeline->n_lanes;
    const uint32_t own =
        block->reading ? flx_reading_lane(scene->timeline->disk, block->reading, byte) : 0;
    return byte + (scene->lane + lanes - own % lanes) % lanes;
}

FlxRange flx_scene_byte_at(const FlxScene *scene, const FlxBlock *block, double time)
{
    const FlxRange bytes = flx_block_bytes_in(block, (FlxPeriod){time, time});
    const size_t byte = flx_scene_next_byte(scene, block, bytes.offset);
    return byte < bytes.offset + bytes.length ? (FlxRange){byte, 1} : (FlxRange){0};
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
    const FlxRange byte = block->trace ? flx_scene_byte_at(scene, block, time) : (FlxRange){0};
    if (!byte.length)
        return;
    const FlxReading *reading = block->reading;
    const FlxSpan *span = flx_span_at(block->spans, byte.offset);
    const bool is_unread = flx_reading_is_unread(reading, byte.offset, 1);
    if (is_unread)
        g_string_append(text, "\nByte ??");
    else
        g_string_append_printf(text, "\nByte %02X", reading->frame[byte.offset]);
    const size_t offset = byte.offset - reading->payload_offset;
    if (offset < reading->payload_size)
        g_string_append_printf(text, " at offset %zX (%zu)", offset, offset);
    if (reading->doubt && reading->doubt[byte.offset])
        g_string_append(text, is_unread ? ", not read" : ", doubtful");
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
    const FlxScene part = flx_scene_at(scene, at.y);
    const FlxLane *lane = flx_scene_lane(&part);
    GString *text = g_string_new(NULL);
    if (blocks->len)
        describe_block(text, &part, blocks->pdata[0], time);
    else
        g_string_printf(text, "%.3f ms", time / 1e6);

    const uint32_t end = flx_lane_transition_at(lane, time);
    if (end && timeline->tallest_ns > 5 * flx_scene_ns_per_pixel(scene)) {
        const double interval = lane->times[end] - lane->times[end - 1];
        g_string_append_printf(text, "\nInterval %.2f µs", interval / 1000);
        if (timeline->cell_ns > 0)
            g_string_append_printf(text, " · %.2f cells", interval / timeline->cell_ns);
    }
    return g_string_free(text, FALSE);
}
