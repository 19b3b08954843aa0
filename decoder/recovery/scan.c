#include "recovery/scan.h"

#include "model/build.h"
#include "recovery/geometry.h"
#include "recovery/verdict.h"
#include "signal/mixture.h"
#include "signal/pll.h"
#include "signal/rate.h"

#include <string.h>

enum {
    LEAD_IN = 16, /* intervals of the zeros before a sync, for the clock to settle on */
    MODEL_STRETCHES = 96,
    MAX_ID_WEIGHINGS = 2000,
    MAX_MARKS = 20000, /* fifty revolutions of the densest track */
};

static uint32_t sync_start(const FlxAddressMark *mark)
{
    return mark->hit.end + 1 - flx_sync_transitions(mark->sync);
}

FlxExtent flx_mark_extent(const FlxAddressMark *mark, uint32_t length, uint32_t end)
{
    const uint64_t cells = mark->sync->cells;
    const uint32_t in_mark_byte = (uint32_t)__builtin_popcountll(cells & UINT16_MAX);
    const float lead = (float)(1 + __builtin_ctzll(cells >> FLX_CELLS_PER_BYTE));
    return (FlxExtent){0, 1 + length, mark->hit.end - in_mark_byte, end, lead};
}

/* A long field can teach its own peak shift, which depends on what it holds, on the drive that
 * wrote it, and on how the coating has worn there. */
static FlxStrayModel model_for(FlxScan *scan, FlxStretch field)
{
    enum { PARTS = 6, LEAST = 2000 };
    if (field.end < field.first + LEAST)
        return *flx_scan_model(scan);
    const uint32_t part = (field.end - field.first) / PARTS;
    FlxStretch parts[PARTS];
    for (uint32_t i = 0; i < PARTS; i++)
        parts[i] = (FlxStretch){field.first + i * part, field.first + (i + 1) * part};
    return flx_stray_learn(scan->clock, parts, PARTS);
}

FlxFieldRead *flx_mark_read(FlxScan *scan, const FlxAddressMark *mark, uint32_t end, int32_t hidden,
                            int32_t cells)
{
    const int32_t last = flx_sync_last_cell(mark->sync);
    const uint32_t start = sync_start(mark);
    const FlxStrayModel model = scan->framing->check_size > 1
                                    ? model_for(scan, (FlxStretch){mark->hit.end, end})
                                    : *flx_scan_model(scan);
    FlxFieldRead *read = flx_field_read_new(&model, hidden, cells);
    flx_field_read_start(read, scan->clock, (FlxStretch){start - MIN(start, LEAD_IN), end},
                         mark->hit.end, (FlxWindow){last - 1, last + 1});
    return read;
}

/* The flux after a mark that is surely of one writing: any field is longer than this share of the
 * way to the next mark. */
static FlxStretch stretch_after(const FlxScan *scan, guint index)
{
    const uint32_t first = flx_scan_mark(scan, index)->hit.end;
    const uint32_t next =
        index + 1 < scan->marks->len ? flx_scan_mark(scan, index + 1)->hit.end : scan->flux->count;
    return (FlxStretch){first, first + MIN((next - first) * 2 / 5, 600)};
}

const FlxStrayModel *flx_scan_model(FlxScan *scan)
{
    if (scan->has_model)
        return &scan->model;

    /* Written data teaches peak shift; blank records and IDs teach little but jitter. */
    FlxStretch stretches[MODEL_STRETCHES];
    size_t count = 0;
    for (int round = 0; round < 2; round++) {
        for (guint i = 0; i < scan->marks->len && count < MODEL_STRETCHES; i++) {
            const FlxStretch stretch = stretch_after(scan, i);
            const double cells =
                flx_clock_cell_at(scan->clock, stretch.end) - flx_scan_mark(scan, i)->cell;
            const double mean_run = cells / MAX(stretch.end - stretch.first, 1);
            const bool varied =
                !flx_scan_mark(scan, i)->is_id && ABS(mean_run - FLX_ZERO_RUN) > 0.06;
            if (varied == (round == 0))
                stretches[count++] = stretch;
        }
    }
    scan->model = flx_stray_learn(scan->clock, stretches, count);
    scan->has_model = true;
    return &scan->model;
}

bool flx_mark_read_by_pll(const FlxScan *scan, const FlxAddressMark *mark, FlxFieldKind kind,
                          uint8_t *bytes)
{
    /* Its errors are those of single transitions, and nothing allows for peak shift in them. */
    const bool strong = flx_field_check_is_strong(kind);
    const float worst_cells = strong ? 0.5F : 0.3F;
    for (uint32_t loop = 0; loop < (strong ? FLX_PLL_KINDS : 1); loop++) {
        if (flx_pll_read(scan->flux, kind.framing->code, mark->sync, mark->hit.end, loop,
                         worst_cells, bytes, flx_field_length(kind)) &&
            flx_field_passes(kind, bytes) && flx_field_has_trailer(kind, bytes))
            return true;
    }
    return false;
}

