/* A reading's checksums and origin, told alike by every view. */
#pragma once

#include <fluxlens/record.h>

G_BEGIN_DECLS

/* The checksum that covers the payload, or NULL. What was never written has none. */
const FlxCheck *flx_reading_check(const FlxReading *reading);

/* Whether any byte of the payload is unread. */
bool flx_reading_lacks_payload(const FlxReading *reading);

/* Whether the payload and its checksum were read, and agree. */
bool flx_reading_passes(const FlxRecord *record, const FlxReading *reading);

/* "05 = 05" or "05 ≠ 07", the stored one first; "05 fitted" where the bytes were made to match; "05
 * untested" where some are unread, and "unread" where the checksum is. */
char *flx_check_text(const FlxRecord *record, const FlxReading *reading, const FlxCheck *check);

/* Adds "ID sum 01 = 01 · sum 05 ≠ 07 · trailer lost" to a line of facts. */
void flx_append_checks(GString *line, const FlxRecord *record, const FlxReading *reading);

/* Whether it comes from one capture, rather than from several or from an edit. */
bool flx_reading_is_one_read(const FlxReading *reading);

/* Where it is from: "pass3/track07.0.raw, revolution 2". */
char *flx_reading_origin(const FlxReading *reading);

/* The same as an edit that starts from it records it: "the reading from pass3/track07.0.raw". */
char *flx_reading_provenance(const FlxReading *reading);

G_END_DECLS
