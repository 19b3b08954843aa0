#include "signal/align.h"

#include "model/simd.h"
#include "signal/writer.h"

#include <math.h>
#include <string.h>

/* Costs are in nats. */
static const float MISMATCH_COST = 3.5F; /* for each cell */
static const float ILLEGAL_COST = 1;     /* for each run that the code forbids there */
static const float HOPELESS = 45;
static const float SURE_MARGIN = 6;

enum {
    /* Each matching run that is not a zero's earns a nat, up to this many. Beyond that a longer
     * overlap would only favour one repeat of a repeating pattern over the next. */
    MAX_FEATURES = 8,
    WORTH_ASSUMING = 24,   /* cells that only a doubtful segment covers */
    WORK_LIMIT = 30000000, /* cells compared for one field */
};

FlxTemplate *flx_template_new(FlxCode code, int32_t first, int32_t end)
{
    FlxTemplate *template = g_new(FlxTemplate, 1);
    *template = (FlxTemplate){code, first, end, g_malloc((size_t)(end - first))};
    memset(template->fixed, FLX_UNKNOWN_CELL, (size_t)(end - first));
    return template;
}

void flx_template_free(FlxTemplate *template)
{
    g_free(template->fixed);
    g_free(template);
}

static void fix_cell(FlxTemplate *template, int32_t cell, uint8_t value)
{
    if (cell >= template->first && cell < template->end)
        template->fixed[cell - template->first] = value;
}

void flx_template_fix_cells(FlxTemplate *template, int32_t cell, uint64_t cells, uint32_t length)
{
    for (uint32_t i = 0; i < length; i++)
        fix_cell(template, cell + (int32_t)i, cells >> (length - 1 - i) & 1);
}

void flx_template_fix_bytes(FlxTemplate *template, int32_t cell, const uint8_t *bytes, size_t size)
{
    g_autoptr(FlxWriter) writer = flx_writer_new(template->code);
    flx_writer_put_bytes(writer, bytes, size);
    for (guint i = 1; i < writer->cells->len; i++)
        fix_cell(template, cell + (int32_t)i, writer->cells->data[i]);
}

/* What the template and the segments placed so far say of each cell. */
typedef struct {
    const FlxTemplate *template;
    int32_t size;
    uint8_t *cells;
    int16_t *votes; /* for a transition, less those against */
    uint8_t *seen;
    int64_t work;
} Canvas;

/* Flags on a drawn transition. */
enum {
    FEATURE = 4, /* it ends a run other than a zero's */
    LONGEST = 8, /* it ends a longest run, which the code allows in every other cell only */
};

/* A segment as cells. */
static uint8_t *draw(FlxCode code, const FlxSegment *segment)
{
    uint8_t *cells = g_malloc0((size_t)flx_segment_length(segment) + 1);
    cells[0] = 1;
    for (uint32_t i = 1; i < flx_segment_count(segment); i++) {
        const int32_t cell = segment->transitions[i].cell;
        const int32_t run = cell - segment->transitions[i - 1].cell;
        if (flx_run_is_dropout(code, run))
            memset(cells + cell - run + 1, FLX_UNKNOWN_CELL, (size_t)run - 1);
        cells[cell] = (uint8_t)(1 | (run == FLX_ZERO_RUN ? 0 : FEATURE) |
                                (run == flx_max_run(code) ? LONGEST : 0));
    }
    return cells;
}

/* The segment's own cells that lie on the canvas when it is at `place`, and the canvas index of its
 * cell 0. */
static FlxWindow overlap(const Canvas *canvas, const FlxSegment *segment, int32_t place,
                         int32_t *base)
{
    *base = place - canvas->template->first;
    return (FlxWindow){MAX(0, -*base), MIN(flx_segment_length(segment), canvas->size - 1 - *base)};
}

/* Counts of cells. */
typedef struct {
    uint8_t known; /* to both */
    uint8_t differing;
    uint8_t features; /* that match */
    uint8_t illegal;  /* longest runs that nothing else speaks of, and the code forbids there */
} Match;

