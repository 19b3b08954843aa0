#include "formats/ibm/ibm.h"

#include "model/build.h"

static uint32_t probe(const FlxFlux *flux, const FlxOptions *options)
{
    return flx_sectors_probe(ibm_framings, flux, options);
}

static bool decode(FlxDisk *disk, const GPtrArray *captures, const FlxOptions *options,
                   GError **error)
{
    return flx_sectors_decode(ibm_framings, disk, captures, options, error);
}

static void note_deleted(FlxDisk *disk, const FlxTrack *track)
{
    const FlxRecord *first = NULL;
    guint count = 0;
    for (guint i = 0; i < track->records->len; i++) {
        FlxRecord *record = track->records->pdata[i];
        if (!record->best || !ibm_reading_is_deleted(record->best))
            continue;
        record->role = "deleted data";
        first = count++ ? first : record;
    }
    if (count == 1) {
        flx_findings_add(disk->findings, FLX_SEVERITY_NOTE, "deleted-data",
                         flx_place_of_record(first), "This sector has a deleted-data mark.");
    } else if (count) {
        flx_findings_add(disk->findings, FLX_SEVERITY_NOTE, "deleted-data",
                         flx_place_of_track(track), "%u sectors have deleted-data marks.", count);
    }
}

static void describe_geometry(FlxDisk *disk)
{
    const IbmGeometry usual = ibm_disk_geometry(disk);
    const guint count = (guint)(usual.last - usual.first + 1);
    bool is_regular = true;
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        const IbmGeometry own = ibm_track_geometry(track);
        is_regular &= !own.size || (own.size == usual.size && track->records->len == count &&
                                    own.last - own.first == usual.last - usual.first);
    }
    if (usual.size && is_regular) {
        flx_properties_add(disk->properties, "Geometry", "%d × %d × %u sectors of %u bytes",
                           ibm_disk_extent(disk), ibm_disk_sides(disk), count, usual.size);
    } else if (usual.size) {
        flx_properties_add(disk->properties, "Geometry",
                           "%d × %d tracks, with sectors that vary in number or size",
                           ibm_disk_extent(disk), ibm_disk_sides(disk));
    }
}

void ibm_describe(FlxDisk *disk)
{
    ibm_add_lost_sectors(disk);
    ibm_add_lost_tracks(disk);
    for (guint i = 0; i < disk->tracks->len; i++)
        note_deleted(disk, disk->tracks->pdata[i]);
    describe_geometry(disk);
    ibm_name_relatives(disk);
}

static bool has_other_twin(const FlxRecord *record)
{
    for (int32_t number = record->number + IBM_NUMBERS;; number += IBM_NUMBERS) {
        const FlxRecord *twin = flx_track_find_record(record->track, number);
        if (!twin)
            return false;
        if (!twin->best || !flx_reading_same_payload(twin->best, record->best))
            return true;
    }
}

void ibm_doubt_duplicates(FlxDisk *disk)
{
    for (guint i = 0; i < disk->files->len; i++) {
        FlxFile *file = disk->files->pdata[i];
        for (guint j = 0; j < file->pieces->len; j++) {
            FlxPiece *piece = &g_array_index(file->pieces, FlxPiece, j);
            if (!piece->record || !piece->record->best || !has_other_twin(piece->record))
                continue;
            piece->guessed = true;
            file->status = MAX(file->status, FLX_FILE_GUESSED);
        }
    }
}

static void read_files(FlxDisk *disk)
{
    ibm_describe(disk);
    flx_findings_add(
        disk->findings, FLX_SEVERITY_NOTE, "no-file-system", flx_place_of_disk(),
        "These are ordinary IBM sectors with no file system that Fluxlens reads, so no "
        "files are listed. Convert the disk to a sector image for other tools.");
}

static void explain_reading(const FlxDisk *disk G_GNUC_UNUSED,
                            const FlxRecord *record G_GNUC_UNUSED, const FlxReading *reading,
                            GArray *spans)
{
    ibm_explain_framing(reading, spans);
    flx_spans_add(spans, reading->payload_offset, reading->payload_size, FLX_SPAN_PAYLOAD,
                  "Data, %u bytes", reading->payload_size);
}

uint32_t ibm_checksum(const FlxDisk *disk, const FlxReading *reading, const uint8_t *payload)
{
    return ibm_framing(ibm_reading_code(disk, reading))
        ->check(ibm_reading_mark(reading), payload, reading->payload_size);
}

const FlxFormat flx_format_ibm = {
    .medium = {"ibm", "IBM-format floppy", "sector", "Files", FLX_SHAPE_TRACKS},
    .rank = 40,
    .probe = probe,
    .decode = decode,
    .read_files = read_files,
    .explain_reading = explain_reading,
    .checksum = ibm_checksum,
    .disk_converters = ibm_disk_converters,
    .check_form = ibm_check_form,
};
