#include "flx-timeline.h"

#include <fluxlens/map.h>
#include <math.h>

/* Intervals that are repeated past the last reading across the seam. */
#define REPEAT_MARGIN 400
/* Bounds the work on a capture with absurdly many index pulses. */
#define MAX_EXPECTED_BLOCKS 20000

static bool lies_in(const FlxReading *reading, const FlxPass *pass)
{
    return reading->capture == pass->capture && (reading->cell_ns > 0 || pass->cell_ns > 0) &&
           (reading->id.length || reading->data.length);
}

static uint32_t first_interval(const FlxReading *reading)
{
    return reading->id.length ? reading->id.first : reading->data.first;
}

static uint32_t repeated_intervals(const FlxTimeline *timeline)
{
    uint32_t repeated = 0;
    for (guint i = 0; i < timeline->track->records->len; i++) {
        const FlxRecord *record = timeline->track->records->pdata[i];
        for (guint j = 0; j < record->readings->len; j++) {
            const FlxReading *reading = record->readings->pdata[j];
            const uint32_t end = reading->data.length ? reading->data.end : reading->id.end;
            if (lies_in(reading, timeline->pass) && end < first_interval(reading))
                repeated = MAX(repeated, end + REPEAT_MARGIN);
        }
    }
    return MIN(repeated, timeline->flux->count);
}

static void add_lane(FlxTimeline *timeline, const FlxFlux *flux, uint32_t repeated)
{
    FlxLane *lane = &timeline->lanes[timeline->n_lanes++];
    *lane =
        (FlxLane){flux, flux->count + repeated, g_new(double, (size_t)flux->count + repeated + 1)};
    lane->times[0] = 0;
    for (uint32_t i = 0; i < lane->count; i++)
        lane->times[i + 1] =
            lane->times[i] + flux->intervals[i < flux->count ? i : i - flux->count];
    timeline->seam = fmax(timeline->seam, lane->times[flux->count]);
    timeline->end = fmax(timeline->end, lane->times[lane->count]);
}

static void add_times(FlxTimeline *timeline)
{
    const FlxFlux *flux = timeline->flux;
    add_lane(timeline, flux, repeated_intervals(timeline));
    if (flux->next_lane)
        add_lane(timeline, flux->next_lane, 0);
    for (guint i = 0; i < flux->index->len; i++) {
        const uint32_t pulse = g_array_index(flux->index, uint32_t, i);
        g_array_append_val(timeline->index, timeline->lanes[0].times[MIN(pulse, flux->count)]);
    }

    const double cells = timeline->disk->code == FLX_CODE_MFM ? 6.8 : flux->next_lane ? 2.9 : 3.8;
    const double mean = flux->count ? timeline->seam / flux->count : 0;
    timeline->tallest_ns =
        fmax(timeline->cell_ns > 0 ? cells * timeline->cell_ns : 2.8 * mean, 1000);
}

static FlxPeriod period_of_extent(const FlxTimeline *timeline, const FlxReading *reading,
                                  const FlxExtent *extent)
{
    const uint32_t start = first_interval(reading);
    const size_t lap = timeline->flux->count;
    const size_t first = extent->first + (extent->first < start ? lap : 0);
    const size_t end = extent->end + (extent->end < start ? lap : 0);
    const FlxLane *lane = &timeline->lanes[0];
    const double cell_ns = reading->cell_ns > 0 ? reading->cell_ns : timeline->cell_ns;
    const double from = lane->times[MIN(first, lane->count)] + extent->lead * cell_ns;

    /* An extent ends with an interval, which in a dropout may last long past the field. */
    const double longest = 1.25 * cell_ns * extent->length * FLX_CELLS_PER_BYTE / timeline->n_lanes;
    const double to = lane->times[MIN(end, lane->count)];
    return (FlxPeriod){from, timeline->n_lanes > 1 ? fmin(to, from + longest) : to};
}

static void add_repeat(FlxTimeline *timeline, FlxBlock block, double shift)
{
    FlxPeriod *const periods[] = {&block.period, &block.fields[0], &block.fields[1]};
    for (size_t i = 0; i < G_N_ELEMENTS(periods); i++)
        *periods[i] = (FlxPeriod){periods[i]->from + shift, periods[i]->to + shift};
    block.is_repeat = true;
    g_array_append_val(timeline->blocks, block);
}

static void add_reading(FlxTimeline *timeline, const FlxRecord *record, const FlxReading *reading)
{
    FlxBlock block = {.record = record, .reading = reading};
    block.fields[0] = period_of_extent(timeline, reading, &reading->id);
    block.fields[1] = period_of_extent(timeline, reading, &reading->data);
    block.period = (FlxPeriod){block.fields[reading->id.length ? 0 : 1].from,
                               block.fields[reading->data.length ? 1 : 0].to};
    g_array_append_val(timeline->blocks, block);
    if (block.period.to > timeline->seam)
        add_repeat(timeline, block, -timeline->seam);
    else if (block.period.from + timeline->seam < timeline->end)
        add_repeat(timeline, block, timeline->seam);
}

