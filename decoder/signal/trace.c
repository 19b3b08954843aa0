/* Laying a reading's bytes back over the flux that they came from. The flux is cut into short
 * pieces, each of which goes where the count of cells puts it unless the bytes show that it belongs
 * elsewhere. Cells that no piece covers get their times from the two sides, so that every byte has
 * a place, however it was come by. */
#include "model/format.h"
#include "signal/clock.h"

#include <fluxlens/lanes.h>
#include <math.h>

enum {
    PIECE_INTERVALS = 48,
    LEAST_MATCHES = 20,    /* intervals that show where a piece belongs */
    FARTHEST_BACK = 1024,  /* cells that noise may have added to the count */
    FARTHEST_AHEAD = 8192, /* and that the capture may have lost */
    UNKNOWN_CELL = 2,
};

typedef struct {
    uint32_t first; /* intervals */
    uint32_t end;
    double time_ns; /* of its first transition */
    int32_t cell;   /* likewise */
    int32_t length; /* in cells */
    bool is_matched;
} Piece;

typedef struct {
    const FlxClock *clock;
    FlxTraceCell *cells;
    uint8_t *expected; /* for each cell: 1, 0 or UNKNOWN_CELL */
    int32_t count;
    double cell_ns;
} Field;

static void expect_bytes(const Field *field, const FlxReading *reading, uint32_t offset)
{
    uint8_t previous = UNKNOWN_CELL;
    for (int32_t bit = 0; bit < field->count / 2; bit++) {
        const uint32_t byte = offset + (uint32_t)bit / 8;
        const uint8_t value = flx_reading_is_unread(reading, byte, 1)
                                  ? UNKNOWN_CELL
                                  : reading->frame[byte] >> (7 - bit % 8) & 1;
        const bool is_known = value != UNKNOWN_CELL && previous != UNKNOWN_CELL;
        field->expected[2 * bit] =
            is_known ? field->clock->code == FLX_CODE_FM || (!value && !previous) : UNKNOWN_CELL;
        field->expected[2 * bit + 1] = previous = value;
    }
}

static int32_t run_of(const FlxClock *clock, uint32_t interval)
{
    const int32_t run = flx_clock_run(clock, interval);
    return run < FLX_CLOCK_LONGEST_RUN / 2 ? run : flx_round(flx_clock_cells(clock, interval));
}

/* A piece ends after an interval that the code does not allow. */
static Piece cut_piece(const FlxClock *clock, uint32_t first, double time_ns, int32_t cell)
{
    Piece piece = {first, first, time_ns, cell, 0, false};
    bool is_legal = true;
    while (is_legal && piece.end < MIN(first + PIECE_INTERVALS, clock->flux->count)) {
        const int32_t run = run_of(clock, piece.end++);
        piece.length += run;
        is_legal = run >= flx_min_run(clock->code) && run <= flx_max_run(clock->code);
    }
    return piece;
}

static bool matches_at(const Field *field, const Piece *piece, int32_t cell)
{
    const int32_t most_misses = 2;
    int32_t matches = 0;
    int32_t misses = 0;
    for (uint32_t i = piece->first; i + 1 < piece->end && misses <= most_misses; i++) {
        const int32_t end = cell + run_of(field->clock, i);
        if (cell >= 0 && end < field->count && field->expected[cell] != UNKNOWN_CELL &&
            field->expected[end] != UNKNOWN_CELL) {
            bool fits = field->expected[cell] && field->expected[end];
            for (int32_t inside = cell + 1; inside < end; inside++)
                fits &= !field->expected[inside];
            matches += fits;
            misses += !fits;
        }
        cell = end;
    }
    return matches >= LEAST_MATCHES && misses <= most_misses;
}

static bool lies_over_read_bytes(const Field *field, const Piece *piece)
{
    const int32_t last = piece->cell + piece->length;
    return piece->cell >= 0 && last < field->count &&
           field->expected[piece->cell] != UNKNOWN_CELL && field->expected[last] != UNKNOWN_CELL;
}

/* While the count has been unbroken since the bytes last bore it out, it is a cell or two out at
 * most. Otherwise the nearest place that fits is taken. */
static void place_piece(const Field *field, Piece *piece, bool is_in_step)
{
    const int32_t reach = is_in_step ? 2 : FARTHEST_AHEAD;
    for (int32_t step = 0; piece->end - piece->first > LEAST_MATCHES && step <= 2 * reach; step++) {
        const int32_t shift = step % 2 ? (step + 1) / 2 : -step / 2;
        const int32_t cell = piece->cell + shift;
        if (shift >= -FARTHEST_BACK && cell > -piece->length && cell < field->count &&
            matches_at(field, piece, cell)) {
            piece->cell = cell;
            piece->is_matched = true;
            return;
        }
    }
}

