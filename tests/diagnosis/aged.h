/* Disks from our own encoders with known faults, and how well those are diagnosed: for the tests
 * and the benchmark. */
#pragma once

#include "wear/faults.h"

#include <fluxlens/diagnosis.h>

typedef enum {
    AGED_Q1_SHORT, /* records of 79 bytes */
    AGED_Q1_LONG,  /* of 255, at the slower rate and interleaved */
    AGED_Q1_FM,
    AGED_IBM,
} AgedMedium;

#define AGED_MEDIA (AGED_IBM + 1)

typedef struct {
    AgedMedium medium;
    FlxAgeing ageing;
    int32_t tracks;
    uint32_t reads;
    int32_t first_aged; /* the others are sound; both 0 for all */
    int32_t last_aged;
} AgedRecipe;

/* `inflicted`, unless NULL, receives the FlxInflicted of the first aged track's first read. */
FlxDisk *aged_disk(const AgedRecipe *recipe, GArray *inflicted);

/* Of those that judge the signal, the one that takes in most; or NULL. */
const FlxDiagnosis *aged_leading(const GPtrArray *diagnoses);

typedef enum {
    AGED_RIGHT,
    AGED_VAGUE, /* true, but it does not name the cause */
    AGED_WRONG,
} AgedVerdict;

AgedVerdict aged_judge_cause(FlxFault fault, const FlxDiagnosis *diagnosis);
AgedVerdict aged_judge_origin(FlxFault fault, const FlxDiagnosis *diagnosis);
