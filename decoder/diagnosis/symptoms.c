/* What one track's flux shows at each record that gave trouble. Lengths are in cells. */
#include "diagnosis/examination.h"
#include "diagnosis/spacing.h"

#include <fluxlens/trace.h>

/* Sound real disks stay under 0.045 in both. */
#define NOISY 0.055
#define LOPSIDED 0.06
/* With this share of misfits all round, local flaws cannot be told from the rest. */
#define SWAMPED 0.023
/* A weak head shifts the peaks of data more than it scatters those of even runs. */
#define NOISY_IF_SWAMPED 0.036

enum {
    LONGEST_PINHOLE = 64,
    PATCH_MISFITS = 6,
    GAP_MISFITS = 8, /* the write splices in a gap give up to so many in a row */
};

typedef struct {
    FlxTrackExam *exam;
    const FlxSurvey *survey;
    const FlxSurvey *second; /* another capture, or NULL */
    GArray *spacings;
    bool has_drops;
} Examiner;

static bool is_single_read(const FlxReading *reading, const FlxCapture *capture)
{
    return reading->capture == capture && reading->data.length &&
           !(reading->method & (FLX_METHOD_COMBINED | FLX_METHOD_EDIT));
}

/* The first in a capture that is not of the same revolution as `other`, which may be NULL. */
static const FlxReading *reading_in(const FlxSurvey *survey, const FlxRecord *record,
                                    const FlxReading *other)
{
    for (guint i = 0; survey && i < record->readings->len; i++) {
        const FlxReading *reading = record->readings->pdata[i];
        if (is_single_read(reading, survey->pass->capture) &&
            (!other || other->capture != reading->capture ||
             other->revolution != reading->revolution))
            return reading;
    }
    return NULL;
}

/* The one that saw most of the records in trouble. */
static const FlxPass *choose_pass(const FlxTrackExam *exam, const FlxPass *other)
{
    const FlxPass *best = NULL;
    guint most = 0;
    for (guint i = 0; i < exam->track->passes->len; i++) {
        const FlxPass *pass = exam->track->passes->pdata[i];
        guint seen = pass != other && pass->cell_ns > 0;
        for (guint j = 0; seen && j < exam->n_symptoms; j++) {
            const GPtrArray *readings = exam->symptoms[j].record->readings;
            bool has = false;
            for (guint k = 0; !has && k < readings->len; k++)
                has = is_single_read(readings->pdata[k], pass->capture);
            seen += has;
        }
        best = seen > most ? pass : best;
        most = MAX(most, seen);
    }
    return best;
}

/* What a record's flux shows in one read. */
typedef struct {
    FlxFlaw flaw; /* the worst */
    bool speed_jumps;
} Sight;

static void look_between(const FlxSurvey *survey, uint32_t first, uint32_t end, double least,
                         Sight *sight)
{
    if (end < first) { /* across the seam */
        look_between(survey, 0, end, least, sight);
        end = MAX(first, survey->flux->count);
    }
    const FlxFlaw flaw = flx_survey_worst_flaw(survey, first, end);
    if (flx_flaw_weight(&flaw) > fmax(flx_flaw_weight(&sight->flaw), least))
        sight->flaw = flaw;
    sight->speed_jumps |= flx_survey_speed_jumps(survey, first, end);
}

/* Any misfit counts in a field. Around the fields, and where none was found, gaps get in. */
static Sight look_at(const FlxSurvey *survey, const FlxRecord *record, const FlxReading *reading)
{
    Sight sight = {0};
    if (reading)
        look_between(survey, reading->data.first, reading->data.end, 0, &sight);
    if (reading && reading->id.length) {
        look_between(survey, reading->id.first, reading->id.end, 0, &sight);
        if (!sight.flaw.misfits)
            look_between(survey, reading->id.end, reading->data.first, GAP_MISFITS, &sight);
    } else if (!sight.flaw.misfits) {
        const double margin = fmin(record->sweep / 8, 0.001);
        double start = record->position - margin;
        start += start < flx_survey_position(survey, 0);
        const double end = start + record->sweep + margin;
        const bool wraps = end > flx_survey_position(survey, survey->flux->count) && start < 1;
        look_between(survey, flx_survey_interval(survey, start),
                     flx_survey_interval(survey, wraps && end > 1 ? end - 1 : end), GAP_MISFITS,
                     &sight);
    }
    return sight;
}

