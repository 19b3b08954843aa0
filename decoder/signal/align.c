#include "signal/align.h"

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
    WORTH_ASSUMING = 24,   /* cells that only a doubtful strand covers */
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

/* What the template and the strands placed so far say of each cell. */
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

/* A strand as cells. */
static uint8_t *draw(FlxCode code, const FlxStrand *strand)
{
    uint8_t *cells = g_malloc0((size_t)flx_strand_length(strand) + 1);
    cells[0] = 1;
    for (uint32_t i = 1; i < flx_strand_count(strand); i++) {
        const int32_t cell = strand->transitions[i].cell;
        const int32_t run = cell - strand->transitions[i - 1].cell;
        if (flx_run_is_dropout(code, run))
            memset(cells + cell - run + 1, FLX_UNKNOWN_CELL, (size_t)run - 1);
        cells[cell] = (uint8_t)(1 | (run == FLX_ZERO_RUN ? 0 : FEATURE) |
                                (run == flx_max_run(code) ? LONGEST : 0));
    }
    return cells;
}

/* The strand's own cells that lie on the canvas when it is at `place`, and the canvas index of its
 * cell 0. */
static FlxWindow overlap(const Canvas *canvas, const FlxStrand *strand, int32_t place,
                         int32_t *base)
{
    *base = place - canvas->template->first;
    return (FlxWindow){MAX(0, -*base), MIN(flx_strand_length(strand), canvas->size - 1 - *base)};
}

static float cost_at(Canvas *canvas, const FlxStrand *strand, const uint8_t *cells, int32_t place,
                     float allowance)
{
    int32_t base = 0;
    FlxWindow shared = overlap(canvas, strand, place, &base);
    if (strand->anchored)
        shared.high = MIN(shared.high, -place - 1);
    const FlxCode code = canvas->template->code;
    const int32_t longest = flx_max_run(code);
    float cost = 0;
    int32_t features = 0;
    int32_t i = shared.low;
    for (; i <= shared.high && cost < HOPELESS; i++) {
        const uint8_t theirs = canvas->cells[base + i];
        if ((theirs | cells[i]) & FLX_UNKNOWN_CELL) {
            if (cells[i] & LONGEST && !flx_run_is_legal(code, place + i - longest, longest))
                cost += ILLEGAL_COST;
            continue;
        }
        if ((cells[i] & 1) != theirs) {
            cost += MISMATCH_COST;
        } else {
            cost -= allowance;
            features += (cells[i] & FEATURE) != 0;
        }
    }
    canvas->work += 1 + i - shared.low;
    return cost - (float)MIN(features, MAX_FEATURES);
}

/* A gap that was timed is likeliest as long as it measured, and any other likeliest short. */
static float prior_cost(const FlxStrand *strand, int32_t place)
{
    const float along = (float)(place - strand->window.low);
    const float half_width = (float)(strand->window.high - strand->window.low) / 2;
    return strand->open_ended ? logf(1 + along / 4) : fabsf(along - half_width) / (half_width + 1);
}

typedef struct {
    int32_t place;
    float cost;
    float margin; /* over the next best place */
} Fit;

static Fit best_fit(Canvas *canvas, const FlxStrand *strand)
{
    /* Jitter puts some transitions in the wrong cell, in the strand and on the canvas alike. */
    const float wrong_share = erfcf(0.5F / sqrtf(2 * strand->variance));
    const float allowance = 0.004F + 2.2F * MISMATCH_COST * wrong_share;
    g_autofree uint8_t *cells = draw(canvas->template->code, strand);
    const int32_t last = MIN(strand->window.high, canvas->template->end - FLX_CELLS_PER_BYTE / 2);

    Fit fit = {strand->window.low, INFINITY, 0};
    float second = INFINITY;
    for (int32_t place = strand->window.low; place <= last; place++) {
        if (canvas->work > WORK_LIMIT)
            return (Fit){place, INFINITY, 0};
        float cost = cost_at(canvas, strand, cells, place, allowance);
        cost += prior_cost(strand, place);
        second = MIN(second, MAX(cost, fit.cost));
        if (cost < fit.cost)
            fit = (Fit){place, cost, 0};
    }
    if (strand->anchored)
        return (Fit){fit.place, 0, INFINITY};
    fit.margin = fit.cost < HOPELESS - MAX_FEATURES ? second - fit.cost : 0;
    return fit;
}

