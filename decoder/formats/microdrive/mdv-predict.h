/* How likely a byte is after the three before it, to judge by a cartridge's sound sectors. */
#pragma once

#include "formats/microdrive/mdv-sector.h"

typedef struct MdvPredictor MdvPredictor;

/* Sectors whose block header names `file` count for more than the others. */
MdvPredictor *mdv_predictor_new(const FlxTrack *track, int32_t file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MdvPredictor, g_free)

/* In bits. `context` has the latest byte lowest. */
float mdv_predictor_cost(const MdvPredictor *predictor, uint32_t context, uint8_t byte);
