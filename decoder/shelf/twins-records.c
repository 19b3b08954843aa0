#include "shelf/twins-records.h"

#include "shelf/offers.h"
#include "shelf/seeds.h"

#include <string.h>

enum { KEPT_PER_DISK = 6 };

/* An unsound record. */
typedef struct {
    uint32_t link;
    FlxNeighbours neighbours;
    GHashTable *candidates; /* FlxCandidate, by payload */
} Need;

/* Where a sample has a twin, the twin of a need lies so far along from that. */
typedef struct {
    uint32_t need;
    int32_t distance;
} Lead;

struct FlxRecordMatcher {
    FlxPatient patient;
    GArray *needs;  /* Need, by place */
    GArray **leads; /* Lead, for each link; or NULL */
    FlxSeeds *seeds;
    GMutex lock; /* over the needs' candidates */
};

static void add_lead(const FlxRecordMatcher *matcher, uint32_t link, Lead lead)
{
    if (!matcher->leads[link])
        matcher->leads[link] = g_array_new(FALSE, FALSE, sizeof(Lead));
    g_array_append_val(matcher->leads[link], lead);
}

static void add_need(const FlxRecordMatcher *matcher, uint32_t link)
{
    const Need need = {link, flx_patient_neighbours(&matcher->patient, link), flx_candidates_new()};
    add_lead(matcher, link, (Lead){matcher->needs->len, 0});
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < FLX_NEIGHBOURS && need.neighbours.distances[side][i]; i++) {
            const int32_t distance = need.neighbours.distances[side][i];
            add_lead(matcher, (uint32_t)((int64_t)link + distance),
                     (Lead){matcher->needs->len, -distance});
        }
    }
    g_array_append_val(matcher->needs, need);
}

/* Nothing says that a missing record outside any file was ever written. */
static bool is_needy(const FlxRecord *record)
{
    return !flx_status_is_sound(record->status) && record->size &&
           (record->file || flx_record_payload(record));
}

FlxRecordMatcher *flx_record_matcher_new(const FlxDisk *disk)
{
    FlxRecordMatcher *matcher = g_new0(FlxRecordMatcher, 1);
    g_mutex_init(&matcher->lock);
    flx_patient_init(&matcher->patient, disk);
    const guint count = matcher->patient.sequence->len;
    matcher->needs = g_array_new(FALSE, FALSE, sizeof(Need));
    matcher->leads = g_new0(GArray *, count);

    g_autoptr(GHashTable) links = g_hash_table_new(NULL, NULL);
    for (guint link = count; link-- > 0;)
        g_hash_table_insert(links, (void *)matcher->patient.samples[link].record,
                            GUINT_TO_POINTER(link));
    for (guint i = 0; i < disk->tracks->len; i++) {
        const GPtrArray *records = ((const FlxTrack *)disk->tracks->pdata[i])->records;
        for (guint j = 0; j < records->len; j++) {
            void *link = NULL;
            if (is_needy(records->pdata[j]) &&
                g_hash_table_lookup_extended(links, records->pdata[j], NULL, &link))
                add_need(matcher, GPOINTER_TO_UINT(link));
        }
    }

    g_autofree bool *wanted = g_new(bool, count);
    for (guint link = 0; link < count; link++)
        wanted[link] = matcher->leads[link] != NULL;
    matcher->seeds = matcher->needs->len ? flx_seeds_new(&matcher->patient, wanted) : NULL;
    return matcher;
}

void flx_record_matcher_free(FlxRecordMatcher *matcher)
{
    for (guint i = 0; i < matcher->needs->len; i++)
        g_hash_table_unref(g_array_index(matcher->needs, Need, i).candidates);
    for (guint link = 0; link < matcher->patient.sequence->len; link++)
        g_clear_pointer(&matcher->leads[link], g_array_unref);
    g_array_unref(matcher->needs);
    g_free(matcher->leads);
    g_clear_pointer(&matcher->seeds, flx_seeds_free);
    flx_patient_clear(&matcher->patient);
    g_mutex_clear(&matcher->lock);
    g_free(matcher);
}

static bool may_be_borrowed(const FlxRecord *record)
{
    return record && flx_record_payload(record) && flx_status_is_sound(record->status) &&
           record->status != FLX_STATUS_EDITED;
}

/* The best few that one disk has for one need, each with other bytes. */
typedef struct {
    const FlxRecord *records[KEPT_PER_DISK];
    FlxEvidence evidence[KEPT_PER_DISK];
    uint32_t count;
    uint32_t last_weighed; /* a link, plus one: several leads tend to arrive at it in a row */
} Shortlist;

