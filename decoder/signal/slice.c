#include "signal/slice.h"

#include "model/simd.h"

#include <math.h>
#include <string.h>

enum {
    ONE = FLX_CLOCK_ONE,
    OF_ZERO = FLX_ZERO_RUN * ONE,
    LEAD = FLX_CELLS_PER_BYTE, /* room for the mark's last transition */
    STRIDE = 8,                /* transitions that are drawn between two checks of the bounds */
};

/* The block ends with `spare` intervals of OF_ZERO, which count for nothing: a loop of fixed length
 * is quicker than one with a remainder. */
FLX_HOT_LOOP static void summarise_block(const uint16_t *lengths, uint32_t spare, float rate,
                                         FlxTimingSummary *summary)
{
    enum { CLEARLY = ONE * 3 / 4 };
    int16_t errors[FLX_CLOCK_BLOCK];
    for (size_t i = 0; i < FLX_CLOCK_BLOCK; i++) {
        /* No interval is of no cells: a glitch is as far off as can be. */
        const int16_t past = (int16_t)(MAX(lengths[i], ONE / 2) & (ONE - 1));
        const int16_t ahead = (int16_t)(ONE - past);
        errors[i] = MIN(past, ahead);
    }
    int32_t squares = 0;
    int16_t worst = 0;
    uint16_t not_zeros = 0;
    uint32_t total = 0;
    for (size_t i = 0; i < FLX_CLOCK_BLOCK; i++) {
        const uint16_t is_other = (uint16_t)(lengths[i] - OF_ZERO + CLEARLY) > 2 * CLEARLY;
        squares += errors[i] * errors[i];
        worst = MAX(worst, errors[i]);
        not_zeros += is_other;
        total += lengths[i];
    }
    const double cells = (double)(total - spare * OF_ZERO) / ONE;
    summary->count += FLX_CLOCK_BLOCK - spare;
    summary->not_zeros += not_zeros;
    summary->worst = MAX(summary->worst, (float)worst / ONE);
    summary->squares += (double)squares / (ONE * ONE);
    summary->cells += cells;
    summary->ns += cells / rate;
}

void flx_timing_summarise(const FlxClock *clock, uint32_t first, uint32_t end,
                          FlxTimingSummary *summary)
{
    end = MIN(end, clock->flux->count);
    for (uint32_t at = first, count = 0; at < end; at += count) {
        count = MIN(FLX_CLOCK_BLOCK - at % FLX_CLOCK_BLOCK, end - at);
        const uint16_t *lengths = clock->lengths + at;
        uint16_t part[2 * FLX_CLOCK_BLOCK];
        if (count < FLX_CLOCK_BLOCK) {
            lengths = memcpy(part, lengths, FLX_CLOCK_BLOCK * sizeof *part);
            for (size_t i = 0; i < FLX_CLOCK_BLOCK; i++)
                part[count + i] = OF_ZERO;
        }
        summarise_block(lengths, FLX_CLOCK_BLOCK - count, clock->rates[at / FLX_CLOCK_BLOCK],
                        summary);
        if (clock->corrected) {
            summary->ns += (double)flx_flux_duration_ns(clock->captured, at, at + count) -
                           (double)flx_flux_duration_ns(clock->flux, at, at + count);
        }
    }
}

/* The bits of every other cell of sixteen, the first highest. */
static inline uint32_t gather(const uint8_t *cells)
{
    const uint64_t alternate = 0x0001000100010001;
    const uint64_t to_top = 0x8000400020001000;
    uint64_t halves[2];
    memcpy(halves, cells, sizeof halves);
    return (uint32_t)((GUINT64_FROM_LE(halves[0]) & alternate) * to_top >> 60 << 4 |
                      (GUINT64_FROM_LE(halves[1]) & alternate) * to_top >> 60);
}

static bool pack(FlxCode code, const uint8_t *cells, uint8_t *bytes, uint32_t size, uint8_t *doubt)
{
    uint32_t previous = cells[-1];
    uint32_t faults = 0;
    for (uint32_t i = 0; i < size; i++, cells += FLX_CELLS_PER_BYTE) {
        const uint32_t data = gather(cells + 1);
        const uint32_t due =
            code == FLX_CODE_FM ? 0xff : ~(data | data >> 1 | previous << 7) & 0xff;
        const uint32_t fault = gather(cells) ^ due;
        bytes[i] = (uint8_t)data;
        if (doubt)
            doubt[i] = !fault                 ? FLX_DOUBT_NONE
                       : data || fault != due ? FLX_DOUBT_UNSURE
                                              : FLX_DOUBT_UNREAD;
        faults |= fault;
        previous = data & 1;
    }
    return !faults;
}

/* Sets a cell for each transition from interval `first` on, until one reaches cell `last` or the
 * capture ends. Interval `first` starts at `cell`; gives the cell of the last transition. */
static int32_t draw(const FlxClock *clock, uint32_t first, int32_t cell, int32_t last,
                    uint8_t *restrict cells, FlxSlice *slice)
{
    const size_t count = clock->flux->count;
    size_t at = first;
    ptrdiff_t reached = cell;
    for (; reached < last && at < count; at += STRIDE) {
        for (size_t i = 0; i < STRIDE; i++) {
            reached += flx_clock_run(clock, at + i);
            cells[reached] = 1;
        }
    }
    while (at > first && (at > count || reached - flx_clock_run(clock, at - 1) >= last))
        reached -= flx_clock_run(clock, --at);
    slice->end = (uint32_t)at;
    flx_timing_summarise(clock, first, slice->end, &slice->timing);
    return (int32_t)reached;
}

