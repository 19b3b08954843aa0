#include "recovery/field.h"

#include "recovery/verdict.h"

#include <math.h>
#include <string.h>

/* The highest odds that a field which passes is wrong, for it to need no second opinion from the
 * prior. */
static const double SETTLED_ODDS = 1e-7;

/* In nats. A bit that is less sure than this is shown as doubtful. */
static const float DOUBTFUL = 4.5F;

/* Zero bits after the trailer that are written before the head lifts. */
enum { LEAD_OUT_BITS = 6 };

/* Cells of a byte that some read must have seen, for the byte to count as read. */
enum { LEAST_SEEN = 4 };

FlxCheck flx_field_check(FlxFieldKind kind, const uint8_t *bytes)
{
    const FlxFraming *framing = kind.framing;
    FlxCheck check = {
        .label =
            kind.sync == &framing->id_sync ? framing->id_check_label : framing->data_check_label,
        .computed = framing->check(kind.sync->byte, bytes, kind.size),
        .bits = (uint8_t)(8 * framing->check_size),
    };
    for (uint32_t i = 0; i < framing->check_size; i++)
        check.stored = check.stored << 8 | bytes[kind.size + i];
    return check;
}

bool flx_field_passes(FlxFieldKind kind, const uint8_t *bytes)
{
    const FlxCheck check = flx_field_check(kind, bytes);
    return check.stored == check.computed;
}

bool flx_field_has_trailer(FlxFieldKind kind, const uint8_t *bytes)
{
    return kind.framing->trailer == FLX_NONE ||
           bytes[kind.size + kind.framing->check_size] == kind.framing->trailer;
}

void flx_field_seal(FlxFieldKind kind, uint8_t *bytes)
{
    const FlxFraming *framing = kind.framing;
    uint32_t check = framing->check(kind.sync->byte, bytes, kind.size);
    for (uint32_t i = framing->check_size; i-- > 0; check >>= 8)
        bytes[kind.size + i] = (uint8_t)check;
    if (framing->trailer != FLX_NONE)
        bytes[kind.size + framing->check_size] = (uint8_t)framing->trailer;
}

static FlxTemplate *make_template(FlxFieldKind kind)
{
    const FlxFraming *framing = kind.framing;
    const int32_t end = (int32_t)flx_field_length(kind) * FLX_CELLS_PER_BYTE;
    FlxTemplate *template =
        flx_template_new(framing->code, -kind.sync->length, end + 2 * LEAD_OUT_BITS);
    flx_template_fix_cells(template, -kind.sync->length, kind.sync->cells, kind.sync->length);
    if (framing->trailer != FLX_NONE) {
        const uint8_t ending[] = {(uint8_t)framing->trailer, 0};
        flx_template_fix_bytes(template, end - FLX_CELLS_PER_BYTE, ending, sizeof ending);
    }
    return template;
}

static FlxMethod method_of(FlxFieldRead *const *reads, size_t count, bool *placed)
{
    FlxMethod method = FLX_METHOD_DIRECT;
    size_t used = 0;
    for (size_t i = 0; i < count; i++) {
        bool contributes = false;
        for (guint j = 0; j < reads[i]->segments->len; j++) {
            const FlxSegment *segment = flx_field_read_segment(reads[i], j);
            if (segment->state == FLX_SEGMENT_LOOSE)
                continue;
            contributes = true;
            method |= (segment->after_seam ? FLX_METHOD_SEAM : 0) |
                      (segment->after_break ? FLX_METHOD_RESUMED : 0);
        }
        used += contributes;
    }
    *placed = used > 0;
    if (used > 1)
        method |= FLX_METHOD_COMBINED;
    return method & (FLX_METHOD_COMBINED | FLX_METHOD_RESUMED) ? method
                                                               : method | FLX_METHOD_TRELLIS;
}

static uint32_t cells_seen(const FlxEvidence *evidence, uint32_t byte)
{
    uint32_t seen = 0;
    for (int32_t cell = 0; cell < FLX_CELLS_PER_BYTE; cell++)
        seen += flx_evidence_at(evidence, (int32_t)byte * FLX_CELLS_PER_BYTE + cell)->reads > 0;
    return seen;
}

