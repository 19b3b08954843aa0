/* A decoded disk of IBM sectors as a sector image, or re-mastered. */
#include "containers/write.h"
#include "formats/ibm/d88.h"
#include "formats/ibm/ibm-encode.h"
#include "formats/ibm/ibm.h"
#include "formats/outcome.h"
#include "model/bytes.h"

#include <string.h>

enum { MAX_IMAGE_SIZE = 16 << 20, MAX_HFE_TRACK_SIZE = 16383 };

static void account_for_record(GString *account, const FlxDisk *disk, const FlxRecord *record,
                               const char *outcome)
{
    if (record->status == FLX_STATUS_EDITED)
        outcome = "it is written as edited";
    else if (flx_status_is_sound(record->status) && flx_record_payload(record))
        return;
    flx_outcome_add_record(account, disk, record, outcome);
}

static bool is_within(IbmGeometry geometry, const FlxRecord *record)
{
    return record->number >= geometry.first && record->number <= geometry.last &&
           (record->size == geometry.size || !record->best);
}

static void put_sectors(uint8_t *bytes, const FlxDisk *disk, const FlxTrack *track,
                        IbmGeometry geometry, GString *account)
{
    for (int32_t number = geometry.first; number <= geometry.last; number++) {
        const FlxRecord *record = flx_track_find_record(track, number);
        const uint8_t *payload =
            record && is_within(geometry, record) ? flx_record_payload(record) : NULL;
        if (payload) {
            memcpy(bytes + (size_t)(number - geometry.first) * geometry.size, payload,
                   geometry.size);
            account_for_record(account, disk, record, "its best bytes are written, unmarked");
        } else {
            flx_outcome_add(account, disk, (FlxPlace){track->number, track->side, number},
                            "missing", "zeros stand in for it");
        }
    }
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        if (record->best && !is_within(geometry, record)) {
            flx_outcome_add(account, disk, flx_place_of_record(record),
                            "outside the disk's geometry", "it is left out");
        }
    }
}

/* A track with sectors of another size, as track 0 often has, keeps its own geometry. */
static GBytes *convert_to_img(const FlxDisk *disk, FlxConvertFlags flags G_GNUC_UNUSED,
                              GString *account, GError **error)
{
    const IbmGeometry usual = ibm_disk_geometry(disk);
    const int32_t sides = ibm_disk_sides(disk);
    const int32_t tracks = ibm_disk_cylinders(disk) * sides;
    if (!tracks) {
        g_set_error_literal(error, FLX_ERROR, FLX_ERROR_INVALID,
                            "The disk has no sectors to write.");
        return NULL;
    }

    g_autoptr(GByteArray) image = g_byte_array_new();
    for (int32_t i = 0; i < tracks; i++) {
        const FlxTrack *track = flx_disk_find_track(disk, i / sides, i % sides);
        const IbmGeometry own = track ? ibm_track_geometry(track) : (IbmGeometry){0};
        const IbmGeometry geometry = own.size && own.size != usual.size ? own : usual;
        const size_t size = (size_t)(geometry.last - geometry.first + 1) * geometry.size;
        if (image->len + size > MAX_IMAGE_SIZE) {
            g_set_error_literal(error, FLX_ERROR, FLX_ERROR_INVALID,
                                "The disk's sectors are too irregular for a sector image.");
            return NULL;
        }
        uint8_t *bytes = flx_bytes_grow(image, size, 0);
        if (own.size) {
            put_sectors(bytes, disk, track, geometry, account);
        } else {
            flx_outcome_add(account, disk, (FlxPlace){i / sides, i % sides, FLX_NONE},
                            track ? flx_track_state_name(track->state) : "uncaptured",
                            "zeros stand in for it");
        }
    }
    return g_byte_array_free_to_bytes(g_steal_pointer(&image));
}

static void add_sector(IbmTrack *track, const FlxDisk *disk, const FlxRecord *record, bool fixed,
                       GString *account)
{
    const uint8_t *payload = flx_record_payload(record);
    IbmSector *sector = ibm_track_add_sector(track, record->number, payload, record->size);
    sector->unsound = !fixed && !flx_status_is_sound(record->status);
    sector->absent = !payload && (!fixed || !record->size);
    const uint8_t *id = payload ? ibm_reading_id(record->best) : NULL;
    if (id) {
        /* The head field need not be the side, and the machine looks for what it wrote. */
        if (id[IBM_SECTOR] == record->number && id[IBM_CYLINDER] == track->cylinder)
            sector->id[IBM_HEAD] = id[IBM_HEAD];
        sector->deleted = ibm_reading_is_deleted(record->best);
        track->code = record->best->code;
    }

    const char *outcome =
        payload ? "its best bytes are written as if sound" : "zeros are written as if sound";
    if (sector->absent)
        outcome = "its place is left empty";
    else if (sector->unsound)
        outcome = "its best bytes are written with a CRC that fails";
    account_for_record(account, disk, record, outcome);
}

