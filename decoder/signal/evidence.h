/* What aligned reads say of each cell of a field, taken together. */
#pragma once

#include "signal/align.h"

typedef struct {
    uint16_t reads; /* that saw this cell */
    uint16_t hits;  /* of those, the ones with a transition less than a cell away */
    bool assumed;   /* a strand of doubtful place has a say in it */
    float offset;   /* the mean of those transitions' distances from the cell */
    float variance; /* of that mean */
} FlxCellEvidence;

typedef struct {
    FlxCode code;
    int32_t first;
    int32_t end;
    FlxCellEvidence *cells; /* from `first` on */
    FlxStrayModel model;    /* the mean of the reads' */
} FlxEvidence;

FlxEvidence *flx_evidence_new(const FlxTemplate *template, FlxLook *const *looks, size_t count);
void flx_evidence_free(FlxEvidence *evidence);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxEvidence, flx_evidence_free)

static inline const FlxCellEvidence *flx_evidence_at(const FlxEvidence *evidence, int32_t cell)
{
    return &evidence->cells[cell - evidence->first];
}

/* The cost in nats of a transition in a cell, against none, for each pair of runs around it. */
void flx_evidence_costs(const FlxEvidence *evidence, int32_t cell,
                        float costs[FLX_RUN_KINDS][FLX_RUN_KINDS]);
