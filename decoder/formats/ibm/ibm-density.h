/* The rate and the speed that a disk's tracks are written at again. */
#pragma once

#include "formats/ibm/ibm-encode.h"

/* Gives each track the density that it was read at, and the account a line for each change or
 * assumption. Gives the commonest, or zeros when some track would fit no floppy. */
IbmDensity ibm_keep_densities(const FlxDisk *disk, const GPtrArray *tracks, GString *account);

/* For a form with one rate: moves the tracks whose rate is no fraction of the fastest to that. */
void ibm_share_rate(const GPtrArray *tracks, GString *account);

/* "250 kbit/s at 300 rpm", by the controller's rate: FM carries half as much. */
char *ibm_density_describe(IbmDensity density);
