/* The likeliest bytes of a sector, given the values that each might have. */
#pragma once

#include "formats/microdrive/mdv-slip.h"

/* In bits, for each value of each byte; infinite for one that is not to be tried. */
typedef struct {
    float costs[MDV_FIELD_SIZE][UINT8_MAX + 1];
} MdvChoices;

/* Sets `likeliest`, whatever its sum. Gives the MdvFields whose sums hold and that are not much
 * less likely, best first. Every byte must have a value to try. */
GArray *mdv_search(const MdvChoices *choices, const MdvPredictor *predictor, MdvField *likeliest);
