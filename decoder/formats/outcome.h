/* The lines in which a conversion says what it has done with what is not sound. */
#pragma once

#include <fluxlens/disk.h>

/* "Track 7, record 3 is bad: it is left out." */
void flx_outcome_add(GString *account, const FlxDisk *disk, FlxPlace place, const char *state,
                     const char *outcome);

/* The same, where the state is the record's status. */
void flx_outcome_add_record(GString *account, const FlxDisk *disk, const FlxRecord *record,
                            const char *outcome);

/* For a form that has checksums. Says so when the source has records without one. */
void flx_outcome_add_unchecked(GString *account, const FlxDisk *disk);