static bool weigh_id(FlxScan *scan, FlxAddressMark *mark, FlxFieldKind kind)
{
    const int32_t hidden = 24;
    const uint32_t length = flx_field_length(kind);
    const uint32_t end =
        flx_clock_interval_at(scan->clock, mark->cell + (length + 0.75) * FLX_CELLS_PER_BYTE);
    g_autoptr(FlxFieldRead) read =
        flx_mark_read(scan, mark, end, hidden, 2 * (int32_t)length * FLX_CELLS_PER_BYTE);
    g_autoptr(FlxField) field = flx_field_weigh(kind, &read, 1);
    if (field->proof != FLX_PROOF_SEEN)
        return false;
    memcpy(mark->bytes, field->bytes, length);
    return true;
}

static bool read_id(FlxScan *scan, FlxAddressMark *mark, FlxFieldKind kind, uint32_t *weighings)
{
    const float plain_cells = 0.25F;
    const uint32_t length = flx_field_length(kind);
    const FlxSlice slice =
        flx_slice(scan->clock, flx_mark_slicing(mark, length), mark->bytes, NULL);
    mark->extent = flx_mark_extent(mark, length, slice.end);
    if (flx_slice_is_clean(&slice)) {
        if (flx_field_passes(kind, mark->bytes) && flx_field_has_trailer(kind, mark->bytes))
            return true;
        /* Most such marks are write splices. Weighing could only repeat what plain timing says. */
        if (slice.timing.worst <= plain_cells)
            return false;
    }
    mark->is_weighed = true;
    return (*weighings)++ < MAX_ID_WEIGHINGS &&
           (weigh_id(scan, mark, kind) || (flx_field_check_is_strong(kind) &&
                                           flx_mark_read_by_pll(scan, mark, kind, mark->bytes)));
}

static void read_ids(FlxScan *scan)
{
    const FlxFraming *framing = scan->framing;
    const FlxFieldKind kind = {framing, &framing->id_sync, framing->id_fields};
    uint32_t weighings = 0;
    for (guint i = 0; i < scan->marks->len; i++) {
        FlxAddressMark *mark = flx_scan_mark(scan, i);
        if (!mark->is_id)
            continue;
        mark->valid = read_id(scan, mark, kind, &weighings) &&
                      framing->parse_id(mark->bytes, &mark->id) &&
                      mark->id.size <= MIN(framing->max_size, FLX_MAX_FIELD - FLX_MAX_ID_LENGTH);
        scan->valid_ids += mark->valid;
    }
}

static FlxBreak breaks_between(const FlxClock *clock, const bool *mixed, uint32_t first,
                               uint32_t end)
{
    const uint32_t block = first / FLX_CLOCK_BLOCK;
    const bool is_mixed = mixed && memchr(mixed + block, true, end / FLX_CLOCK_BLOCK - block + 1);
    return (flx_clock_is_blind_between(clock, first, end) ? FLX_BREAK_BLIND : 0) |
           (flx_clock_count_disturbed(clock, first, end) ? FLX_BREAK_DISTURBED : 0) |
           (is_mixed ? FLX_BREAK_MIXED : 0);
}

static void find_marks(FlxScan *scan)
{
    const FlxFraming *framing = scan->framing;
    const FlxSync *syncs[1 + FLX_MAX_DATA_MARKS] = {&framing->id_sync};
    uint8_t count = 1;
    for (; count <= FLX_MAX_DATA_MARKS && framing->data_syncs[count - 1].length; count++)
        syncs[count] = &framing->data_syncs[count - 1];
    g_autoptr(GArray) hits = flx_sync_search(scan->clock, syncs, count);
    g_autofree bool *mixed = flx_mixture_find(scan->clock);
    uint32_t previous = 0;
    for (guint i = 0; i < MIN(hits->len, MAX_MARKS); i++) {
        const FlxSyncHit hit = g_array_index(hits, FlxSyncHit, i);
        const FlxAddressMark mark = {
            .hit = hit,
            .sync = syncs[hit.sync],
            .cell = flx_clock_cell_at(scan->clock, hit.end) - flx_sync_last_cell(syncs[hit.sync]),
            .before = breaks_between(scan->clock, mixed, previous, hit.end),
            .is_id = hit.sync == 0,
        };
        g_array_append_val(scan->marks, mark);
        previous = hit.end;
    }
    scan->at_end = breaks_between(scan->clock, mixed, previous, scan->flux->count);
}

