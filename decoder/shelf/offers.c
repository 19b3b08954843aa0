#include "shelf/offers.h"

#include "model/build.h"

#include <math.h>
#include <string.h>

enum {
    MOST_OFFERS = 4,
    OUTCLASSED = 25, /* so far below the best score */

    /* Each record that agrees with what was read has a chance to give the checksum by accident. */
    MOST_AGREEING = 4,
};

typedef struct {
    FlxRecordTwin twin; /* where it was found with the best evidence */
    FlxEvidence evidence;
    int standing;
    bool is_checked; /* some copy passed a checksum of its own */
} Candidate;

static void clear_source(FlxRecordTwin *twin)
{
    g_clear_pointer(&twin->disk_name, g_free);
    g_clear_pointer(&twin->file, g_free);
    g_clear_pointer(&twin->place_text, g_free);
}

/* Or a Candidate. */
static void free_twin(void *data)
{
    FlxRecordTwin *twin = data;
    clear_source(twin);
    g_bytes_unref(twin->data);
    g_clear_pointer(&twin->different, g_array_unref);
    g_free(twin);
}

GHashTable *flx_candidates_new(void)
{
    return g_hash_table_new_full(g_bytes_hash, g_bytes_equal, NULL, free_twin);
}

GPtrArray *flx_offers_new(void)
{
    return g_ptr_array_new_with_free_func(free_twin);
}

/* Among equals, the copy to name is one that its own checksum vouches for, in a file with a name.
 */
static int standing_of(const FlxRecord *twin)
{
    return 2 * (twin->status != FLX_STATUS_UNCHECKED) + (twin->file && !twin->file->inferred);
}

static bool is_better_source(const Candidate *known, const FlxDonor *donor, const FlxRecord *twin,
                             const FlxEvidence *evidence)
{
    if (evidence->score != known->evidence.score)
        return evidence->score > known->evidence.score;
    const int standing = standing_of(twin);
    return standing != known->standing ? standing > known->standing
                                       : donor->index < known->twin.disk;
}

void flx_candidates_add(GHashTable *candidates, const FlxDonor *donor, const FlxRecord *twin,
                        const FlxEvidence *evidence)
{
    g_autoptr(GBytes) data = g_bytes_new(flx_record_payload(twin), twin->size);
    Candidate *candidate = g_hash_table_lookup(candidates, data);
    if (!candidate) {
        candidate = g_new0(Candidate, 1);
        candidate->twin.data = g_bytes_ref(data);
        g_hash_table_insert(candidates, data, candidate);
    }
    candidate->is_checked |= twin->status != FLX_STATUS_UNCHECKED;
    if (candidate->twin.copies++ && !is_better_source(candidate, donor, twin, evidence))
        return;

    FlxRecordTwin *source = &candidate->twin;
    clear_source(source);
    source->disk = donor->index;
    source->disk_name = g_strdup(donor->name);
    source->file = twin->file ? g_strdup(twin->file->name) : NULL;
    source->place = flx_place_of_record(twin);
    source->place_text = flx_place_describe(donor->disk, source->place);
    source->unchecked = twin->status == FLX_STATUS_UNCHECKED;
    candidate->evidence = *evidence;
    candidate->standing = standing_of(twin);
}

/* Many copies settle only what nothing else does. */
static double score_of(const Candidate *candidate)
{
    return candidate->evidence.score + 0.1 * log2(candidate->twin.copies);
}

static int compare_candidates(const void *a, const void *b)
{
    const Candidate *first = *(const Candidate *const *)a;
    const Candidate *second = *(const Candidate *const *)b;
    const int order = FLX_ORDER(score_of(second), score_of(first));
    return order ? order : g_bytes_compare(first->twin.data, second->twin.data);
}

static bool passes_unaided(const FlxReading *reading)
{
    const FlxCheck *check = reading->n_checks ? &reading->checks[reading->n_checks - 1] : NULL;
    return check && check->stored == check->computed && !(reading->method & FLX_METHOD_GUESS) &&
           !flx_reading_is_unread(reading, 0, reading->frame_size);
}

/* Whether a reading of our own passes the checksum with these bytes, or else with others. */
static bool has_passing_reading(const FlxRecord *record, GBytes *data, bool with_these)
{
    for (guint i = 0; i < record->readings->len; i++) {
        const FlxReading *reading = record->readings->pdata[i];
        g_autoptr(GBytes) payload =
            g_bytes_new_static(flx_reading_payload(reading), reading->payload_size);
        if (reading->status != FLX_STATUS_BLANK && passes_unaided(reading) &&
            (bool)g_bytes_equal(payload, data) == with_these)
            return true;
    }
    return false;
}

