#include "wear/faults.h"

#include "wear/channel.h"
#include "wear/timebase.h"

#include <math.h>

const char *flx_fault_name(FlxFault fault)
{
    static const char *const names[FLX_FAULT_COUNT] = {
        "mould",     "pinholes",        "scratch",   "write splice", "older recording",
        "weak head", "magnetised head", "off track", "sticking",     "dropped buffers",
    };
    const int bit = g_bit_nth_lsf(fault, -1);
    return bit >= 0 && bit < FLX_FAULT_COUNT ? names[bit] : "none";
}

typedef struct {
    const FlxAgeing *ageing;
    const FlxAgedRead *read;
    GArray *inflicted;
    FlxSurface *surface;
    GRand *of_disk;
    GRand *of_track;
    GRand *of_read;
} Job;

static bool has(const Job *job, FlxFault fault)
{
    return (job->ageing->faults & fault) != 0;
}

/* Equal steps of severity multiply by equal factors. */
static double by_severity(const Job *job, double mild, double severe)
{
    return mild * pow(severe / mild, job->ageing->severity);
}

static uint32_t how_many(const Job *job, FlxFault fault, double mild, double severe)
{
    return has(job, fault) ? (uint32_t)lround(by_severity(job, mild, severe)) : 0;
}

/* Small ones are as common in each octave as large ones. */
static double any_size(GRand *rand, double least, double most)
{
    return least * pow(most / least, g_rand_double(rand));
}

/* Defects are measured in the code's shortest intervals, so that they suit any bit rate. */
static double sweep_of(const Job *job, double intervals)
{
    return intervals * job->surface->shortest_ns / job->surface->period_ns;
}

static void note(const Job *job, FlxFault fault, double position, double sweep)
{
    const FlxInflicted inflicted = {fault, position - floor(position), sweep};
    if (job->inflicted)
        g_array_append_val(job->inflicted, inflicted);
}

static void add_defect(const Job *job, FlxFault fault, FlxDefect defect)
{
    flx_surface_add_defect(job->surface, defect);
    note(job, fault, defect.position, defect.sweep);
}

static void age_surface(const Job *job)
{
    GRand *rand = job->of_track;
    for (uint32_t n = how_many(job, FLX_FAULT_MOULD, 4, 48); n > 0; n--) {
        FlxDefect patch = {.position = g_rand_double(rand)};
        patch.sweep = sweep_of(job, any_size(rand, 40, 1000));
        patch.spacing = g_rand_double_range(rand, 0.2, 2.6);
        add_defect(job, FLX_FAULT_MOULD, patch);
    }
    for (uint32_t n = how_many(job, FLX_FAULT_PINHOLES, 12, 180); n > 0; n--) {
        FlxDefect hole = {.position = g_rand_double(rand)};
        hole.sweep = sweep_of(job, any_size(rand, 3, 28));
        hole.loss = g_rand_double_range(rand, 0.2, 1.1);
        add_defect(job, FLX_FAULT_PINHOLES, hole);
    }
    if (has(job, FLX_FAULT_SCRATCH)) {
        FlxDefect groove = {.position = g_rand_double(job->of_disk), .spacing = 1, .loss = 1.5};
        groove.position += g_rand_double_range(job->of_disk, -0.002, 0.002) * job->read->track;
        groove.sweep = sweep_of(job, by_severity(job, 30, 300) * any_size(rand, 0.7, 1.4));
        add_defect(job, FLX_FAULT_SCRATCH, groove);
    }
    for (uint32_t n = how_many(job, FLX_FAULT_SPLICE, 1, 6); n > 0; n--) {
        const double sweep = g_rand_double_range(rand, 0.01, 0.05);
        const double position = g_rand_double_range(rand, 0, 1 - sweep);
        const double cells = g_rand_int_range(rand, -4, 4) + 0.5;
        const double late = cells + g_rand_double_range(rand, -0.2, 0.2);
        flx_surface_rewrite(job->surface, position, sweep, late * job->surface->shortest_ns / 2);
        note(job, FLX_FAULT_SPLICE, position, 0);
        note(job, FLX_FAULT_SPLICE, position + sweep, 0);
    }
}

