/* What the loops show when they are laid side by side. A fault that comes at one place in every
 * loop is the tape's, and one that comes and goes is the drive's, or dirt. */
#include "formats/microdrive/mdv-volume.h"
#include "formats/microdrive/signal/mdv-sighting.h"
#include "model/build.h"
#include "model/median.h"

#include <math.h>

enum {
    FIELD_SIZE = MDV_DATA_SIZE + MDV_SUM_SIZE,
    NEARBY = 2 * MDV_LANES, /* bytes by which a fault may seem to move between loops */
    LEAST_PASSING = 2,
};

/* Shares of the usual speed. */
#define STRETCHED 0.035
#define UNEVEN_SHARE 0.05 /* of the sightings */

typedef struct {
    FlxDisk *disk;
    const uint8_t *map; /* or NULL */
    uint32_t sightings;
    uint32_t passing;      /* sightings with a dropout that other loops lack */
    uint32_t passing_lost; /* their sectors that are still unsound */
    uint32_t unexplained;  /* unsound sectors without a dropout of the tape's */
    uint32_t uneven;       /* sightings at a speed that other loops lack */
    GArray *jitters[MDV_LANES];
} Survey;

static bool has_dropout(const MdvSighting *sighting, uint32_t byte)
{
    for (uint32_t at = byte % MDV_LANES + MAX(byte / MDV_LANES * MDV_LANES, NEARBY) - NEARBY;
         sighting->timing.faults && at <= byte + NEARBY && at < FIELD_SIZE; at += MDV_LANES) {
        if (mdv_bits_weakest(sighting->data, at) <= 1)
            return true;
    }
    return false;
}

/* The bytes of each lane that every loop has trouble with. */
typedef struct {
    uint32_t counts[MDV_LANES];
    uint32_t first;
    uint32_t last;
} Lasting;

static Lasting find_lasting(Survey *survey, const FlxRecord *record, const GPtrArray *sightings)
{
    Lasting lasting = {.first = FIELD_SIZE};
    uint64_t passing = 0; /* a bit for each sighting */
    for (uint32_t byte = 0; byte < FIELD_SIZE; byte++) {
        uint64_t lost = 0;
        guint near = 0;
        for (guint i = 0; i < sightings->len; i++) {
            const MdvSighting *sighting = sightings->pdata[i];
            if (!has_dropout(sighting, byte))
                continue;
            near++;
            lost |= (uint64_t)!mdv_bits_weakest(sighting->data, byte) << i;
        }
        if (near == sightings->len && lost) {
            lasting.counts[byte % MDV_LANES]++;
            lasting.first = MIN(lasting.first, byte);
            lasting.last = byte;
        } else if (2 * near <= sightings->len) {
            passing |= lost;
        }
    }
    survey->passing += (uint32_t)__builtin_popcountll(passing);
    survey->passing_lost +=
        passing && lasting.first == FIELD_SIZE && !flx_status_is_sound(record->status);
    return lasting;
}

static void report_lasting(const Survey *survey, const FlxRecord *record, const Lasting *lasting,
                           guint loops)
{
    const uint8_t use = survey->map && record->number < MDV_MAX_SECTORS
                            ? survey->map[record->number * MDV_BLOCK_HEADER_SIZE]
                            : MDV_FILE_DIRECTORY;
    const bool is_harmless = use >= MDV_FILE_PENDING_DELETE || flx_status_is_sound(record->status);
    const FlxSeverity severity = is_harmless ? FLX_SEVERITY_NOTE : FLX_SEVERITY_WARNING;
    const FlxPlace place = flx_place_of_record(record);
    GPtrArray *findings = survey->disk->findings;
    const uint32_t last = MIN(lasting->last, MDV_DATA_SIZE - 1);
    const uint32_t first = MIN(lasting->first, last);
    if (!lasting->counts[0] || !lasting->counts[1]) {
        flx_findings_add(findings, severity, "track-dropout", place,
                         "Track %d loses its signal between bytes %u and %u in all %u loops, and "
                         "the other track keeps it, so the tape is worn along one edge.",
                         lasting->counts[0] ? 1 : 2, first, last, loops);
    } else if (use >= MDV_FILE_FAILED) {
        flx_findings_add(
            findings, severity, "tape-splice", place,
            "Both tracks break off at byte %u in all %u loops, and formatting already "
            "found the sector bad. It is most likely where the tape's ends are joined.",
            first, loops);
    } else {
        flx_findings_add(
            findings, severity, "tape-dropout", place,
            "Both tracks lose their signal between bytes %u and %u in all %u loops, so "
            "the tape is creased, spliced or bare there.",
            first, last, loops);
    }
}

/* Headers were all written in one go, so their speed tells of the tape. Data may be any drive's,
 * and only a change within it counts. Gives the least that any loop strays. */