/* The trailer counts as read when some of it was seen, and it differs in doubtful bits alone. */
static void judge_trailer(FlxFieldKind kind, const FlxEvidence *evidence, FlxDecoding *decoding,
                          FlxField *field)
{
    if (kind.framing->trailer == FLX_NONE)
        return;
    const uint32_t at = decoding->size - 1;
    const uint32_t wrong = decoding->bytes[at] ^ (uint32_t)kind.framing->trailer;
    float against = 0;
    for (uint32_t bit = 0; bit < 8; bit++) {
        if (wrong & 0x80U >> bit)
            against = MAX(against, decoding->confidence[at * 8 + bit]);
    }
    field->may_have_trailer = against < FLX_CLEAR;
    field->trailer_lost = against >= DOUBTFUL || cells_seen(evidence, at) < FLX_CELLS_PER_BYTE / 4;
    if (!field->trailer_lost)
        decoding->bytes[at] = (uint8_t)kind.framing->trailer;
}

static bool has_unread(FlxFieldKind kind, const FlxEvidence *evidence)
{
    for (uint32_t i = 0; i < kind.size + kind.framing->check_size; i++) {
        if (cells_seen(evidence, i) < LEAST_SEEN)
            return true;
    }
    return false;
}

/* The trellis fills a silence with whatever the code allows, which stands for nothing. */
static void mark_unread(FlxFieldKind kind, const FlxEvidence *evidence, FlxField *field)
{
    const uint32_t checked = kind.size + kind.framing->check_size;
    for (uint32_t i = 0; i < (field->trailer_lost ? flx_field_length(kind) : checked); i++) {
        if (cells_seen(evidence, i) >= LEAST_SEEN)
            continue;
        field->bytes[i] = 0;
        field->doubt[i] = FLX_DOUBT_UNREAD;
    }
}

/* Says whether any byte rests on a segment whose place was assumed. */
static bool mark_doubt(const FlxEvidence *evidence, const FlxDecoding *decoding, uint8_t *doubt)
{
    bool any_assumed = false;
    for (uint32_t bit = 0; bit < decoding->size * 8; bit++) {
        const bool assumed = flx_evidence_at(evidence, (int32_t)bit * 2 + 1)->assumed;
        doubt[bit / 8] |= assumed || decoding->confidence[bit] < DOUBTFUL;
        any_assumed |= assumed;
    }
    return any_assumed;
}

static bool do_reads_differ(const FlxEvidence *evidence)
{
    const int32_t most_split = 64; /* cells, beyond a share: more than a flaw disturbs */
    int32_t split = 0;
    for (int32_t cell = evidence->first; cell < evidence->end; cell++) {
        const FlxCellEvidence *seen = flx_evidence_at(evidence, cell);
        split += seen->hits && seen->hits < seen->reads;
    }
    return split > most_split + (evidence->end - evidence->first) / 64;
}

static bool passes(const uint8_t *bytes, const void *kind)
{
    return flx_field_passes(*(const FlxFieldKind *)kind, bytes);
}

/* The highest odds that a field which passes is wrong, for it to be trusted. In noise they come out
 * too low, so they must be lower still, unless they are spread over many bytes. docs/recovery.md
 * has the measured rate. */
static double trusted_odds(FlxFieldKind kind, const FlxField *field)
{
    const double usual = 5e-4;
    const double for_each_byte = 2e-6;
    return field->is_noisy && kind.sync != &kind.framing->id_sync
               ? CLAMP(for_each_byte * kind.size, 1.5e-4, usual)
               : usual;
}

static void judge(FlxFieldKind kind, FlxField *field, bool wants_rivals)
{
    const bool passed = flx_field_passes(kind, field->bytes);
    g_clear_pointer(&field->rivals, flx_rivals_free);
    if (passed ? !flx_field_check_is_strong(kind) : wants_rivals) {
        field->rivals = flx_rivals_find(field->decoding, kind.size + kind.framing->check_size,
                                        passes, &kind, 8U * kind.framing->check_size);
    }
    const double odds = !passed          ? INFINITY
                        : !field->rivals ? 0
                        : field->assumed ? 1
                                         : field->rivals->odds;
    field->proof = (passed ? FLX_PROOF_CHECK : 0) | (field->trailer_lost ? 0 : FLX_PROOF_WHOLE) |
                   (odds <= trusted_odds(kind, field) ? FLX_PROOF_TIMING : 0);
    field->beyond_doubt = odds <= SETTLED_ODDS && !field->trailer_lost;
}

