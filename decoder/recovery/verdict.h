/* The one place where evidence becomes a status. */
#pragma once

#include "recovery/scan.h"

/* The evidence that bytes were seen, all of which a trusted field has. */
#define FLX_PROOF_SEEN (FLX_PROOF_WHOLE | FLX_PROOF_TIMING | FLX_PROOF_CHECK)

/* Adds what the sector shows of whose the bytes are to what the reading shows of the bytes
 * themselves, and sets its status. Call it again whenever either changes. */
void flx_verdict_reach(FlxReading *reading, const FlxSector *sector);

/* Takes evidence away from a record whose verdict has been reached. */
void flx_verdict_withdraw(FlxRecord *record, FlxProof proof);