static double measure_stretch(Survey *survey, const GPtrArray *sightings)
{
    double least = INFINITY;
    uint32_t straying = 0;
    for (guint i = 0; i < sightings->len; i++) {
        const MdvSighting *sighting = sightings->pdata[i];
        const double header = sighting->header_speed > 0 ? fabs(sighting->header_speed - 1.0) : 0;
        const double stray = MAX(header, sighting->timing.faults ? 0 : sighting->timing.swing);
        least = MIN(least, stray);
        straying += stray > STRETCHED;
    }
    survey->uneven += least < STRETCHED / 2 ? straying : 0;
    return least;
}

static void report_stretches(const Survey *survey, const double *stretches)
{
    for (int32_t high = MDV_SECTOR_NUMBERS - 1; high >= 0; high--) {
        double most = 0;
        int32_t low = high + 1;
        while (low > 0 && stretches[low - 1] > STRETCHED)
            most = fmax(most, stretches[--low]);
        if (low > high)
            continue;
        g_autofree char *where =
            low == high ? g_strdup("Here") : g_strdup_printf("From here to sector %d", low);
        flx_findings_add(survey->disk->findings, FLX_SEVERITY_NOTE, "stretched-tape",
                         (FlxPlace){0, 0, high},
                         "%s the bits are up to %.0f%% off their usual length, alike in every "
                         "loop, as on tape that has been stretched.",
                         where, 100 * most);
        high = low;
    }
}

static void report_drive(const Survey *survey, double lag_cells)
{
    const double noticeable_jitter = 0.08; /* cells */
    const double noticeable_skew = 1;
    GPtrArray *findings = survey->disk->findings;
    const FlxPlace place = flx_place_of_disk();
    const FlxSeverity severity = survey->unexplained ? FLX_SEVERITY_WARNING : FLX_SEVERITY_NOTE;
    if (survey->passing >= LEAST_PASSING) {
        flx_findings_add(findings, survey->passing_lost ? FLX_SEVERITY_WARNING : FLX_SEVERITY_NOTE,
                         "passing-dropouts", place,
                         "The signal drops out in %u of the %u reads of sectors, at places where "
                         "other loops have it, as with loose dirt or a worn pressure pad. %s",
                         survey->passing, survey->sightings,
                         survey->passing_lost ? "The loops do not make up for all of it."
                                              : "The other loops make up for it.");
    }
    const double jitters[] = {flx_median(survey->jitters[0]), flx_median(survey->jitters[1])};
    const int weak = jitters[1] > jitters[0];
    if (jitters[weak] > noticeable_jitter * survey->disk->cell_ns &&
        jitters[weak] > 1.8 * jitters[!weak]) {
        flx_findings_add(findings, severity, "weak-track", place,
                         "All round the loop, the edges of track %d stray by %.0f ns and those of "
                         "track %d by only %.0f ns, as when half of the head is dirty or worn.",
                         weak + 1, jitters[weak], 2 - weak, jitters[!weak]);
    }
    if (survey->uneven > UNEVEN_SHARE * survey->sightings) {
        flx_findings_add(findings, severity, "uneven-speed", place,
                         "In %u of the %u reads of sectors the speed strays where it does not in "
                         "other loops, as with a slipping roller or a stiff cartridge.",
                         survey->uneven, survey->sightings);
    }
    if (fabs(lag_cells - MDV_LAG_CELLS) > noticeable_skew) {
        flx_findings_add(findings, FLX_SEVERITY_NOTE, "track-skew", place,
                         "Track 2 follows track 1 by %.1f bits instead of 4, so the head that "
                         "wrote the tape and the one that read it stand at different angles.",
                         lag_cells / 2);
    }
}

void mdv_report_faults(FlxDisk *disk, GPtrArray *const *sectors, double lag_cells)
{
    g_autoptr(GArray) first_jitters = flx_values_new();
    g_autoptr(GArray) second_jitters = flx_values_new();
    Survey survey = {disk, mdv_map_bytes(disk), .jitters = {first_jitters, second_jitters}};
    double stretches[MDV_SECTOR_NUMBERS] = {0};
    for (int32_t number = 0; number < MDV_SECTOR_NUMBERS; number++) {
        const GPtrArray *sightings = sectors[number];
        for (guint i = 0; sightings && i < sightings->len; i++) {
            const MdvTiming *timing = &((const MdvSighting *)sightings->pdata[i])->timing;
            for (size_t lane = 0; lane < MDV_LANES; lane++)
                flx_values_add(survey.jitters[lane], timing->jitter_ns[lane]);
            survey.sightings++;
        }
        /* One loop cannot tell the tape's faults from the drive's. */
        if (!sightings || sightings->len < 2)
            continue;
        const FlxRecord *record = flx_disk_find_record(disk, (FlxPlace){0, 0, number});
        const Lasting lasting = find_lasting(&survey, record, sightings);
        if (lasting.first < FIELD_SIZE)
            report_lasting(&survey, record, &lasting, sightings->len);
        else
            survey.unexplained += !flx_status_is_sound(record->status);
        stretches[number] = measure_stretch(&survey, sightings);
    }
    report_stretches(&survey, stretches);
    report_drive(&survey, lag_cells);
}
