#include "recovery/field.h"

#include <math.h>
#include <string.h>

/* The highest odds that a field which passes is wrong, for it to be trusted. The model behind the
 * odds errs towards doubt: see docs/recovery.md for the rate that was measured. */
static const double TRUSTED_ODDS = 1e-3;
static const double SETTLED_ODDS = 2e-5;

/* In nats. A bit that is less sure than this is shown as doubtful. */
static const float DOUBTFUL = 4.5F;

/* Zero bits after the trailer that are written before the head lifts. */
enum { LEAD_OUT_BITS = 6 };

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
    return method ? method : FLX_METHOD_TRELLIS;
}

/* The trailer counts as read when most of it was seen, and it differs in doubtful bits alone. */
static bool accept_trailer(FlxFieldKind kind, const FlxEvidence *evidence, FlxDecoding *decoding)
{
    if (kind.framing->trailer == FLX_NONE)
        return true;
    const uint32_t at = decoding->size - 1;
    uint32_t seen = 0;
    for (int32_t cell = 0; cell < FLX_CELLS_PER_BYTE; cell++)
        seen += flx_evidence_at(evidence, (int32_t)at * FLX_CELLS_PER_BYTE + cell)->reads > 0;
    if (seen < FLX_CELLS_PER_BYTE / 4)
        return false;

    const uint32_t wrong = decoding->bytes[at] ^ (uint32_t)kind.framing->trailer;
    for (uint32_t bit = 0; bit < 8; bit++) {
        if (wrong & 0x80U >> bit && decoding->confidence[at * 8 + bit] >= DOUBTFUL)
            return false;
    }
    decoding->bytes[at] = (uint8_t)kind.framing->trailer;
    return true;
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

static bool is_all_seen(const FlxEvidence *evidence, uint32_t size)
{
    for (int32_t cell = 0; cell < (int32_t)size * FLX_CELLS_PER_BYTE; cell++) {
        if (!flx_evidence_at(evidence, cell)->reads)
            return false;
    }
    return true;
}

static bool passes(const uint8_t *bytes, const void *kind)
{
    return flx_field_passes(*(const FlxFieldKind *)kind, bytes);
}

FlxField *flx_field_weigh(FlxFieldKind kind, FlxFieldRead *const *reads, size_t count,
                          const FlxPrior *prior)
{
    const uint32_t length = flx_field_length(kind);
    g_autoptr(FlxTemplate) template = make_template(kind);
    flx_align(template, reads, count);

    bool placed = false;
    FlxField *field = g_new0(FlxField, 1);
    field->method = method_of(reads, count, &placed);
    field->status = FLX_STATUS_MISSING;
    if (!placed)
        return field;

    g_autoptr(FlxEvidence) evidence = flx_evidence_new(template, reads, count);
    g_autoptr(FlxDecoding) decoding =
        flx_trellis_decode(evidence, flx_sync_last_cell(kind.sync), length);
    /* The prior may tip what was seen, but never stands in for what was not. */
    if (prior && is_all_seen(evidence, kind.size))
        flx_prior_apply(prior, decoding, kind.size);
    field->trailer_lost = !accept_trailer(kind, evidence, decoding);
    field->bytes = g_memdup2(decoding->bytes, length);
    field->doubt = g_malloc0(length);
    const bool assumed = mark_doubt(evidence, decoding, field->doubt);

    const bool passed = flx_field_passes(kind, field->bytes);
    field->status = passed ? FLX_STATUS_GUESSED : FLX_STATUS_BAD;
    if (passed || prior) {
        field->rivals = flx_rivals_find(decoding, kind.size + kind.framing->check_size, passes,
                                        &kind, 8U * kind.framing->check_size);
    }

    if (passed && !assumed && !field->trailer_lost && field->rivals->odds <= TRUSTED_ODDS) {
        field->status = FLX_STATUS_RECOVERED;
        field->beyond_doubt = field->rivals->odds <= SETTLED_ODDS && !decoding->repairs &&
                              reads[0]->model.variance <= FLX_NOISY_VARIANCE;
        memset(field->doubt, 0, length);
    }
    return field;
}

bool flx_field_has_guess(const FlxField *field)
{
    const double least_share = 0.2;
    if (field->status != FLX_STATUS_BAD || field->trailer_lost || !field->rivals ||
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
    g_clear_pointer(&field->rivals, flx_rivals_free);
    g_free(field);
}
