#include "formats/ibm/ibm-density.h"

#include "formats/outcome.h"
#include "model/median.h"
#include "model/plural.h"

#include <math.h>

#define NS_PER_MINUTE 60e9
#define DRIVE_TOLERANCE 0.025

enum { CELLS_PER_BYTE = 16, SLOWEST_RPM = 250, FASTEST_RPM = 400, MAX_TRACK_SIZE = 30000 };

typedef struct {
    IbmDensity density;
    bool is_default; /* may be chosen for sectors whose rate is not known */
    bool is_longest; /* of its rate, so that short gaps are the only way to hold more */
} Standard;

static const Standard standards[] = {
    {{2000, 6250}, true, true},       /* 250 kbit/s at 300 rpm */
    {{1e6 / 600, 6250}, false, true}, /* the same disk in a drive at 360 rpm */
    {{1000, 10416}, true, false},     /* 500 kbit/s at 360 rpm */
    {{1000, 12500}, true, true},      /* 500 kbit/s at 300 rpm */
    {{500, 25000}, true, true},       /* 1 Mbit/s at 300 rpm */
};

static bool is_near(double value, double nominal, double tolerance)
{
    return fabs(value / nominal - 1) <= tolerance;
}

char *ibm_density_describe(IbmDensity density)
{
    return g_strdup_printf("%.0f kbit/s at %.0f rpm", 1e6 / (2 * density.cell_ns),
                           NS_PER_MINUTE / (density.cell_ns * CELLS_PER_BYTE * density.track_size));
}

static bool holds(const Standard *standard, const GPtrArray *tracks)
{
    for (guint i = 0; i < tracks->len; i++) {
        if (ibm_track_least_size(tracks->pdata[i], standard->is_longest) >
            standard->density.track_size)
            return false;
    }
    return true;
}

const IbmDensity *ibm_choose_density(const GPtrArray *tracks, uint32_t min_size)
{
    for (size_t i = 0; i < G_N_ELEMENTS(standards); i++) {
        const Standard *standard = &standards[i];
        if (standard->is_default && standard->density.track_size >= min_size &&
            holds(standard, tracks))
            return &standard->density;
    }
    return NULL;
}

/* As MFM has it, from the flux or else from what an image says; or 0. */
static double cell_of(const FlxTrack *track)
{
    g_autoptr(GArray) cells_ns = flx_values_new();
    for (guint i = 0; i < track->records->len; i++) {
        const FlxReading *best = ((const FlxRecord *)track->records->pdata[i])->best;
        if (best && best->cell_ns > 0)
            flx_values_add(cells_ns, (double)best->cell_ns / ibm_slowdown(best->code));
    }
    return cells_ns->len ? flx_median(cells_ns) : track->stated_cell_ns;
}

static bool is_drive_speed(double rpm)
{
    return rpm >= SLOWEST_RPM && rpm <= FASTEST_RPM;
}

static double usual_rpm(const FlxDisk *disk)
{
    g_autoptr(GArray) rpms = flx_values_new();
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        if (track->state == FLX_TRACK_FORMATTED && track->rpm > 0)
            flx_values_add(rpms, track->rpm);
    }
    return flx_median(rpms);
}

/* A speed that no drive has is the capture's clock set wrongly. The cells to a track still hold. */
static IbmDensity standard_for(IbmDensity measured, double rpm)
{
    for (size_t i = 0; i < G_N_ELEMENTS(standards); i++) {
        const IbmDensity standard = standards[i].density;
        if (is_near(measured.track_size, standard.track_size, DRIVE_TOLERANCE) &&
            (!is_drive_speed(rpm) || is_near(measured.cell_ns, standard.cell_ns, DRIVE_TOLERANCE)))
            return standard;
    }
    return measured;
}

typedef struct {
    uint32_t count;
    IbmDensity from; /* of the first such track */
    IbmDensity to;
} Change;

static void note_change(Change *change, IbmDensity from, IbmDensity to)
{
    if (!change->count++)
        *change = (Change){1, from, to};
}

static void warn_of_change(GString *account, Change change, const char *cause)
{
    if (!change.count)
        return;
    g_autofree char *from = ibm_density_describe(change.from);
    g_autofree char *to = ibm_density_describe(change.to);
    flx_outcome_warn(account, "The density of %u track%s changes from %s to %s, because %s.",
                     change.count, flx_plural(change.count), from, to, cause);
}

static void keep_measured(const FlxDisk *disk, const GPtrArray *tracks, GString *account)
{
    const double usual = usual_rpm(disk);
    Change reclocked = {0};
    for (guint i = 0; usual > 0 && i < tracks->len; i++) {
        IbmTrack *track = tracks->pdata[i];
        const FlxTrack *read = flx_disk_find_track(disk, track->cylinder, track->side);
        const double cell_ns = read->passes->len ? cell_of(read) : 0;
        const double rpm = is_drive_speed(read->rpm) ? read->rpm : usual;
        const double size = cell_ns > 0 ? NS_PER_MINUTE / (rpm * cell_ns * CELLS_PER_BYTE) : 0;
        if (size < 1 || size > MAX_TRACK_SIZE)
            continue;
        const IbmDensity measured = {cell_ns, (uint32_t)lround(size)};
        track->density = standard_for(measured, rpm);
        if (!is_near(measured.cell_ns, track->density.cell_ns, DRIVE_TOLERANCE))
            note_change(&reclocked, measured, track->density);
    }
    warn_of_change(account, reclocked, "no drive turns at the speed that the capture shows");
}