static void paint(Canvas *canvas, FlxStrand *strand, int32_t place, FlxStrandState state)
{
    strand->state = state;
    strand->place = place;
    g_autofree uint8_t *cells = draw(canvas->template->code, strand);
    int32_t base = 0;
    const FlxWindow shared = overlap(canvas, strand, place, &base);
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

/* Works out each strand's window from the gaps and from its neighbours' places. */
static void narrow_windows(FlxLook *look)
{
    FlxWindow end = {0, 0};
    for (guint i = 0; i < look->strands->len; i++) {
        FlxStrand *strand = flx_look_strand(look, i);
        strand->window = strand->state == FLX_STRAND_LOOSE
                             ? (FlxWindow){end.low + strand->gap.low, end.high + strand->gap.high}
                             : (FlxWindow){strand->place, strand->place};
        const int32_t length = flx_strand_length(strand);
        end = (FlxWindow){strand->window.low + length, strand->window.high + length};
    }
    for (guint i = look->strands->len; i-- > 1;) {
        const FlxStrand *next = flx_look_strand(look, i);
        FlxStrand *strand = flx_look_strand(look, i - 1);
        const int32_t length = flx_strand_length(strand);
        strand->window.low = MAX(strand->window.low, next->window.low - next->gap.high - length);
        strand->window.high = MIN(strand->window.high, next->window.high - next->gap.low - length);
    }
}

static int32_t unseen_cells(const Canvas *canvas, const FlxStrand *strand, int32_t place)
{
    int32_t base = 0;
    const FlxWindow shared = overlap(canvas, strand, place, &base);
    int32_t count = 0;
    for (int32_t i = MAX(shared.low, -place); i <= shared.high; i++)
        count += !canvas->seen[base + i];
    return count;
}

/* Places what it can of one look, last strand first: that one has the trailer to go by. */
static bool place_strands(Canvas *canvas, FlxLook *look, FlxStrandState state)
{
    bool progress = false;
    const guint count = look->strands->len;
    for (guint turn = 0; turn < count; turn++) {
        FlxStrand *strand = flx_look_strand(look, turn ? count - turn : 0);
        if (strand->state != FLX_STRAND_LOOSE)
            continue;
        narrow_windows(look);
        const Fit fit = best_fit(canvas, strand);
        const bool place = state == FLX_STRAND_PLACED
                               ? fit.margin >= SURE_MARGIN
                               : fit.cost < HOPELESS - MAX_FEATURES &&
                                     unseen_cells(canvas, strand, fit.place) >= WORTH_ASSUMING;
        if (place)
            paint(canvas, strand, fit.place, state);
        progress |= place;
    }
    return progress;
}

/* A read whose clock slipped is wrong from there on, and would only blur the others. */
static void drop_outvoted(const Canvas *canvas, FlxStrand *strand)
{
    const int32_t tolerated = 24; /* wrong cells, beyond a share of those compared */
    const int32_t share = 16;
    g_autofree uint8_t *cells = draw(canvas->template->code, strand);
    int32_t base = 0;
    const FlxWindow shared = overlap(canvas, strand, strand->place, &base);
    int32_t balance = 0;
    for (int32_t i = shared.low; i <= shared.high; i++) {
        const uint8_t theirs = canvas->cells[base + i];
        if (!((theirs | cells[i]) & FLX_UNKNOWN_CELL))
            balance += (cells[i] & 1) != theirs ? share : -1;
    }
    if (balance > tolerated * share)
        strand->state = FLX_STRAND_LOOSE;
}

void flx_align(const FlxTemplate *template, FlxLook *const *looks, size_t count)
{
    const size_t size = (size_t)(template->end - template->first);
    g_autofree uint8_t *cells = g_memdup2(template->fixed, size);
    g_autofree int16_t *votes = g_new0(int16_t, size);
    g_autofree uint8_t *seen = g_new0(uint8_t, size);
    Canvas canvas = {template, (int32_t)size, cells, votes, seen, 0};

    for (size_t i = 0; i < count; i++) {
        for (guint j = 0; j < looks[i]->strands->len; j++)
            flx_look_strand(looks[i], j)->state = FLX_STRAND_LOOSE;
    }
    for (bool progress = true; progress;) {
        progress = false;
        for (size_t i = 0; i < count; i++)
            progress |= place_strands(&canvas, looks[i], FLX_STRAND_PLACED);
    }
    for (size_t i = 0; i < count; i++)
        place_strands(&canvas, looks[i], FLX_STRAND_ASSUMED);

    for (size_t i = 0; i < count && count > 2; i++) {
        for (guint j = 0; j < looks[i]->strands->len; j++) {
            if (flx_look_strand(looks[i], j)->state != FLX_STRAND_LOOSE)
                drop_outvoted(&canvas, flx_look_strand(looks[i], j));
        }
    }
}
