/* Images of IBM sectors that the product reads but does not write. */
#pragma once

#include "formats/ibm/ibm-encode.h"

/* The tracks must be by cylinder and side, with none left out. An unsound sector is stored twice,
 * the second time with its first byte inverted. */
GBytes *sample_edsk(const GPtrArray *tracks, int32_t sides);

/* FloppyTools' cache, with a line for each sector. */
GBytes *sample_cache(const GPtrArray *tracks);

/* Zeros, but for a DOS boot sector that gives this geometry. */
GBytes *sample_dos_image(uint32_t cylinders, uint32_t sides, uint32_t per_track);
