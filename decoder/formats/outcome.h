/* The lines in which a conversion says what it has done with what is not sound. */
#pragma once

#include <fluxlens/disk.h>

/* "Track 7, record 3 is bad: it is left out." */
void flx_outcome_add(GString *account, const FlxDisk *disk, FlxPlace place, const char *state,
                     const char *outcome);

/* The same, where the state is the record's status. */
void flx_outcome_add_record(GString *account, const FlxDisk *disk, const FlxRecord *record,
                            const char *outcome);

/* A line that opens with FLX_ACCOUNT_WARNING. It goes before all others. */
void flx_outcome_warn(GString *account, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Warns of the sound records that were left out, if there are any. */
void flx_outcome_warn_of_loss(GString *account, const FlxDisk *disk, uint32_t count);

/* For a form that has checksums. Says so when the source has records without one. */
void flx_outcome_add_unchecked(GString *account, const FlxDisk *disk);
