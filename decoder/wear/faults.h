/* Faults of disk, drive and capture, inflicted on a track through the read channel. What is on the
 * medium follows from the seed and the track, and so is the same in every read. Noise, the seating
 * of the hub and the faults of a capture follow from the read's number as well. */
#pragma once

#include <fluxlens/flux.h>

typedef enum {
    FLX_FAULT_MOULD = 1 << 0,           /* patches lift the head, and the drive reads noise */
    FLX_FAULT_PINHOLES = 1 << 1,        /* specks of oxide are gone, and the drive is silent */
    FLX_FAULT_SCRATCH = 1 << 2,         /* at nearly one angle on every track */
    FLX_FAULT_SPLICE = 1 << 3,          /* stretches were written again, out of phase */
    FLX_FAULT_OLDER_RECORDING = 1 << 4, /* `other` shows through for part of each revolution */
    FLX_FAULT_WEAK_HEAD = 1 << 5,       /* wide, low pulses all round */
    FLX_FAULT_MAGNETISED_HEAD = 1 << 6, /* alternate transitions early and late */
    FLX_FAULT_OFF_TRACK = 1 << 7,       /* `other` takes over, by more in some reads */
    FLX_FAULT_STICKING = 1 << 8,        /* abrupt changes of speed */
    FLX_FAULT_DROPPED_BUFFERS = 1 << 9, /* of 64 to 4,096 intervals */
} FlxFault;

#define FLX_FAULT_COUNT 10

/* Of a single fault: "mould", "weak head". */
const char *flx_fault_name(FlxFault fault);

typedef struct {
    FlxFault faults; /* any number of them; none gives a sound read */
    double severity; /* from 0, mild, to 1, severe */
    uint32_t seed;
} FlxAgeing;

typedef struct {
    const FlxFlux *turn;  /* exactly one revolution, as an encoder gives it */
    const FlxFlux *other; /* likewise: the next track or the older recording, for those faults */
    int32_t track;
    uint32_t read;
    double revolutions; /* 1.0001 runs a few intervals past the second index pulse */
} FlxAgedRead;

/* Where a fault was inflicted, in fractions of a revolution from the index. */
typedef struct {
    FlxFault fault;
    double position;
    double sweep;
} FlxInflicted;

/* Appends to `inflicted`, an array of FlxInflicted, unless it is NULL. */
FlxFlux *flx_faults_read(const FlxAgeing *ageing, const FlxAgedRead *read, GArray *inflicted);
