/* Flux to fill containers with, and writers for the containers that the product only reads. */
#pragma once

#include "containers/write.h"

enum { SAMPLE_CELL_NS = 2000 };

/* Random intervals of 2 to 4 cells, in revolutions that start and end with an index pulse. Each
 * revolution is the same, and is a whole number of bytes of cells. */
FlxFlux *sample_flux(uint32_t seed, uint32_t turns, uint32_t bytes_in_turn);

typedef enum { SAMPLE_A2R_2, SAMPLE_A2R_3, SAMPLE_A2R_SOLVED } SampleA2r;

GBytes *sample_a2r(const FlxTrackFlux *tracks, size_t count, SampleA2r kind);

/* Each track gets `reads` equal reads. */
GBytes *sample_fluxengine(const FlxTrackFlux *tracks, size_t count, uint8_t version, size_t reads);

/* One track at 250 kbit/s, from cells and opcodes that have their first bit on top. */
GBytes *sample_hfe3(const uint8_t *bytes, size_t size);