FlxSlice flx_slice(const FlxClock *clock, FlxSlicing slicing, uint8_t *bytes, uint8_t *doubt)
{
    g_assert(slicing.from < 0 && slicing.from >= -LEAD && slicing.size <= FLX_MAX_FIELD);

    const int32_t last = (int32_t)slicing.size * FLX_CELLS_PER_BYTE - 1;
    const size_t used = LEAD + (size_t)slicing.size * FLX_CELLS_PER_BYTE;
    g_autofree uint8_t *buffer = g_malloc(used + (size_t)STRIDE * FLX_CLOCK_LONGEST_RUN);
    uint8_t *cells = (uint8_t *)memset(buffer, 0, used) + LEAD;
    cells[slicing.from] = 1;

    FlxSlice slice = {0};
    int32_t reached = draw(clock, slicing.first, slicing.from, last, cells, &slice);
    if (reached < last && slicing.wraps) {
        reached += slicing.bridge;
        cells[reached] = 1;
        reached = draw(clock, slicing.resume, reached, last, cells, &slice);
    }
    slice.complete = reached >= last;
    slice.legal = pack(clock->code, cells, bytes, slicing.size, doubt);
    return slice;
}

FLX_HOT_LOOP static bool are_alike(const uint16_t *a, const uint16_t *b, size_t count)
{
    uint16_t widest = 0;
    for (size_t i = 0; i < count; i++)
        widest = MAX(widest, (uint16_t)(MAX(a[i], b[i]) - MIN(a[i], b[i])));
    return widest < ONE * 3 / 2;
}

FLX_HOT_LOOP static void add_lengths(uint32_t *restrict sums, const uint16_t *lengths, size_t count)
{
    for (size_t i = 0; i < count; i++)
        sums[i] += lengths[i];
}

/* Whether the intervals that are far off all lie together. One close call cannot go wrong without
 * the check showing it. */
static bool has_one_close_call(const uint16_t *lengths, uint32_t count)
{
    const uint32_t far = ONE * 3 / 8;
    uint32_t first = UINT32_MAX;
    for (uint32_t i = 0; i < count; i++) {
        if ((lengths[i] & (ONE - 1U)) - far > ONE - 2 * far)
            continue;
        first = MIN(first, i);
        if (i > first + 1)
            return false;
    }
    return true;
}

static const uint16_t *lengths_of(const GArray *lengths)
{
    return (const uint16_t *)(const void *)lengths->data;
}

FlxSlice flx_slice_mean(FlxCode code, const GArray *const *lengths, size_t count,
                        FlxSlicing slicing, uint8_t *bytes)
{
    /* What follows the field, such as a write splice, need not be alike. */
    const uint32_t unlike = FLX_CELLS_PER_BYTE / 2;
    for (size_t model = 0; model < MIN(count - 1, 2); model++) {
        const uint32_t size = lengths[model]->len;
        g_autofree uint32_t *sums = g_new0(uint32_t, size);
        uint32_t used = 0;
        uint32_t shortest = size;
        for (size_t i = model; i < count; i++) {
            const uint32_t shared = MIN(lengths[i]->len, size);
            if (shared + unlike < size ||
                !are_alike(lengths_of(lengths[i]), lengths_of(lengths[model]), shared - unlike))
                continue;
            add_lengths(sums, lengths_of(lengths[i]), shared);
            shortest = MIN(shortest, shared);
            used++;
        }
        if (used < 2 || 2 * (size_t)used <= count)
            continue;

        const uint32_t blocks = size / FLX_CLOCK_BLOCK + 2;
        g_autofree uint16_t *mean = g_new0(uint16_t, (size_t)blocks * FLX_CLOCK_BLOCK);
        g_autofree float *rates = g_new(float, blocks);
        const float share = 1 / (float)used;
        for (uint32_t i = 0; i < shortest; i++)
            mean[i] = (uint16_t)((float)(int32_t)sums[i] * share + 0.5F);
        for (uint32_t i = 0; i < blocks; i++)
            rates[i] = 1;
        const FlxFlux flux = {.count = shortest};
        const FlxClock clock = {.flux = &flux, .code = code, .rates = rates, .lengths = mean};
        slicing.first = 0;
        FlxSlice slice = flx_slice(&clock, slicing, bytes, NULL);
        if (slice.timing.worst > FLX_CLEAN_CELLS && has_one_close_call(mean, slice.end))
            slice.timing.worst = FLX_CLEAN_CELLS;
        return slice;
    }
    return (FlxSlice){0};
}

void flx_timing_describe(const FlxTimingSummary *summary, FlxReading *reading)
{
    if (summary->cells <= 0)
        return;
    reading->cell_ns = (float)(summary->ns / summary->cells);
    /* An interval has the jitter of two transitions in it. */
    reading->jitter_ns = (float)sqrt(summary->squares / summary->count / 2) * reading->cell_ns;
    reading->margin = 1 - 2 * summary->worst;
}
