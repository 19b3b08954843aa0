/* Putting diagnoses together from grouped symptoms, from tracks, and from the findings left over.
 */
#include "diagnosis/examination.h"
#include "diagnosis/outlook.h"
#include "model/build.h"

enum { MOST_ALIKE = 4 }; /* findings with one code that are each a diagnosis */

/* A diagnosis in the making. */
typedef struct {
    FlxDiagnosis diagnosis; /* first, so that it is handed out as it is */
    GPtrArray *symptoms;    /* only until it is worded */
} Draft;

typedef struct {
    FlxExam *exam;
    GPtrArray *drafts; /* the first are the groups of symptoms */
    Draft **of_track;  /* for each track, the one that takes findings on it as a whole */
} Assembly;

static void free_draft(void *data)
{
    FlxDiagnosis *diagnosis = data;
    g_free(diagnosis->title);
    g_free(diagnosis->where);
    g_free(diagnosis->evidence);
    g_free(diagnosis->effect);
    g_free(diagnosis->advice);
    g_ptr_array_unref(diagnosis->tracks);
    g_ptr_array_unref(diagnosis->records);
    g_ptr_array_unref(diagnosis->files);
    g_ptr_array_unref(diagnosis->findings);
    g_array_unref(diagnosis->sites);
    g_free(data);
}

static Draft *add_draft(const Assembly *assembly, FlxCause cause)
{
    Draft *draft = g_new(Draft, 1);
    draft->diagnosis = (FlxDiagnosis){
        .cause = cause,
        .tracks = g_ptr_array_new(),
        .records = g_ptr_array_new(),
        .files = g_ptr_array_new(),
        .findings = g_ptr_array_new(),
        .sites = g_array_new(FALSE, FALSE, sizeof(FlxSite)),
    };
    draft->symptoms = g_ptr_array_new();
    g_ptr_array_add(assembly->drafts, draft);
    return draft;
}

static bool add_track(Draft *draft, const FlxTrack *track)
{
    GPtrArray *tracks = draft->diagnosis.tracks;
    const bool is_new = !tracks->len || tracks->pdata[tracks->len - 1] != track;
    if (is_new)
        g_ptr_array_add(tracks, (void *)track);
    return is_new;
}

static void add_record(Draft *draft, const FlxRecord *record)
{
    GPtrArray *files = draft->diagnosis.files;
    g_ptr_array_add(draft->diagnosis.records, (void *)record);
    if (record->file && !record->file->remnant && !flx_status_is_sound(record->status) &&
        !g_ptr_array_find(files, record->file, NULL))
        g_ptr_array_add(files, (void *)record->file);
}

static bool is_all_round(FlxCause cause)
{
    return cause == FLX_CAUSE_WEAK_SIGNAL || cause == FLX_CAUSE_MAGNETISED_HEAD;
}

static void add_symptom(Draft *draft, const FlxTrackExam *track, FlxSymptom *symptom)
{
    const bool new_track = add_track(draft, track->track);
    add_record(draft, symptom->record);
    g_ptr_array_add(draft->symptoms, symptom);
    if (flx_cause_is_crosstalk(symptom->cause) && !symptom->stated) {
        if (new_track)
            g_array_append_val(draft->diagnosis.sites, track->mixed);
    } else if (!is_all_round(symptom->cause)) {
        g_array_append_val(draft->diagnosis.sites, symptom->site);
    }
}

static Draft *draft_with_cause(const Assembly *assembly, FlxCause cause)
{
    for (guint i = 0; i < assembly->drafts->len; i++) {
        Draft *draft = assembly->drafts->pdata[i];
        if (draft->diagnosis.cause == cause)
            return draft;
    }
    return add_draft(assembly, cause);
}

static void take_symptoms(const Assembly *assembly, guint index)
{
    const FlxTrackExam *track = &assembly->exam->tracks[index];
    g_autofree guint *counts = g_new0(guint, assembly->drafts->len);
    guint most = 0;
    for (guint i = 0; i < track->n_symptoms; i++) {
        FlxSymptom *symptom = &track->symptoms[i];
        Draft *draft = assembly->drafts->pdata[symptom->group];
        add_symptom(draft, track, symptom);
        if (++counts[symptom->group] > most) {
            most = counts[symptom->group];
            assembly->of_track[index] = draft;
        }
    }
    if (track->condition != FLX_CAUSE_OTHER)
        add_track(draft_with_cause(assembly, track->condition), track->track);
}

