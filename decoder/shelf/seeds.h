/* Finding, among very many records, the few that are like one of a few samples. Each sample is
 * indexed by short words of its bytes, at their offsets, and only a record that has one of them is
 * compared in full. A record that agrees with all of a sample's sure bytes is always found. */
#pragma once

#include "shelf/evidence.h"

typedef struct FlxSeeds FlxSeeds;

/* `wanted` says for each of the patient's links whether its sample is to be looked for. */
FlxSeeds *flx_seeds_new(const FlxPatient *patient, const bool *wanted);
void flx_seeds_free(FlxSeeds *seeds);

/* Whether that promise holds: the sample has a whole word of sure bytes. */
bool flx_seeds_cover(const FlxSeeds *seeds, uint32_t link);

/* Sets `links`, an array of uint32_t, to those whose samples are like the payload. `marks` has a
 * number for each link, none of them `mark` yet. Any thread may call it, with marks of its own. */
void flx_seeds_find(const FlxSeeds *seeds, const uint8_t *payload, uint32_t size, uint32_t *marks,
                    uint32_t mark, GArray *links);
