/* Telling which machine's cartridge it is. They share the drive, the code and the preambles. */
#pragma once

#include "formats/microdrive/mdv-sector.h"

/* In the order in which MDVRAW numbers them. */
typedef enum {
    MDV_SYSTEM_QDOS,
    MDV_SYSTEM_SPECTRUM,
    MDV_SYSTEM_OPD,
    MDV_SYSTEM_68KOS,
    MDV_SYSTEM_UNKNOWN,
} MdvSystem;

/* How many fields speak for each. It starts as zeros. */
typedef struct {
    uint32_t votes[MDV_SYSTEM_UNKNOWN];
} MdvCensus;

/* `bytes` are the 16 after a preamble, and `distance` is how many lie before the next one ends. */
void mdv_census_add(MdvCensus *census, const uint8_t *bytes, double distance);
MdvSystem mdv_census_winner(const MdvCensus *census);

/* Whether 16 bytes are a QL's header with the right sum. */
bool mdv_header_is_sound(const uint8_t *bytes);

/* Likewise for a Spectrum's 15. */
bool mdv_spectrum_header_is_sound(const uint8_t *bytes);

/* With its article: "an ICL OPD". */
const char *mdv_system_name(MdvSystem system);

/* What to call another machine's cartridge, whose signal can be shown but not read. */
const FlxMedium *mdv_system_medium(MdvSystem system);
