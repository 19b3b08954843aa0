#include "wear/channel.h"

#include "model/build.h"
#include "model/simd.h"

#include <math.h>

/* Lengths are in samples. */
enum {
    PER_INTERVAL = 6, /* in the code's shortest interval */
    REACH = 32,       /* of a pulse, to either side */
    MARGIN = 3 * REACH,
    BLOCK = 4096,
    TAPS = 8,
};
static const float pulse_width = 1.15F * PER_INTERVAL; /* at half height */
static const double blanking = 0.4 * PER_INTERVAL;     /* closer peaks cancel each other */

/* Of u / (1 + u²)², which is the slope of a Lorentzian: its peak, at u = 1 / √3. */
static const float steepest = 0.32476F;

/* The differentiated signal of one revolution, in shares of a sound pulse's steepest slope. */
typedef struct {
    float *padded;
    float *samples;
    size_t count;
} Signal;

/* `lead` is how far the pulse's centre lies past samples[REACH]. */
FLX_HOT_LOOP static void add_pulse(float *samples, float lead, float height, float widening)
{
    const float scale = 2 / (pulse_width * widening);
    const float gain = height / (steepest * widening * widening);
    for (int32_t i = 0; i < 2 * REACH; i++) {
        const float u = ((float)(i - REACH) - lead) * scale;
        const float spread = 1 + u * u;
        samples[i] += gain * u / (spread * spread);
    }
}

static double crosstalk_share(const FlxCrosstalk *crosstalk, double angle)
{
    if (!crosstalk->surface)
        return 0;
    return MIN(1,
               crosstalk->reach * flx_surface_bump(angle, crosstalk->position, crosstalk->sweep));
}

static void add_recording(Signal *signal, const FlxSurface *surface, const FlxDrive *drive,
                          bool foreign)
{
    /* Pulses from just beyond both ends of the revolution reach into it. */
    const int64_t count = surface->transitions->len;
    const int64_t beyond = MIN(REACH, count);
    for (int64_t i = -beyond; i < count + beyond; i++) {
        const int64_t turns = (i >= count) - (i < 0);
        const FlxTransition *transition =
            &g_array_index(surface->transitions, FlxTransition, i - turns * count);
        const double angle = transition->time_ns / surface->period_ns + (double)turns;
        const double centre = angle * (double)signal->count;
        const double share = crosstalk_share(&drive->crosstalk, angle);
        const double height = transition->strength * (foreign ? share : 1 - share);
        if (height <= 0 || centre < -REACH || centre > (double)(signal->count + REACH))
            continue;
        const double swell = drive->flutter > 0 ? drive->flutter * sin(4 * G_PI * angle) : 0;
        const double widening = 1 + transition->spacing + drive->spacing * (1 + swell);
        const double whole = floor(centre);
        add_pulse(signal->samples + (ptrdiff_t)whole - REACH, (float)(centre - whole),
                  (float)(i & 1 ? -height : height), (float)widening);
    }
}

/* White noise after the drive's low-pass filter and its differentiator. */
typedef struct {
    float white[BLOCK + TAPS];
    float taps[TAPS];
    uint32_t counter;
} Noise;

/* The bytes of a hashed counter add up to nearly a normal deviate, and the filter does the rest. */
FLX_HOT_LOOP static void add_noise(Noise *noise, const float *restrict clean, float sign,
                                   float *restrict noisy, size_t count)
{
    const uint32_t counter = noise->counter;
    for (uint32_t i = 0; i < count + TAPS; i++) {
        uint32_t bits = (counter + i) * 0x9e3779b1U;
        bits = (bits ^ bits >> 15) * 0x85ebca77U;
        bits = (bits ^ bits >> 13) * 0xc2b2ae3dU;
        bits ^= bits >> 16;
        const uint32_t pairs = (bits & 0xff00ffU) + (bits >> 8 & 0xff00ffU);
        noise->white[i] = (float)((int32_t)((pairs & 0xffffU) + (pairs >> 16)) - 510);
    }
    noise->counter += (uint32_t)count;
    for (size_t i = 0; i < count; i++) {
        float sum = sign * clean[i];
        for (size_t tap = 0; tap < TAPS; tap++)
            sum += noise->taps[tap] * noise->white[i + tap];
        noisy[i] = sum;
    }
}

