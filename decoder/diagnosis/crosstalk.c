/* A head that strays from its track reads two recordings at once, for the same part of the
 * revolution on track after track. The signal there is garbled, but seldom gone. Where the other
 * recording takes over altogether, it is clear again between two garbled stretches. */
#include "diagnosis/examination.h"

#include "model/median.h"

enum {
    BINS = 100,
    WIDEST = 36, /* bins */
    FEWEST_GARBLED = 5,
    CLEAR_MIDDLE = 4,
    REACH = 2, /* tracks to each side that may bear one out */
};

typedef struct {
    uint32_t first[BINS + 1]; /* intervals */
    double excess[BINS];      /* the share of misfits above the track's usual; 0 for little */
    double total;
} Profile;

static void measure_profile(const FlxSurvey *survey, Profile *profile)
{
    const double garbled = 0.012;
    const double turn = flx_survey_position(survey, 0) > 0.01 ? 1 : 0; /* the first whole one */
    for (uint32_t i = 0; i <= BINS; i++)
        profile->first[i] = flx_survey_interval(survey, turn + (double)i / BINS);
    for (uint32_t i = 0; i < BINS; i++) {
        const uint32_t count = profile->first[i + 1] - profile->first[i];
        const uint32_t misfits =
            flx_survey_misfits(survey, profile->first[i], profile->first[i + 1]);
        const double excess = count ? (double)misfits / count - survey->background : 0;
        profile->excess[i] = excess > garbled ? excess : 0;
        profile->total += profile->excess[i];
    }
}

static bool loses_signal(const FlxSurvey *survey, const Profile *profile, uint32_t bin)
{
    const double noise = 0.5; /* the share of misfits in flux that is nothing else */
    const double silent = 40; /* cells */
    return profile->excess[bin] > noise ||
           flx_survey_all_flaws(survey, profile->first[bin], profile->first[bin + 1]).silence >
               silent;
}

static uint32_t worst_start(const Profile *profile, double *excess)
{
    uint32_t start = 0;
    *excess = 0;
    for (uint32_t i = 0; i < BINS; i++) {
        double sum = 0;
        for (uint32_t j = 0; profile->excess[i] > 0 && j < WIDEST; j++)
            sum += profile->excess[(i + j) % BINS];
        start = sum > *excess ? i : start;
        *excess = fmax(*excess, sum);
    }
    return start;
}

void flx_find_mixing(const FlxSurvey *survey, FlxTrackExam *exam)
{
    Profile profile = {.total = 0};
    measure_profile(survey, &profile);
    double excess = 0;
    const uint32_t start = worst_start(&profile, &excess);
    if (excess <= 0.75 * profile.total)
        return;

    uint32_t garbled = 0;
    uint32_t lost = 0; /* two recordings cancel only here and there */
    uint32_t width = 0;
    uint32_t clear = 0;
    double before_clear = 0;
    double so_far = 0;
    for (uint32_t i = 0; i < WIDEST; i++) {
        const uint32_t bin = (start + i) % BINS;
        if (profile.excess[bin] <= 0)
            continue;
        lost += loses_signal(survey, &profile, bin);
        before_clear = i - width > clear ? so_far : before_clear;
        clear = MAX(clear, i - width);
        so_far += profile.excess[bin];
        garbled++;
        width = i + 1;
    }
    if (garbled < FEWEST_GARBLED || 2 * lost >= garbled)
        return;
    exam->mixed = (FlxSite){exam->track, (double)start / BINS, (double)width / BINS};
    exam->taken_over = clear >= CLEAR_MIDDLE && fabs(before_clear / excess - 0.5) < 0.3;
}

static bool agree(const FlxSite *a, const FlxSite *b)
{
    return a->sweep > 0 && b->sweep > 0 && fabs(flx_site_offset(a, b)) < 0.06;
}

/* Mould can garble part of one track too, but not the same part of the tracks around it. */
static bool is_borne_out(const FlxExam *exam, const FlxTrackExam *track)
{
    guint around = 0;
    guint alike = 0;
    for (int32_t step = -REACH; step <= REACH; step++) {
        const FlxTrackExam *other = flx_exam_neighbour(exam, track, step);
        around += other && other->track->passes->len;
        alike += other && agree(&track->mixed, &other->mixed);
    }
    return alike && (alike >= MIN(around, 3) || track->has_foreign_id);
}

/* What the tracks that are borne out show together. */
typedef struct {
    FlxSite sector;
    guint count;
    int32_t first_track;
    int32_t last_track;
    FlxCause cause;
} Mixing;