/* Pieces that were only counted give way to one that the bytes put somewhere else. */
static void add_piece(GArray *pieces, const Piece *piece, bool has_moved)
{
    while (has_moved && pieces->len) {
        const Piece *last = &g_array_index(pieces, Piece, pieces->len - 1);
        if (last->is_matched && last->cell < piece->cell)
            break;
        g_array_set_size(pieces, pieces->len - 1);
    }
    g_array_append_val(pieces, *piece);
}

static void trace_piece(const Field *field, const Piece *piece)
{
    const float clear_error = 0.25F; /* cells */
    const FlxClock *clock = field->clock;
    double time_ns = piece->time_ns;
    int32_t cell = piece->cell;
    for (uint32_t i = piece->first; i < piece->end && cell < field->count; i++) {
        const int32_t run = run_of(clock, i);
        const double interval_ns = clock->flux->intervals[i];
        const float error = fabsf((float)clock->lengths[i] / FLX_CLOCK_ONE - (float)run);
        const bool is_legal =
            run >= flx_min_run(clock->code) && run <= flx_max_run(clock->code) + 1;
        const float confidence = is_legal ? CLAMP((0.5F - error) / clear_error, 0, 1) : 0;
        for (int32_t step = MAX(-cell, 0);
             step < (is_legal ? run : 1) && cell + step < field->count; step++) {
            FlxTraceCell *traced = &field->cells[cell + step];
            if (traced->time_ns < 0)
                *traced =
                    (FlxTraceCell){time_ns + interval_ns * step / MAX(run, 1), confidence, !step};
        }
        time_ns += interval_ns;
        cell += run;
    }
}

/* Follows the flux from an interval that starts at `cell`, up to the field's end or the capture's.
 * Gives the cell at which it stopped. */
static int32_t trace_from(const Field *field, uint32_t first, int32_t cell, uint32_t last)
{
    const FlxFlux *flux = field->clock->flux;
    g_autoptr(GArray) pieces = g_array_new(FALSE, FALSE, sizeof(Piece));
    double time_ns = (double)flx_flux_duration_ns(flux, 0, first);
    bool is_in_step = first > 0;
    while (first < flux->count &&
           cell < field->count + (first < last && !is_in_step ? FARTHEST_BACK : 0)) {
        Piece piece = cut_piece(field->clock, first, time_ns, cell);
        place_piece(field, &piece, is_in_step);
        add_piece(pieces, &piece, piece.cell != cell);
        is_in_step = piece.end - first == PIECE_INTERVALS &&
                     (piece.is_matched || (is_in_step && !lies_over_read_bytes(field, &piece)));
        time_ns += (double)flx_flux_duration_ns(flux, first, piece.end);
        first = piece.end;
        cell = piece.cell + piece.length;
    }
    for (guint i = 0; i < pieces->len; i++)
        trace_piece(field, &g_array_index(pieces, Piece, i));
    return cell;
}

/* Gives times to the cells from `first` up to `end`, and looks up their transitions. */
static void bridge(const Field *field, int32_t first, int32_t end, double from_ns, double step_ns)
{
    const FlxFlux *flux = field->clock->flux;
    uint32_t next = 0;
    double next_ns = 0;
    for (int32_t cell = first; cell < end; cell++) {
        const double time_ns = from_ns + step_ns * (cell - first);
        while (next < flux->count && next_ns < time_ns - step_ns / 2)
            next_ns += flux->intervals[next++];
        if (time_ns >= 0 && next_ns >= time_ns - step_ns / 2)
            field->cells[cell] = (FlxTraceCell){time_ns, 0, next_ns < time_ns + step_ns / 2};
    }
}

static void bridge_gaps(const Field *field, double start_ns)
{
    for (int32_t first = 0, end = 0; first < field->count; first = end + 1) {
        for (end = first; end < field->count && field->cells[end].time_ns < 0;)
            end++;
        if (end == first)
            continue;
        const double after_ns = end < field->count ? field->cells[end].time_ns : -1;
        double before_ns = first ? field->cells[first - 1].time_ns : start_ns - field->cell_ns;
        if (!first && after_ns >= 0 && after_ns <= before_ns)
            before_ns = after_ns - field->cell_ns * (end + 1);
        const double step_ns =
            after_ns > before_ns ? (after_ns - before_ns) / (end - first + 1) : field->cell_ns;
        bridge(field, first, end, before_ns + step_ns, step_ns);
    }
}

