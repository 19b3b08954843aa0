/* Revising a record's verdict after its readings are in. */
#pragma once

#include <fluxlens/record.h>

/* Makes one of the record's readings the best, if it is as unsound as the one that is. */
void flx_record_prefer_reading(FlxRecord *record, const FlxReading *reading);
