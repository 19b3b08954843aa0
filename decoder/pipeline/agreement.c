#include "pipeline/agreement.h"

#include "model/build.h"
#include "model/format.h"

#include <string.h>

static bool is_blank(const FlxReading *reading)
{
    return reading->status == FLX_STATUS_BLANK;
}

static bool is_padding(const FlxReading *reading)
{
    const uint8_t *payload = flx_reading_payload(reading);
    return is_blank(reading) || reading->payload_size < 2 ||
           memcmp(payload, payload + 1, reading->payload_size - 1) == 0;
}

bool flx_agreement_admits(const FlxReading *reading)
{
    const FlxMethod inferred = FLX_METHOD_COMBINED | FLX_METHOD_POSITION | FLX_METHOD_GUESS;
    /* Doubtful timing leaves a misreading possible, but that is allowed for in comparing. */
    const FlxProof fair =
        FLX_PROOF_ID | FLX_PROOF_PLACE | FLX_PROOF_RECORDING | FLX_PROOF_WHOLE | FLX_PROOF_CHECK;
    if (!reading->capture || reading->method & inferred ||
        !(flx_status_is_sound(reading->status) || (reading->proof & fair) == fair))
        return false;
    /* An image has filler for whatever its maker could not read. */
    return reading->capture->has_flux || !is_padding(reading);
}

static const FlxCheck *payload_check(const FlxReading *reading)
{
    return reading->n_checks ? &reading->checks[reading->n_checks - 1] : NULL;
}

/* A misreading passes because its few errors cancel, so both readings give one stored checksum.
 * Other data has another checksum, or is unlike throughout. */
static bool may_be_misread(const FlxDisk *disk, const FlxReading *a, const FlxReading *b)
{
    if (a->payload_size != b->payload_size)
        return false;
    uint32_t unlike = 0;
    for (uint32_t i = 0; i < a->payload_size; i++)
        unlike += flx_reading_payload(a)[i] != flx_reading_payload(b)[i];
    if (2 * unlike > a->payload_size)
        return false;
    if (payload_check(a) && payload_check(b))
        return payload_check(a)->stored == payload_check(b)->stored;
    const FlxReading *checked = payload_check(a) ? a : b;
    return payload_check(checked) && disk->format->checksum &&
           disk->format->checksum(disk, checked, flx_reading_payload(checked == a ? b : a)) ==
               payload_check(checked)->stored;
}

void flx_agreement_add(FlxAgreement *agreement, const FlxDisk *disk, const FlxReading *a,
                       const FlxReading *b)
{
    if (is_blank(a) || is_blank(b)) {
        agreement->empty += is_blank(a) && is_blank(b);
        agreement->unwritten += !is_padding(a) || !is_padding(b);
    } else if (flx_reading_same_payload(a, b)) {
        *(is_padding(a) ? &agreement->empty : &agreement->same) += 1;
    } else {
        agreement->different += !may_be_misread(disk, a, b);
    }
}

/* One such record is a rival reading, and is guessed. No checksum confirms a blank, so that counts
 * for half. */
bool flx_agreement_is_conflict(FlxAgreement agreement)
{
    return agreement.different + agreement.unwritten / 2 >= 2;
}
