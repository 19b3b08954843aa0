#include "signal/slice.h"

#include "signal/simd.h"

#include <math.h>
#include <string.h>

enum {
    ONE = 256, /* a cell, in the fixed point that lets these loops vectorise */
    LONGEST_RUN = 255,
    LEAD = FLX_CELLS_PER_BYTE, /* room for the mark's last transition */
};

/* The intervals up to the end of `first`'s block, or up to `end`. */
static uint32_t block_share(uint32_t first, uint32_t end)
{
    return MIN(FLX_CLOCK_BLOCK - first % FLX_CLOCK_BLOCK, end - first);
}

/* Gives the intervals of part of a block in fixed-point cells, with peak shift taken out. */
FLX_HOT_LOOP static void measure(const FlxClock *clock, uint32_t first, uint32_t count,
                                 int32_t *restrict lengths)
{
    const FlxFlux *flux = clock->flux;
    const float rate = clock->rates[first / FLX_CLOCK_BLOCK];
    const uint32_t longest_ns = (uint32_t)(LONGEST_RUN / rate);
    uint32_t ns[FLX_CLOCK_BLOCK + 2];
    ns[0] = flux->intervals[first ? first - 1 : 0];
    memcpy(ns + 1, flux->intervals + first, count * sizeof *ns);
    ns[count + 1] = flux->intervals[MIN(first + count, flux->count - 1)];

    /* The shift goes by the runs that were written, which rounding nearly always gives. */
    const int32_t spread = flx_round(clock->spread * ONE);
    const int32_t farthest = flx_max_run(clock->code);
    int32_t raw[FLX_CLOCK_BLOCK + 2];
    int32_t runs[FLX_CLOCK_BLOCK + 2];
    const size_t padded = (size_t)count + 2;
    for (size_t i = 0; i < padded; i++) {
        raw[i] = (int32_t)((float)(int32_t)MIN(ns[i], longest_ns) * (rate * ONE));
        runs[i] = MIN((raw[i] + ONE / 2) >> 8, farthest);
    }
    for (size_t i = 2; i < padded; i++) {
        const int32_t shift = spread * (2 * runs[i - 1] - runs[i - 2] - runs[i]);
        lengths[i - 2] = CLAMP(raw[i - 1] - shift, 0, LONGEST_RUN * ONE);
    }
}

FLX_HOT_LOOP static void summarise_block(const int32_t *lengths, uint32_t count, float rate,
                                         FlxTimingSummary *summary)
{
    const int32_t clearly = ONE * 3 / 4;
    int32_t squares = 0;
    int32_t worst = 0;
    int32_t not_zeros = 0;
    int32_t total = 0;
    for (uint32_t i = 0; i < count; i++) {
        const int32_t length = lengths[i];
        /* No interval is of no cells: a glitch is as far off as can be. */
        const int32_t error = MIN(abs(length - MAX((length + ONE / 2) & ~(ONE - 1), ONE)), ONE / 2);
        squares += error * error;
        worst = MAX(worst, error);
        not_zeros += abs(length - FLX_ZERO_RUN * ONE) > clearly;
        total += length;
    }
    summary->count += count;
    summary->not_zeros += (uint32_t)not_zeros;
    summary->worst = MAX(summary->worst, (float)worst / ONE);
    summary->squares += (double)squares / (ONE * ONE);
    summary->cells += (double)total / ONE;
    summary->ns += (double)total / ONE / rate;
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

static bool pack(FlxCode code, const uint8_t *cells, uint8_t *bytes, uint32_t size, uint8_t *broken)
{
    uint32_t previous = cells[-1];
    uint32_t faults = 0;
    for (uint32_t i = 0; i < size; i++, cells += FLX_CELLS_PER_BYTE) {
        const uint32_t data = gather(cells + 1);
        const uint32_t due =
            code == FLX_CODE_FM ? 0xff : ~(data | data >> 1 | previous << 7) & 0xff;
        const uint32_t fault = gather(cells) ^ due;
        bytes[i] = (uint8_t)data;
        if (broken)
            broken[i] = fault != 0;
        faults |= fault;
        previous = data & 1;
    }
    return !faults;
}

FlxSlice flx_slice(const FlxClock *clock, uint32_t first, int32_t from, uint8_t *bytes,
                   uint32_t size, uint8_t *broken)
{
    g_assert(from < 0 && from >= -LEAD && size <= FLX_MAX_FIELD);

    const int32_t length = (int32_t)size * FLX_CELLS_PER_BYTE;
    g_autofree uint8_t *buffer = g_malloc0((size_t)length + LEAD + LONGEST_RUN + 2);
    uint8_t *cells = buffer + LEAD;
    cells[from] = 1;

    int32_t cell = from;
    FlxTimingSummary timing = {0};
    uint32_t at = first;
    while (cell < length - 1 && at < clock->flux->count) {
        int32_t lengths[FLX_CLOCK_BLOCK];
        const uint32_t count =
            block_share(at, MIN(clock->flux->count, at + (uint32_t)(length - cell)));
        measure(clock, at, count, lengths);
        uint32_t used = 0;
        for (; used < count && cell < length - 1; used++) {
            cell += (lengths[used] + ONE / 2) >> 8;
            cells[cell] = 1;
        }
        summarise_block(lengths, used, clock->rates[at / FLX_CLOCK_BLOCK], &timing);
        at += used;
    }
    const bool legal = pack(clock->code, cells, bytes, size, broken);
    return (FlxSlice){timing, at, cell >= length - 1, legal};
}

void flx_timing_summarise(const FlxClock *clock, uint32_t first, uint32_t end,
                          FlxTimingSummary *summary)
{
    end = MIN(end, clock->flux->count);
    for (uint32_t at = first; at < end; at += block_share(at, end)) {
        int32_t lengths[FLX_CLOCK_BLOCK];
        measure(clock, at, block_share(at, end), lengths);
        summarise_block(lengths, block_share(at, end), clock->rates[at / FLX_CLOCK_BLOCK], summary);
    }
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