/* One that fits is never crowded out, since it may be a rival. */
static bool outranks(const FlxEvidence *a, const FlxEvidence *b)
{
    return flx_evidence_fits(a) != flx_evidence_fits(b) ? flx_evidence_fits(a)
                                                        : a->score > b->score;
}

static void shortlist(Shortlist *list, const FlxRecord *record, const FlxEvidence *evidence)
{
    uint32_t slot = list->count;
    for (uint32_t i = 0; i < list->count && slot == list->count; i++) {
        if (memcmp(flx_record_payload(list->records[i]), flx_record_payload(record),
                   record->size) == 0)
            slot = i;
    }
    if (slot == KEPT_PER_DISK) {
        slot = 0;
        for (uint32_t i = 1; i < list->count; i++)
            slot = outranks(&list->evidence[slot], &list->evidence[i]) ? i : slot;
    }
    if (slot < list->count && !outranks(evidence, &list->evidence[slot]))
        return;
    list->count = MAX(list->count, slot + 1);
    list->records[slot] = record;
    list->evidence[slot] = *evidence;
}

static void follow_leads(const FlxRecordMatcher *matcher, const GArray *leads,
                         const GArray *sequence, uint32_t link, Shortlist *lists)
{
    for (guint i = 0; i < leads->len; i++) {
        const Lead lead = g_array_index(leads, Lead, i);
        const Need *need = &g_array_index(matcher->needs, Need, lead.need);
        const FlxRecord *twin = flx_sequence_at(sequence, link, lead.distance);
        const uint32_t twin_link = (uint32_t)((int64_t)link + lead.distance);
        Shortlist *list = &lists[lead.need];
        if (list->last_weighed == twin_link + 1 || !may_be_borrowed(twin) ||
            twin->size != matcher->patient.samples[need->link].record->size)
            continue;
        list->last_weighed = twin_link + 1;
        const FlxEvidence evidence = flx_evidence_weigh(&matcher->patient, need->link,
                                                        &need->neighbours, sequence, twin_link);
        if (evidence.is_worth_offering || (lead.distance == 0 && !evidence.conflicts))
            shortlist(list, twin, &evidence);
    }
}

/* The rest of a run of padding has nothing to add to its first record. */
static bool repeats(const GArray *sequence, uint32_t link)
{
    const FlxRecord *record = flx_sequence_at(sequence, link, 0);
    const FlxRecord *before = flx_sequence_at(sequence, link, -1);
    return may_be_borrowed(before) && before->size == record->size &&
           memcmp(flx_record_payload(before), flx_record_payload(record), record->size) == 0;
}

void flx_record_matcher_visit(FlxRecordMatcher *matcher, const FlxDonor *donor)
{
    if (!matcher->seeds)
        return;
    g_autoptr(GArray) sequence = flx_sequence_new(donor->disk);
    g_autoptr(GArray) alike = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_autofree uint32_t *marks = g_new0(uint32_t, matcher->patient.sequence->len);
    g_autofree Shortlist *lists = g_new0(Shortlist, matcher->needs->len);
    for (uint32_t link = 0; link < sequence->len; link++) {
        const FlxRecord *record = flx_sequence_at(sequence, link, 0);
        if (!may_be_borrowed(record) || repeats(sequence, link))
            continue;
        flx_seeds_find(matcher->seeds, flx_record_payload(record), record->size, marks, link + 1,
                       alike);
        for (guint i = 0; i < alike->len; i++)
            follow_leads(matcher, matcher->leads[g_array_index(alike, uint32_t, i)], sequence, link,
                         lists);
    }

    g_mutex_lock(&matcher->lock);
    for (guint i = 0; i < matcher->needs->len; i++) {
        for (uint32_t j = 0; j < lists[i].count; j++)
            flx_candidates_add(g_array_index(matcher->needs, Need, i).candidates, donor,
                               lists[i].records[j], &lists[i].evidence[j]);
    }
    g_mutex_unlock(&matcher->lock);
}

GPtrArray *flx_record_matcher_finish(FlxRecordMatcher *matcher)
{
    GPtrArray *offers = flx_offers_new();
    for (guint i = 0; i < matcher->needs->len; i++) {
        const Need *need = &g_array_index(matcher->needs, Need, i);
        flx_offers_add(offers, &matcher->patient.samples[need->link], need->candidates,
                       flx_seeds_cover(matcher->seeds, need->link));
    }
    return offers;
}
