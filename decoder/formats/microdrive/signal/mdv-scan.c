#include "formats/microdrive/signal/mdv-scan.h"

#include "formats/microdrive/mdv-tape.h"
#include "model/median.h"

#include <math.h>
#include <string.h>

enum {
    BLOCK_HEADER_SIZE = MDV_BLOCK_HEADER_SIZE + MDV_SUM_SIZE,
    DATA_OFFSET = BLOCK_HEADER_SIZE + MDV_DATA_PREAMBLE_SIZE,
    MOST_PASSAGES = 8192, /* over 30 loops */

    /* In cells. */
    DATA_DISTANCE = DATA_OFFSET * MDV_CELLS_PER_BYTE,
    DATA_DISTANCE_SLACK = 14,
    LEAST_BLOCK_DISTANCE = 300, /* from its header */
    USUAL_BLOCK_DISTANCE = 800,
    MOST_BLOCK_DISTANCE = 1800,
    USUAL_PITCH = 6200,
    BLOCK_LENGTH = 4300, /* with some of the gap, so that the speed may change */

    LONG_PREAMBLE_EDGES = 50, /* more than the data's own preamble has on a lane */
};

static const MdvHeader *header_at(const MdvScan *scan, guint index)
{
    return index < scan->headers->len ? &g_array_index(scan->headers, MdvHeader, index) : NULL;
}

static int32_t number_of(const MdvHeader *header)
{
    return header->bytes[MDV_HEADER_NUMBER];
}

double mdv_header_start(const MdvHeader *header)
{
    return mdv_sync_time(header->sync) - MDV_PREAMBLE_CELLS * mdv_sync_cell(header->sync);
}

const MdvHeader *mdv_passage_header(const MdvScan *scan, const MdvPassage *passage)
{
    return passage->has_header ? header_at(scan, passage->headers_before - 1) : NULL;
}

MdvFieldPlace mdv_passage_field(const MdvScan *scan, const MdvPassage *passage, MdvPart part)
{
    const MdvHeader *header = mdv_passage_header(scan, passage);
    const uint32_t size = (uint32_t)mdv_part_size(part) + MDV_SUM_SIZE;
    if (part == MDV_PART_HEADER)
        return (MdvFieldPlace){header ? header->sync : NULL, 0, size};
    if (part == MDV_PART_BLOCK_HEADER)
        return (MdvFieldPlace){passage->block_sync, 0, size};

    /* A preamble that both tracks show is the better start. */
    const MdvSync *own = passage->data_sync;
    const MdvSync *block = passage->block_sync;
    const bool is_whole = own && own->lanes[0].edge && own->lanes[1].edge;
    if (block && (!own || (!is_whole && block->lanes[0].edge && block->lanes[1].edge)))
        return (MdvFieldPlace){block, DATA_OFFSET, size};
    return (MdvFieldPlace){own, 0, size};
}

double mdv_passage_block_time(const MdvPassage *passage)
{
    return passage->block_sync ? mdv_sync_time(passage->block_sync)
                               : mdv_sync_time(passage->data_sync) -
                                     DATA_DISTANCE * mdv_sync_cell(passage->data_sync);
}

static bool has_long_preamble(const MdvSync *sync)
{
    return sync->lanes[0].edge - sync->lanes[0].first > LONG_PREAMBLE_EDGES ||
           sync->lanes[1].edge - sync->lanes[1].first > LONG_PREAMBLE_EDGES;
}

/* `bytes` follow `sync`, and are no header; `next` may be NULL. False when they are no block. */
static bool find_passage(const MdvScan *scan, const MdvSync *sync, const MdvSync *next,
                         const uint8_t *bytes, MdvPassage *passage)
{
    const MdvHeader *header = header_at(scan, scan->headers->len - 1);
    const double distance = header ? mdv_sync_distance(header->sync, sync) : 0;
    const bool has_data_sync =
        next && fabs(mdv_sync_distance(sync, next) - DATA_DISTANCE) < DATA_DISTANCE_SLACK;
    *passage = (MdvPassage){
        .block_sync = sync,
        .data_sync = has_data_sync ? next : NULL,
        .headers_before = scan->headers->len,
        .has_header = distance > LEAST_BLOCK_DISTANCE && distance < MOST_BLOCK_DISTANCE,
    };
    if (has_data_sync || mdv_sum_holds(bytes, MDV_PART_BLOCK_HEADER))
        return true;
    if (!has_long_preamble(sync))
        passage->data_sync = g_steal_pointer(&passage->block_sync);
    return passage->has_header;
}