static FlxDrive choose_drive(const Job *job, const FlxSurface *other)
{
    FlxDrive drive = FLX_SOUND_DRIVE;
    if (has(job, FLX_FAULT_PINHOLES))
        drive.threshold = 0.25;
    if (has(job, FLX_FAULT_WEAK_HEAD)) {
        drive.spacing = by_severity(job, 0.3, 0.6);
        drive.flutter = 0.25;
        drive.noise = by_severity(job, 0.085, 0.1);
        note(job, FLX_FAULT_WEAK_HEAD, 0, 1);
    }
    if (has(job, FLX_FAULT_MAGNETISED_HEAD)) {
        drive.asymmetry_ns = by_severity(job, 0.04, 0.1) * job->surface->shortest_ns;
        note(job, FLX_FAULT_MAGNETISED_HEAD, 0, 1);
    }
    if (other) {
        const bool wanders = has(job, FLX_FAULT_OFF_TRACK);
        drive.crosstalk = (FlxCrosstalk){other, g_rand_double(job->of_disk), 0.3, 0};
        drive.crosstalk.reach = by_severity(job, 0.35, 1.4) *
                                (wanders ? g_rand_double_range(job->of_read, 0.8, 1.2) : 1);
        note(job, wanders ? FLX_FAULT_OFF_TRACK : FLX_FAULT_OLDER_RECORDING,
             drive.crosstalk.position, drive.crosstalk.sweep);
    }
    return drive;
}

static void note_intervals(const Job *job, FlxFault fault, const FlxFlux *flux, uint32_t first,
                           uint32_t count)
{
    const double period = job->surface->period_ns;
    note(job, fault, (double)flx_flux_duration_ns(flux, 0, first) / period,
         (double)flx_flux_duration_ns(flux, first, first + count) / period);
}

static void spoil_timebase(const Job *job, FlxFlux *flux)
{
    GRand *rand = job->of_read;
    const double turns = MAX(1, job->read->revolutions);
    for (uint32_t n = how_many(job, FLX_FAULT_STICKING, 3 * turns, 10 * turns); n > 0; n--) {
        const uint32_t first = (uint32_t)(g_rand_double(rand) * flux->count);
        const uint32_t count = (uint32_t)any_size(rand, 100, 600);
        note_intervals(job, FLX_FAULT_STICKING, flux, first, 3 * count);
        flx_timebase_stick(flux, first, count, by_severity(job, 0.1, 0.3) * any_size(rand, 0.7, 1));
    }
    /* From the end backwards, so that each drop is noted at its true angle. */
    double before = flux->count;
    for (uint32_t n = how_many(job, FLX_FAULT_DROPPED_BUFFERS, turns, 10 * turns); n > 0; n--) {
        before *= pow(g_rand_double(rand), 1.0 / n);
        const uint32_t count = 64U << g_rand_int_range(rand, 0, 7);
        note_intervals(job, FLX_FAULT_DROPPED_BUFFERS, flux, (uint32_t)before, count);
        flx_timebase_drop(flux, (uint32_t)before, count);
    }
}

FlxFlux *flx_faults_read(const FlxAgeing *ageing, const FlxAgedRead *read, GArray *inflicted)
{
    const guint32 seeds[] = {ageing->seed, (guint32)read->track, read->read};
    g_autoptr(GRand) of_disk = g_rand_new_with_seed_array(seeds, 1);
    g_autoptr(GRand) of_track = g_rand_new_with_seed_array(seeds, 2);
    g_autoptr(GRand) of_read = g_rand_new_with_seed_array(seeds, 3);
    g_autoptr(FlxSurface) surface = flx_surface_new(read->turn);
    const Job job = {ageing, read, inflicted, surface, of_disk, of_track, of_read};

    const bool mixed = read->other && has(&job, FLX_FAULT_OFF_TRACK | FLX_FAULT_OLDER_RECORDING);
    g_autoptr(FlxSurface) other = mixed ? flx_surface_new(read->other) : NULL;
    age_surface(&job);
    const FlxDrive drive = choose_drive(&job, other);
    FlxFlux *flux = flx_channel_read(surface, &drive, read->revolutions, of_read);
    spoil_timebase(&job, flux);
    return flux;
}