/* Where the rate is known but not the speed, the sectors tell how long a revolution must be. */
static void keep_rate(const FlxDisk *disk, const GPtrArray *tracks, const Standard *standard)
{
    g_autoptr(GPtrArray) alike = g_ptr_array_new();
    for (guint i = 0; i < tracks->len; i++) {
        IbmTrack *track = tracks->pdata[i];
        if (!track->density.track_size &&
            is_near(cell_of(flx_disk_find_track(disk, track->cylinder, track->side)),
                    standard->density.cell_ns, 2 * DRIVE_TOLERANCE))
            g_ptr_array_add(alike, track);
    }
    const bool is_enough = holds(standard, alike);
    for (guint i = 0; is_enough && i < alike->len; i++)
        ((IbmTrack *)alike->pdata[i])->density = standard->density;
}

static IbmDensity commonest_density(const GPtrArray *tracks)
{
    IbmDensity best = {0};
    guint most = 0;
    for (guint i = 0; i < tracks->len; i++) {
        const IbmDensity density = ((const IbmTrack *)tracks->pdata[i])->density;
        guint alike = 0;
        for (guint j = i; density.track_size && j < tracks->len; j++)
            alike += ((const IbmTrack *)tracks->pdata[j])->density.track_size == density.track_size;
        best = alike > most ? density : best;
        most = MAX(most, alike);
    }
    return best;
}

/* Tracks of no known rate take the disk's, or else the lowest that holds them. */
static bool assume_densities(const FlxDisk *disk, const GPtrArray *tracks, GString *account)
{
    const Standard usual = {commonest_density(tracks), false, true};
    g_autoptr(GPtrArray) open = g_ptr_array_new();
    double known_cell_ns = 0;
    for (guint i = 0; i < tracks->len; i++) {
        IbmTrack *track = tracks->pdata[i];
        if (track->density.track_size)
            continue;
        g_ptr_array_add(open, track);
        known_cell_ns =
            MAX(known_cell_ns, cell_of(flx_disk_find_track(disk, track->cylinder, track->side)));
    }
    if (!open->len)
        return true;
    const bool is_usual = usual.density.track_size && holds(&usual, open);
    const IbmDensity *density = is_usual ? &usual.density : ibm_choose_density(open, 0);
    if (!density)
        return false;
    for (guint i = 0; i < open->len; i++)
        ((IbmTrack *)open->pdata[i])->density = *density;

    g_autofree char *text = ibm_density_describe(*density);
    if (known_cell_ns > 0 && !is_near(known_cell_ns, density->cell_ns, 2 * DRIVE_TOLERANCE)) {
        flx_outcome_warn(account,
                         "The source gives %.0f kbit/s for %u track%s, but no standard revolution "
                         "at that rate holds their sectors. They are written at %s.",
                         1e6 / (2 * known_cell_ns), open->len, flx_plural(open->len), text);
    } else if (!is_usual) {
        g_string_append_printf(account,
                               "The source does not give its rate. The sectors are written at %s, "
                               "the lowest that holds them.\n",
                               text);
    }
    return true;
}

IbmDensity ibm_keep_densities(const FlxDisk *disk, const GPtrArray *tracks, GString *account)
{
    keep_measured(disk, tracks, account);
    for (size_t i = 0; i < G_N_ELEMENTS(standards); i++)
        keep_rate(disk, tracks, &standards[i]);
    if (!assume_densities(disk, tracks, account))
        return (IbmDensity){0};

    Change lengthened = {0};
    for (guint i = 0; i < tracks->len; i++) {
        IbmTrack *track = tracks->pdata[i];
        const IbmDensity needed = {track->density.cell_ns, ibm_track_least_size(track, true)};
        if (needed.track_size > MAX_TRACK_SIZE)
            return (IbmDensity){0};
        if (needed.track_size > track->density.track_size) {
            note_change(&lengthened, track->density, needed);
            track->density = needed;
        }
    }
    warn_of_change(account, lengthened, "their sectors do not fit one revolution side by side");
    return commonest_density(tracks);
}

void ibm_share_rate(const GPtrArray *tracks, GString *account)
{
    double shortest_ns = G_MAXDOUBLE;
    for (guint i = 0; i < tracks->len; i++)
        shortest_ns = MIN(shortest_ns, ((const IbmTrack *)tracks->pdata[i])->density.cell_ns);

    Change moved = {0};
    for (guint i = 0; i < tracks->len; i++) {
        IbmTrack *track = tracks->pdata[i];
        const IbmDensity own = track->density;
        track->density.cell_ns = shortest_ns * round(own.cell_ns / shortest_ns);
        if (!is_near(own.cell_ns, track->density.cell_ns, DRIVE_TOLERANCE))
            note_change(&moved, own, track->density);
    }
    warn_of_change(account, moved, "this form has one rate for the whole disk");
}