/* Data may hold what looks like a preamble, or a whole header, so it is passed over. */
static void find_fields(MdvScan *scan, const MdvSignal *signal)
{
    g_autofree MdvBits *bits = g_new(MdvBits, 1);
    MdvCensus census = {0};
    double busy_ns = 0;
    for (guint i = 0; i < signal->syncs->len && scan->passages->len < MOST_PASSAGES; i++) {
        const MdvSync *sync = &g_array_index(signal->syncs, MdvSync, i);
        const MdvSync *next = i + 1 < signal->syncs->len ? sync + 1 : NULL;
        if (mdv_sync_time(sync) < busy_ns)
            continue;
        MdvHeader header = {sync, {0}};
        MdvPassage passage;
        mdv_clock_field(signal, (MdvFieldPlace){sync, 0, sizeof header.bytes}, bits, NULL);
        mdv_bits_to_bytes(bits, header.bytes);
        mdv_census_add(&census, header.bytes,
                       next ? mdv_sync_distance(sync, next) / MDV_CELLS_PER_BYTE : 0);
        if (mdv_header_is_sound(header.bytes) && mdv_bits_are_all_read(bits)) {
            g_array_append_val(scan->headers, header);
        } else if (find_passage(scan, sync, next, header.bytes, &passage)) {
            g_array_append_val(scan->passages, passage);
            const bool is_certain =
                passage.has_header || mdv_sum_holds(header.bytes, MDV_PART_BLOCK_HEADER);
            busy_ns = mdv_passage_block_time(&passage) +
                      (is_certain ? BLOCK_LENGTH : 2 * DATA_DISTANCE) * mdv_sync_cell(sync);
        }
    }
    scan->system = mdv_census_winner(&census);
}

typedef struct {
    double pitch_ns; /* from one header to the next */
    double block_ns; /* from the start of a header's preamble to its block header */
    int32_t highest;
} Spacing;

static Spacing measure_spacing(const MdvScan *scan, double cell_ns)
{
    g_autoptr(GArray) pitches = flx_values_new();
    g_autoptr(GArray) delays = flx_values_new();
    int32_t highest = 0;
    for (guint i = 0; i < scan->headers->len; i++) {
        const MdvHeader *header = header_at(scan, i);
        highest = MAX(highest, number_of(header));
        if (i && number_of(header - 1) == number_of(header) + 1)
            flx_values_add(pitches, mdv_header_start(header) - mdv_header_start(header - 1));
    }
    for (guint i = 0; i < scan->passages->len; i++) {
        const MdvPassage *passage = &g_array_index(scan->passages, MdvPassage, i);
        const MdvHeader *header = mdv_passage_header(scan, passage);
        if (header)
            flx_values_add(delays, mdv_passage_block_time(passage) - mdv_header_start(header));
    }
    return (Spacing){pitches->len ? MAX(flx_median(pitches), cell_ns) : USUAL_PITCH * cell_ns,
                     delays->len ? flx_median(delays) : USUAL_BLOCK_DISTANCE * cell_ns, highest};
}

/* Whether the time between two headers is what their numbers call for. It is not when samples
 * were lost. The gap after sector 0 is whatever was left of the tape. */
static bool are_in_step(const MdvHeader *before, const MdvHeader *after, const Spacing *spacing)
{
    const double pitches = (mdv_header_start(after) - mdv_header_start(before)) / spacing->pitch_ns;
    const int32_t steps = number_of(before) - number_of(after);
    if (steps > 0)
        return fabs(pitches - steps) < MIN(0.3 + 0.02 * steps, 0.5);
    return pitches > number_of(before) + spacing->highest - number_of(after) + 0.7;
}

/* Counts sectors from a header to a time, which must be near a sector's start. */
static int32_t count_from(const MdvHeader *header, double time_ns, double pitch_ns, double reach)
{
    const double steps = (time_ns - mdv_header_start(header)) / pitch_ns;
    if (fabs(steps) > reach || fabs(steps - round(steps)) > 0.2)
        return FLX_NONE;
    return MAX(number_of(header) - (int32_t)round(steps), FLX_NONE);
}

static bool are_of_one_format(const MdvHeader *header, const MdvHeader *other)
{
    return other && memcmp(header->bytes + MDV_HEADER_NAME, other->bytes + MDV_HEADER_NAME,
                           MDV_HEADER_SIZE - MDV_HEADER_NAME) == 0;
}