static void locate(const FlxSurvey *survey, const FlxReading *reading, const FlxFlaw *flaw,
                   FlxSymptom *symptom)
{
    const double from = flx_survey_position(survey, flaw->first);
    const FlxSite site = {symptom->record->track, from - floor(from),
                          fmin(flx_survey_position(survey, flaw->end) - from, 1)};
    /* A capture that has lost time, or began elsewhere on a spiral, has its angles wrong. */
    if (flx_site_gap(&site, &symptom->site) < symptom->site.sweep / 2)
        symptom->site = site;
    symptom->located = true;
    symptom->silent = flaw->silence > flaw->length / 4;
    symptom->bytes = flaw->length / FLX_CELLS_PER_BYTE;
    symptom->reads = symptom->sightings = 1;
    if (!reading || flaw->first < reading->data.first)
        return;
    const double cells = flx_survey_cells(survey, flaw->first) -
                         flx_survey_cells(survey, reading->data.first) - reading->data.lead;
    const double byte =
        floor(cells / FLX_CELLS_PER_BYTE) + reading->data.offset - reading->payload_offset;
    if (byte >= 0 && byte < reading->payload_size)
        symptom->first_byte = (int32_t)byte;
}

static double turn_in_cells(const FlxSurvey *survey)
{
    const double *starts = (const double *)survey->starts->data;
    return (starts[1] - starts[0]) / survey->pass->cell_ns;
}

/* Looks for the flaw as far from the start of the data in another read. */
static void confirm_flaw(const Examiner *examiner, const FlxReading *reading, const FlxFlaw *flaw,
                         FlxSymptom *symptom)
{
    const FlxSurvey *first = examiner->survey;
    const FlxSurvey *second =
        reading_in(first, symptom->record, reading) ? first : examiner->second;
    const FlxReading *again = reading_in(second, symptom->record, reading);
    if (!again || reading->data.end < reading->data.first || again->data.end < again->data.first)
        return;
    const double offset =
        flx_survey_cells(first, flaw->first) - flx_survey_cells(first, reading->data.first);
    const double slack = 3 * FLX_CELLS_PER_BYTE + 0.02 * fabs(offset);
    const double start = flx_survey_position(second, again->data.first);
    const double turn = turn_in_cells(second);
    const uint32_t from = flx_survey_interval(second, start + (offset - slack) / turn);
    const uint32_t to = flx_survey_interval(second, start + (offset + flaw->length + slack) / turn);
    symptom->reads++;
    symptom->sightings += flx_survey_all_flaws(second, from, to).misfits > 0;
}

/* A pinhole takes transitions away and leaves the rest in step. A splice leaves them out of step,
 * and a patch is longer than either. */
static void judge_flaw(const FlxSurvey *survey, const FlxFlaw *flaw, FlxSymptom *symptom)
{
    const bool dense =
        flaw->misfits >= fmax(PATCH_MISFITS, flaw->length / 24) || flaw->silence >= LONGEST_PINHOLE;
    if (dense && flaw->length >= LONGEST_PINHOLE) {
        symptom->cause = FLX_CAUSE_PATCH;
        symptom->sure =
            flaw->length >= 3 * LONGEST_PINHOLE && flx_flaw_weight(flaw) >= flaw->length / 8;
    } else if (flaw->misfits <= 3 && flaw->length < FLX_CELLS_PER_BYTE &&
               flx_survey_phase_step(survey, flaw) > 0.3) {
        symptom->cause = FLX_CAUSE_SPLICE;
    } else if (flaw->silence > 0 && flaw->too_short <= 1) {
        symptom->cause = FLX_CAUSE_PINHOLES;
    }
}

