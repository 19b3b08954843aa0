/* Labels for the bytes of records and files. */
#pragma once

#include "formats/q1/q1-framing.h"

void q1_explain_reading(const FlxDisk *disk, const FlxRecord *record, const FlxReading *reading,
                        GArray *spans);
void q1_explain_file(const FlxDisk *disk, const FlxFile *file, GArray *spans);

/* The framing that a reading's frame was read with; the disk's own for a bare payload. */
const FlxFraming *q1_framing_of(const FlxDisk *disk, const FlxReading *reading);
