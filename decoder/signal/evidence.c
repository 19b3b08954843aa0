#include "signal/evidence.h"

#include <math.h>

/* In nats: how unlikely one read is to lose a transition, or to gain one. */
static const float LOST_COST = 10;
static const float GAINED_COST = 11;

/* A flaw in the coating misleads every read alike, so no number of reads proves more than this. */
static const float FLAW_COST = 16;

/* Where nothing was seen, the fewest transitions that fit are slightly the likeliest. */
static const float UNSEEN_COST = 0.2F;

typedef struct {
    float offsets;
    float squares;
    float variances;
    float excess; /* the share of those variances that disturbed spots add */
} Sums;

static void add_transitions(FlxEvidence *evidence, Sums *sums, const FlxStrand *strand)
{
    const uint32_t count = flx_strand_count(strand);
    const FlxTransition *seen = strand->transitions;
    const int32_t first = MAX(0, evidence->first - strand->place);
    const int32_t last = MIN(flx_strand_length(strand), evidence->end - 1 - strand->place);
    uint32_t next = 0; /* the first transition at or after the cell */
    for (int32_t cell = first; cell <= last; cell++) {
        while (seen[next].cell < cell)
            next++;
        const bool inside = seen[next].cell > cell;
        if (inside && flx_run_is_dropout(evidence->code, seen[next].cell - seen[next - 1].cell))
            continue;

        float offset = 1;
        float variance = 0;
        for (uint32_t i = next ? next - 1 : 0; i < MIN(next + 2, count); i++) {
            const float distance = (float)(seen[i].cell - cell) + seen[i].offset;
            if (fabsf(distance) < fabsf(offset)) {
                offset = distance;
                variance = seen[i].variance;
            }
        }

        const int32_t at = cell + strand->place - evidence->first;
        evidence->cells[at].reads++;
        evidence->cells[at].assumed |= strand->state == FLX_STRAND_ASSUMED;
        if (variance > 0) {
            evidence->cells[at].hits++;
            sums[at].offsets += offset;
            sums[at].squares += offset * offset;
            sums[at].variances += variance;
            sums[at].excess += variance - strand->variance;
        }
    }
}

/* The share of the jitter that differs from read to read. Averaging lessens that share alone: the
 * rest was written on the disk. */
static float share_of_reading_noise(const FlxEvidence *evidence, const Sums *sums)
{
    const float most = 0.97F;
    double between_reads = 0;
    double in_all = 0;
    for (int32_t i = 0; i < evidence->end - evidence->first; i++) {
        const float hits = evidence->cells[i].hits;
        if (hits < 2 || fabsf(sums[i].offsets) > hits / 2 || sums[i].excess > 0)
            continue;
        between_reads += sums[i].squares - sums[i].offsets * sums[i].offsets / hits;
        in_all += sums[i].variances * (hits - 1) / hits;
    }
    return in_all > 0 ? CLAMP((float)(between_reads / in_all), 0, most) : 0;
}

static FlxStrayModel mean_model(FlxLook *const *looks, size_t count)
{
    FlxStrayModel mean = {0};
    for (size_t i = 0; i < count; i++) {
        mean.variance += looks[i]->model.variance / (float)count;
        for (int32_t a = 0; a < FLX_RUN_KINDS; a++) {
            for (int32_t b = 0; b < FLX_RUN_KINDS; b++)
                mean.shift[a][b] += looks[i]->model.shift[a][b] / (float)count;
        }
    }
    return mean;
}

FlxEvidence *flx_evidence_new(const FlxTemplate *template, FlxLook *const *looks, size_t count)
{
    const size_t size = (size_t)(template->end - template->first);
    FlxEvidence *evidence = g_new(FlxEvidence, 1);
    *evidence = (FlxEvidence){template->code, template->first, template->end,
                              g_new0(FlxCellEvidence, size), mean_model(looks, count)};
    g_autofree Sums *sums = g_new0(Sums, size);
    for (size_t i = 0; i < count; i++) {
        for (guint j = 0; j < looks[i]->strands->len; j++) {
            if (flx_look_strand(looks[i], j)->state != FLX_STRAND_LOOSE)
                add_transitions(evidence, sums, flx_look_strand(looks[i], j));
        }
    }

    const float noise_share = count > 1 ? share_of_reading_noise(evidence, sums) : 0;
    for (size_t i = 0; i < size; i++) {
        FlxCellEvidence *cell = &evidence->cells[i];
        if (!cell->hits)
            continue;
        const float each = 1.0F / (float)cell->hits;
        const float averaged = (sums[i].variances - sums[i].excess) * noise_share * (1 - each);
        cell->offset = sums[i].offsets * each;
        cell->variance = (sums[i].variances - averaged) * each;
    }
    return evidence;
}

void flx_evidence_free(FlxEvidence *evidence)
{
    g_free(evidence->cells);
    g_free(evidence);
}

void flx_evidence_costs(const FlxEvidence *evidence, int32_t cell,
                        float costs[FLX_RUN_KINDS][FLX_RUN_KINDS])
{
    const FlxCellEvidence *seen = flx_evidence_at(evidence, cell);
    const float invented = seen->reads ? MIN(LOST_COST * seen->reads, FLAW_COST) : UNSEEN_COST;
    const float votes = GAINED_COST * seen->hits - LOST_COST * (float)(seen->reads - seen->hits);
    const float claimed = seen->hits ? -MIN(votes, FLAW_COST) : invented;
    const float variance = seen->hits ? seen->variance : 1;
    for (int32_t a = 0; a < FLX_RUN_KINDS; a++) {
        for (int32_t b = 0; b < FLX_RUN_KINDS; b++) {
            const float error = seen->offset - evidence->model.shift[a][b];
            costs[a][b] = MIN(claimed + flx_stray_cost(error, variance), invented);
        }
    }
}
