/* One track while it is being decoded from all its captures. */
#pragma once

#include "recovery/order.h"

typedef struct {
    FlxTrack *track;
    GPtrArray *scans;  /* FlxScan, not owned: all that were made of the track */
    GPtrArray *usable; /* those of them that show its framing, the best first */
    uint32_t size;     /* of its records, when IDs do not tell */
    FlxOrder order;
    GPtrArray *findings;
} FlxTrackWork;

static inline FlxScan *flx_work_scan(const FlxTrackWork *work, guint index)
{
    return work->usable->pdata[index];
}

/* Sorts scans into tracks by what their IDs say, rather than by where the head stood. Gives a
 * FlxTrackWork for each track that it adds to the disk. */
GPtrArray *flx_work_assign(FlxDisk *disk, FlxScan *const *scans, size_t count);

/* Chooses the track's usable scans and its record size. */
void flx_work_prepare(FlxTrackWork *work);

/* Gives tracks that have no size the size of one whose records are spaced alike. */
void flx_work_share_sizes(const GPtrArray *works);

/* Brings all the captures to bear on the records that none settles alone, and fills the track. */
void flx_work_recover(FlxTrackWork *work);

/* Gives each record its place round the track, and adds those that the numbering lacks. */
void flx_work_lay_out(FlxTrackWork *work);

/* Says what is wrong with the track, in `findings`. */
void flx_work_report(FlxTrackWork *work);
