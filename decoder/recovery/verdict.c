#include "recovery/verdict.h"

static const FlxProof OWN = FLX_PROOF_PLACE | FLX_PROOF_RECORDING;

static bool has_all(const FlxReading *reading, FlxProof proof)
{
    return (reading->proof & proof) == proof;
}

static FlxStatus status_of(const FlxReading *reading)
{
    /* A blank record has no check, and it is its end that shows it to be blank. */
    if (reading->status == FLX_STATUS_BLANK && has_all(reading, OWN | FLX_PROOF_WHOLE))
        return FLX_STATUS_BLANK;
    if (!has_all(reading, FLX_PROOF_CHECK))
        return FLX_STATUS_BAD;
    if (!has_all(reading, OWN | FLX_PROOF_SEEN) || reading->method & FLX_METHOD_GUESS)
        return FLX_STATUS_GUESSED;
    return reading->method & ~(FlxMethod)FLX_METHOD_SEAM ? FLX_STATUS_RECOVERED : FLX_STATUS_GOOD;
}

void flx_verdict_reach(FlxReading *reading, const FlxSector *sector)
{
    if (sector->cut_by_seam ||
        (sector->id && sector->mark && sector->mark->cell < sector->id->cell))
        reading->method |= FLX_METHOD_SEAM;
    else if (!sector->id || !sector->mark)
        reading->method |= FLX_METHOD_POSITION;

    reading->proof = (reading->proof & FLX_PROOF_SEEN) | (sector->id ? FLX_PROOF_ID : 0) |
                     (sector->unsure ? 0 : FLX_PROOF_PLACE) |
                     (sector->foreign ? 0 : FLX_PROOF_RECORDING);
    reading->status = status_of(reading);
}

void flx_verdict_withdraw(FlxRecord *record, FlxProof proof)
{
    for (guint i = 0; i < record->readings->len; i++) {
        FlxReading *reading = record->readings->pdata[i];
        reading->proof &= ~proof;
        reading->status = status_of(reading);
    }
    if (record->best && flx_status_is_sound(record->status))
        record->status = record->best->status;
}