static uint32_t try_framing(FlxScan *scan, const FlxFraming *framing, double cell_ns)
{
    g_clear_pointer(&scan->clock, flx_clock_free);
    g_array_set_size(scan->marks, 0);
    scan->framing = framing;
    scan->nominal_cell_ns = cell_ns;
    scan->valid_ids = 0;
    scan->has_model = false;
    scan->clock = flx_clock_new(scan->flux, framing->code, cell_ns);
    find_marks(scan);
    read_ids(scan);
    return scan->valid_ids;
}

static bool is_allowed(const FlxFraming *framing, const char *encoding)
{
    return !encoding || g_str_equal(encoding, framing->code == FLX_CODE_FM ? "fm" : "mfm");
}

static void choose_framing(FlxScan *scan, const FlxFraming *const *framings)
{
    const FlxFraming *best = NULL;
    double best_cell_ns = 0;
    uint32_t most = 0;
    for (; *framings; framings++) {
        if (!is_allowed(*framings, scan->override.encoding))
            continue;
        double rates[FLX_MAX_RATES] = {scan->override.cell_ns};
        const uint32_t count =
            rates[0] > 0 ? 1 : flx_rate_detect(scan->flux, (*framings)->code, rates);
        for (uint32_t i = 0; i < count; i++) {
            const uint32_t found = try_framing(scan, *framings, rates[i]);
            if (found >= FLX_PROBE_SURE)
                return;
            if (found > most) {
                most = found;
                best = *framings;
                best_cell_ns = rates[i];
            }
        }
    }
    if (best) {
        try_framing(scan, best, best_cell_ns);
    } else {
        scan->framing = NULL;
        g_array_set_size(scan->marks, 0);
    }
}

FlxScan *flx_scan_new(const FlxFraming *const *framings, const FlxCapture *capture, FlxFlux *flux,
                      FlxOverride override)
{
    FlxScan *scan = g_new0(FlxScan, 1);
    scan->capture = capture;
    scan->override = override;
    scan->flux = flux;
    scan->track = FLX_NONE;
    scan->pass = flx_pass_new(capture, flux);
    scan->marks = g_array_new(FALSE, FALSE, sizeof(FlxAddressMark));
    scan->pulses = g_array_new(FALSE, FALSE, sizeof(double));
    scan->sectors = g_array_new(FALSE, FALSE, sizeof(FlxSector));

    choose_framing(scan, framings);
    if (scan->marks->len == MAX_MARKS && !scan->pass->warning)
        scan->pass->warning =
            g_strdup_printf("Only its first %d address marks are used.", MAX_MARKS);
    if (scan->framing)
        flx_geometry_measure(scan);
    return scan;
}

void flx_scan_add_sector(FlxScan *scan, const FlxSector *sector)
{
    /* Real fields take at least four transitions a byte. IDs that promise far more bytes than the
     * capture can hold would make a small file cost any amount of work. */
    const uint64_t spare = 1 << 16;
    scan->sector_bytes += sector->size;
    if (scan->sector_bytes <= scan->pass->transitions + spare)
        g_array_append_vals(scan->sectors, sector, 1);
}

void flx_scan_open(FlxScan *scan)
{
    if (scan->flux)
        return;
    scan->flux = flx_capture_unpack(scan->capture);
    if (scan->clock)
        flx_clock_resume(scan->clock, scan->flux);
    else
        scan->clock = flx_clock_new(scan->flux, scan->framing->code, scan->nominal_cell_ns);
}

/* Only a scan with a sector that failed is likely to be opened again. */
static bool has_failure(const FlxScan *scan)
{
    for (guint i = 0; i < scan->sectors->len; i++) {
        if (!flx_scan_sector(scan, i)->beyond_doubt)
            return true;
    }
    return false;
}

void flx_scan_close(FlxScan *scan)
{
    if (scan->clock && has_failure(scan))
        flx_clock_suspend(scan->clock);
    else
        g_clear_pointer(&scan->clock, flx_clock_free);
    g_clear_pointer(&scan->flux, flx_flux_free);
}

void flx_scan_free(FlxScan *scan)
{
    if (!scan)
        return;
    flx_clock_free(scan->clock);
    flx_flux_free(scan->flux);
    flx_scan_free(scan->other_code);
    flx_pass_free(scan->pass);
    for (guint i = 0; i < scan->sectors->len && !scan->handed_over; i++)
        flx_reading_free(flx_scan_sector(scan, i)->reading);
    g_array_unref(scan->sectors);
    g_array_unref(scan->marks);
    g_array_unref(scan->pulses);
    g_free(scan->votes);
    g_free(scan);
}
