/* A head that strays from its track reads two recordings at once, for the same part of the
 * revolution on track after track. The signal there is garbled, but never gone. Where the other
 * recording takes over altogether, it is clear again between two garbled stretches. */
#include "diagnosis/examination.h"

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
    uint32_t width = 0;
    uint32_t clear = 0;
    double before_clear = 0;
    double so_far = 0;
    for (uint32_t i = 0; i < WIDEST; i++) {
        const uint32_t bin = (start + i) % BINS;
        if (profile.excess[bin] <= 0)
            continue;
        if (loses_signal(survey, &profile, bin))
            return;
        before_clear = i - width > clear ? so_far : before_clear;
        clear = MAX(clear, i - width);
        so_far += profile.excess[bin];
        garbled++;
        width = i + 1;
    }
    if (garbled < FEWEST_GARBLED)
        return;
    exam->mixed = (FlxSite){exam->track, (double)start / BINS, (double)width / BINS};
    exam->taken_over = clear >= CLEAR_MIDDLE && fabs(before_clear / excess - 0.5) < 0.3;
}

static bool agree(const FlxSite *a, const FlxSite *b)
{
    return a->sweep > 0 && b->sweep > 0 && fabs(flx_site_offset(a, b)) < 0.04;
}

/* Mould can garble part of one track too, but not the same part of the tracks around it. A track's
 * own evidence may be too faint, so it takes that of those. */
static FlxSite confirmed_site(const FlxExam *exam, const FlxTrackExam *track)
{
    const FlxTrackExam *around[2 * REACH + 1];
    guint count = 0;
    for (int32_t i = 0; i <= 2 * REACH; i++) {
        const FlxTrackExam *other = flx_exam_neighbour(exam, track, i & 1 ? -(i + 1) / 2 : i / 2);
        if (other && other->track->passes->len)
            around[count++] = other;
    }
    for (guint i = 0; i < count; i++) {
        guint alike = 0;
        for (guint j = 0; j < count; j++)
            alike += agree(&around[i]->mixed, &around[j]->mixed);
        if (alike >= MIN(count, 3) || (alike && around[i] == track && track->has_foreign_id))
            return (FlxSite){track->track, around[i]->mixed.position, around[i]->mixed.sweep};
    }
    return (FlxSite){0};
}

void flx_claim_crosstalk(FlxExam *exam)
{
    const double margin = 0.04; /* it does harm before it gives misfits */
    const guint n_tracks = exam->disk->tracks->len;
    g_autofree FlxSite *sites = g_new0(FlxSite, n_tracks);
    guint mixed = 0;
    guint taken_over = 0;
    bool foreign = false;
    for (guint i = 0; i < n_tracks; i++) {
        const FlxTrackExam *track = &exam->tracks[i];
        if (track->n_symptoms)
            sites[i] = confirmed_site(exam, track);
        if (sites[i].sweep <= 0)
            continue;
        mixed++;
        taken_over += track->taken_over;
        foreign |= track->has_foreign_id;
    }
    const FlxCause cause = foreign                  ? FLX_CAUSE_OFF_TRACK
                           : 2 * taken_over > mixed ? FLX_CAUSE_OLDER_RECORDING
                                                    : FLX_CAUSE_CROSSTALK;
    for (guint i = 0; i < n_tracks; i++) {
        FlxTrackExam *track = &exam->tracks[i];
        track->mixed = sites[i];
        for (guint j = 0; sites[i].sweep > 0 && j < track->n_symptoms; j++) {
            FlxSymptom *symptom = &track->symptoms[j];
            const FlxSite whole = flx_site_of_record(symptom->record);
            if (!symptom->stated && flx_site_gap(&whole, &sites[i]) < margin) {
                symptom->cause = cause;
                symptom->sure = true;
            }
        }
    }
}
