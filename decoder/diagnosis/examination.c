/* Which records gave trouble, and which tracks' flux is worth a look. */
#include "diagnosis/examination.h"

#include "model/build.h"
#include "system/parallel.h"

enum {
    SAMPLE_TRACKS = 3,    /* show the state of the head where no record gave trouble */
    ALL_CONFIRMED = 200,  /* with more symptoms, a sample shows whether flaws stay in place */
    CONFIRMED_ONE_IN = 8, /* tracks */
};

/* The end of a capture may cut a sound record or its ID. A lost ID has a finding of its own. */
static bool gave_trouble(const FlxRecord *record)
{
    return !flx_status_is_sound(record->status) ||
           (record->status == FLX_STATUS_RECOVERED && record->best &&
            record->best->method & ~(FlxMethod)(FLX_METHOD_SEAM | FLX_METHOD_POSITION));
}

FlxTrackExam *flx_exam_track_at(const FlxExam *exam, FlxPlace place)
{
    const GPtrArray *tracks = exam->disk->tracks;
    if (place.track == FLX_NONE)
        return tracks->len && exam->disk->medium->shape != FLX_SHAPE_TRACKS ? exam->tracks : NULL;
    place.record = FLX_NONE;
    for (guint low = 0, high = tracks->len; low < high;) {
        const guint middle = low + (high - low) / 2;
        const int order = flx_place_compare(flx_place_of_track(tracks->pdata[middle]), place);
        if (!order)
            return &exam->tracks[middle];
        low = order < 0 ? middle + 1 : low;
        high = order < 0 ? high : middle;
    }
    return NULL;
}

FlxSymptom *flx_exam_symptom_at(const FlxExam *exam, FlxPlace place)
{
    const FlxTrackExam *track = flx_exam_track_at(exam, place);
    for (guint low = 0, high = track ? track->n_symptoms : 0; low < high;) {
        const guint middle = low + (high - low) / 2;
        const int32_t number = track->symptoms[middle].record->number;
        if (number == place.record)
            return &track->symptoms[middle];
        low = number < place.record ? middle + 1 : low;
        high = number < place.record ? high : middle;
    }
    return NULL;
}

FlxTrackExam *flx_exam_neighbour(const FlxExam *exam, const FlxTrackExam *track, int32_t step)
{
    const int64_t number = (int64_t)track->track->number + step;
    if (number < 0 || number > INT32_MAX)
        return NULL;
    return flx_exam_track_at(exam, (FlxPlace){(int32_t)number, track->track->side, FLX_NONE});
}

static GHashTable *records_with_findings(const FlxDisk *disk)
{
    GHashTable *records = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < disk->findings->len; i++) {
        const FlxFinding *finding = disk->findings->pdata[i];
        const FlxRecord *record = flx_disk_find_record(disk, finding->place);
        if (record && !flx_status_is_sound(record->status))
            continue;
        if (record && (flx_finding_is_symptom(finding) || flx_finding_stated_cause(finding)))
            g_hash_table_add(records, (void *)record);
    }
    return records;
}

static void list_symptoms(FlxExam *exam)
{
    const FlxDisk *disk = exam->disk;
    g_autoptr(GHashTable) reported = records_with_findings(disk);
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        exam->tracks[i].track = track;
        for (guint j = 0; track->state == FLX_TRACK_FORMATTED && j < track->records->len; j++) {
            const FlxRecord *record = track->records->pdata[j];
            if (!gave_trouble(record) && !g_hash_table_contains(reported, record))
                continue;
            const FlxSymptom symptom = {record, FLX_CAUSE_UNEXPLAINED,
                                        .site = flx_site_of_record(record), .first_byte = FLX_NONE};
            g_array_append_val(exam->symptoms, symptom);
            exam->tracks[i].n_symptoms++;
        }
    }
    for (guint i = 0, first = 0; i < disk->tracks->len; first += exam->tracks[i++].n_symptoms) {
        if (exam->tracks[i].n_symptoms)
            exam->tracks[i].symptoms = &g_array_index(exam->symptoms, FlxSymptom, first);
    }
}

static void take_in_findings(FlxExam *exam)
{
    for (guint i = 0; i < exam->disk->findings->len; i++) {
        const FlxFinding *finding = exam->disk->findings->pdata[i];
        const FlxStatedCause *stated = flx_finding_stated_cause(finding);
        FlxSymptom *symptom = stated ? flx_exam_symptom_at(exam, finding->place) : NULL;
        if (symptom && !symptom->stated) {
            symptom->stated = finding;
            symptom->cause = stated->cause;
            symptom->sure = true;
        }
        FlxTrackExam *track = g_str_equal(finding->code, "wrong-track")
                                  ? flx_exam_track_at(exam, finding->place)
                                  : NULL;
        if (track)
            track->has_foreign_id = true;
    }
}

typedef struct {
    const FlxExam *exam;
    GPtrArray *chosen; /* FlxTrackExam */
} Round;

static void examine_one(uint32_t index, void *user_data)
{
    const Round *round = user_data;
    const bool confirm =
        round->exam->symptoms->len <= ALL_CONFIRMED || index % CONFIRMED_ONE_IN == 0;
    flx_examine_track(round->exam->disk, round->chosen->pdata[index], confirm);
}

/* Examines the tracks that gave trouble, and every so many of the rest. Gives whether any has a
 * fault all round. */
static bool examine_tracks(FlxExam *exam, guint every)
{
    g_autoptr(GPtrArray) chosen = g_ptr_array_new();
    for (guint i = 0, seen = 0; i < exam->disk->tracks->len; i++) {
        FlxTrackExam *track = &exam->tracks[i];
        if (track->surveyed || track->track->state != FLX_TRACK_FORMATTED ||
            !track->track->passes->len)
            continue;
        if (seen++ % every == 0 || track->n_symptoms)
            g_ptr_array_add(chosen, track);
    }
    Round round = {exam, chosen};
    const FlxJobs jobs = {.run = examine_one, .user_data = &round, .count = chosen->len};
    flx_run_jobs(&jobs, &(FlxOptions){0}, NULL);

    bool found = false;
    for (guint i = 0; i < chosen->len; i++)
        found |= ((const FlxTrackExam *)chosen->pdata[i])->condition != FLX_CAUSE_OTHER;
    return found;
}

FlxExam *flx_exam_new(const FlxDisk *disk)
{
    FlxExam *exam = g_new(FlxExam, 1);
    *exam = (FlxExam){disk, g_new0(FlxTrackExam, disk->tracks->len),
                      g_array_new(FALSE, FALSE, sizeof(FlxSymptom))};
    list_symptoms(exam);
    take_in_findings(exam);
    /* A tape's two tracks are judged against each other while it is decoded. */
    if (disk->medium->shape != FLX_SHAPE_LOOP &&
        examine_tracks(exam, 1 + disk->tracks->len / SAMPLE_TRACKS))
        examine_tracks(exam, 1);
    return exam;
}

void flx_exam_free(FlxExam *exam)
{
    g_array_unref(exam->symptoms);
    g_free(exam->tracks);
    g_free(exam);
}
