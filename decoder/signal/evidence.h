/* What aligned reads say of each cell of a field, taken together. */
#pragma once

#include "signal/align.h"

typedef struct {
    /* In nats, of a transition here against none, by the kinds of run before and after it. */
    float costs[FLX_RUN_KINDS][FLX_RUN_KINDS];
    uint16_t reads; /* that saw this cell */
    uint16_t hits;  /* of those, the ones with a transition in it */
    bool assumed;   /* a segment of doubtful place has a say in it */
} FlxCellEvidence;

typedef struct {
    FlxCode code;
    int32_t first;
    int32_t end;
    FlxCellEvidence *cells; /* from `first` on */
} FlxEvidence;

FlxEvidence *flx_evidence_new(const FlxTemplate *template, FlxFieldRead *const *reads,
                              size_t count);
void flx_evidence_free(FlxEvidence *evidence);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxEvidence, flx_evidence_free)

static inline const FlxCellEvidence *flx_evidence_at(const FlxEvidence *evidence, int32_t cell)
{
    return &evidence->cells[cell - evidence->first];
}
