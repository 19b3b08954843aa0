/* Weighing symptoms across the disk: which have one cause, and which one place. */
#include "diagnosis/examination.h"

#define CAUSES (FLX_CAUSE_UNCAPTURED + 1)
#define TOUCHING 0.008 /* of a revolution */

enum {
    MOST_PLACES = 4,  /* with one cause that are each a diagnosis; more are one together */
    FEWEST_COMMON = 6 /* places, for their cause to explain doubtful ones */
};

static FlxSymptom *symptom_at(const FlxExam *exam, guint index)
{
    return &g_array_index(exam->symptoms, FlxSymptom, index);
}

static bool is_local(FlxCause cause)
{
    return cause == FLX_CAUSE_UNEXPLAINED || cause == FLX_CAUSE_PATCH ||
           cause == FLX_CAUSE_PINHOLES || cause == FLX_CAUSE_SPLICE ||
           cause == FLX_CAUSE_MISWRITTEN;
}

/* One head read all the tracks. Where it has a fault, that also explains a track which is spoilt
 * all round, but too badly to be measured. */
static void apply_head_fault(const FlxExam *exam)
{
    guint counts[CAUSES] = {0};
    guint surveyed = 0;
    for (guint i = 0; i < exam->disk->tracks->len; i++) {
        surveyed += exam->tracks[i].surveyed;
        counts[exam->tracks[i].condition]++;
    }
    const FlxCause fault = counts[FLX_CAUSE_MAGNETISED_HEAD] > counts[FLX_CAUSE_WEAK_SIGNAL]
                               ? FLX_CAUSE_MAGNETISED_HEAD
                               : FLX_CAUSE_WEAK_SIGNAL;
    for (guint i = 0; 2 * counts[fault] > surveyed && i < exam->disk->tracks->len; i++) {
        FlxTrackExam *track = &exam->tracks[i];
        if (!track->swamped)
            continue;
        track->condition = fault;
        for (guint j = 0; j < track->n_symptoms; j++) {
            track->symptoms[j].cause = fault;
            track->symptoms[j].sure = true;
        }
    }
}

/* The edge of a patch looks like a pinhole, two pinholes look like a patch, and slight damage of
 * any kind looks like nothing. Where one cause prevails, it is the likeliest for those too. */
static void apply_common_cause(const FlxExam *exam, const guint *places)
{
    guint counts[CAUSES] = {0};
    guint scattered[CAUSES] = {0};
    guint explained = 0;
    FlxCause common = FLX_CAUSE_OTHER;
    for (guint i = 0; i < exam->symptoms->len; i++) {
        const FlxSymptom *symptom = symptom_at(exam, i);
        const FlxCause cause = symptom->cause;
        const bool anywhere = cause == FLX_CAUSE_PATCH || cause == FLX_CAUSE_PINHOLES ||
                              cause == FLX_CAUSE_SPLICE || cause == FLX_CAUSE_WEAK_SIGNAL ||
                              cause == FLX_CAUSE_MAGNETISED_HEAD ||
                              cause == FLX_CAUSE_UNEVEN_SPEED || cause == FLX_CAUSE_DROPPED_BUFFER;
        if (symptom->stated || !anywhere)
            continue;
        explained++;
        scattered[cause] += places[i] == i;
        common = ++counts[cause] > counts[common] ? cause : common;
    }
    if (scattered[common] < FEWEST_COMMON || 3 * counts[common] < 2 * explained)
        return;

    /* A cause that keeps to one part of the disk says nothing of the rest. */
    guint tracks = 0;
    guint affected = 0;
    for (guint i = 0; i < exam->disk->tracks->len; i++) {
        const FlxTrackExam *track = &exam->tracks[i];
        bool has = false;
        for (guint j = 0; j < track->n_symptoms; j++)
            has |= track->symptoms[j].cause == common;
        tracks += track->n_symptoms > 0;
        affected += has;
    }
    for (guint i = 0; 2 * affected >= tracks && i < exam->symptoms->len; i++) {
        FlxSymptom *symptom = symptom_at(exam, i);
        const FlxTrackExam *track = flx_exam_track_at(exam, flx_place_of_record(symptom->record));
        if (!symptom->sure && track->surveyed)
            symptom->cause = common;
    }
}

static guint root_of(guint *parents, guint index)
{
    while (parents[index] != index)
        index = parents[index] = parents[parents[index]];
    return index;
}

static bool has_a_place(const FlxSymptom *symptom)
{
    return !symptom->stated && is_local(symptom->cause);
}

