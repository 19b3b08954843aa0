/* A node is a transition: its cell, and the kind of run that led to it. The cheapest way to each
 * node and on from it give the cheapest path through anything, and so every bit's confidence. */
#include "signal/trellis.h"

enum { LONGEST_DETOUR = 128 }; /* cells */

static const float NEVER = 1e9F;

typedef struct {
    float to[FLX_RUN_KINDS];     /* from the start, by the run before */
    float on[FLX_RUN_KINDS];     /* to the end, likewise */
    uint8_t came[FLX_RUN_KINDS]; /* the kind of run before that one */
    uint8_t goes[FLX_RUN_KINDS]; /* the kind of run after */
    int8_t best;                 /* the best path's node here, or -1 */
} Cell;

typedef struct {
    FlxCode code;
    int32_t shortest;
    int32_t from;
    int32_t end; /* the path ends at its first transition at or past this cell */
    Cell *cells; /* indexed by cell, which may be negative */
    float total;
} Trellis;

static int32_t kinds_from(const Trellis *trellis, int32_t cell)
{
    const int32_t longest = flx_max_run(trellis->code);
    return longest - trellis->shortest + flx_run_is_legal(trellis->code, cell, longest);
}

static void run_forwards(Trellis *trellis, const FlxEvidence *evidence)
{
    for (int32_t at = trellis->from; at < trellis->end; at++) {
        Cell *cell = &trellis->cells[at];
        const FlxCellEvidence *seen = flx_evidence_at(evidence, at);
        for (int32_t b = 0; b < kinds_from(trellis, at); b++) {
            uint8_t came = 0;
            float least = cell->to[0] + seen->costs[0][b];
            for (uint8_t a = 1; a < FLX_RUN_KINDS; a++) {
                const float cost = cell->to[a] + seen->costs[a][b];
                came = cost < least ? a : came;
                least = MIN(cost, least);
            }
            Cell *next = cell + trellis->shortest + b;
            next->to[b] = least;
            next->came[b] = came;
        }
    }
}

static void run_backwards(Trellis *trellis, const FlxEvidence *evidence)
{
    for (int32_t at = trellis->end - 1; at >= trellis->from; at--) {
        Cell *cell = &trellis->cells[at];
        const FlxCellEvidence *seen = flx_evidence_at(evidence, at);
        const int32_t kinds = kinds_from(trellis, at);
        for (int32_t a = 0; a < FLX_RUN_KINDS; a++) {
            uint8_t goes = 0;
            float least = NEVER;
            for (uint8_t b = 0; b < kinds; b++) {
                const float cost = seen->costs[a][b] + cell[trellis->shortest + b].on[b];
                goes = cost < least ? b : goes;
                least = MIN(cost, least);
            }
            cell->on[a] = least;
            cell->goes[a] = goes;
        }
    }
}

static void follow_best(Trellis *trellis, const FlxEvidence *evidence, FlxDecoding *decoding)
{
    trellis->total = trellis->cells[trellis->from].on[0];
    for (int32_t at = trellis->from, kind = 0;; at += trellis->shortest + kind) {
        trellis->cells[at].best = (int8_t)kind;
        if (at >= trellis->end)
            break;
        kind = trellis->cells[at].goes[kind];
    }

    for (int32_t at = 0; at < (int32_t)decoding->size * FLX_CELLS_PER_BYTE; at++) {
        const FlxCellEvidence *seen = flx_evidence_at(evidence, at);
        const bool chosen = trellis->cells[at].best >= 0;
        decoding->repairs += chosen != (seen->hits * 2 > seen->reads);
        if (chosen && at & 1)
            decoding->bytes[at / FLX_CELLS_PER_BYTE] |= (uint8_t)(0x80 >> (at / 2 % 8));
    }
}

typedef struct {
    int32_t cell;
    int32_t kind;
    float cost;
} Node;

static void consider(const Trellis *trellis, int32_t cell, int32_t kind, Node *least)
{
    const float cost = trellis->cells[cell].to[kind] + trellis->cells[cell].on[kind];
    if (cost < least->cost)
        *least = (Node){cell, kind, cost};
}

/* The cheapest node whose paths differ from the best one in a cell. */
static Node cheapest_dissent(const Trellis *trellis, int32_t at)
{
    Node least = {at, 0, NEVER};
    for (int32_t kind = 0; kind < FLX_RUN_KINDS; kind++) {
        if (trellis->cells[at].best < 0) {
            consider(trellis, at, kind, &least);
            continue;
        }
        for (int32_t past = 1; past < trellis->shortest + kind; past++)
            consider(trellis, at + past, kind, &least);
    }
    return least;
}

