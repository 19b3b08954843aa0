/* IBM disks of any layout, whose every sector has bytes of its own. */
#pragma once

#include "containers/write.h"
#include "formats/ibm/ibm-encode.h"
#include "sharp/fixtures.h"

typedef struct {
    int32_t first; /* number */
    int32_t count;
    uint32_t size;
    FlxCode code;
} Run;

extern const Run nine_sectors;
extern const IbmDensity double_density;
extern const IbmDensity eight_inch;

/* Adds a track with the run's sectors in order, or the run to a track. */
IbmTrack *add_track(GPtrArray *tracks, int32_t cylinder, int32_t side, Run run);
void add_run(IbmTrack *track, Run run);

/* Tracks that are all alike, by cylinder and side. */
GPtrArray *regular_tracks(int32_t cylinders, int32_t sides, Run run);

IbmSector *sector_at(const GPtrArray *tracks, guint track, guint index);
void set_id_field(IbmTrack *track, size_t field, uint8_t value);

/* An array of FlxTrackFlux, to be changed and then opened as an SCP file. */
GArray *encode_tracks(const GPtrArray *tracks, const IbmDensity *density);
FlxTrackFlux *flux_at(const GArray *fluxes, guint index);
FlxDisk *open_fluxes(const GArray *fluxes, const FlxOptions *options);
FlxDisk *open_tracks(const GPtrArray *tracks, const IbmDensity *density);

/* Puts noise in place of the flux between two fractions of the revolution. */
void scratch_flux(FlxTrackFlux *track, double from, double to);

/* The payloads of all sectors in the tracks' order, with zeros for absent ones. */
GBytes *payloads_of(const GPtrArray *tracks);

/* `account` may be NULL. */
GBytes *convert(const FlxDisk *disk, const char *form, GString *account);
void assert_images_as(const FlxDisk *disk, const GPtrArray *tracks);

/* Each sector is sound, lies on its track, and has its ID, its mark and its bytes. */
void assert_holds_tracks(const FlxDisk *disk, const GPtrArray *tracks);
