#include "recovery/combine.h"

#include "model/build.h"
#include "model/record.h"
#include "recovery/blank.h"
#include "recovery/frame.h"
#include "recovery/sector.h"
#include "recovery/verdict.h"
enum { MAX_ALONE = 6 }; /* reads that are tried alone when they do not agree */

typedef struct {
    FlxScan *scan;
    FlxSector *sector;
    GArray *lengths;    /* uint16_t: its intervals as the fast path measures them, or NULL */
    FlxFieldRead *read; /* or NULL */
} Member;

struct FlxCombination {
    GArray *members;
    const Member *base; /* the one whose ID and place the result takes */
    FlxField *field;
    FlxReading *result;
};

static void clear_member(void *data)
{
    Member *member = data;
    g_clear_pointer(&member->lengths, g_array_unref);
    flx_field_read_free(member->read);
}

static Member *member_at(const FlxCombination *combination, guint index)
{
    return &g_array_index(combination->members, Member, index);
}

FlxCombination *flx_combination_new(void)
{
    FlxCombination *combination = g_new0(FlxCombination, 1);
    combination->members = g_array_new(FALSE, FALSE, sizeof(Member));
    g_array_set_clear_func(combination->members, clear_member);
    return combination;
}

void flx_combination_free(FlxCombination *combination)
{
    if (!combination)
        return;
    g_array_unref(combination->members);
    g_clear_pointer(&combination->field, flx_field_free);
    flx_reading_free(combination->result);
    g_free(combination);
}

static bool is_doubted(const FlxSector *sector)
{
    return sector->unsure || sector->foreign;
}

void flx_combination_add(FlxCombination *combination, FlxScan *scan, FlxSector *sector)
{
    GArray *members = combination->members;
    if (members->len && is_doubted(member_at(combination, 0)->sector) && !is_doubted(sector))
        g_array_set_size(members, 0);
    if (members->len && (is_doubted(sector) || members->len >= FLX_MAX_COMBINED ||
                         sector->size != member_at(combination, 0)->sector->size))
        return;

    Member member = {scan, sector, NULL, NULL};
    const FlxReading *sliced = sector->reading;
    if (sliced && sector->mark && sliced->data.end > sector->mark->hit.end) {
        member.lengths = g_array_new(FALSE, FALSE, sizeof(uint16_t));
        g_array_append_vals(member.lengths, scan->clock->lengths + sector->mark->hit.end,
                            sliced->data.end - sector->mark->hit.end + FLX_CELLS_PER_BYTE / 2);
    }
    g_array_append_val(members, member);
}

static FlxFieldKind kind_of(const Member *member)
{
    return flx_sector_kind(member->scan, member->sector);
}

bool flx_combination_average(FlxCombination *combination)
{
    const GArray *lengths[FLX_MAX_COMBINED];
    const Member *base = NULL;
    size_t count = 0;
    for (guint i = 0; i < combination->members->len; i++) {
        const Member *member = member_at(combination, i);
        if (!member->lengths)
            continue;
        lengths[count++] = member->lengths;
        base = !base || (!base->sector->id && member->sector->id) ? member : base;
    }
    if (count < 2)
        return false;

    const FlxFieldKind kind = kind_of(base);
    uint8_t bytes[FLX_MAX_FIELD];
    const FlxSlice slice =
        flx_slice_mean(kind.framing->code, lengths, count,
                       flx_mark_slicing(base->sector->mark, flx_field_length(kind)), bytes);
    if (!flx_slice_is_clean(&slice) || !flx_field_passes(kind, bytes) ||
        !flx_field_has_trailer(kind, bytes))
        return false;

    FlxReading *result = combination->result = flx_reading_copy(base->sector->reading);
    flx_frame_set_field(result, kind, bytes, NULL);
    result->method = FLX_METHOD_COMBINED;
    result->proof |= FLX_PROOF_TIMING;
    flx_verdict_reach(result, base->sector);
    combination->base = base;
    return true;
}

void flx_combination_take_flux(FlxCombination *combination, FlxScan *scan)
{
    for (guint i = 0; i < combination->members->len; i++) {
        Member *member = member_at(combination, i);
        if (member->scan != scan)
            continue;
        flx_scan_open(scan);
        member->read = flx_sector_read(scan, member->sector);
    }
}

static int worth_as_base(const Member *member)
{
    int placed = 0;
    for (guint i = 0; i < member->read->segments->len; i++)
        placed |= flx_field_read_segment(member->read, i)->state != FLX_SEGMENT_LOOSE;
    return 8 * placed + 4 * (member->sector->id != NULL) + 2 * (member->sector->mark != NULL) +
           !member->sector->torn;
}

/* A read that has lost samples, or whose clock has slipped, spoils a sound one unless others
 * outvote it. And a strong check proves a read whatever the others say. */
static void try_alone(FlxCombination *combination)
{
    uint32_t tries = 0;
    for (guint i = 0; i < combination->members->len && tries < MAX_ALONE; i++) {
        Member *member = member_at(combination, i);
        if (!member->read || member->read->segments->len > 2)
            continue;
        tries++;
        g_autoptr(FlxField) field = flx_field_weigh(kind_of(member), &member->read, 1);
        if (field->proof == FLX_PROOF_SEEN) {
            flx_field_free(combination->field);
            combination->field = g_steal_pointer(&field);
            combination->base = member;
            return;
        }
    }
}