/* Follows a node's cheapest path both ways until it meets the best one. */
static FlxAlternative trace_detour(const Trellis *trellis, Node node, uint32_t bits)
{
    uint8_t path[2 * LONGEST_DETOUR + 16] = {0};
    const int32_t base = node.cell - LONGEST_DETOUR - 8;
    int32_t first = node.cell;
    for (int32_t kind = node.kind; trellis->cells[first].best != kind && first > trellis->from &&
                                   first > node.cell - LONGEST_DETOUR;) {
        path[first - base] = true;
        const int32_t came = trellis->cells[first].came[kind];
        first -= trellis->shortest + kind;
        kind = came;
    }
    int32_t last = node.cell;
    for (int32_t kind = node.kind; trellis->cells[last].best != kind && last < trellis->end &&
                                   last < node.cell + LONGEST_DETOUR;) {
        path[last - base] = true;
        kind = trellis->cells[last].goes[kind];
        last += trellis->shortest + kind;
    }

    FlxAlternative alternative = {0, 0, MAX(node.cost - trellis->total, 0)};
    for (int32_t at = MAX(first + 1, 0) | 1; at < last && (uint32_t)at / 2 < bits; at += 2) {
        if (path[at - base] == (trellis->cells[at].best >= 0))
            continue;
        if (!alternative.flips)
            alternative.bit = (uint32_t)at / 2;
        if ((uint32_t)at / 2 - alternative.bit < 64)
            alternative.flips |= UINT64_C(1) << ((uint32_t)at / 2 - alternative.bit);
    }
    return alternative;
}

static bool is_listed(const GArray *alternatives, FlxAlternative alternative)
{
    const guint recent = 24;
    for (guint i = alternatives->len; i-- > 0 && i + recent >= alternatives->len;) {
        const FlxAlternative *other = &g_array_index(alternatives, FlxAlternative, i);
        if (other->bit == alternative.bit && other->flips == alternative.flips)
            return true;
    }
    return false;
}

static int compare_costs(const void *a, const void *b)
{
    const float first = ((const FlxAlternative *)a)->cost;
    const float second = ((const FlxAlternative *)b)->cost;
    return (first > second) - (first < second);
}

void flx_decoding_sort(FlxDecoding *decoding)
{
    g_array_sort(decoding->alternatives, compare_costs);
}

static void list_detour(const Trellis *trellis, Node node, FlxDecoding *decoding)
{
    const FlxAlternative alternative = trace_detour(trellis, node, decoding->size * 8);
    if (alternative.flips && !is_listed(decoding->alternatives, alternative))
        g_array_append_val(decoding->alternatives, alternative);
}

/* Around a bit that is in doubt, the second cheapest way to change it may be the true one. */
static void list_close_calls(const Trellis *trellis, int32_t data_cell, FlxDecoding *decoding)
{
    for (int32_t at = data_cell; at <= data_cell + 1; at++) {
        const Cell *cell = &trellis->cells[at];
        for (int32_t kind = 0; kind < FLX_RUN_KINDS; kind++) {
            const Node node = {at, kind, cell->to[kind] + cell->on[kind]};
            if (kind != cell->best && node.cost < trellis->total + FLX_CLEAR)
                list_detour(trellis, node, decoding);
        }
    }
}

static void weigh_bits(const Trellis *trellis, FlxDecoding *decoding, bool with_alternatives)
{
    const uint32_t bits = decoding->size * 8;
    for (uint32_t bit = 0; bit < bits; bit++) {
        const Node node = cheapest_dissent(trellis, (int32_t)bit * 2 + 1);
        decoding->confidence[bit] = MAX(node.cost - trellis->total, 0);
        if (!with_alternatives || decoding->confidence[bit] >= FLX_CERTAIN)
            continue;
        list_detour(trellis, node, decoding);
        list_close_calls(trellis, (int32_t)bit * 2 + 1, decoding);
    }
    flx_decoding_sort(decoding);
}

FlxDecoding *flx_trellis_decode(const FlxEvidence *evidence, int32_t from, uint32_t size,
                                bool with_alternatives)
{
    const int32_t end = (int32_t)size * FLX_CELLS_PER_BYTE + FLX_TRELLIS_TAIL;
    g_assert(from < 0 && from >= evidence->first && end <= evidence->end);

    const int32_t count = end - from + flx_max_run(evidence->code);
    g_autofree Cell *cells = g_new0(Cell, (size_t)count);
    for (int32_t i = 0; i < count; i++)
        cells[i] = (Cell){.to = {i ? NEVER : 0, NEVER, NEVER}, .best = -1};
    Trellis trellis = {evidence->code, flx_min_run(evidence->code), from, end, cells - from, 0};

    FlxDecoding *decoding = g_new(FlxDecoding, 1);
    *decoding = (FlxDecoding){g_malloc0(size), size, g_new(float, (size_t)size * 8),
                              g_array_new(FALSE, FALSE, sizeof(FlxAlternative)), 0};
    run_forwards(&trellis, evidence);
    run_backwards(&trellis, evidence);
    follow_best(&trellis, evidence, decoding);
    weigh_bits(&trellis, decoding, with_alternatives);
    return decoding;
}

void flx_decoding_free(FlxDecoding *decoding)
{
    g_free(decoding->bytes);
    g_free(decoding->confidence);
    g_array_unref(decoding->alternatives);
    g_free(decoding);
}

void flx_alternative_apply(const FlxAlternative *alternative, uint8_t *bytes, uint32_t size)
{
    for (uint64_t flips = alternative->flips; flips; flips &= flips - 1) {
        const uint32_t bit = alternative->bit + (uint32_t)__builtin_ctzll(flips);
        if (bit / 8 < size)
            bytes[bit / 8] ^= (uint8_t)(0x80 >> bit % 8);
    }
}