static void noise_init(Noise *noise, double rms, GRand *rand)
{
    static const float shape[TAPS] = {1, 3, 4, 2, -2, -4, -3, -1};
    const double white_rms = 147.8; /* of the sum of four random bytes */
    double power = 0;
    for (size_t tap = 0; tap < TAPS; tap++)
        power += shape[tap] * shape[tap];
    for (size_t tap = 0; tap < TAPS; tap++)
        noise->taps[tap] = (float)(shape[tap] * rms / (white_rms * sqrt(power)));
    noise->counter = g_rand_int(rand);
}

typedef struct {
    GArray *peaks; /* double: in samples from the start of the read */
    float last;    /* the sample before the block */
    float least_swing;
    double asymmetry;
} Detector;

static void detect_peaks(Detector *detector, const float *block, size_t count, size_t start)
{
    GArray *peaks = detector->peaks;
    float before = detector->last;
    for (size_t i = 0; i < count; before = block[i++]) {
        if ((before < 0) == (block[i] < 0) || fabsf(block[i] - before) < detector->least_swing)
            continue;
        const double peak = (double)(start + i) - block[i] / (block[i] - before) +
                            (before < 0 ? detector->asymmetry : -detector->asymmetry);
        if (peaks->len && peak - g_array_index(peaks, double, peaks->len - 1) < blanking)
            g_array_set_size(peaks, peaks->len - 1);
        else
            g_array_append_val(peaks, peak);
    }
    detector->last = before;
}

static FlxFlux *peaks_to_flux(const GArray *peaks, double step_ns, size_t per_turn, size_t length)
{
    FlxFlux *flux = flx_flux_new(peaks->len, 1);
    const double slack = PER_INTERVAL / 2.0; /* an encoder puts a transition on the index itself */
    int64_t last_ns = 0;
    size_t next_index = 0;
    for (guint i = 0; i < peaks->len; i++) {
        const double peak = g_array_index(peaks, double, i);
        for (; peak > (double)next_index + slack; next_index += per_turn)
            flx_flux_add_index(flux, flux->count);
        if (peak <= slack)
            continue;
        const int64_t time_ns = llround(peak * step_ns);
        flux->intervals[flux->count++] = (uint32_t)(time_ns - last_ns);
        last_ns = time_ns;
    }
    if (next_index <= length)
        flx_flux_add_index(flux, flux->count);
    return flux;
}

FlxFlux *flx_channel_read(const FlxSurface *surface, const FlxDrive *drive, double revolutions,
                          GRand *rand)
{
    Signal signal = {.count = (size_t)(PER_INTERVAL * surface->period_ns / surface->shortest_ns)};
    if (!signal.count)
        return flx_flux_new(0, 1);
    signal.padded = g_new0(float, signal.count + 2 * (size_t)MARGIN);
    signal.samples = signal.padded + MARGIN;
    add_recording(&signal, surface, drive, false);
    if (drive->crosstalk.surface)
        add_recording(&signal, drive->crosstalk.surface, drive, true);

    const double step_ns = surface->period_ns / (double)signal.count;
    const size_t length = (size_t)(revolutions * (double)signal.count);
    Noise noise;
    noise_init(&noise, drive->noise, rand);
    g_autoptr(GArray) peaks = g_array_new(FALSE, FALSE, sizeof(double));
    Detector detector = {
        .peaks = peaks,
        .least_swing = (float)drive->threshold * 2 / (pulse_width * steepest),
        .asymmetry = drive->asymmetry_ns / step_ns,
    };
    const size_t end = length + PER_INTERVAL / 2;
    for (size_t start = 0, count = 0; start < end; start += count) {
        const size_t offset = start % signal.count;
        count = MIN(MIN(end - start, signal.count - offset), (size_t)BLOCK);
        /* An odd number of transitions would put two pulses of one sign side by side. */
        const bool inverted = (surface->transitions->len & (start / signal.count) & 1) != 0;
        float block[BLOCK];
        add_noise(&noise, signal.samples + offset, inverted ? -1 : 1, block, count);
        detect_peaks(&detector, block, count, start);
    }
    g_free(signal.padded);
    return peaks_to_flux(peaks, step_ns, signal.count, length);
}
