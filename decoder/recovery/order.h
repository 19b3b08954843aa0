/* The order in which a track's records pass the head, including those whose IDs are lost. */
#pragma once

#include "recovery/scan.h"

typedef struct {
    bool seen[FLX_RECORD_NUMBERS]; /* its ID was read */
    /* The record in the very next slot, and in the one before. FLX_NONE where that is not known,
     * or where the track's long gap lies. */
    int16_t next[FLX_RECORD_NUMBERS];
    int16_t previous[FLX_RECORD_NUMBERS];
    /* Numbers that `next` leads through make a chain: its first, its length, and each one's place.
     */
    int16_t chain[FLX_RECORD_NUMBERS];
    int16_t chain_length[FLX_RECORD_NUMBERS];
    int16_t slot[FLX_RECORD_NUMBERS];
    int32_t lowest; /* of those seen */
    int32_t highest;
} FlxOrder;

/* Takes neighbours from the IDs that were read, and fills the holes by the steps between their
 * numbers: always 1 on a plain track, and two that alternate on an interleaved one. */
void flx_order_learn(FlxOrder *order, FlxScan *const *scans, size_t count);

/* The slots from one ID's record on to another's, negative for one that comes earlier on the track.
 * Fails where the order does not connect them. */
bool flx_order_slots(const FlxOrder *order, const FlxAddressMark *from, const FlxAddressMark *to,
                     int32_t *slots);

/* Adds a sector to the scan for each slot that lacks one, where the number is `wanted`. */
void flx_order_add_sectors(const FlxOrder *order, FlxScan *scan,
                           const bool wanted[FLX_RECORD_NUMBERS]);
