/* One track with damage aimed at chosen bytes. */
#pragma once

#include "support/support.h"

#include "model/input.h"
#include "recovery/trial.h"

enum { RIG_TRACK = 1, RIG_SIZE = 60 };

typedef struct {
    GRand *rand;
    Q1Plan *plan;
    Q1TrackPlan *track;
    FlxInput *input;
    uint32_t reads;
    FlxDisk *disk;
} Rig;

Rig *rig_new(const Q1Recording *recording, Content content);
void rig_free(Rig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rig, rig_free)

/* One clean revolution. */
FlxFlux *rig_turn(const Rig *rig);

/* Erases so many bytes' worth of flux from a payload offset on; see q1_encoded_position(). */
void rig_erase(const Rig *rig, FlxFlux *turn, int32_t record, int32_t offset, double bytes);

/* Adds the revolution as a Catweasel read, with a little jitter. */
void rig_read(Rig *rig, const FlxFlux *turn);

/* Decodes the reads so far, failing the test if a wrong record is trusted. */
const FlxDisk *rig_decode(Rig *rig, const FlxOptions *options);

const FlxRecord *rig_record(const Rig *rig, int32_t number);
bool rig_is_right(const Rig *rig, int32_t number);

/* Fails unless the record is right, recovered, and took this method among any others. */
void rig_expect_recovered(const Rig *rig, int32_t number, FlxMethod method);
