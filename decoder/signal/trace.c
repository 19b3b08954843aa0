/* Laying a reading's bytes back over the flux that they came from. */
#include "signal/align.h"

#include <math.h>

enum { HIDDEN_CELLS = 4096 };

typedef struct {
    const FlxClock *clock;
    const FlxExtent *extent;
    FlxTraceCell *cells;
    int32_t count;
} Field;

static float confidence_of(const FlxTransition *transition)
{
    const float error = fabsf(transition->error);
    const float lead = flx_stray_cost(1 - error, transition) - flx_stray_cost(error, transition);
    return tanhf(MAX(lead, 0) / 4);
}

static void trace_segment(const Field *field, const FlxSegment *segment)
{
    const FlxClock *clock = field->clock;
    const FlxTransition *seen = segment->transitions;
    const float trust = segment->state == FLX_SEGMENT_PLACED ? 1 : 0.3F;
    double time_ns = (double)flx_flux_duration_ns(clock->flux, 0, segment->stretch.first);
    for (uint32_t i = 0; i + 1 < flx_segment_count(segment); i++) {
        const double interval_ns = clock->flux->intervals[segment->stretch.first + i];
        const int32_t run = seen[i + 1].cell - seen[i].cell;
        const double length = (float)run + seen[i + 1].offset - seen[i].offset;
        const float here = confidence_of(&seen[i]);
        const float between =
            flx_run_is_dropout(clock->code, run) ? 0 : MIN(here, confidence_of(&seen[i + 1]));
        for (int32_t step = 0; step <= run && length > 0; step++) {
            const int32_t cell = segment->place + seen[i].cell + step;
            if (cell < 0 || cell >= field->count)
                continue;
            const double at_ns = time_ns + interval_ns * ((float)step - seen[i].offset) / length;
            const bool transition = step == 0 || step == run;
            field->cells[cell] =
                (FlxTraceCell){MAX(at_ns, 0), trust * (step ? between : here), transition};
        }
        time_ns += interval_ns;
    }
}

/* Cells inside a dropout get their times from the two sides, where those are in order. */
static void bridge_gaps(const Field *field)
{
    int32_t last = FLX_NONE;
    for (int32_t cell = 0; cell < field->count; cell++) {
        if (field->cells[cell].time_ns < 0)
            continue;
        const double from_ns = last >= 0 ? field->cells[last].time_ns : INFINITY;
        const double step_ns = (field->cells[cell].time_ns - from_ns) / (cell - last);
        for (int32_t inside = last + 1; inside < cell && step_ns > 0; inside++)
            field->cells[inside].time_ns = from_ns + step_ns * (inside - last);
        last = cell;
    }
}

static void trace_field(const Field *field, const uint8_t *bytes)
{
    const FlxClock *clock = field->clock;
    const FlxExtent *extent = field->extent;
    const uint32_t count = clock->flux->count;
    const bool wraps = extent->end < extent->first;
    const FlxStretch stretch = {extent->first, wraps ? count : MIN(extent->end + 1, count)};
    if (stretch.first >= stretch.end)
        return;

    const FlxStrayModel model = flx_stray_learn(clock, &stretch, 1);
    g_autoptr(FlxFieldRead) read = flx_field_read_new(&model, HIDDEN_CELLS);
    const int32_t start = -flx_round(extent->lead);
    flx_field_read_start(read, clock, stretch, stretch.first, (FlxWindow){start, start});
    if (wraps) {
        const GArray *index = clock->flux->index;
        const double turn = index->len > 1
                                ? flx_clock_cell_at(clock, g_array_index(index, uint32_t, 1)) -
                                      flx_clock_cell_at(clock, g_array_index(index, uint32_t, 0))
                                : flx_clock_total(clock);
        flx_field_read_join(read, clock, (FlxStretch){0, MIN(extent->end + 1, count)}, turn);
    }

    g_autoptr(FlxTemplate) template =
        flx_template_new(clock->code, 0, field->count + FLX_CELLS_PER_BYTE);
    flx_template_fix_bytes(template, 0, bytes, extent->length);
    flx_align(template, &read, 1);

    /* Last first, so that where the seam overlaps the cells keep to the capture's end. */
    for (guint i = read->segments->len; i-- > 0;) {
        FlxSegment *segment = flx_field_read_segment(read, i);
        if (segment->state == FLX_SEGMENT_LOOSE) {
            /* Bytes that are bad, edited or in another bit order match nowhere: go by time. */
            const FlxWindow window = segment->window;
            segment->place = segment->open_ended ? window.low : (window.low + window.high) / 2;
            segment->state = i ? FLX_SEGMENT_ASSUMED : FLX_SEGMENT_PLACED;
        }
        trace_segment(field, segment);
    }
    bridge_gaps(field);
}

FlxTrace *flx_trace_new(const FlxDisk *disk, const FlxReading *reading, const FlxFlux *flux)
{
    g_return_val_if_fail(disk != NULL && reading != NULL, NULL);
    if (!flux || reading->cell_ns <= 0 || (!reading->id.length && !reading->data.length))
        return NULL;

    const size_t count = (size_t)reading->frame_size * FLX_CELLS_PER_BYTE;
    FlxTrace *trace = g_new(FlxTrace, 1);
    *trace = (FlxTrace){g_new(FlxTraceCell, count), reading->frame_size, reading->cell_ns};
    for (size_t i = 0; i < count; i++)
        trace->cells[i] = (FlxTraceCell){.time_ns = -1};

    g_autoptr(FlxClock) clock = flx_clock_new(flux, reading->code, reading->cell_ns);
    const FlxExtent *const extents[] = {&reading->id, &reading->data};
    for (size_t i = 0; i < G_N_ELEMENTS(extents); i++) {
        const FlxExtent *extent = extents[i];
        const Field field = {clock, extent,
                             trace->cells + (size_t)extent->offset * FLX_CELLS_PER_BYTE,
                             (int32_t)extent->length * FLX_CELLS_PER_BYTE};
        if (extent->length && extent->offset + extent->length <= reading->frame_size)
            trace_field(&field, reading->frame + extent->offset);
    }
    return trace;
}

void flx_trace_free(FlxTrace *trace)
{
    if (!trace)
        return;
    g_free(trace->cells);
    g_free(trace);
}
