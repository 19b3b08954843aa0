/* Whether two reads of the same records are of one disk. */
#pragma once

#include <fluxlens/disk.h>

/* Counts of records. */
typedef struct {
    uint32_t empty;     /* blank in both, or the same padding, which any two disks may share */
    uint32_t same;      /* the same data */
    uint32_t different; /* other data, beyond what a misreading explains */
    uint32_t unwritten; /* blank in one, and data in the other */
} FlxAgreement;

/* Whether one read alone shows that its disk holds this in the record. */
bool flx_agreement_admits(const FlxReading *reading);

/* Counts two admitted readings of a record. The disk lends its checksum. */
void flx_agreement_add(FlxAgreement *agreement, const FlxDisk *disk, const FlxReading *a,
                       const FlxReading *b);

/* For the records of one track. */
bool flx_agreement_is_conflict(FlxAgreement agreement);