static void number_passage(const MdvScan *scan, MdvPassage *passage, const Spacing *spacing)
{
    const double one_sided_reach = 3.5;
    const MdvHeader *before = header_at(scan, passage->headers_before - 1);
    const MdvHeader *after = header_at(scan, passage->headers_before);
    passage->is_sure = !before || !after || are_in_step(before, after, spacing);
    passage->number = FLX_NONE;
    passage->start_ns = mdv_passage_block_time(passage) - spacing->block_ns;
    if (before && passage->has_header) {
        passage->number = number_of(before);
        passage->start_ns = mdv_header_start(before);
        passage->is_of_recording =
            are_of_one_format(before, after) ||
            are_of_one_format(before, header_at(scan, passage->headers_before - 2));
        return;
    }
    if (!passage->is_sure)
        return;

    if (before && after && number_of(before) > number_of(after)) {
        const int32_t steps = number_of(before) - number_of(after);
        const double pitch_ns = (mdv_header_start(after) - mdv_header_start(before)) / steps;
        passage->number = count_from(before, passage->start_ns, pitch_ns, steps - 0.5);
        return;
    }
    if (before)
        passage->number = count_from(before, passage->start_ns, spacing->pitch_ns, one_sided_reach);
    if (after && passage->number == FLX_NONE)
        passage->number = count_from(after, passage->start_ns, spacing->pitch_ns, one_sided_reach);
    /* One header alone cannot show that no samples were lost on the way. */
    passage->is_sure = before && after;
    if (passage->number >= MDV_MAX_SECTORS || (!before && passage->number > spacing->highest))
        passage->number = FLX_NONE;
}

static void find_loops(MdvScan *scan, const Spacing *spacing)
{
    for (guint i = 0; i < scan->headers->len; i++) {
        const MdvHeader *header = header_at(scan, i);
        const MdvHeader *next = header_at(scan, i + 1);
        const double start_ns = mdv_header_start(header) + number_of(header) * spacing->pitch_ns;
        if (next ? number_of(next) > number_of(header) : number_of(header) == MDV_MAP_SECTOR)
            flx_values_add(scan->loop_starts,
                           next ? MIN(start_ns, mdv_header_start(next)) : start_ns);
    }
    const guint count = scan->loop_starts->len;
    const double *starts = (const double *)scan->loop_starts->data;
    if (count > 1 && starts[count - 1] > starts[0])
        scan->loop_ns = (starts[count - 1] - starts[0]) / (count - 1);
    else if (scan->headers->len)
        scan->loop_ns = (spacing->highest + 1) * spacing->pitch_ns;
}

MdvScan *mdv_scan_new(const MdvSignal *signal)
{
    MdvScan *scan = g_new0(MdvScan, 1);
    scan->headers = g_array_new(FALSE, FALSE, sizeof(MdvHeader));
    scan->passages = g_array_new(FALSE, FALSE, sizeof(MdvPassage));
    scan->loop_starts = flx_values_new();
    find_fields(scan, signal);
    if (scan->system != MDV_SYSTEM_QDOS) {
        g_array_set_size(scan->headers, 0);
        g_array_set_size(scan->passages, 0);
    }

    const Spacing spacing = measure_spacing(scan, signal->cell_ns);
    for (guint i = 0; i < scan->passages->len; i++)
        number_passage(scan, &g_array_index(scan->passages, MdvPassage, i), &spacing);
    find_loops(scan, &spacing);
    return scan;
}

void mdv_scan_free(MdvScan *scan)
{
    g_array_unref(scan->headers);
    g_array_unref(scan->passages);
    g_array_unref(scan->loop_starts);
    g_free(scan);
}

double mdv_scan_position(const MdvScan *scan, double time_ns)
{
    const guint count = scan->loop_starts->len;
    const double *starts = (const double *)scan->loop_starts->data;
    const double last = 1 - 1e-9;
    if (!count) {
        /* The capture ends before sector 0, which its last header says how far off it is. */
        const MdvHeader *header = header_at(scan, scan->headers->len - 1);
        const double pitch = 1.0 / (number_of(header_at(scan, 0)) + 1);
        return CLAMP(1 + (time_ns - mdv_header_start(header)) / scan->loop_ns -
                         number_of(header) * pitch,
                     0, last);
    }
    guint passed = 0;
    while (passed < count && starts[passed] <= time_ns)
        passed++;
    const double start_ns = passed ? starts[passed - 1] : starts[0] - scan->loop_ns;
    const double length_ns = passed && passed < count ? starts[passed] - start_ns : scan->loop_ns;
    return passed + CLAMP((time_ns - start_ns) / length_ns, 0, last);
}
