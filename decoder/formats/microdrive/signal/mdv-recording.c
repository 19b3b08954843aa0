#include "formats/microdrive/signal/mdv-recording.h"

#include "formats/microdrive/mdv-tape.h"
#include "model/bytes.h"
#include "model/median.h"

#include <math.h>
#include <string.h>

enum {
    GAP_AFTER_HEADER = 560, /* cells */
    GAP_AFTER_DATA = 1100,
    HEADER_BURST = MDV_PREAMBLE_SIZE + MDV_HEADER_SIZE + MDV_SUM_SIZE, /* bytes */
    BEFORE_DATA = MDV_PREAMBLE_SIZE + MDV_BLOCK_HEADER_SIZE + MDV_SUM_SIZE + MDV_DATA_PREAMBLE_SIZE,
    DATA_START = (HEADER_BURST + BEFORE_DATA) * MDV_CELLS_PER_BYTE + GAP_AFTER_HEADER, /* cells */
    PITCH = DATA_START + (MDV_DATA_SIZE + MDV_SUM_SIZE) * MDV_CELLS_PER_BYTE + GAP_AFTER_DATA,
};

MdvRecording *mdv_recording_new(double cell_ns)
{
    MdvRecording *recording = g_new(MdvRecording, 1);
    *recording = (MdvRecording){{flx_values_new(), flx_values_new()}, 0, cell_ns};
    return recording;
}

void mdv_recording_free(MdvRecording *recording)
{
    for (size_t lane = 0; lane < MDV_LANES; lane++)
        g_array_unref(recording->edges[lane]);
    g_free(recording);
}

static double *edges_of(const MdvRecording *recording, size_t lane)
{
    return (double *)recording->edges[lane]->data;
}

static void add_preamble(GByteArray *bytes, size_t size)
{
    flx_bytes_grow(bytes, size - MDV_SYNC_SIZE, 0);
    flx_bytes_grow(bytes, MDV_SYNC_SIZE, MDV_SYNC);
}

void mdv_recording_add_burst(MdvRecording *recording, const uint8_t *bytes, size_t size,
                             uint32_t gap_cells)
{
    g_autoptr(GByteArray) burst = g_byte_array_new();
    add_preamble(burst, MDV_PREAMBLE_SIZE);
    g_byte_array_append(burst, bytes, (guint)size);
    flx_bytes_grow(burst, size % MDV_LANES, 0);

    const double cell_ns = recording->cell_ns;
    const uint32_t bits = burst->len / MDV_LANES * 8;
    for (uint32_t lane = 0; lane < MDV_LANES; lane++) {
        GArray *edges = recording->edges[lane];
        guint count = edges->len;
        double *times = (double *)g_array_set_size(edges, count + 2 * bits + 1)->data;
        double time_ns = recording->length_ns + lane * MDV_LAG_CELLS * cell_ns;
        for (uint32_t bit = 0; bit < bits; bit++) {
            times[count++] = time_ns;
            times[count] = time_ns + cell_ns;
            count += burst->data[bit / 8 * MDV_LANES + lane] >> bit % 8 & 1;
            time_ns += 2 * cell_ns;
        }
        times[count] = time_ns;
        g_array_set_size(edges, count + 1);
    }
    recording->length_ns += (2 * bits + gap_cells) * cell_ns;
}

MdvRecording *mdv_record_cartridge(const MdvCartridge *cartridge)
{
    MdvRecording *recording = mdv_recording_new(MDV_CELL_NS);
    for (uint32_t i = 0; i < cartridge->count; i++) {
        const MdvSector *sector = &cartridge->sectors[i];
        g_autoptr(GByteArray) block = g_byte_array_new();
        g_byte_array_append(block, sector->block_header, sizeof sector->block_header);
        add_preamble(block, MDV_DATA_PREAMBLE_SIZE);
        g_byte_array_append(block, sector->data, sizeof sector->data);
        mdv_recording_add_burst(recording, sector->header, sizeof sector->header, GAP_AFTER_HEADER);
        mdv_recording_add_burst(recording, block->data, block->len, GAP_AFTER_DATA);
    }
    return recording;
}

double mdv_recorded_time(uint32_t index, int32_t byte)
{
    return ((double)index * PITCH + DATA_START + byte * MDV_CELLS_PER_BYTE) * MDV_CELL_NS;
}