static void join_touching(const FlxExam *exam, const FlxTrackExam *a, const FlxTrackExam *b,
                          guint *parents)
{
    const FlxSymptom *all = symptom_at(exam, 0);
    for (guint i = 0; b && i < a->n_symptoms; i++) {
        const FlxSymptom *first = &a->symptoms[i];
        for (guint j = a == b ? i + 1 : 0; has_a_place(first) && j < b->n_symptoms; j++) {
            const FlxSymptom *second = &b->symptoms[j];
            const double reach = TOUCHING + fmin(first->site.sweep, second->site.sweep) / 2;
            if (flx_site_gap(&first->site, &second->site) < reach && has_a_place(second))
                parents[root_of(parents, (guint)(first - all))] =
                    root_of(parents, (guint)(second - all));
        }
    }
}

/* For each symptom, the index of one that stands for all that touch it. */
static guint *find_places(const FlxExam *exam)
{
    guint *parents = g_new(guint, exam->symptoms->len);
    for (guint i = 0; i < exam->symptoms->len; i++)
        parents[i] = i;
    for (guint i = 0; i < exam->disk->tracks->len; i++) {
        const FlxTrackExam *track = &exam->tracks[i];
        for (int32_t step = 0; step <= 2; step++)
            join_touching(exam, track, flx_exam_neighbour(exam, track, step), parents);
    }
    for (guint i = 0; i < exam->symptoms->len; i++)
        parents[i] = root_of(parents, i);
    return parents;
}

/* One place has one cause: that of its commonest explained symptom, a patch counting for most. */
static void settle_places(const FlxExam *exam, const guint *places)
{
    typedef guint Votes[CAUSES];
    g_autofree Votes *votes = g_new0(Votes, exam->symptoms->len);
    for (guint i = 0; i < exam->symptoms->len; i++) {
        const FlxSymptom *symptom = symptom_at(exam, i);
        if (symptom->cause != FLX_CAUSE_UNEXPLAINED)
            votes[places[i]][symptom->cause] += symptom->sure ? 4 : 1;
    }
    for (guint i = 0; i < exam->symptoms->len; i++) {
        FlxSymptom *symptom = symptom_at(exam, i);
        const guint *vote = votes[places[i]];
        for (FlxCause cause = 0; has_a_place(symptom) && !symptom->sure && cause < CAUSES; cause++)
            symptom->cause = vote[cause] > vote[symptom->cause] ? cause : symptom->cause;
    }
}

/* For each place, whether it has a diagnosis to itself. That is so where something is lost or a
 * cause is known, unless there are many such with that cause. */
static bool *choose_apart(const FlxExam *exam, const guint *places)
{
    bool *apart = g_new0(bool, exam->symptoms->len);
    guint counts[CAUSES] = {0};
    for (guint i = 0; i < exam->symptoms->len; i++) {
        const FlxSymptom *symptom = symptom_at(exam, i);
        if (!apart[places[i]] && has_a_place(symptom) &&
            (symptom->cause != FLX_CAUSE_UNEXPLAINED ||
             !flx_status_is_sound(symptom->record->status))) {
            apart[places[i]] = true;
            counts[symptom_at(exam, places[i])->cause]++;
        }
    }
    for (guint i = 0; i < exam->symptoms->len; i++)
        apart[i] &= counts[symptom_at(exam, i)->cause] <= MOST_PLACES;
    return apart;
}

guint flx_group_symptoms(FlxExam *exam)
{
    guint n_groups = 0;
    apply_head_fault(exam);
    if (!exam->symptoms->len)
        return 0;
    if (exam->disk->medium->shape == FLX_SHAPE_TRACKS) {
        flx_claim_crosstalk(exam);
        flx_claim_scratches(exam, &n_groups);
    }
    g_autofree guint *places = find_places(exam);
    apply_common_cause(exam, places);
    settle_places(exam, places);

    g_autofree bool *apart = choose_apart(exam, places);
    g_autoptr(GHashTable) groups = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < exam->symptoms->len; i++) {
        FlxSymptom *symptom = symptom_at(exam, i);
        if (symptom->cause == FLX_CAUSE_SCRATCH)
            continue;
        g_autofree char *name =
            symptom->stated
                ? g_strdup(symptom->stated->code)
                : g_strdup_printf("%d at %u", symptom->cause,
                                  apart[places[i]] && has_a_place(symptom) ? places[i] + 1 : 0);
        void *group = NULL;
        if (!g_hash_table_lookup_extended(groups, name, NULL, &group)) {
            group = GUINT_TO_POINTER(n_groups++);
            g_hash_table_insert(groups, g_steal_pointer(&name), group);
        }
        symptom->group = GPOINTER_TO_UINT(group);
    }
    return n_groups;
}