static GPtrArray *tracks_of(const FlxDisk *disk, bool fixed, int32_t cylinders, GString *account)
{
    GPtrArray *tracks = ibm_tracks_new();
    const int32_t used = ibm_disk_cylinders(disk);
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        const bool wanted =
            track->state == FLX_TRACK_FORMATTED || fixed || ibm_track_has_sectors(track);
        if (track->number >= cylinders || !track->records->len || !wanted) {
            if (track->number < used) {
                flx_outcome_add(account, disk, flx_place_of_track(track),
                                track->number >= cylinders ? "past the last that fits"
                                                           : flx_track_state_name(track->state),
                                "it is left out");
            }
            continue;
        }
        IbmTrack *added = ibm_tracks_add(tracks, track->number, track->side, disk->code);
        g_autoptr(GPtrArray) order = flx_track_physical_order(track);
        for (guint j = 0; j < order->len; j++)
            add_sector(added, disk, order->pdata[j], fixed, account);
    }
    return tracks;
}

/* The bytes of MFM to a revolution that the captures show, less some for the drive's tolerance. */
static uint32_t captured_track_size(const FlxDisk *disk)
{
    const double tolerance = 0.92;
    const double ns_per_minute = 60e9;
    for (guint i = 0; disk->cell_ns > 0 && i < disk->tracks->len; i++) {
        const double rpm = ((const FlxTrack *)disk->tracks->pdata[i])->rpm;
        const double cells_per_byte = disk->code == FLX_CODE_FM ? 8 : 16;
        if (rpm > 0)
            return (uint32_t)MIN(tolerance * ns_per_minute / (rpm * disk->cell_ns * cells_per_byte),
                                 1e6);
    }
    return 0;
}

typedef struct {
    GBytes *(*encode)(const GPtrArray *tracks, const IbmDensity *density);
    int32_t cylinders;
    uint32_t max_track_size;
    bool has_crcs;
} Target;

static GBytes *remaster(const FlxDisk *disk, FlxConvertFlags flags, const Target *target,
                        GString *account, GError **error)
{
    g_autoptr(GPtrArray) tracks =
        tracks_of(disk, flags & FLX_CONVERT_FIX_CHECKSUMS, target->cylinders, account);
    const IbmDensity *density = ibm_choose_density(tracks, captured_track_size(disk));
    density = density ? density : ibm_choose_density(tracks, 0);
    if (!tracks->len || !density) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID, "The disk has %s.",
                    tracks->len ? "more on a track than any floppy holds" : "no sectors to write");
        return NULL;
    }
    if (density->track_size > target->max_track_size) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID,
                    "This form cannot hold tracks of this density. Use SCP.");
        return NULL;
    }
    if (target->has_crcs)
        flx_outcome_add_unchecked(account, disk);
    return target->encode(tracks, density);
}

static GBytes *convert_to_scp(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                              GError **error)
{
    const Target target = {ibm_encode_scp, FLX_WRITE_MAX_CYLINDER + 1, UINT32_MAX, true};
    return remaster(disk, flags, &target, account, error);
}

static GBytes *convert_to_hfe(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                              GError **error)
{
    const Target target = {ibm_encode_hfe, FLX_WRITE_MAX_CYLINDER + 1, MAX_HFE_TRACK_SIZE, true};
    return remaster(disk, flags, &target, account, error);
}

static GBytes *convert_to_d88(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                              GError **error)
{
    const Target target = {ibm_encode_d88, D88_TRACKS / 2, UINT32_MAX, false};
    return remaster(disk, flags, &target, account, error);
}

const FlxDiskConverter ibm_disk_converters[] = {
    {{"img", "Sector image", ".img"}, convert_to_img},
    {{"scp", "Re-mastered SCP flux", ".scp"}, convert_to_scp},
    {{"hfe", "Re-mastered HFE", ".hfe"}, convert_to_hfe},
    {{"d88", "D88 image", ".d88"}, convert_to_d88},
    {{NULL, NULL, NULL}, NULL},
};