/* The cells from the capture's start to where it comes full circle. */
static double measure_turn(const FlxClock *clock)
{
    const GArray *index = clock->flux->index;
    return index->len > 1 ? flx_clock_cell_at(clock, g_array_index(index, uint32_t, 1)) -
                                flx_clock_cell_at(clock, g_array_index(index, uint32_t, 0))
                          : flx_clock_total(clock);
}

static void trace_field(const FlxClock *clock, const FlxReading *reading, FlxExtent extent,
                        FlxTrace *trace)
{
    if (!extent.length || extent.offset + extent.length > reading->frame_size)
        return;
    const int32_t count = (int32_t)extent.length * FLX_CELLS_PER_BYTE;
    g_autofree uint8_t *expected = g_malloc((size_t)count);
    const Field field = {clock, trace->cells + (size_t)extent.offset * FLX_CELLS_PER_BYTE, expected,
                         count, trace->cell_ns};
    expect_bytes(&field, reading, extent.offset);

    const bool wraps = extent.end < extent.first;
    const int32_t cell =
        trace_from(&field, extent.first, -flx_round(extent.lead), wraps ? UINT32_MAX : extent.end);
    if (wraps)
        trace_from(&field, 0, cell - (int32_t)(flx_clock_total(clock) - measure_turn(clock)),
                   extent.end);
    bridge_gaps(&field, (double)flx_flux_duration_ns(clock->flux, 0, extent.first) +
                            extent.lead * trace->cell_ns);
}

static float find_usual_gap(const FlxDisk *disk)
{
    for (guint i = 0; i < disk->tracks->len; i++) {
        const GPtrArray *records = ((const FlxTrack *)disk->tracks->pdata[i])->records;
        for (guint j = 0; j < records->len; j++) {
            const FlxReading *best = ((const FlxRecord *)records->pdata[j])->best;
            if (best && best->gap_cells > 0)
                return best->gap_cells;
        }
    }
    return 0;
}

/* Data of which nothing was found lies where other records have theirs. */
static FlxExtent data_extent(const FlxDisk *disk, const FlxReading *reading)
{
    const FlxExtent id = reading->id;
    const uint32_t offset = id.offset + id.length;
    if (reading->data.length || offset >= reading->frame_size)
        return reading->data;
    const float gap_cells = MAX(find_usual_gap(disk), (float)id.length * FLX_CELLS_PER_BYTE);
    return (FlxExtent){offset, reading->frame_size - offset, id.first, id.first,
                       id.lead + gap_cells};
}

FlxTrace *flx_trace_new(const FlxDisk *disk, const FlxReading *reading, const FlxFlux *flux)
{
    g_return_val_if_fail(disk != NULL && reading != NULL, NULL);
    const double cell_ns = reading->cell_ns > 0 ? reading->cell_ns : disk->cell_ns;
    if (!flux || cell_ns <= 0 || (!reading->id.length && !reading->data.length))
        return NULL;
    if (disk->format && disk->format->trace)
        return disk->format->trace(reading, flux);

    const size_t count = (size_t)reading->frame_size * FLX_CELLS_PER_BYTE;
    FlxTrace *trace = g_new(FlxTrace, 1);
    *trace = (FlxTrace){g_new(FlxTraceCell, count), reading->frame_size, cell_ns};
    for (size_t i = 0; i < count; i++)
        trace->cells[i] = (FlxTraceCell){.time_ns = -1};

    g_autoptr(FlxClock) clock =
        flx_clock_new(flux, reading->cell_ns > 0 ? reading->code : disk->code, cell_ns);
    trace_field(clock, reading, reading->id, trace);
    trace_field(clock, reading, data_extent(disk, reading), trace);
    return trace;
}

void flx_trace_free(FlxTrace *trace)
{
    if (!trace)
        return;
    g_free(trace->cells);
    g_free(trace);
}

uint32_t flx_disk_count_lanes(const FlxDisk *disk)
{
    g_return_val_if_fail(disk != NULL, 1);
    return disk->format ? CLAMP(disk->format->n_lanes, 1, FLX_MAX_LANES) : 1;
}

/* A payload starts on the first lane. */
uint32_t flx_reading_lane(const FlxDisk *disk, const FlxReading *reading, size_t offset)
{
    g_return_val_if_fail(reading != NULL, 0);
    const uint32_t lanes = flx_disk_count_lanes(disk);
    return (uint32_t)((offset + lanes - reading->payload_offset % lanes) % lanes);
}

uint32_t flx_file_lane(const FlxDisk *disk, const FlxFile *file, size_t offset)
{
    const FlxPiece *piece = flx_file_piece_at(file, offset);
    const size_t in_payload = piece ? piece->record_offset + offset - piece->file_offset : 0;
    return (uint32_t)(in_payload % flx_disk_count_lanes(disk));
}