/* An image without checksums may hold somebody's repair of this very record, made to fit its
 * checksum. That is no better than a fitted reading of our own. */
static bool has_fitted_rival(const FlxRecord *record, GBytes *data)
{
    const uint8_t *twin = g_bytes_get_data(data, NULL);
    bool found = record->status == FLX_STATUS_GUESSED &&
                 memcmp(flx_record_payload(record), twin, record->size) != 0;
    for (guint i = 0; i < record->candidates->len; i++) {
        const FlxReading *repair = record->candidates->pdata[i];
        found |= repair->payload_size == record->size &&
                 memcmp(flx_reading_payload(repair), twin, record->size) != 0;
    }
    return found;
}

/* The doubt may be whose record was read, not what: a head that strays reads the next track, where
 * the twin then is. Only a sound neighbour settles that. */
static bool may_be_another_record(const FlxRecord *record, const FlxRecordTwin *twin)
{
    return record->best->method & FLX_METHOD_POSITION ||
           has_passing_reading(record, twin->data, true) ||
           (twin->disk == FLX_NONE && abs(twin->place.track - record->track->number) == 1);
}

static bool is_confirmed(const FlxRecord *record, const GPtrArray *ranked)
{
    const Candidate *best = ranked->pdata[0];
    const FlxEvidence *evidence = &best->evidence;
    uint32_t agreeing = 0;
    uint32_t fitting = 0;
    for (guint i = 0; i < ranked->len; i++) {
        const FlxEvidence *other = &((const Candidate *)ranked->pdata[i])->evidence;
        agreeing += !other->conflicts;
        fitting += flx_evidence_fits(other);
    }
    if (!flx_evidence_fits(evidence) || fitting > 1 || (agreeing > 1 && !evidence->sum_is_sure) ||
        has_passing_reading(record, best->twin.data, false) ||
        (!best->is_checked && has_fitted_rival(record, best->twin.data)))
        return false;
    if (may_be_another_record(record, &best->twin))
        return evidence->is_anchored ||
               (evidence->is_recognised && !evidence->is_out_of_place && !evidence->neighbours &&
                best->twin.disk != FLX_NONE && agreeing <= MOST_AGREEING);
    return evidence->neighbours ||
           (evidence->is_recognised && agreeing <= (evidence->is_out_of_place ? 1 : MOST_AGREEING));
}

static FlxRecordTwin *make_offer(const FlxSample *sample, const Candidate *candidate)
{
    FlxRecordTwin *offer = g_memdup2(&candidate->twin, sizeof *offer);
    offer->record = sample->record;
    offer->data = g_bytes_ref(offer->data);
    offer->disk_name = g_strdup(offer->disk_name);
    offer->file = g_strdup(offer->file);
    offer->place_text = g_strdup(offer->place_text);
    offer->conflicts = candidate->evidence.conflicts;
    offer->sum = candidate->evidence.sum;
    offer->neighbours = candidate->evidence.neighbours;
    offer->other_version = candidate->evidence.other_version;
    offer->different = g_array_new(FALSE, FALSE, sizeof(FlxRange));
    const uint8_t *bytes = g_bytes_get_data(offer->data, NULL);
    for (uint32_t i = 0; i < sample->record->size; i++) {
        if (!sample->bytes || sample->bytes[i] != bytes[i] || sample->doubt[i] == FLX_DOUBT_UNREAD)
            flx_ranges_add(offer->different, i, 1);
    }
    return offer;
}

void flx_offers_add(GPtrArray *offers, const FlxSample *sample, GHashTable *candidates,
                    bool has_all_rivals)
{
    g_autoptr(GPtrArray) ranked = g_ptr_array_new();
    GHashTableIter iter;
    g_hash_table_iter_init(&iter, candidates);
    for (void *candidate; g_hash_table_iter_next(&iter, NULL, &candidate);)
        g_ptr_array_add(ranked, candidate);
    g_ptr_array_sort(ranked, compare_candidates);

    for (guint i = 0, added = 0; i < ranked->len && added < MOST_OFFERS; i++) {
        const Candidate *candidate = ranked->pdata[i];
        if (!candidate->evidence.is_worth_offering ||
            (added && score_of(candidate) < score_of(ranked->pdata[0]) - OUTCLASSED))
            continue;
        FlxRecordTwin *offer = make_offer(sample, candidate);
        offer->confirmed = i == 0 && has_all_rivals && is_confirmed(sample->record, ranked);
        g_ptr_array_add(offers, offer);
        added++;
    }
}