FlxField *flx_field_weigh(FlxFieldKind kind, FlxFieldRead *const *reads, size_t count)
{
    const uint32_t length = flx_field_length(kind);
    g_autoptr(FlxTemplate) template = make_template(kind);
    flx_align(template, reads, count);

    bool placed = false;
    FlxField *field = g_new0(FlxField, 1);
    field->method = method_of(reads, count, &placed);
    if (!placed)
        return field;

    g_autoptr(FlxEvidence) evidence = flx_evidence_new(template, reads, count);
    field->is_noisy = reads[0]->model.variance > 1.5F * FLX_NOISY_VARIANCE;
    field->has_unread = has_unread(kind, evidence);
    FlxDecoding *decoding =
        flx_trellis_decode(evidence, flx_sync_last_cell(kind.sync), length, !field->has_unread);
    judge_trailer(kind, evidence, decoding, field);
    field->decoding = decoding;
    field->bytes = g_memdup2(decoding->bytes, length);
    field->doubt = g_malloc0(length);
    field->reads_differ = count > 1 && do_reads_differ(evidence);
    field->assumed = mark_doubt(evidence, decoding, field->doubt);
    mark_unread(kind, evidence, field);
    if (!field->has_unread)
        judge(kind, field, false);
    return field;
}

/* A CRC that is right but for a doubtful bit or two of its own still proves the content, which it
 * has had no say in. The write splice just after it often disturbs those. */
static void mend_check(FlxFieldKind kind, FlxField *field)
{
    const FlxRival *first = field->rivals && field->rivals->count ? &field->rivals->list[0] : NULL;
    const FlxCheck check = flx_field_check(kind, field->bytes);
    if (!flx_field_check_is_strong(kind) || !first || first->steepest > FLX_CLEAR ||
        __builtin_popcount(check.stored ^ check.computed) > 2 ||
        memcmp(first->bytes, field->bytes, kind.size) != 0)
        return;
    memcpy(field->bytes, first->bytes, kind.size + kind.framing->check_size);
    judge(kind, field, false);
}

void flx_field_reconsider(FlxFieldKind kind, FlxField *field, const FlxPrior *prior)
{
    if (field->has_unread)
        return;
    g_autofree uint8_t *bold = g_memdup2(field->bytes, flx_field_length(kind));
    if (flx_field_check_is_strong(kind)) {
        flx_prior_impose(prior, field->decoding, kind.size, bold);
        if (flx_field_passes(kind, bold)) {
            memcpy(field->bytes, bold, flx_field_length(kind));
            judge(kind, field, false);
            return;
        }
    }
    /* Bytes that timing and the check agree on can be doubted, but not bettered. */
    flx_prior_apply(prior, field->decoding, kind.size, field->proof != FLX_PROOF_SEEN);
    for (uint32_t i = 0; i < kind.size + kind.framing->check_size; i++) {
        field->doubt[i] |= field->bytes[i] != field->decoding->bytes[i];
        field->bytes[i] = field->decoding->bytes[i];
    }
    judge(kind, field, true);
    mend_check(kind, field);
}

bool flx_field_has_guess(const FlxField *field)
{
    const double least_share = 0.2;
    if (field->proof & FLX_PROOF_CHECK || field->trailer_lost || !field->rivals ||
        !field->rivals->count)
        return false;
    const FlxRival *first = &field->rivals->list[0];
    return first->steepest <= FLX_CLEAR &&
           exp(-(double)first->cost) >= least_share * field->rivals->odds;
}

void flx_field_free(FlxField *field)
{
    g_free(field->bytes);
    g_free(field->doubt);
    g_clear_pointer(&field->decoding, flx_decoding_free);
    g_clear_pointer(&field->rivals, flx_rivals_free);
    g_free(field);
}