/* A longest run may not end in a cell whose index has the parity `barred`. */
FLX_HOT_LOOP static Match match_cells(const uint8_t *ours, const uint8_t *theirs, uint8_t count,
                                      uint8_t barred)
{
    Match match = {0};
    for (uint8_t i = 0; i < count; i++) {
        const uint8_t known = !((ours[i] | theirs[i]) & FLX_UNKNOWN_CELL);
        const uint8_t differs = (ours[i] ^ theirs[i]) & 1;
        match.known += known;
        match.differing += known & differs;
        match.features += (uint8_t)(known & ~differs & ours[i] / FEATURE);
        match.illegal += (uint8_t)(1 & ~known & ours[i] / LONGEST & ~(i ^ barred));
    }
    return match;
}

static float cost_at(Canvas *canvas, const FlxSegment *segment, const uint8_t *cells, int32_t place,
                     float allowance)
{
    const int32_t stride = 128;
    int32_t base = 0;
    FlxWindow shared = overlap(canvas, segment, place, &base);
    if (segment->anchored)
        shared.high = MIN(shared.high, -place - 1);
    const FlxCode code = canvas->template->code;
    const int32_t longest = flx_max_run(code);
    const uint8_t barred = flx_run_is_legal(code, place + shared.low - longest, longest);
    float cost = 0;
    int32_t features = 0;
    int32_t i = shared.low;
    for (; i <= shared.high && cost < HOPELESS; i += stride) {
        const Match match = match_cells(cells + i, canvas->cells + base + i,
                                        (uint8_t)MIN(stride, shared.high + 1 - i), barred);
        cost += (MISMATCH_COST + allowance) * (float)match.differing -
                allowance * (float)match.known + ILLEGAL_COST * (float)match.illegal;
        features += match.features;
    }
    canvas->work += 1 + i - shared.low;
    return MIN(cost, HOPELESS) - (float)MIN(features, MAX_FEATURES);
}

/* A gap that was timed is likeliest as long as it measured, and any other likeliest short. */
static float prior_cost(const FlxSegment *segment, int32_t place)
{
    const float along = (float)(place - segment->window.low);
    const float half_width = (float)(segment->window.high - segment->window.low) / 2;
    return segment->open_ended ? logf(1 + along / 4) : fabsf(along - half_width) / (half_width + 1);
}

typedef struct {
    int32_t place;
    float cost;
    float margin; /* over the next best place */
} Fit;

static Fit best_fit(Canvas *canvas, const FlxSegment *segment)
{
    /* Jitter puts some transitions in the wrong cell, in the segment and on the canvas alike. */
    const float wrong_share = erfcf(0.5F / sqrtf(2 * segment->variance));
    const float allowance = 0.004F + 2.2F * MISMATCH_COST * wrong_share;
    g_autofree uint8_t *cells = draw(canvas->template->code, segment);
    const int32_t last = MIN(segment->window.high, canvas->template->end - FLX_CELLS_PER_BYTE / 2);

    Fit fit = {segment->window.low, INFINITY, 0};
    float second = INFINITY;
    for (int32_t place = segment->window.low; place <= last; place++) {
        if (canvas->work > WORK_LIMIT)
            return (Fit){place, INFINITY, 0};
        float cost = cost_at(canvas, segment, cells, place, allowance);
        cost += prior_cost(segment, place);
        second = MIN(second, MAX(cost, fit.cost));
        if (cost < fit.cost)
            fit = (Fit){place, cost, 0};
    }
    if (segment->anchored)
        return (Fit){fit.place, 0, INFINITY};
    fit.margin = fit.cost < HOPELESS - MAX_FEATURES ? second - fit.cost : 0;
    return fit;
}

static void paint(Canvas *canvas, FlxSegment *segment, int32_t place, FlxSegmentState state)
{
    segment->state = state;
    segment->place = place;
    g_autofree uint8_t *cells = draw(canvas->template->code, segment);
    int32_t base = 0;
    const FlxWindow shared = overlap(canvas, segment, place, &base);
    for (int32_t i = shared.low; i <= shared.high; i++) {
        const int32_t at = base + i;
        if (cells[i] & FLX_UNKNOWN_CELL)
            continue;
        canvas->seen[at] = true;
        canvas->votes[at] = (int16_t)(canvas->votes[at] + (cells[i] ? 1 : -1));
        if (canvas->template->fixed[at] == FLX_UNKNOWN_CELL)
            canvas->cells[at] = canvas->votes[at] ? canvas->votes[at] > 0 : FLX_UNKNOWN_CELL;
    }
}