static void take_tracks(const Assembly *assembly)
{
    const FlxDisk *disk = assembly->exam->disk;
    Draft *wiped[2] = {NULL, NULL}; /* past the last formatted track, and before it */
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        if (track->state == FLX_TRACK_FORMATTED) {
            take_symptoms(assembly, i);
            continue;
        }
        Draft *draft = NULL;
        if (track->state == FLX_TRACK_WIPED) {
            Draft **kept = &wiped[flx_track_precedes_formatted(disk, track)];
            draft = *kept = *kept ? *kept : add_draft(assembly, FLX_CAUSE_WIPED);
        } else {
            draft = draft_with_cause(assembly, FLX_CAUSE_UNCAPTURED);
        }
        assembly->of_track[i] = draft;
        add_track(draft, track);
        for (guint j = 0; j < track->records->len; j++) {
            const FlxRecord *record = track->records->pdata[j];
            if (!flx_status_is_sound(record->status))
                add_record(draft, record);
        }
    }
}

/* The diagnosis that explains a finding, or NULL. */
static Draft *find_explanation(const Assembly *assembly, const FlxFinding *finding)
{
    const FlxExam *exam = assembly->exam;
    const FlxTrackExam *track = flx_exam_track_at(exam, finding->place);
    const FlxSymptom *symptom = flx_exam_symptom_at(exam, finding->place);
    Draft *of_track = track ? assembly->of_track[track - exam->tracks] : NULL;
    Draft *of_record = symptom ? assembly->drafts->pdata[symptom->group] : NULL;
    if (symptom && symptom->stated == finding)
        return of_record;
    if (flx_finding_is_symptom(finding))
        return of_record ? of_record : of_track;
    for (guint i = 0; track && i < track->n_symptoms; i++) {
        if (flx_finding_supports(finding, track->symptoms[i].cause))
            return assembly->drafts->pdata[track->symptoms[i].group];
    }
    return NULL;
}

/* Findings that say the same, or that are many of one kind, share a diagnosis. */
static void take_other_findings(const Assembly *assembly, const GPtrArray *findings)
{
    g_autoptr(GHashTable) counts = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < findings->len; i++) {
        void *code = (void *)((const FlxFinding *)findings->pdata[i])->code;
        const guint count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, code)) + 1;
        g_hash_table_insert(counts, code, GUINT_TO_POINTER(count));
    }
    g_autoptr(GHashTable) drafts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < findings->len; i++) {
        const FlxFinding *finding = findings->pdata[i];
        const bool many =
            GPOINTER_TO_UINT(g_hash_table_lookup(counts, finding->code)) > MOST_ALIKE &&
            !g_str_equal(finding->code, "user-note");
        g_autofree char *key = g_strdup_printf("%d %s %s", finding->severity, finding->code,
                                               many ? "" : finding->message);
        Draft *draft = g_hash_table_lookup(drafts, key);
        if (!draft) {
            const FlxStatedCause *stated = flx_finding_stated_cause(finding);
            draft = add_draft(assembly, stated ? stated->cause : FLX_CAUSE_OTHER);
            g_hash_table_insert(drafts, g_steal_pointer(&key), draft);
        }
        g_ptr_array_add(draft->diagnosis.findings, (void *)finding);
        const FlxTrackExam *track = flx_exam_track_at(assembly->exam, finding->place);
        if (track)
            add_track(draft, track->track);
    }
}

static void take_findings(const Assembly *assembly)
{
    const GPtrArray *findings = assembly->exam->disk->findings;
    g_autoptr(GPtrArray) others = g_ptr_array_new();
    for (guint i = 0; i < findings->len; i++) {
        Draft *draft = find_explanation(assembly, findings->pdata[i]);
        g_ptr_array_add(draft ? draft->diagnosis.findings : others, findings->pdata[i]);
    }
    take_other_findings(assembly, others);
}

