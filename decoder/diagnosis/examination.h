/* The steps of a diagnosis, and what they hand on. Each track is examined alone, which gives a
 * symptom for each record that gave trouble. Symptoms are then weighed across the disk, and those
 * with one cause in one place become a diagnosis. */
#pragma once

#include "diagnosis/site.h"
#include "diagnosis/survey.h"

typedef struct {
    const FlxRecord *record;
    FlxCause cause;
    bool sure; /* otherwise a cause that is common on the disk, or next to it, is likelier */

    FlxSite site;       /* the whole record, unless it is `located` */
    bool located;       /* a flaw was found in its flux */
    bool silent;        /* there is no signal in much of that */
    double bytes;       /* its length */
    int32_t first_byte; /* of the payload; FLX_NONE when it lies elsewhere */
    guint reads;        /* in which the flaw was looked for, */
    guint sightings;    /* and found */

    const FlxFinding *stated; /* the format's own diagnosis, or NULL */
    guint group;              /* equal for the symptoms of one diagnosis */
} FlxSymptom;

typedef struct {
    const FlxTrack *track;
    FlxSymptom *symptoms; /* by record number */
    guint n_symptoms;

    bool surveyed;
    FlxCause condition; /* what is wrong all round the track; FLX_CAUSE_OTHER for nothing */
    bool swamped;       /* by misfits all round, among which local flaws cannot be told */
    double noise_ns;
    double asymmetry_ns;

    FlxSite mixed;       /* where two recordings seem to mix; no sweep for nowhere */
    bool taken_over;     /* in the middle of that, one of them is clear again */
    bool has_foreign_id; /* an ID of another track was read */
} FlxTrackExam;

typedef struct {
    const FlxDisk *disk;
    FlxTrackExam *tracks; /* one for each of the disk's */
    GArray *symptoms;     /* FlxSymptom: the tracks point into it */
} FlxExam;

static inline bool flx_cause_is_crosstalk(FlxCause cause)
{
    return cause == FLX_CAUSE_CROSSTALK || cause == FLX_CAUSE_OFF_TRACK ||
           cause == FLX_CAUSE_OLDER_RECORDING;
}

/* codes.c: what a finding's code means for diagnosis. */

/* Whether it says that a record or a track read badly, and so belongs under a diagnosis. */
bool flx_finding_is_symptom(const FlxFinding *finding);

/* Whether it is a sign of that cause, and belongs under it where that is diagnosed. */
bool flx_finding_supports(const FlxFinding *finding, FlxCause cause);

/* A format that judges its own signal says so in findings. Their messages are the evidence. */
typedef struct {
    const char *code;
    const char *title;
    FlxCause cause;
    FlxOrigin origin;
    FlxRemedy remedy;
} FlxStatedCause;

/* NULL for any other finding. */
const FlxStatedCause *flx_finding_stated_cause(const FlxFinding *finding);

/* examination.c */
FlxExam *flx_exam_new(const FlxDisk *disk);
void flx_exam_free(FlxExam *exam);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxExam, flx_exam_free)

/* Each gives NULL where there is none. */
FlxTrackExam *flx_exam_track_at(const FlxExam *exam, FlxPlace place);
FlxSymptom *flx_exam_symptom_at(const FlxExam *exam, FlxPlace place);

/* The track so many further in on the same side. */
FlxTrackExam *flx_exam_neighbour(const FlxExam *exam, const FlxTrackExam *track, int32_t step);

/* symptoms.c: reads a track's flux. To `confirm` is to look for its flaws in a second read. */
void flx_examine_track(const FlxDisk *disk, FlxTrackExam *exam, bool confirm);

/* crosstalk.c */
void flx_find_mixing(const FlxSurvey *survey, FlxTrackExam *exam);
void flx_claim_crosstalk(FlxExam *exam);

/* scratches.c: gives each scratch's symptoms a group of their own, from `group` on. */
void flx_claim_scratches(FlxExam *exam, guint *group);

/* grouping.c: settles every symptom's cause and group. Gives the number of groups. */
guint flx_group_symptoms(FlxExam *exam);

/* wording.c: fills in the texts, origin and remedy of one that has its lists. `symptoms` holds the
 * FlxSymptom of each of its records on a formatted track. */
void flx_word_diagnosis(const FlxExam *exam, const GPtrArray *symptoms, FlxDiagnosis *diagnosis);

/* remedy.c: sets the remedy, and gives the advice. `stated` may be NULL. */
const char *flx_choose_remedy(const FlxDisk *disk, FlxDiagnosis *diagnosis,
                              const FlxStatedCause *stated);

/* evidence.c: appends what was seen, sets the origin, and gives the title. */
const char *flx_give_evidence(const FlxExam *exam, const GPtrArray *symptoms,
                              FlxDiagnosis *diagnosis, GString *text);
