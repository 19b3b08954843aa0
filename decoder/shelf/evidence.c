#include "shelf/evidence.h"

#include "analysis/compare-content.h"

#include <math.h>
#include <string.h>

enum {
    TELLING = 6,       /* distinctive bytes */
    FARTHEST = 256,    /* records to a neighbour: a few lost tracks */
    SURROUNDINGS = 32, /* records on each side that show whether it is the same version */
    BLOCK = 32,        /* bytes */
};

static FlxSample take_sample(const FlxRecord *record)
{
    FlxSample sample = {.record = record, .bytes = record ? flx_record_payload(record) : NULL};
    if (!sample.bytes)
        return sample;
    const FlxReading *best = record->best;
    sample.doubt = g_malloc0(record->size + 1);
    if (best->doubt && !flx_status_is_sound(record->status))
        memcpy(sample.doubt, best->doubt + best->payload_offset, record->size);
    uint32_t distinctive = 0;
    for (uint32_t i = 0; i < record->size; i++) {
        sample.n_sure += !sample.doubt[i];
        distinctive += !sample.doubt[i] && flx_is_distinctive(sample.bytes, i);
    }
    sample.is_telling = distinctive >= TELLING;
    return sample;
}

void flx_patient_init(FlxPatient *patient, const FlxDisk *disk)
{
    GArray *sequence = flx_sequence_new(disk);
    *patient = (FlxPatient){disk, sequence, g_new(FlxSample, sequence->len)};
    for (guint i = 0; i < sequence->len; i++)
        patient->samples[i] = take_sample(flx_sequence_at(sequence, i, 0));
}

void flx_patient_clear(FlxPatient *patient)
{
    for (guint i = 0; i < patient->sequence->len; i++)
        g_free(patient->samples[i].doubt);
    g_free(patient->samples);
    g_array_unref(patient->sequence);
}

FlxNeighbours flx_patient_neighbours(const FlxPatient *patient, uint32_t link)
{
    FlxNeighbours neighbours = {0};
    for (int side = 0; side < 2; side++) {
        const int32_t step = side ? 1 : -1;
        int found = 0;
        for (int32_t distance = step; found < FLX_NEIGHBOURS && abs(distance) <= FARTHEST &&
                                      flx_sequence_reaches(patient->sequence, link, distance);
             distance += step) {
            if (patient->samples[(int64_t)link + distance].is_telling)
                neighbours.distances[side][found++] = distance;
        }
    }
    return neighbours;
}

uint32_t flx_sample_conflicts(const FlxSample *sample, const uint8_t *payload, uint32_t most)
{
    const uint32_t size = sample->record->size;
    uint32_t conflicts = 0;
    for (uint32_t start = 0; start < size && conflicts <= most; start += BLOCK) {
        const uint32_t end = MIN(start + BLOCK, size);
        if (memcmp(sample->bytes + start, payload + start, end - start) == 0)
            continue;
        for (uint32_t i = start; i < end; i++)
            conflicts += (sample->bytes[i] != payload[i]) & !sample->doubt[i];
    }
    return conflicts;
}

/* Gives the distinctive bytes that were read without doubt and agree. */
static uint32_t weigh_bytes(FlxEvidence *evidence, const FlxSample *sample, const uint8_t *twin)
{
    uint32_t distinctive = 0;
    uint32_t seen = 0;
    uint32_t unsure = 0;
    for (uint32_t i = 0; sample->bytes && i < sample->record->size; i++) {
        const bool equal = sample->bytes[i] == twin[i];
        const bool counts = flx_is_distinctive(twin, i);
        distinctive += counts;
        seen += counts && equal && !sample->doubt[i];
        unsure += !equal && sample->doubt[i] == FLX_DOUBT_UNSURE;
        evidence->conflicts += !equal && !sample->doubt[i];
    }

    /* Misreadings come in bursts, so the first conflict costs most. */
    evidence->score -=
        5 * log2(1.0 + evidence->conflicts) + 0.1 * evidence->conflicts + 0.5 * unsure;
    evidence->is_recognised = seen >= TELLING && 2 * seen >= distinctive;
    return seen;
}

/* The stored checksum follows the payload. */
static FlxDoubt doubt_of_sum(const FlxReading *reading, const FlxCheck *check)
{
    const uint32_t start = reading->payload_offset + reading->payload_size;
    const uint32_t end = MIN(start + (check->bits + 7U) / 8, reading->frame_size);
    uint8_t doubt = FLX_DOUBT_NONE;
    for (uint32_t i = start; reading->doubt && i < end; i++)
        doubt = MAX(doubt, reading->doubt[i]);
    return doubt;
}

