/* What the Microdrive containers share: the sectors of one image, in the order in which they pass
 * the head, become the records of the disk's one track. */
#pragma once

#include "formats/microdrive/mdv-sector.h"
#include "model/container.h"
#include "model/fail.h"

/* A preamble is zeros, then FF FF. These sizes include both. */
enum {
    MDV_SYNC = 0xff,
    MDV_SYNC_SIZE = 2,
    MDV_PREAMBLE_SIZE = 12,     /* before a header or a block header */
    MDV_DATA_PREAMBLE_SIZE = 8, /* between a block header and its data */
};

typedef GArray MdvTape;
MdvTape *mdv_tape_new(void);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MdvTape, g_array_unref)

/* Takes the reading. `position` and `sweep` are fractions of the loop; with no sweep, the image's
 * sectors are spaced evenly. */
void mdv_tape_add(MdvTape *tape, FlxReading *reading, double position, double sweep);

/* Takes a further read of a sector, which has no place of its own. */
void mdv_tape_add_repeat(MdvTape *tape, FlxReading *reading);

/* For an image that does not keep the tape's order: sector 0, and then from the highest down. */
void mdv_tape_sort(MdvTape *tape);

/* Numbers the sectors and moves them to the disk. Fails when there are none. */
bool mdv_tape_finish(MdvTape *tape, const FlxCapture *capture, FlxDisk *disk, GError **error);

/* mdv-repair.c: adds a joint reading and candidates to the bad sectors that allow them. */
void mdv_repair_sectors(FlxDisk *disk, FlxTrack *track);

/* Adds a finding that the image ends early. */
void mdv_report_truncated(const FlxCapture *capture, FlxDisk *disk, size_t expected_size);