static bool overlap(FlxPeriod a, FlxPeriod b)
{
    return a.from <= b.to && b.from <= a.to;
}

/* Adds a record where its position says that it passes, unless it was read there. Its readings
 * are the blocks from `first` on. */
static void add_expected(FlxTimeline *timeline, const FlxRecord *record, const GArray *turns,
                         guint first)
{
    const guint end = timeline->blocks->len;
    for (guint turn = 0; turn + 1 < turns->len && timeline->blocks->len < MAX_EXPECTED_BLOCKS;
         turn++) {
        const double start = g_array_index(turns, double, turn);
        const double length = g_array_index(turns, double, turn + 1) - start;
        const double from = start + record->position * length;
        const FlxBlock block = {.record = record, .period = {from, from + record->sweep * length}};
        bool wanted = overlap(block.period, (FlxPeriod){0, timeline->seam});
        for (guint i = first; wanted && i < end; i++)
            wanted = fabs(flx_timeline_block(timeline, i)->period.from - from) > length / 2;
        if (wanted)
            g_array_append_val(timeline->blocks, block);
    }
}

static int compare_blocks(const void *a, const void *b)
{
    const double first = ((const FlxBlock *)a)->period.from;
    const double second = ((const FlxBlock *)b)->period.from;
    return (first > second) - (first < second);
}

static void clear_block(void *data)
{
    FlxBlock *block = data;
    g_clear_pointer(&block->trace, flx_trace_free);
    g_clear_pointer(&block->spans, g_array_unref);
}

FlxTimeline *flx_timeline_new(const FlxDisk *disk, const FlxTrack *track, const FlxPass *pass)
{
    FlxTimeline *timeline = g_new(FlxTimeline, 1);
    *timeline = (FlxTimeline){
        .disk = disk,
        .track = track,
        .pass = pass,
        .flux = flx_capture_unpack(pass->capture),
        .cell_ns = pass->cell_ns > 0 ? pass->cell_ns : disk->cell_ns,
        .index = g_array_new(FALSE, FALSE, sizeof(double)),
        .blocks = g_array_new(FALSE, FALSE, sizeof(FlxBlock)),
    };
    g_array_set_clear_func(timeline->blocks, clear_block);
    add_times(timeline);

    g_autoptr(GArray) turns = flx_revolution_starts(disk, track, timeline->flux);
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        const guint first = timeline->blocks->len;
        for (guint j = 0; j < record->readings->len; j++) {
            if (lies_in(record->readings->pdata[j], pass))
                add_reading(timeline, record, record->readings->pdata[j]);
        }
        if (timeline->index->len && disk->medium->shape != FLX_SHAPE_SPIRAL)
            add_expected(timeline, record, turns, first);
    }
    g_array_sort(timeline->blocks, compare_blocks);
    return timeline;
}

void flx_timeline_free(FlxTimeline *timeline)
{
    if (!timeline)
        return;
    flx_flux_free(timeline->flux);
    g_array_unref(timeline->index);
    g_array_unref(timeline->blocks);
    for (uint32_t i = 0; i < timeline->n_lanes; i++)
        g_free(timeline->lanes[i].times);
    g_free(timeline);
}

double flx_timeline_limit_span(const FlxTimeline *timeline, double span)
{
    return fmax(fmin(span, timeline->end), 2 * timeline->tallest_ns);
}

