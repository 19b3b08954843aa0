/* The evidence for a record's verdict, and its words. */
#include "model/build.h"

static const struct {
    const char *name;
    const char *description;
} words[FLX_PROOF_COUNT] = {
    {"id", "its own ID was read"},
    {"place", "it lies where its neighbours allow"},
    {"recording", "it is of one recording with its track"},
    {"whole", "there is signal for every byte"},
    {"timing", "the signal leaves no other bytes likely"},
    {"check", "its checksum agrees"},
    {"repeated", "two reads gave the same bytes"},
};

static bool is_one_flag(FlxProof flag)
{
    return flag && !(flag & (flag - 1)) && flag < 1 << FLX_PROOF_COUNT;
}

const char *flx_proof_name(FlxProof flag)
{
    g_return_val_if_fail(is_one_flag(flag), NULL);
    return words[g_bit_nth_lsf(flag, -1)].name;
}

const char *flx_proof_description(FlxProof flag)
{
    g_return_val_if_fail(is_one_flag(flag), NULL);
    return words[g_bit_nth_lsf(flag, -1)].description;
}

static bool is_repeated(const FlxRecord *record)
{
    const FlxMethod derived = FLX_METHOD_COMBINED | FLX_METHOD_GUESS | FLX_METHOD_EDIT;
    const FlxReading *first = NULL;
    for (guint i = 0; i < record->readings->len; i++) {
        const FlxReading *reading = record->readings->pdata[i];
        if (reading->method & derived || reading->status == FLX_STATUS_BLANK ||
            flx_reading_is_unread(reading, reading->payload_offset, reading->payload_size) ||
            !flx_reading_same_payload(reading, record->best))
            continue;
        if (first &&
            (first->capture != reading->capture || first->revolution != reading->revolution))
            return true;
        first = reading;
    }
    return false;
}

FlxProof flx_record_proof(const FlxRecord *record)
{
    g_return_val_if_fail(record != NULL, FLX_PROOF_NONE);

    const FlxReading *best = record->best;
    if (!flx_record_payload(record))
        return best ? best->proof : FLX_PROOF_NONE;

    /* What the signal showed does not speak for bytes that the user has put in. */
    FlxProof proof = best->method & FLX_METHOD_EDIT ? FLX_PROOF_NONE : best->proof;
    const FlxCheck *check = best->n_checks ? &best->checks[best->n_checks - 1] : NULL;
    if (check && check->stored == check->computed && record->status != FLX_STATUS_BAD)
        proof |= FLX_PROOF_CHECK;
    if (flx_reading_has_rival(record, best))
        proof &= ~(FlxProof)FLX_PROOF_TIMING;
    return is_repeated(record) ? proof | FLX_PROOF_REPEATED : proof;
}
