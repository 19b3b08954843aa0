/* Weighing a record elsewhere as the twin of one of ours. */
#pragma once

#include "shelf/sequence.h"

#include <fluxlens/twins.h>

/* What was read of one of our records. */
typedef struct {
    const FlxRecord *record; /* or NULL */
    const uint8_t *bytes;    /* NULL when nothing was */
    uint8_t *doubt;          /* an FlxDoubt for each of them */
    uint32_t n_sure;         /* bytes without doubt */
    bool is_telling;         /* enough of those are distinctive to know the record by */
} FlxSample;

/* The disk to be mended. */
typedef struct {
    const FlxDisk *disk;
    GArray *sequence;   /* FlxLink */
    FlxSample *samples; /* for each link */
} FlxPatient;

void flx_patient_init(FlxPatient *patient, const FlxDisk *disk);
void flx_patient_clear(FlxPatient *patient);

/* The nearest telling records of a link's run: so many before it, and then so many after. */
enum { FLX_NEIGHBOURS = 2 };
typedef struct {
    int32_t distances[2][FLX_NEIGHBOURS]; /* nearest first; 0 for none */
} FlxNeighbours;

FlxNeighbours flx_patient_neighbours(const FlxPatient *patient, uint32_t link);

/* How many of a sample's sure bytes differ from a payload of its size; it may stop past `most`. */
uint32_t flx_sample_conflicts(const FlxSample *sample, const uint8_t *payload, uint32_t most);

typedef struct {
    double score;       /* roughly the log of the odds, to rank by */
    uint32_t conflicts; /* with sure bytes */
    FlxTwinSum sum;
    bool sum_is_sure;     /* the stored checksum was read without doubt */
    uint32_t neighbours;  /* that are the same */
    bool is_anchored;     /* one of those is sound */
    bool is_out_of_place; /* there are neighbours, and none is the same */
    bool other_version;
    bool is_recognised; /* most of what is distinctive in it was read, and agrees */
    bool is_worth_offering;
} FlxEvidence;

/* The twin is at `other_link` in the sequence `other`, has bytes, and has the size of ours. */
FlxEvidence flx_evidence_weigh(const FlxPatient *patient, uint32_t link,
                               const FlxNeighbours *neighbours, const GArray *other,
                               uint32_t other_link);

/* It agrees with every byte that was read without doubt, and gives the stored checksum. */
static inline bool flx_evidence_fits(const FlxEvidence *evidence)
{
    return !evidence->conflicts && evidence->sum == FLX_TWIN_SUM_RIGHT;
}