static Mixing find_mixing(const FlxExam *exam, int32_t side)
{
    Mixing mixing = {.cause = FLX_CAUSE_CROSSTALK};
    g_autoptr(GArray) starts = flx_values_new();
    g_autoptr(GArray) ends = flx_values_new();
    guint taken_over = 0;
    bool foreign = false;
    for (guint i = 0; i < exam->disk->tracks->len; i++) {
        const FlxTrackExam *track = &exam->tracks[i];
        if (track->track->side != side || !is_borne_out(exam, track))
            continue;
        if (!mixing.count++) {
            mixing.sector = track->mixed;
            mixing.first_track = track->track->number;
        }
        mixing.last_track = track->track->number;
        const double middle =
            flx_site_middle(&mixing.sector) + flx_site_offset(&mixing.sector, &track->mixed);
        flx_values_add(starts, middle - track->mixed.sweep / 2);
        flx_values_add(ends, middle + track->mixed.sweep / 2);
        taken_over += track->taken_over;
        foreign |= track->has_foreign_id;
    }
    const double start = flx_quantile(starts, 0.25);
    mixing.sector = (FlxSite){NULL, start - floor(start), flx_quantile(ends, 0.75) - start};
    if (foreign)
        mixing.cause = FLX_CAUSE_OFF_TRACK;
    else if (taken_over > 1 && 2 * taken_over > mixing.count)
        mixing.cause = FLX_CAUSE_OLDER_RECORDING;
    return mixing;
}

/* Lists the offsets of the symptoms around an angle. Gives how many have not lost the signal. */
static guint count_near(const FlxExam *exam, int32_t side, const FlxSite *middle, GArray *offsets)
{
    guint faint = 0;
    for (guint i = 0; i < exam->symptoms->len; i++) {
        const FlxSymptom *symptom = &g_array_index(exam->symptoms, FlxSymptom, i);
        const double offset = flx_site_offset(middle, &symptom->site);
        if (symptom->record->track->side != side || fabs(offset) > WIDEST / 2.0 / BINS)
            continue;
        flx_values_add(offsets, offset);
        faint += !symptom->sure && !symptom->silent;
    }
    return faint;
}

/* Slight crosstalk garbles little, but still harms several records in the same broad part of
 * nearly every track, and few elsewhere. */
static Mixing find_faint_mixing(const FlxExam *exam, int32_t side)
{
    Mixing mixing = {.cause = FLX_CAUSE_CROSSTALK, .last_track = INT32_MAX};
    guint captured = 0;
    guint troubled = 0;
    guint total = 0;
    struct {
        double x;
        double y;
    } mean = {0, 0};
    for (guint i = 0; i < exam->disk->tracks->len; i++) {
        const FlxTrackExam *track = &exam->tracks[i];
        if (track->track->side != side)
            continue;
        captured += track->track->passes->len > 0;
        troubled += track->n_symptoms > 0;
        for (guint j = 0; j < track->n_symptoms; j++, total++) {
            mean.x += cos(2 * G_PI * flx_site_middle(&track->symptoms[j].site));
            mean.y += sin(2 * G_PI * flx_site_middle(&track->symptoms[j].site));
        }
    }
    if (troubled < 5 || 4 * troubled < 3 * captured || total < 2 * troubled)
        return mixing;
    const FlxSite middle = {.position = atan2(mean.y, mean.x) / (2 * G_PI)};
    g_autoptr(GArray) offsets = flx_values_new();
    const guint faint = count_near(exam, side, &middle, offsets);
    const double start = middle.position + flx_quantile(offsets, 0.1);
    mixing.sector =
        (FlxSite){NULL, start - floor(start), middle.position + flx_quantile(offsets, 0.9) - start};
    if (faint >= 0.75 * total && mixing.sector.sweep >= (double)FEWEST_GARBLED / BINS)
        mixing.count = troubled;
    return mixing;
}

/* Blank records on both recordings mix without a misfit, so a track's own evidence may be faint.
 * Where it is on several, the fault is taken to be on all. */
static void claim_side(FlxExam *exam, int32_t side)
{
    const double margin = 0.04; /* it does harm before it gives misfits */
    const guint several = 6;
    Mixing mixing = find_mixing(exam, side);
    Mixing faint = find_faint_mixing(exam, side);
    faint.cause = mixing.cause;
    if (faint.count && mixing.count < several)
        mixing = faint;
    guint troubled = 0;
    for (guint i = 0; i < exam->disk->tracks->len; i++)
        troubled += exam->tracks[i].n_symptoms > 0;
    const bool everywhere = mixing.count >= several || 3 * mixing.count >= troubled;
    /* Among many troubled tracks, a few are garbled alike by chance. */
    if (!everywhere && mixing.cause != FLX_CAUSE_OFF_TRACK)
        return;
    for (guint i = 0; mixing.count && i < exam->disk->tracks->len; i++) {
        FlxTrackExam *track = &exam->tracks[i];
        const int32_t number = track->track->number;
        const bool near =
            number >= mixing.first_track - REACH && number - REACH <= mixing.last_track;
        if (track->track->side != side || !(near || everywhere))
            continue;
        track->mixed = (FlxSite){track->track, mixing.sector.position, mixing.sector.sweep};
        for (guint j = 0; j < track->n_symptoms; j++) {
            FlxSymptom *symptom = &track->symptoms[j];
            const FlxSite whole = flx_site_of_record(symptom->record);
            if (!symptom->stated && flx_site_gap(&whole, &track->mixed) < margin) {
                symptom->cause = mixing.cause;
                symptom->sure = true;
            }
        }
    }
}

void flx_claim_crosstalk(FlxExam *exam)
{
    for (uint32_t side = 0; side < exam->disk->n_sides; side++)
        claim_side(exam, (int32_t)side);
}
