/* A target for the decoding of each format's flux. The input's first byte says how many reads the
 * rest is cut into. Each further byte is an interval in ticks, or one of three codes. */
#include "exercise.h"
#include "images.h"
#include "targets.h"

#include "containers/ticks.h"
#include "model/build.h"
#include "signal/wear.h"

enum { CODE_INDEX, CODE_STRETCH, CODE_ZERO };
enum { STRETCH = 64, MOST_READS = 3, TICK_NS = 100 };

typedef struct {
    void (*add_tracks)(GPtrArray *tracks);
} Encoder;

static void put_read(GByteArray *seed, const FlxFlux *flux)
{
    FlxTicker ticker = {.tick_ns = TICK_NS};
    for (uint32_t i = 0, pulse = 0; i <= flux->count; i++) {
        if (pulse < flux->index->len && g_array_index(flux->index, uint32_t, pulse) == i) {
            g_byte_array_append(seed, &(uint8_t){CODE_INDEX}, 1);
            pulse++;
        }
        if (i < flux->count) {
            const uint32_t ticks = flx_ticker_next(&ticker, flux->intervals[i]);
            g_byte_array_append(seed, &(uint8_t){(uint8_t)CLAMP(ticks, CODE_ZERO, UINT8_MAX)}, 1);
        }
    }
}

/* One clean read, and one with two reads that are worn enough to need recovery. */
static void add_seeds(const Target *target, GPtrArray *seeds)
{
    g_autoptr(GPtrArray) tracks = g_ptr_array_new_with_free_func((GDestroyNotify)flx_flux_free);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    ((const Encoder *)target->subject)->add_tracks(tracks);
    for (guint i = 0; i < 2 * tracks->len; i++) {
        const FlxFlux *track = tracks->pdata[i / 2];
        const uint8_t further_reads = i % 2;
        GByteArray *seed = g_byte_array_append(g_byte_array_new(), &further_reads, 1);
        for (uint32_t read = 0; read <= further_reads; read++) {
            g_autoptr(FlxFlux) flux = flx_wear_cut(track, 5);
            flx_wear_jitter(flux, further_reads * 120, random);
            flx_wear_scratch(flux, (FlxScratch){0.3 + 0.01 * read, 0.001, further_reads, 0},
                             random);
            put_read(seed, flux);
        }
        g_ptr_array_add(seeds, g_byte_array_free_to_bytes(seed));
    }
}

static FlxFlux *unpack(const FlxCapture *capture)
{
    const uint8_t *bytes = g_bytes_get_data(capture->file->bytes, NULL);
    FlxFlux *flux = flx_flux_new((uint32_t)capture->length, TICK_NS);
    double tick_ns = TICK_NS;
    for (size_t i = capture->offset; i < capture->offset + capture->length; i++) {
        if (bytes[i] == CODE_INDEX) {
            flx_flux_add_index(flux, flux->count);
        } else if (bytes[i] == CODE_STRETCH) {
            tick_ns = MIN(tick_ns * STRETCH, UINT32_MAX);
        } else {
            flux->intervals[flux->count++] =
                flx_ticks_to_ns(bytes[i] == CODE_ZERO ? 0 : bytes[i], tick_ns);
            tick_ns = TICK_NS;
        }
    }
    return flux;
}

static void run(const Target *target G_GNUC_UNUSED, GBytes *input)
{
    static const FlxContainer container = {.name = "Fuzzed flux", .unpack = unpack};
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(input, &size);
    if (!size)
        return;

    const FlxSourceFile file = {(char *)"fuzz", input, 0};
    const size_t reads = 1 + bytes[0] % MOST_READS;
    g_autoptr(FlxInput) source = flx_input_new("fuzz");
    for (size_t i = 0; i < reads; i++) {
        FlxCapture *capture = flx_input_add_capture(source, &file, &container, 0, 0);
        capture->length = (size - 1) / reads;
        capture->offset = 1 + i * capture->length;
    }
    g_autoptr(FlxDisk) disk = decode_quietly(source);
    if (disk)
        exercise_disk(disk, input);
}

const Target flux_targets[] = {
    {"flux_q1", &(const Encoder){add_q1_tracks}, add_seeds, run},
    {"flux_ibm", &(const Encoder){add_ibm_tracks}, add_seeds, run},
    {"flux_quickdisk", &(const Encoder){add_quickdisk_tracks}, add_seeds, run},
    {0},
};
