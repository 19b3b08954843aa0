/* Writing IBM tracks, as flux or as a D88. */
#pragma once

#include "formats/ibm/ibm-framing.h"

typedef struct {
    uint8_t id[IBM_ID_FIELDS];
    const uint8_t *data; /* borrowed; NULL for zeros */
    uint32_t size;
    bool deleted;  /* has a deleted-data mark */
    bool unsound;  /* gets a data CRC that fails */
    bool absent;   /* its place is left empty */
    bool keeps_id; /* though absent */
    uint8_t mark;  /* in flux, unless it is deleted; FB at first */
    FlxCode code;  /* the track's at first */
} IbmSector;

/* A rate and a speed, as MFM has them. FM has cells twice as long, and half the bytes. */
typedef struct {
    double cell_ns;
    uint32_t track_size; /* bytes to the revolution */
} IbmDensity;

typedef struct {
    int32_t cylinder;
    int32_t side;
    FlxCode code;
    GArray *sectors;    /* IbmSector, in the order in which they pass the head */
    IbmDensity density; /* zeros for that of the disk */
} IbmTrack;

static inline IbmSector *ibm_track_sector(const IbmTrack *track, guint index)
{
    return &g_array_index(track->sectors, IbmSector, index);
}

static inline const IbmDensity *ibm_track_density(const IbmTrack *track, const IbmDensity *usual)
{
    return track->density.track_size ? &track->density : usual;
}

/* How many of MFM's cells one of this code's lasts. */
static inline uint32_t ibm_slowdown(FlxCode code)
{
    return code == FLX_CODE_FM ? 2 : 1;
}

/* A list of IbmTracks. */
GPtrArray *ibm_tracks_new(void);
IbmTrack *ibm_tracks_add(GPtrArray *tracks, int32_t cylinder, int32_t side, FlxCode code);

/* The pointer holds until the track's next sector is added. */
IbmSector *ibm_track_add_sector(IbmTrack *track, int32_t number, const uint8_t *data,
                                uint32_t size);

/* The bytes of MFM that the track takes with the shortest standard gaps, or with the shortest that
 * a controller can still read. */
uint32_t ibm_track_least_size(const IbmTrack *track, bool is_tight);

/* The lowest standard density that holds all the tracks and `min_size` bytes of MFM, or NULL. */
const IbmDensity *ibm_choose_density(const GPtrArray *tracks, uint32_t min_size);

/* One perfect revolution. It lasts longer than the density says if the sectors do not fit. */
FlxFlux *ibm_encode_flux(const IbmTrack *track, const IbmDensity *density);

GBytes *ibm_encode_scp(const GPtrArray *tracks, const IbmDensity *density);

/* An HFE has one rate: each track's cells must be whole multiples of the shortest. */
GBytes *ibm_encode_hfe(const GPtrArray *tracks, const IbmDensity *density);

/* Tracks past the 82 cylinders of its table are left out. */
GBytes *ibm_encode_d88(const GPtrArray *tracks, const IbmDensity *density);

/* `comment` may be NULL. Each track gets the nearest rate that ImageDisk has a mode for. */
GBytes *ibm_encode_imd(const GPtrArray *tracks, const IbmDensity *density, const char *comment);
double ibm_imd_cell_ns(double cell_ns);