static void weigh_sum(FlxEvidence *evidence, const FlxDisk *disk, const FlxSample *sample,
                      const uint8_t *twin)
{
    FlxCheck check;
    if (!sample->bytes || !flx_edit_check_payload(disk, sample->record, twin, &check))
        return;
    const FlxDoubt doubt = doubt_of_sum(sample->record->best, &check);
    if (doubt == FLX_DOUBT_UNREAD)
        return;
    evidence->sum_is_sure = doubt == FLX_DOUBT_NONE;
    evidence->sum = check.stored == check.computed ? FLX_TWIN_SUM_RIGHT : FLX_TWIN_SUM_WRONG;
    if (evidence->sum == FLX_TWIN_SUM_RIGHT)
        evidence->score += (evidence->sum_is_sure ? 1 : 0.4) * check.bits;
}

typedef enum { UNKNOWN, UNLIKE, ALIKE, SAME } Likeness;

static Likeness liken(const FlxSample *sample, const FlxRecord *other)
{
    if (!other)
        return UNLIKE;
    if (!flx_status_is_sound(other->status))
        return UNKNOWN;
    const uint8_t *payload = flx_record_payload(other);
    if (!payload || other->size != sample->record->size)
        return UNLIKE;
    const uint32_t most = sample->n_sure / 4;
    const uint32_t conflicts = flx_sample_conflicts(sample, payload, most);
    return !conflicts ? SAME : conflicts <= most ? ALIKE : UNLIKE;
}

/* Gives whether the nearest neighbours match: one that is the same, and none that is unlike. */
static bool weigh_neighbours(FlxEvidence *evidence, const FlxSample *sample,
                             const FlxNeighbours *neighbours, const GArray *other,
                             uint32_t other_link)
{
    static const double scores[] = {[UNLIKE] = -1, [ALIKE] = 1.5, [SAME] = 4};
    bool has_any = false;
    bool is_contradicted = false;
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < FLX_NEIGHBOURS && neighbours->distances[side][i]; i++) {
            const int32_t distance = neighbours->distances[side][i];
            const FlxSample *neighbour = sample + distance;
            const Likeness likeness =
                liken(neighbour, flx_sequence_at(other, other_link, distance));
            evidence->score += scores[likeness] / (i + 1);
            evidence->neighbours += likeness == SAME;
            evidence->is_anchored |=
                likeness == SAME && flx_status_is_sound(neighbour->record->status);
            has_any |= likeness != UNKNOWN;
            is_contradicted |= !i && likeness == UNLIKE &&
                               flx_status_is_sound(neighbour->record->status) &&
                               flx_sequence_reaches(other, other_link, distance);
        }
    }
    evidence->is_out_of_place = has_any && !evidence->neighbours;
    return evidence->neighbours && !is_contradicted;
}

/* Of two versions that both fit, the one that is ours elsewhere in the file is the likelier. */
static void weigh_version(FlxEvidence *evidence, const FlxPatient *patient, uint32_t link,
                          const GArray *other, uint32_t other_link)
{
    uint32_t different = 0;
    for (int32_t distance = -SURROUNDINGS; distance <= SURROUNDINGS; distance++) {
        const FlxRecord *ours = flx_sequence_at(patient->sequence, link, distance);
        const FlxRecord *theirs = flx_sequence_at(other, other_link, distance);
        const uint8_t *a = ours ? patient->samples[(int64_t)link + distance].bytes : NULL;
        const uint8_t *b = a && theirs ? flx_record_payload(theirs) : NULL;
        different += b && flx_status_is_sound(ours->status) &&
                     flx_status_is_sound(theirs->status) &&
                     (ours->size != theirs->size || memcmp(a, b, ours->size) != 0);
    }
    evidence->other_version = different > 0;
    evidence->score += 2.0 / (1 + different);
}

FlxEvidence flx_evidence_weigh(const FlxPatient *patient, uint32_t link,
                               const FlxNeighbours *neighbours, const GArray *other,
                               uint32_t other_link)
{
    const FlxSample *sample = &patient->samples[link];
    const uint8_t *twin = flx_record_payload(flx_sequence_at(other, other_link, 0));
    FlxEvidence evidence = {0};
    const uint32_t seen = weigh_bytes(&evidence, sample, twin);
    weigh_sum(&evidence, patient->disk, sample, twin);
    const bool is_in_place = weigh_neighbours(&evidence, sample, neighbours, other, other_link);
    if (evidence.neighbours)
        weigh_version(&evidence, patient, link, other, other_link);

    const bool is_mostly_read = 2 * sample->n_sure >= sample->record->size;
    const bool is_alike = seen >= TELLING && seen >= 2 * evidence.conflicts;
    const bool agrees = sample->bytes && !evidence.conflicts &&
                        (evidence.neighbours || evidence.sum == FLX_TWIN_SUM_RIGHT ||
                         (is_mostly_read && !evidence.sum_is_sure));
    const bool is_close = sample->n_sure >= TELLING && evidence.conflicts <= sample->n_sure / 16;
    const bool is_padding = memcmp(twin, twin + 1, sample->record->size - 1) == 0;
    evidence.is_worth_offering = is_in_place || is_alike || agrees ||
                                 (is_close && (is_padding || evidence.sum == FLX_TWIN_SUM_RIGHT));
    return evidence;
}
