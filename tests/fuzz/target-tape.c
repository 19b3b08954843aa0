/* A target for the decoding of a tape's two tracks, which changes to a zip seldom reach. Each byte
 * is an interval in ticks, or a gap. The input's first half is track 1, and its second track 2. */
#include "exercise.h"
#include "targets.h"

#include "formats/microdrive/mdv-encoder.h"
#include "formats/microdrive/signal/mdv-recording.h"
#include "model/build.h"
#include "model/bytes.h"

/* A long interval is so many bytes of CODE_GAP, and then the rest. */
enum { TICK_NS = 250, CODE_GAP = UINT8_MAX };

static GByteArray *encode_lane(const GArray *edges)
{
    GByteArray *bytes = g_byte_array_new();
    uint32_t last = 0;
    for (guint i = 0; i < edges->len; i++) {
        const uint32_t tick = MAX((uint32_t)(g_array_index(edges, double, i) / TICK_NS), last);
        flx_bytes_grow(bytes, (tick - last) / CODE_GAP, CODE_GAP);
        flx_bytes_grow(bytes, 1, (uint8_t)((tick - last) % CODE_GAP));
        last = tick;
    }
    return bytes;
}

static void add_seed(GPtrArray *seeds, const MdvRecording *recording)
{
    GByteArray *first = encode_lane(recording->edges[0]);
    g_autoptr(GByteArray) second = encode_lane(recording->edges[1]);
    const guint half = MAX(first->len, second->len);
    flx_bytes_grow(first, half - first->len, CODE_GAP);
    flx_bytes_grow(second, half - second->len, CODE_GAP);
    g_ptr_array_add(seeds,
                    g_byte_array_free_to_bytes(g_byte_array_append(first, second->data, half)));
}

/* One clean loop, and two that need combining. */
static void add_seeds(const Target *target G_GNUC_UNUSED, GPtrArray *seeds)
{
    const double length_ns = 300000;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autofree MdvCartridge *cartridge = mdv_cartridge_new("FUZZ", 2);
    g_autoptr(MdvRecording) loop = mdv_record_cartridge(cartridge);
    g_autoptr(MdvRecording) worn = mdv_recording_play(loop, 0, 2);
    mdv_recording_drop(worn, MDV_BOTH_TRACKS, mdv_recorded_time(0, 40), length_ns);
    mdv_recording_add_noise(worn, MDV_TRACK_2, mdv_recorded_time(2, 300), length_ns, random);
    mdv_recording_drop(worn, MDV_TRACK_1, mdv_recorded_time(3, -110), length_ns);
    add_seed(seeds, loop);
    add_seed(seeds, worn);
}

static FlxFlux *decode_lane(const uint8_t *bytes, size_t size)
{
    FlxFlux *flux = flx_flux_new((uint32_t)size, TICK_NS);
    uint32_t interval_ns = 0;
    for (size_t i = 0; i < size; i++) {
        interval_ns = MIN(interval_ns + bytes[i] * (uint32_t)TICK_NS, INT32_MAX);
        if (bytes[i] != CODE_GAP) {
            flux->intervals[flux->count++] = interval_ns;
            interval_ns = 0;
        }
    }
    return flux;
}

static FlxFlux *unpack(const FlxCapture *capture)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(capture->file->bytes, &size);
    FlxFlux *flux = decode_lane(bytes, size / 2);
    flux->next_lane = decode_lane(bytes + size / 2, size / 2);
    return flux;
}

static void run(const Target *target G_GNUC_UNUSED, GBytes *input)
{
    static const FlxContainer container = {
        .name = "Fuzzed tape", .unpack = unpack, .format = "microdrive"};
    if (!g_bytes_get_size(input))
        return;
    const FlxSourceFile file = {(char *)"fuzz", input, 0};
    g_autoptr(FlxInput) source = flx_input_new("fuzz");
    flx_input_add_capture(source, &file, &container, 0, 0);
    g_autoptr(FlxDisk) disk = decode_quietly(source);
    if (disk)
        exercise_disk(disk, input);
}

const Target tape_targets[] = {
    {"flux_microdrive", NULL, add_seeds, run},
    {0},
};
