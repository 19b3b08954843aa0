/* Writing IBM tracks, as flux or as a D88. */
#pragma once

#include "formats/ibm/ibm-framing.h"

typedef struct {
    uint8_t id[IBM_ID_FIELDS];
    const uint8_t *data; /* borrowed; NULL for zeros */
    uint32_t size;
    bool deleted; /* has a deleted-data mark */
    bool unsound; /* gets a data CRC that fails */
    bool absent;  /* its place is left empty */
} IbmSector;

typedef struct {
    int32_t cylinder;
    int32_t side;
    FlxCode code;
    GArray *sectors; /* IbmSector, in the order in which they pass the head */
} IbmTrack;

/* A list of IbmTracks. */
GPtrArray *ibm_tracks_new(void);
IbmTrack *ibm_tracks_add(GPtrArray *tracks, int32_t cylinder, int32_t side, FlxCode code);

/* The pointer holds until the track's next sector is added. */
IbmSector *ibm_track_add_sector(IbmTrack *track, int32_t number, const uint8_t *data,
                                uint32_t size);

/* A standard rate and speed, as MFM has it. FM has cells twice as long, and half the bytes. */
typedef struct {
    double cell_ns;
    uint32_t track_size; /* bytes to the revolution */
} IbmDensity;

/* The lowest density that holds all the tracks and `min_size` bytes of MFM, or NULL. */
const IbmDensity *ibm_choose_density(const GPtrArray *tracks, uint32_t min_size);

/* One perfect revolution. */
FlxFlux *ibm_encode_flux(const IbmTrack *track, const IbmDensity *density);

GBytes *ibm_encode_scp(const GPtrArray *tracks, const IbmDensity *density);
GBytes *ibm_encode_hfe(const GPtrArray *tracks, const IbmDensity *density);

/* In containers/sharp/d88-write.c. Tracks past the 82 cylinders of its table are left out. */
GBytes *ibm_encode_d88(const GPtrArray *tracks, const IbmDensity *density);
