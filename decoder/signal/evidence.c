/* Each read's costs are added up. For plain jitter that comes to averaging their timing, while a
 * transition that one read has lost or gained is outvoted. */
#include "signal/evidence.h"

#include "model/simd.h"

#include <math.h>

/* In nats: how much less often a read gains a transition than loses one. */
static const float GAINED_EXTRA = 1;

/* Where nothing was seen, the fewest transitions that fit are slightly the likeliest. */
static const float UNSEEN_COST = 0.2F;

enum { PAIRS = FLX_RUN_KINDS * FLX_RUN_KINDS };

/* Of the reads' transitions in one cell. */
typedef struct {
    float errors;
    float squares;
    uint32_t disturbed; /* reads in which this is a disturbed place */
} Sums;

/* Lowers a cell's costs for a transition that was seen near it. It goes to whichever cell of
 * the path is nearest, so no two can claim it. */
static inline void claim(FlxCode code, const FlxStrayModel *model, const FlxTransition *seen,
                         int32_t cell, float costs[PAIRS])
{
    static const float before[PAIRS] = {0, 0, 0, 1, 1, 1, 2, 2, 2};
    static const float after[PAIRS] = {0, 1, 2, 0, 1, 2, 0, 1, 2};
    const float offset = (float)(seen->cell - cell) + seen->offset;
    const float *kinds = offset < 0 ? before : after;
    const float *shifts = &model->shift[0][0];
    const float *sharpness = &model->sharpness[0][0];
    const float *blunt_cost = &model->blunt_cost[0][0];
    const float too_short = 2 * fabsf(offset) - (float)flx_min_run(code);
    for (size_t i = 0; i < PAIRS; i++) {
        const float cost =
            flx_stray_cost(offset - shifts[i] - seen->spread * (before[i] - after[i]), sharpness[i],
                           seen) +
            blunt_cost[i] - seen->flaw - GAINED_EXTRA;
        costs[i] = MIN(costs[i], kinds[i] > too_short ? cost : costs[i]);
    }
}

FLX_HOT_LOOP static void add_segment(FlxEvidence *evidence, Sums *sums, const FlxStrayModel *model,
                                     const FlxSegment *segment)
{
    const uint32_t count = flx_segment_count(segment);
    const FlxTransition *seen = segment->transitions;
    const int32_t first = MAX(0, evidence->first - segment->place);
    const int32_t last = MIN(flx_segment_length(segment), evidence->end - 1 - segment->place);
    uint32_t near = 0; /* the first transition that is at most a cell back */
    uint32_t next = 0; /* the first at or after the cell */
    for (int32_t cell = first; cell <= last; cell++) {
        while (seen[near].cell < cell - 1)
            near++;
        while (seen[next].cell < cell)
            next++;
        const bool hit = seen[next].cell == cell;
        if (!hit && flx_run_is_dropout(evidence->code, seen[next].cell - seen[next - 1].cell))
            continue;

        float costs[PAIRS];
        for (size_t i = 0; i < PAIRS; i++)
            costs[i] = seen[next].flaw;
        for (uint32_t i = near; i < count && seen[i].cell <= cell + 1; i++)
            claim(evidence->code, model, &seen[i], cell, costs);

        const int32_t at = cell + segment->place - evidence->first;
        FlxCellEvidence *total = &evidence->cells[at];
        for (size_t i = 0; i < PAIRS; i++)
            total->costs[i / FLX_RUN_KINDS][i % FLX_RUN_KINDS] += costs[i];
        total->reads++;
        total->assumed |= segment->state == FLX_SEGMENT_ASSUMED;
        sums[at].disturbed += seen[next].variance > segment->variance;
        if (hit) {
            total->hits++;
            sums[at].errors += seen[next].error;
            sums[at].squares += seen[next].error * seen[next].error;
        }
    }
}

/* The share of the jitter that is the same in every read, because it is on the disk. Reading again
 * does not lessen that share. */
static float shared_jitter(const FlxEvidence *evidence, const Sums *sums)
{
    const float least = 0.08F;
    double between_reads = 0;
    double in_all = 0;
    for (int32_t i = 0; i < evidence->end - evidence->first; i++) {
        const float hits = evidence->cells[i].hits;
        if (hits < 2 || sums[i].disturbed)
            continue;
        between_reads += sums[i].squares - sums[i].errors * sums[i].errors / hits;
        in_all += sums[i].squares * (hits - 1) / hits;
    }
    return in_all > 0 ? CLAMP((float)(1 - between_reads / in_all), least, 1) : 1;
}

FlxEvidence *flx_evidence_new(const FlxTemplate *template, FlxFieldRead *const *reads, size_t count)
{
    const size_t size = (size_t)(template->end - template->first);
    FlxEvidence *evidence = g_new(FlxEvidence, 1);
    *evidence = (FlxEvidence){template->code, template->first, template->end,
                              g_new0(FlxCellEvidence, size)};
    g_autofree Sums *sums = g_new0(Sums, size);
    for (size_t i = 0; i < count; i++) {
        for (guint j = 0; j < reads[i]->segments->len; j++) {
            if (flx_field_read_segment(reads[i], j)->state != FLX_SEGMENT_LOOSE)
                add_segment(evidence, sums, &reads[i]->model, flx_field_read_segment(reads[i], j));
        }
    }

    const float shared = shared_jitter(evidence, sums);
    for (size_t i = 0; i < size; i++) {
        FlxCellEvidence *cell = &evidence->cells[i];
        if (cell->reads == 1)
            continue;
        /* A place that disturbs most reads is a flaw in the coating: they are all one witness. */
        const float alike = 2 * sums[i].disturbed > cell->reads ? 1 : shared;
        const float weight = 1 / (1 + (float)(cell->reads - 1) * alike);
        for (size_t pair = 0; pair < PAIRS; pair++) {
            float *cost = &cell->costs[pair / FLX_RUN_KINDS][pair % FLX_RUN_KINDS];
            *cost = cell->reads ? *cost * weight : UNSEEN_COST;
        }
    }
    return evidence;
}

void flx_evidence_free(FlxEvidence *evidence)
{
    g_free(evidence->cells);
    g_free(evidence);
}
