/* Naming flux that Fluxlens does not decode, by the sync patterns of other machines. */
#pragma once

#include "model/format.h"

/* How often the flux has these cells, '1' for a transition, at any rate. The pattern opens and
 * ends with a transition. */
uint32_t flx_flux_count_pattern(const FlxFlux *flux, const char *cells);

/* For a disk of no known format: says in its finding what it is, if that can be told. `formats`
 * is NULL-terminated. */
void flx_name_foreign_flux(FlxDisk *disk, const FlxFormat *const *formats);