/* The first edge at or after a time. */
static guint find_edge(const GArray *edges, double time_ns)
{
    guint low = 0;
    for (guint high = edges->len; low < high;) {
        const guint middle = low + (high - low) / 2;
        if (g_array_index(edges, double, middle) < time_ns)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

MdvRecording *mdv_recording_play(const MdvRecording *loop, double start, double loops)
{
    MdvRecording *played = mdv_recording_new(loop->cell_ns);
    played->length_ns = loops * loop->length_ns;
    for (size_t lane = 0; lane < MDV_LANES; lane++) {
        for (uint32_t turn = 0; turn < start + loops; turn++) {
            const double offset_ns = (turn - start) * loop->length_ns;
            const guint first = find_edge(loop->edges[lane], -offset_ns);
            const guint end = find_edge(loop->edges[lane], played->length_ns - offset_ns);
            const guint before = played->edges[lane]->len;
            g_array_append_vals(played->edges[lane], edges_of(loop, lane) + first, end - first);
            for (guint i = before; i < played->edges[lane]->len; i++)
                edges_of(played, lane)[i] += offset_ns;
        }
    }
    return played;
}

void mdv_recording_drop(MdvRecording *recording, MdvTracks tracks, double from_ns, double length_ns)
{
    for (size_t lane = 0; lane < MDV_LANES; lane++) {
        GArray *edges = recording->edges[lane];
        const guint first = find_edge(edges, from_ns);
        const guint count = find_edge(edges, from_ns + length_ns) - first;
        if (tracks >> lane & 1 && count > 1)
            g_array_remove_range(edges, first, count - count % 2);
    }
}

void mdv_recording_add_noise(MdvRecording *recording, MdvTracks tracks, double from_ns,
                             double length_ns, GRand *rand)
{
    mdv_recording_drop(recording, tracks, from_ns, length_ns);
    for (size_t lane = 0; lane < MDV_LANES; lane++) {
        GArray *edges = recording->edges[lane];
        const guint first = find_edge(edges, from_ns);
        const double end_ns = from_ns + length_ns - 2 * recording->cell_ns;
        g_autoptr(GArray) noise = flx_values_new();
        double time_ns = from_ns;
        while (tracks >> lane & 1 && time_ns < end_ns) {
            flx_values_add(noise, time_ns);
            time_ns += g_rand_double_range(rand, 0.2, 3) * recording->cell_ns;
        }
        g_array_insert_vals(edges, first, noise->data, noise->len - noise->len % 2);
    }
}

void mdv_recording_stretch(MdvRecording *recording, double from_ns, double length_ns, double share)
{
    for (size_t lane = 0; lane < MDV_LANES; lane++) {
        double *times = edges_of(recording, lane);
        for (guint i = find_edge(recording->edges[lane], from_ns); i < recording->edges[lane]->len;
             i++)
            times[i] += share * MIN(times[i] - from_ns, length_ns);
    }
    recording->length_ns += share * length_ns;
}

void mdv_recording_jitter(MdvRecording *recording, MdvTracks tracks, double sigma_ns,
                          double imbalance_ns, GRand *rand)
{
    /* Four bytes of a random word add up to nearly a normal deviate, at a fraction of its cost. */
    const double mean = 2 * UINT8_MAX;
    const double deviation = 147.8;
    for (size_t lane = 0; lane < MDV_LANES; lane++) {
        double *times = edges_of(recording, lane);
        for (guint i = 0; tracks >> lane & 1 && i < recording->edges[lane]->len; i++) {
            const uint32_t word = g_rand_int(rand);
            const uint32_t pairs = (word & 0xff00ff) + (word >> 8 & 0xff00ff);
            times[i] += sigma_ns / deviation * ((pairs & 0xffff) + (pairs >> 16) - mean) +
                        (i % 2 ? -imbalance_ns : imbalance_ns);
            times[i] = MAX(times[i], i ? times[i - 1] : 0);
        }
    }
}

void mdv_recording_skew(MdvRecording *recording, double by_ns)
{
    for (guint i = 0; i < recording->edges[1]->len; i++)
        edges_of(recording, 1)[i] += by_ns;
}

void mdv_recording_wow(MdvRecording *recording, double depth, double period_ns)
{
    const double turn = 2 * G_PI / period_ns;
    for (size_t lane = 0; lane < MDV_LANES; lane++) {
        double *times = edges_of(recording, lane);
        for (guint i = 0; i < recording->edges[lane]->len; i++)
            times[i] += depth / turn * sin(turn * times[i]);
    }
}
