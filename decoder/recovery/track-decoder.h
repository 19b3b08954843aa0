/* One track while it is being decoded from all its captures. */
#pragma once

#include "recovery/order.h"

typedef struct {
    FlxTrack *track;
    GPtrArray *scans;  /* FlxScan, not owned: all that were made of the track */
    GPtrArray *usable; /* those of them that show its framing, the best first */
    uint32_t size;     /* of its records, when IDs do not tell */
    FlxOrder order;
    int16_t twin_of[FLX_RECORD_NUMBERS]; /* for a spare number, 1 more than the true one; else 0 */
    GPtrArray *findings;
} FlxTrackDecoder;

static inline FlxScan *flx_decoder_scan(const FlxTrackDecoder *decoder, guint index)
{
    return decoder->usable->pdata[index];
}

/* Chooses the track's usable scans and its record size. */
void flx_decoder_prepare(FlxTrackDecoder *decoder);

/* Gives tracks that are not sure of their size that of one whose records are spaced alike. */
void flx_decoder_share_sizes(const GPtrArray *decoders);

/* Brings all the captures to bear on the records that none settles alone, and fills the track. */
void flx_decoder_recover(FlxTrackDecoder *decoder);

/* Gives each record its place round the track, and adds those that the numbering lacks. */
void flx_decoder_lay_out(FlxTrackDecoder *decoder);

/* Says what is wrong with the track, in `findings`. */
void flx_decoder_report(FlxTrackDecoder *decoder);
