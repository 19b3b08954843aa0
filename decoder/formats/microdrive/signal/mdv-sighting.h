/* A sector as one loop of one capture gave it, and the verdict on it from all of them. */
#pragma once

#include "formats/microdrive/signal/mdv-scan.h"

typedef struct {
    FlxReading *reading; /* the sighting's own until mdv_judge_sector(), and then the record's */
    MdvBits *data;
    MdvBits *block_header; /* NULL unless it was found, and yet fails or lacks bits */
    MdvTiming timing;      /* of the data */
    float header_speed;    /* its header's cell over the capture's usual one; 0 without a header */
    bool is_sure;          /* of its number */
    double position;       /* as mdv_scan_position() gives it */
    double sweep;
} MdvSighting;

MdvSighting *mdv_sighting_new(const FlxCapture *capture, const MdvSignal *signal,
                              const MdvScan *scan, const MdvPassage *passage);
void mdv_sighting_free(MdvSighting *sighting);

/* Gives the record the sightings' readings and, where none of them will do, a joint one. */
void mdv_judge_sector(FlxRecord *record, const GPtrArray *sightings);

/* mdv-faults.c: findings on what the signal shows of the tape and the drive. `sectors` has the
 * judged sightings of each sector number, or NULL. */
void mdv_report_faults(FlxDisk *disk, GPtrArray *const *sectors, double lag_cells);