/* Works out each segment's window from the gaps and from its neighbours' places. */
static void narrow_windows(FlxFieldRead *read)
{
    FlxWindow end = {0, 0};
    for (guint i = 0; i < read->segments->len; i++) {
        FlxSegment *segment = flx_field_read_segment(read, i);
        segment->window =
            segment->state == FLX_SEGMENT_LOOSE
                ? (FlxWindow){end.low + segment->gap.low, end.high + segment->gap.high}
                : (FlxWindow){segment->place, segment->place};
        const int32_t length = flx_segment_length(segment);
        end = (FlxWindow){segment->window.low + length, segment->window.high + length};
    }
    for (guint i = read->segments->len; i-- > 1;) {
        const FlxSegment *next = flx_field_read_segment(read, i);
        FlxSegment *segment = flx_field_read_segment(read, i - 1);
        const int32_t length = flx_segment_length(segment);
        segment->window.low = MAX(segment->window.low, next->window.low - next->gap.high - length);
        segment->window.high =
            MIN(segment->window.high, next->window.high - next->gap.low - length);
    }
}

static int32_t unseen_cells(const Canvas *canvas, const FlxSegment *segment, int32_t place)
{
    int32_t base = 0;
    const FlxWindow shared = overlap(canvas, segment, place, &base);
    int32_t count = 0;
    for (int32_t i = MAX(shared.low, -place); i <= shared.high; i++)
        count += !canvas->seen[base + i];
    return count;
}

/* Places what it can of one read, last segment first: that one has the trailer to go by. */
static bool place_segments(Canvas *canvas, FlxFieldRead *read, FlxSegmentState state)
{
    bool progress = false;
    const guint count = read->segments->len;
    for (guint turn = 0; turn < count; turn++) {
        FlxSegment *segment = flx_field_read_segment(read, turn ? count - turn : 0);
        if (segment->state != FLX_SEGMENT_LOOSE)
            continue;
        narrow_windows(read);
        const Fit fit = best_fit(canvas, segment);
        const bool place = state == FLX_SEGMENT_PLACED
                               ? fit.margin >= SURE_MARGIN
                               : fit.cost < HOPELESS - MAX_FEATURES &&
                                     unseen_cells(canvas, segment, fit.place) >= WORTH_ASSUMING;
        if (place)
            paint(canvas, segment, fit.place, state);
        progress |= place;
    }
    return progress;
}

/* A read whose clock slipped is wrong from there on, and would only blur the others. */
static void drop_outvoted(const Canvas *canvas, FlxSegment *segment)
{
    const int32_t tolerated = 24; /* wrong cells, beyond a share of those compared */
    const int32_t share = 16;
    g_autofree uint8_t *cells = draw(canvas->template->code, segment);
    int32_t base = 0;
    const FlxWindow shared = overlap(canvas, segment, segment->place, &base);
    int32_t balance = 0;
    for (int32_t i = shared.low; i <= shared.high; i++) {
        const uint8_t theirs = canvas->cells[base + i];
        if (!((theirs | cells[i]) & FLX_UNKNOWN_CELL))
            balance += (cells[i] & 1) != theirs ? share : -1;
    }
    if (balance > tolerated * share)
        segment->state = FLX_SEGMENT_LOOSE;
}

void flx_align(const FlxTemplate *template, FlxFieldRead *const *reads, size_t count)
{
    const size_t size = (size_t)(template->end - template->first);
    g_autofree uint8_t *cells = g_memdup2(template->fixed, size);
    g_autofree int16_t *votes = g_new0(int16_t, size);
    g_autofree uint8_t *seen = g_new0(uint8_t, size);
    Canvas canvas = {template, (int32_t)size, cells, votes, seen, 0};

    for (size_t i = 0; i < count; i++) {
        for (guint j = 0; j < reads[i]->segments->len; j++)
            flx_field_read_segment(reads[i], j)->state = FLX_SEGMENT_LOOSE;
    }
    for (bool progress = true; progress;) {
        progress = false;
        for (size_t i = 0; i < count; i++)
            progress |= place_segments(&canvas, reads[i], FLX_SEGMENT_PLACED);
    }
    for (size_t i = 0; i < count; i++)
        place_segments(&canvas, reads[i], FLX_SEGMENT_ASSUMED);

    for (size_t i = 0; i < count && count > 2; i++) {
        for (guint j = 0; j < reads[i]->segments->len; j++) {
            if (flx_field_read_segment(reads[i], j)->state != FLX_SEGMENT_LOOSE)
                drop_outvoted(&canvas, flx_field_read_segment(reads[i], j));
        }
    }
}