/* The record that matters most: one that is unsound, and in a file. */
static const FlxRecord *foremost_record(const FlxDiagnosis *diagnosis)
{
    const FlxRecord *foremost = NULL;
    int most = -1;
    for (guint i = 0; i < diagnosis->records->len; i++) {
        const FlxRecord *record = diagnosis->records->pdata[i];
        const int weight =
            2 * !flx_status_is_sound(record->status) + (record->file && !record->file->remnant);
        foremost = weight > most ? record : foremost;
        most = MAX(most, weight);
    }
    return foremost;
}

/* It is an error only where the disk's own verdict is that it has damage. */
static void set_severity_and_place(const FlxDisk *disk, FlxDiagnosis *diagnosis)
{
    const FlxFinding *worst = diagnosis->findings->len ? diagnosis->findings->pdata[0] : NULL;
    const FlxRecord *record = foremost_record(diagnosis);
    diagnosis->severity = worst ? worst->severity : FLX_SEVERITY_NOTE;
    if (diagnosis->files->len && flx_disk_has_damage(disk))
        diagnosis->severity = FLX_SEVERITY_ERROR;
    else if (!worst && record && !flx_status_is_sound(record->status) && record->track->passes->len)
        diagnosis->severity = FLX_SEVERITY_WARNING;

    if (record && record->track->state == FLX_TRACK_FORMATTED)
        diagnosis->place = flx_place_of_record(record);
    else
        diagnosis->place = worst ? worst->place : flx_place_of_track(diagnosis->tracks->pdata[0]);
}

static guint count_unsound(const FlxDiagnosis *diagnosis)
{
    guint count = 0;
    for (guint i = 0; i < diagnosis->records->len; i++)
        count += !flx_status_is_sound(((const FlxRecord *)diagnosis->records->pdata[i])->status);
    return count;
}

/* Causes come before their consequences, and the costliest first. */
static int compare_diagnoses(const void *a, const void *b)
{
    const FlxDiagnosis *first = *(const FlxDiagnosis *const *)a;
    const FlxDiagnosis *second = *(const FlxDiagnosis *const *)b;
    if (first->severity != second->severity)
        return (int)second->severity - (int)first->severity;
    const guint unsound[] = {count_unsound(first), count_unsound(second)};
    if (unsound[0] != unsound[1])
        return unsound[0] > unsound[1] ? -1 : 1;
    return flx_place_compare(first->place, second->place);
}

GPtrArray *flx_diagnose(const FlxDisk *disk)
{
    g_return_val_if_fail(disk != NULL, NULL);

    g_autoptr(FlxExam) exam = flx_exam_new(disk);
    g_autofree Draft **of_track = g_new0(Draft *, disk->tracks->len);
    const Assembly assembly = {exam, g_ptr_array_new_with_free_func(free_draft), of_track};
    for (guint n = flx_group_symptoms(exam); n > 0; n--)
        add_draft(&assembly, FLX_CAUSE_UNEXPLAINED);
    for (guint i = 0; i < exam->symptoms->len; i++) {
        const FlxSymptom *symptom = &g_array_index(exam->symptoms, FlxSymptom, i);
        ((Draft *)assembly.drafts->pdata[symptom->group])->diagnosis.cause = symptom->cause;
    }
    take_tracks(&assembly);
    take_findings(&assembly);

    for (guint i = assembly.drafts->len; i-- > 0;) {
        Draft *draft = assembly.drafts->pdata[i];
        FlxDiagnosis *diagnosis = &draft->diagnosis;
        g_autoptr(GPtrArray) symptoms = g_steal_pointer(&draft->symptoms);
        /* An empty track that the format does not miss is no news. */
        if (!diagnosis->findings->len && !diagnosis->records->len &&
            !is_all_round(diagnosis->cause)) {
            g_ptr_array_remove_index(assembly.drafts, i);
            continue;
        }
        set_severity_and_place(disk, diagnosis);
        flx_word_diagnosis(exam, symptoms, diagnosis);
    }
    g_ptr_array_sort(assembly.drafts, compare_diagnoses); /* stable */
    return assembly.drafts;
}