uint32_t flx_lane_transition_at(const FlxLane *lane, double time)
{
    uint32_t low = 0;
    uint32_t high = lane->count;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (lane->times[middle] < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

uint32_t flx_timeline_count_transitions(const FlxTimeline *timeline, FlxPeriod period)
{
    uint32_t count = 0;
    for (const FlxLane *lane = timeline->lanes; lane < timeline->lanes + timeline->n_lanes; lane++)
        count +=
            flx_lane_transition_at(lane, period.to) - flx_lane_transition_at(lane, period.from);
    return count;
}

void flx_timeline_set_trace(const FlxTimeline *timeline, FlxBlock *block, FlxTrace *trace)
{
    const double middle = (block->period.from + block->period.to) / 2;
    clear_block(block);
    block->trace = trace;
    block->spans = flx_explain_reading(timeline->disk, block->record, block->reading);
    for (size_t i = 0; i < (size_t)trace->n_bytes * FLX_CELLS_PER_BYTE; i++) {
        double *time = &trace->cells[i].time_ns;
        *time = *time < 0 ? NAN : *time + timeline->seam * round((middle - *time) / timeline->seam);
        block->period = (FlxPeriod){fmin(block->period.from, *time), fmax(block->period.to, *time)};
    }
}

static int rank(const FlxBlock *block, const FlxReading *favourite)
{
    if (!block->reading)
        return 0;
    return 1 + !block->is_repeat + 2 * (block->reading == block->record->best) +
           4 * (block->reading == favourite);
}

FlxBlock *flx_timeline_find(const FlxTimeline *timeline, const FlxRecord *record,
                            const FlxReading *reading)
{
    FlxBlock *found = NULL;
    for (guint i = 0; i < timeline->blocks->len; i++) {
        FlxBlock *block = flx_timeline_block(timeline, i);
        if (block->record == record &&
            (!found || found->period.from < 0 || rank(block, reading) > rank(found, reading)))
            found = block;
    }
    return found;
}

GPtrArray *flx_timeline_blocks_in(const FlxTimeline *timeline, FlxPeriod period,
                                  const FlxReading *favourite)
{
    GPtrArray *blocks = g_ptr_array_new();
    for (guint i = 0; i < timeline->blocks->len; i++) {
        FlxBlock *block = flx_timeline_block(timeline, i);
        const FlxBlock *last = blocks->len ? blocks->pdata[blocks->len - 1] : NULL;
        if (!overlap(block->period, period))
            continue;
        if (!last || last->record != block->record || !overlap(last->period, block->period))
            g_ptr_array_add(blocks, block);
        else if (rank(block, favourite) > rank(last, favourite))
            blocks->pdata[blocks->len - 1] = block;
    }
    return blocks;
}

static FlxPeriod period_of_byte(const FlxBlock *block, size_t byte)
{
    if (block->trace) {
        const FlxTraceCell *cells = block->trace->cells + byte * FLX_CELLS_PER_BYTE;
        FlxPeriod period = {NAN, NAN};
        for (size_t i = 0; i < FLX_CELLS_PER_BYTE; i++) {
            period.from = fmin(period.from, cells[i].time_ns - block->trace->cell_ns / 2);
            period.to = fmax(period.to, cells[i].time_ns + block->trace->cell_ns / 2);
        }
        return period;
    }
    const FlxExtent *const extents[] = {&block->reading->id, &block->reading->data};
    for (size_t i = 0; i < G_N_ELEMENTS(extents); i++) {
        if (byte < extents[i]->offset || byte - extents[i]->offset >= extents[i]->length)
            continue;
        const double length = (block->fields[i].to - block->fields[i].from) / extents[i]->length;
        const double from = block->fields[i].from + (double)(byte - extents[i]->offset) * length;
        return (FlxPeriod){from, from + length};
    }
    return (FlxPeriod){NAN, NAN};
}

bool flx_block_period_of(const FlxBlock *block, FlxRange bytes, FlxPeriod *period)
{
    size_t first = bytes.offset;
    size_t end = MIN(bytes.offset + bytes.length, block->reading ? block->reading->frame_size : 0);
    *period = (FlxPeriod){NAN, NAN};
    while (first < end && isnan(period->from))
        period->from = period_of_byte(block, first++).from;
    while (end > bytes.offset && isnan(period->to))
        period->to = period_of_byte(block, --end).to;
    return period->from < period->to;
}

bool flx_block_locate(const FlxBlock *block, FlxRange bytes, size_t size, FlxPeriod *period)
{
    if (!bytes.length || !size)
        return false;
    for (size_t reach = 0; block->reading && reach < size; reach = 2 * reach + 1) {
        const size_t first = bytes.offset - MIN(bytes.offset, reach);
        const FlxRange wider = {first, bytes.offset + bytes.length + reach - first};
        if (flx_block_period_of(block, wider, period))
            return true;
    }
    const double byte_ns = (block->period.to - block->period.from) / (double)size;
    period->from = block->period.from + (double)bytes.offset * byte_ns;
    period->to = period->from + (double)bytes.length * byte_ns;
    return period->from < period->to;
}

/* The first byte that has not passed by a time. */
static size_t byte_after(const FlxBlock *block, double time)
{
    size_t low = 0;
    size_t high = block->reading->frame_size;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        size_t probe = middle;
        while (probe < high && isnan(period_of_byte(block, probe).to))
            probe++;
        if (probe < high && period_of_byte(block, probe).to <= time)
            low = probe + 1;
        else
            high = middle;
    }
    while (low < block->reading->frame_size && isnan(period_of_byte(block, low).to))
        low++;
    return low;
}

FlxRange flx_block_bytes_in(const FlxBlock *block, FlxPeriod period)
{
    if (!block->reading)
        return (FlxRange){0};
    const size_t first = byte_after(block, period.from);
    size_t end = byte_after(block, period.to);
    const size_t last = MIN(end + FLX_MAX_LANES, block->reading->frame_size);
    while (end < last && period_of_byte(block, end).from <= period.to)
        end++;
    if (end == first && end < last &&
        period_of_byte(block, end).from - block->reading->cell_ns / 2 <= period.to)
        end++;
    return end > first ? (FlxRange){first, end - first} : (FlxRange){0};
}

FlxStatus flx_block_status(const FlxBlock *block)
{
    if (block->reading)
        return flx_reading_worth(block->record, block->reading);
    return block->record->status == FLX_STATUS_BLANK ? FLX_STATUS_BLANK : FLX_STATUS_MISSING;
}

const char *flx_block_status_text(const FlxBlock *block)
{
    const FlxStatus status = flx_block_status(block);
    return status == FLX_STATUS_MISSING ? "not read here" : flx_status_name(status);
}
