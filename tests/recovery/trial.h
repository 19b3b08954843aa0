/* Encode, damage, decode, and count what came back: for the property tests and the benchmark. */
#pragma once

#include "formats/q1/q1-encoder.h"
#include "signal/wear.h"
#include "wear/faults.h"

#include <fluxlens/open.h>

typedef enum {
    CONTENT_TEXT,   /* lines padded with spaces, which repeat every sixteen cells */
    CONTENT_RANDOM, /* as machine code nearly is */
    CONTENT_SPARSE, /* mostly zeros, in which nothing shows how much flux was lost */
} Content;

#define CONTENT_COUNT (CONTENT_SPARSE + 1)

/* Anything left zero is not done. */
typedef struct {
    const char *name;
    uint32_t reads;       /* captures of each track; at least one */
    uint32_t revolutions; /* in each, as a KryoFlux stream; 0 for a Catweasel read with its seam */
    double jitter_ns;
    double flaws_ns; /* jitter that is on the disk, and so in every read */
    double wobble;
    double dropouts;
    double extras;
    FlxScratch scratch; /* in every read, three times a track, with a sweep of up to this */
    FlxFault faults;    /* through the read channel, in place of all the above */
    double severity;
} Damage;

typedef struct {
    uint32_t written;
    uint32_t trusted; /* good or recovered, and right */
    uint32_t guessed; /* guessed, and right */
    uint32_t wrong;   /* good or recovered, yet wrong or never written */
    uint32_t blank;   /* written, yet called blank */
} Score;

/* Tracks 1 up to `tracks`, each with its last few records left blank. */
Q1Plan *trial_plan(const Q1Recording *recording, uint32_t record_size, Content content,
                   int32_t tracks, GRand *rand);

/* Adds a read of one track to `input`, which `trial_decode` then takes. */
void trial_add_read(struct FlxInput *input, const FlxFlux *flux, int32_t cylinder, uint32_t read,
                    bool as_catweasel);
FlxDisk *trial_decode(struct FlxInput *input, const FlxOptions *options);

FlxDisk *trial_capture(const Q1Plan *plan, const Damage *damage, const FlxOptions *options,
                       GRand *rand);

/* Adds to `score`. */
void trial_score(const Q1Plan *plan, const FlxDisk *disk, Score *score);

/* Ordinary and hostile kinds of damage; the last has no name. */
extern const Damage trial_damages[];
const Damage *trial_damage(const char *name);
