/* What the forms of a disk of IBM sectors share. */
#pragma once

#include "formats/ibm/ibm.h"

GBytes *ibm_convert_to_img(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                           GError **error);

/* Copies the record's `size` bytes, with zeros for those that were not read. False, and nothing
 * is copied, when it has none. */
bool ibm_copy_payload(const FlxRecord *record, uint8_t *bytes);

/* Adds a line with this outcome if the record is unsound, and another if it is edited. */
void ibm_account_for(GString *account, const FlxDisk *disk, const FlxRecord *record,
                     const char *outcome);

/* Why a track, which may be NULL, has no sectors: "wiped". */
const char *ibm_describe_empty(const FlxTrack *track);
