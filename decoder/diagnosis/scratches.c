/* A scratch is a line of narrow flaws on track after track, too straight to be chance. */
#include "diagnosis/examination.h"

#include "model/median.h"

/* In revolutions. Neighbouring tracks lie about as far apart as a thousandth of one is long. */
#define TRACK_PITCH 0.001
#define STEEPEST 0.0035 /* from one track to the next */
#define WOBBLE 0.0015   /* of an angle, from read to read */
#define WIDEST 0.012

/* That as good a line would turn up among so many flaws if they lay anywhere. */
#define CHANCE 0.002

enum {
    FEWEST_TRACKS = 3,
    LONGEST_SKIP = 3, /* it does no harm in gaps and blank records */
};

static bool may_be_scratch(const FlxSymptom *symptom)
{
    return symptom->located && !symptom->stated && symptom->site.sweep < WIDEST &&
           (symptom->cause == FLX_CAUSE_PATCH || symptom->cause == FLX_CAUSE_PINHOLES ||
            symptom->cause == FLX_CAUSE_UNEXPLAINED);
}

static FlxSymptom *nearest(const FlxTrackExam *track, const FlxSite *expected, double within)
{
    FlxSymptom *best = NULL;
    for (guint i = 0; track && i < track->n_symptoms; i++) {
        FlxSymptom *symptom = &track->symptoms[i];
        const double distance = fabs(flx_site_offset(expected, &symptom->site));
        if (distance < within && may_be_scratch(symptom)) {
            best = symptom;
            within = distance;
        }
    }
    return best;
}

/* Fills `line`, and gives the chance of finding it from any one flaw. */
static double follow(const FlxExam *exam, const FlxTrackExam *track, FlxSymptom *start,
                     GPtrArray *line)
{
    double chance = 1;
    double drift = 0;
    int32_t crossed = 0;
    g_ptr_array_set_size(line, 0);
    g_ptr_array_add(line, start);
    for (int32_t step = 1; step <= LONGEST_SKIP; step++) {
        const FlxSymptom *last = line->pdata[line->len - 1];
        const FlxTrackExam *next = flx_exam_neighbour(exam, track, step);
        FlxSite expected = last->site;
        expected.position += crossed ? step * drift / crossed : 0;
        const double within = step * (crossed ? WOBBLE : STEEPEST) + last->site.sweep / 2;
        FlxSymptom *found = nearest(next, &expected, within);
        if (!found)
            continue;
        g_ptr_array_add(line, found);
        chance *= fmin(1, 2 * within * step * next->n_symptoms);
        drift += flx_site_offset(&last->site, &found->site);
        crossed += step;
        track = next;
        step = 0;
    }
    return chance;
}

/* A round patch is as wide as it is long. */
static bool is_narrow(const GPtrArray *line)
{
    g_autoptr(GArray) sweeps = flx_values_new();
    for (guint i = 0; i < line->len; i++)
        flx_values_add(sweeps, ((const FlxSymptom *)line->pdata[i])->site.sweep);
    return flx_median(sweeps) < 0.8 * TRACK_PITCH * line->len;
}

/* Takes in the records on the line in whose flux it was not found, or was found second. */
static void claim_line(const FlxExam *exam, const GPtrArray *line, guint group)
{
    for (guint i = 0; i < line->len; i++) {
        FlxSymptom *on_line = line->pdata[i];
        const FlxTrackExam *track = flx_exam_track_at(exam, flx_place_of_record(on_line->record));
        for (int32_t step = 1 - LONGEST_SKIP; step < LONGEST_SKIP; step++) {
            const FlxTrackExam *near = flx_exam_neighbour(exam, track, step);
            for (guint j = 0; near && j < near->n_symptoms; j++) {
                FlxSymptom *symptom = &near->symptoms[j];
                const bool open = symptom->located ? !step && may_be_scratch(symptom)
                                                   : symptom->cause == FLX_CAUSE_UNEXPLAINED;
                if (symptom == on_line ||
                    (open && flx_site_gap(&symptom->site, &on_line->site) < STEEPEST)) {
                    symptom->cause = FLX_CAUSE_SCRATCH;
                    symptom->sure = true;
                    symptom->group = group;
                }
            }
        }
    }
}

/* A wide patch has flaws in several records of each track, and lines can be drawn through them. */
static bool stands_alone(const FlxExam *exam, const GPtrArray *line)
{
    guint flanked = 0;
    for (guint i = 0; i < line->len; i++) {
        const FlxSymptom *symptom = line->pdata[i];
        const FlxTrackExam *track = flx_exam_track_at(exam, flx_place_of_record(symptom->record));
        bool has_flank = false;
        for (guint j = 0; j < track->n_symptoms; j++) {
            const FlxSymptom *other = &track->symptoms[j];
            const double gap = flx_site_gap(&other->site, &symptom->site);
            has_flank |= other != symptom && other->located && gap < WIDEST &&
                         fabs(flx_site_offset(&other->site, &symptom->site)) > STEEPEST;
        }
        flanked += has_flank;
    }
    return 2 * flanked < line->len;
}

void flx_claim_scratches(FlxExam *exam, guint *group)
{
    g_autoptr(GPtrArray) line = g_ptr_array_new();
    for (guint i = 0; i < exam->disk->tracks->len; i++) {
        const FlxTrackExam *track = &exam->tracks[i];
        for (guint j = 0; j < track->n_symptoms; j++) {
            if (!may_be_scratch(&track->symptoms[j]))
                continue;
            const double chance = follow(exam, track, &track->symptoms[j], line);
            if (line->len >= FEWEST_TRACKS && chance * exam->symptoms->len < CHANCE &&
                is_narrow(line) && stands_alone(exam, line))
                claim_line(exam, line, (*group)++);
        }
    }
}