void flx_combination_weigh(FlxCombination *combination)
{
    FlxFieldRead *reads[FLX_MAX_COMBINED];
    const Member *first = NULL;
    size_t count = 0;
    for (guint i = 0; i < combination->members->len; i++) {
        const Member *member = member_at(combination, i);
        if (member->read) {
            reads[count++] = member->read;
            first = !first || (!first->sector->mark && member->sector->mark) ? member : first;
        }
    }
    if (!first)
        return;

    combination->field = flx_field_weigh(kind_of(first), reads, count);
    combination->base = first;
    for (guint i = 0; i < combination->members->len; i++) {
        const Member *member = member_at(combination, i);
        if (member->read && kind_of(member).sync == kind_of(first).sync &&
            worth_as_base(member) > worth_as_base(combination->base))
            combination->base = member;
    }
    if (!(combination->field->proof & FLX_PROOF_CHECK) && count > 1 &&
        (combination->field->reads_differ || flx_field_check_is_strong(kind_of(first))))
        try_alone(combination);
}

const uint8_t *flx_combination_settled(const FlxCombination *combination, uint32_t *size)
{
    if (!combination->base || is_doubted(combination->base->sector))
        return NULL;
    *size = combination->base->sector->size;
    if (combination->result)
        return flx_reading_payload(combination->result);
    return combination->field->proof == FLX_PROOF_SEEN ? combination->field->bytes : NULL;
}

/* Without a mark, only a trailer in its place or a pass shows that a field is there at all. */
static bool shows_a_field(const FlxCombination *combination)
{
    const FlxField *field = combination->field;
    const Member *base = combination->base;
    return base->sector->mark || field->proof & FLX_PROOF_CHECK || flx_field_has_guess(field) ||
           (!field->trailer_lost && base->scan->framing->trailer != FLX_NONE);
}

static bool may_be_blank(const FlxCombination *combination)
{
    for (guint i = 0; i < combination->members->len; i++) {
        const Member *member = member_at(combination, i);
        if (member->sector->may_be_blank && !flx_lies_as_if_written(member->scan, member->sector))
            return true;
    }
    return false;
}

void flx_combination_conclude(FlxCombination *combination, const FlxPrior *prior)
{
    FlxField *field = combination->field;
    const Member *base = combination->base;
    if (!field || !field->bytes)
        return;
    const bool blank = may_be_blank(combination) && flx_ends_blank(kind_of(base), field);
    if (!blank && !field->beyond_doubt)
        flx_field_reconsider(kind_of(base), field, prior);
    if (!blank && !shows_a_field(combination))
        return;

    FlxReading *result = flx_sector_reading(base->scan, base->sector, base->read, field);
    if (blank)
        flx_frame_set_blank(result, kind_of(base), base->sector);
    if (result->method & FLX_METHOD_COMBINED || flx_reading_is_confirmed(base->sector->reading)) {
        combination->result = result;
    } else {
        flx_reading_free(base->sector->reading);
        base->sector->reading = result;
        base->sector->beyond_doubt = blank;
    }
}

bool flx_combination_is_blank(const FlxCombination *combination)
{
    return combination->result && combination->result->status == FLX_STATUS_BLANK;
}

static FlxReading *guess_from(const FlxCombination *combination, const FlxRival *rival)
{
    const Member *base = combination->base;
    const FlxFieldKind kind = kind_of(base);
    const uint32_t length = flx_field_length(kind);
    FlxField guess = *combination->field;
    g_autofree uint8_t *bytes = guess.bytes = g_memdup2(guess.bytes, length);
    g_autofree uint8_t *doubt = guess.doubt = g_memdup2(guess.doubt, length);
    for (uint32_t i = 0; i < kind.size + kind.framing->check_size; i++) {
        doubt[i] |= bytes[i] != rival->bytes[i];
        bytes[i] = rival->bytes[i];
    }
    guess.proof = (guess.proof & FLX_PROOF_WHOLE) | FLX_PROOF_CHECK;
    guess.method |= FLX_METHOD_GUESS;
    return flx_sector_reading(base->scan, base->sector, base->read, &guess);
}

/* A read that passed by itself has only luck on its side when all the reads together say
 * otherwise. */
static void overrule(FlxRecord *record, const FlxReading *joint)
{
    if (joint->method & FLX_METHOD_COMBINED && flx_reading_is_confirmed(record->best) &&
        !flx_reading_same_payload(record->best, joint))
        flx_verdict_withdraw(record, FLX_PROOF_TIMING);
}

void flx_combination_hand_over(FlxCombination *combination, FlxTrack *track)
{
    const FlxSector *sector = combination->base ? combination->base->sector : NULL;
    if (!sector || (!sector->reading && !combination->result))
        return;

    FlxRecord *record = flx_track_ensure_record(track, sector->number, sector->size);
    if (combination->result) {
        overrule(record, combination->result);
        flx_record_add_joint_reading(record, g_steal_pointer(&combination->result));
    } else {
        flx_record_prefer_reading(record, sector->reading);
    }
    const FlxField *field = combination->field;
    if (flx_status_is_sound(record->status) || !field || !field->rivals)
        return;
    for (uint32_t i = 0; i < field->rivals->count; i++)
        g_ptr_array_add(record->candidates, guess_from(combination, &field->rivals->list[i]));
    if (flx_field_has_guess(field))
        flx_record_add_joint_reading(record, flx_reading_copy(record->candidates->pdata[0]));
}
