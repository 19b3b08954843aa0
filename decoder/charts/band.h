#pragma once

#include <fluxlens/map.h>

struct FlxBandMap {
    FlxDisk *disk;
    double from_ns;
    double to_ns;
    uint32_t n_bins;       /* along each track */
    GHashTable *densities; /* FlxTrack to `n_bins` floats; only tracks with flux */
    float densest;
    uint64_t total;
};