static bool is_written_so(const FlxRecord *record, const FlxReading *reading,
                          FlxSpacingKind spacing)
{
    if (record->status != FLX_STATUS_BAD || !reading || !reading->id.length ||
        reading->trailer_lost || reading->margin < 0.4F)
        return false;
    return spacing == FLX_SPACING_REGULAR;
}

static void examine_record(const Examiner *examiner, FlxSymptom *symptom)
{
    const FlxSurvey *survey = examiner->survey;
    const FlxCause condition = examiner->exam->condition;
    if (condition != FLX_CAUSE_OTHER && examiner->exam->swamped) {
        symptom->cause = condition;
        symptom->sure = true;
        return;
    }
    const FlxReading *reading = reading_in(survey, symptom->record, NULL);
    const Sight sight = look_at(survey, symptom->record, reading);
    const FlxSpacingKind spacing =
        reading ? flx_spacing_at(examiner->spacings, reading->data.first) : FLX_SPACING_UNKNOWN;
    if (sight.flaw.misfits)
        judge_flaw(survey, &sight.flaw, symptom);

    const bool has_signal = sight.flaw.silence <= 0;
    const bool sticks = sight.speed_jumps && has_signal && sight.flaw.length < 12 * LONGEST_PINHOLE;
    const bool as_all_round = condition != FLX_CAUSE_OTHER && !symptom->sure && has_signal;
    const bool may_be_dropped = examiner->has_drops && spacing != FLX_SPACING_REGULAR &&
                                symptom->cause == FLX_CAUSE_UNEXPLAINED;
    if (spacing == FLX_SPACING_SHORT || (may_be_dropped && !sticks && !as_all_round)) {
        symptom->cause = FLX_CAUSE_DROPPED_BUFFER;
    } else if (sticks) {
        symptom->cause = FLX_CAUSE_UNEVEN_SPEED;
        symptom->sure = false;
    } else if (as_all_round) {
        symptom->cause = condition;
        symptom->sure = true;
    } else if (sight.flaw.misfits) {
        locate(survey, reading, &sight.flaw, symptom);
        if (reading)
            confirm_flaw(examiner, reading, &sight.flaw, symptom);
    } else if (!examiner->has_drops && is_written_so(symptom->record, reading, spacing)) {
        symptom->cause = FLX_CAUSE_MISWRITTEN;
    }
}

static void judge_condition(const FlxSurvey *survey, FlxTrackExam *exam)
{
    exam->surveyed = true;
    exam->swamped = survey->background > SWAMPED;
    exam->noise_ns = survey->noise * survey->pass->cell_ns;
    exam->asymmetry_ns = survey->asymmetry * survey->pass->cell_ns;
    if (survey->asymmetry > fmax(LOPSIDED, survey->noise))
        exam->condition = FLX_CAUSE_MAGNETISED_HEAD;
    else if (survey->noise > (exam->swamped ? NOISY_IF_SWAMPED : NOISY))
        exam->condition = FLX_CAUSE_WEAK_SIGNAL;
}

void flx_examine_track(const FlxDisk *disk, FlxTrackExam *exam, bool confirm)
{
    const FlxPass *pass = choose_pass(exam, NULL);
    g_autoptr(FlxSurvey) survey = pass ? flx_survey_new(disk, exam->track, pass) : NULL;
    if (!survey)
        return;
    judge_condition(survey, exam);
    if (!exam->n_symptoms)
        return;

    const bool sound = exam->condition == FLX_CAUSE_OTHER;
    if (sound && disk->medium->shape == FLX_SHAPE_TRACKS)
        flx_find_mixing(survey, exam);
    pass = confirm && sound ? choose_pass(exam, pass) : NULL;
    g_autoptr(FlxSurvey) second = pass ? flx_survey_new(disk, exam->track, pass) : NULL;
    g_autoptr(GArray) spacings = flx_spacings_measure(survey, exam->track);
    const Examiner examiner = {exam, survey, second, spacings,
                               flx_spacings_show_drops(spacings, survey)};
    for (guint i = 0; i < exam->n_symptoms; i++) {
        if (!exam->symptoms[i].stated)
            examine_record(&examiner, &exam->symptoms[i]);
    }
}
