/* A Microdrive's two tracks, as a logic analyser sees them. Each byte of the input is an edge: its
 * top bit is the track, and the rest the time since the edge before. */
#include "exercise.h"
#include "images.h"
#include "targets.h"

#include "formats/microdrive/mdv-encoder.h"
#include "formats/microdrive/signal/mdv-recording.h"

#include <math.h>

enum { TICK_NS = 500, LANE_BIT = 7, GAP = 0x7f, GAP_NS = 2000000, MOST_GAPS = 200, SECTORS = 4 };

static const MdvAnalyser analyser = {1000000000 / TICK_NS, {0, 1}, false};

static MdvRecording *record_sample(void)
{
    g_autofree MdvCartridge *cartridge = mdv_cartridge_new("FUZZ", SECTORS);
    mdv_cartridge_add_file(cartridge, &(MdvNewFile){"boot", "100 STOP\n", 9, 0, 0, 0});
    return mdv_record_cartridge(cartridge);
}

void add_signal_images(GArray *images)
{
    g_autoptr(MdvRecording) recording = record_sample();
    add_image(images, "cartridge.sr", mdv_write_sigrok(recording, &analyser));
}

static double time_of(const GArray *edges, guint index)
{
    return index < edges->len ? g_array_index(edges, double, index) : INFINITY;
}

static void add_seeds(const Target *target G_GNUC_UNUSED, GPtrArray *seeds)
{
    g_autoptr(MdvRecording) recording = record_sample();
    GArray *const *edges = recording->edges;
    GByteArray *seed = g_byte_array_new();
    guint next[MDV_LANES] = {0};
    for (long last = 0; next[0] < edges[0]->len || next[1] < edges[1]->len;) {
        const int lane = time_of(edges[1], next[1]) < time_of(edges[0], next[0]);
        const long tick = lround(time_of(edges[lane], next[lane]++) / TICK_NS);
        g_byte_array_append(seed, &(uint8_t){(uint8_t)(lane << LANE_BIT | MIN(tick - last, GAP))},
                            1);
        last = tick;
    }
    g_ptr_array_add(seeds, g_byte_array_free_to_bytes(seed));
}

static void run(const Target *target G_GNUC_UNUSED, GBytes *input)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(input, &size);
    g_autoptr(MdvRecording) recording = mdv_recording_new(MDV_CELL_NS);
    double time_ns = 0;
    for (size_t i = 0, gaps = 0; i < size; i++) {
        const int ticks = bytes[i] & GAP;
        time_ns += ticks == GAP && gaps++ < MOST_GAPS ? GAP_NS : ticks * TICK_NS;
        g_array_append_val(recording->edges[bytes[i] >> LANE_BIT], time_ns);
    }
    recording->length_ns = time_ns + GAP_NS;

    g_autoptr(GBytes) file = mdv_write_sigrok(recording, &analyser);
    g_autoptr(FlxDisk) disk =
        flx_disk_open_bytes("fuzz.sr", file, &(FlxOptions){.threads = 1}, NULL);
    if (disk)
        exercise_disk(disk, input);
}

const Target signal_targets[] = {{"flux_microdrive", NULL, add_seeds, run}, {0}};
