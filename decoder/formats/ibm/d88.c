#include "formats/ibm/d88.h"

#include "formats/ibm/ibm-framing.h"
#include "model/build.h"
#include "model/bytes.h"
#include "model/container.h"
#include "model/fail.h"

enum { MAX_SECTORS = 255 };

typedef struct {
    const FlxCapture *capture;
    FlxDisk *disk;
    const uint8_t *bytes;
    size_t size;
    size_t unread; /* tracks that share their bytes would make a small file a huge disk */
    guint sectors;
    guint fm_sectors;
} Reader;

static uint32_t track_offset(const uint8_t *bytes, uint32_t slot)
{
    return flx_le32(bytes + D88_TRACK_TABLE + 4 * (size_t)slot);
}

/* The first track follows the header, and so gives its size. 0 when neither size fits. */
static uint32_t header_size(const uint8_t *bytes, size_t size)
{
    for (uint32_t slot = 0; slot < D88_TRACKS && flx_fits(size, D88_TRACK_TABLE, 4 * slot + 4);
         slot++) {
        const uint32_t offset = track_offset(bytes, slot);
        if (offset)
            return offset == D88_HEADER_SIZE || offset == D88_SHORT_HEADER_SIZE ? offset : 0;
    }
    return 0;
}

static FlxMatch probe(const char *name, const uint8_t *bytes, size_t size)
{
    if (size < D88_TRACK_TABLE + 4 || bytes[D88_MEDIA] > D88_MEDIA_1DD || bytes[D88_MEDIA] % 16)
        return FLX_MATCH_NONE;
    if (header_size(bytes, size))
        return FLX_MATCH_LIKELY;
    g_autofree char *lower = g_ascii_strdown(name, -1);
    return g_str_has_suffix(lower, ".d88") && flx_le32(bytes + D88_DISK_SIZE) == size
               ? FLX_MATCH_WEAK
               : FLX_MATCH_NONE;
}

static bool has_failed(const uint8_t *header)
{
    return header[D88_STATUS] && header[D88_STATUS] != D88_STATUS_DELETED;
}

static void add_reading(const Reader *reader, FlxRecord *record, const uint8_t *header,
                        uint32_t size)
{
    GPtrArray *findings = reader->disk->findings;
    const FlxPlace place = flx_place_of_record(record);
    FlxReading *reading = flx_reading_new(reader->capture, header, D88_SECTOR_HEADER_SIZE + size,
                                          (FlxRange){D88_SECTOR_HEADER_SIZE, size});
    reading->code = header[D88_DENSITY] == D88_SINGLE_DENSITY ? FLX_CODE_FM : FLX_CODE_MFM;
    if (has_failed(header)) {
        reading->status = FLX_STATUS_BAD;
        flx_findings_add(findings, FLX_SEVERITY_ERROR, "bad-sum", place,
                         "The image records that this sector could not be read: %s (status %02X).",
                         header[D88_STATUS] == D88_STATUS_DATA_CRC ? "it failed its CRC"
                                                                   : "its ID or mark was faulty",
                         header[D88_STATUS]);
    }

    const bool repeated = record->best && record->best->capture == reader->capture;
    const bool was_unchecked = record->status == FLX_STATUS_UNCHECKED;
    flx_record_add_reading(record, reading);
    if (was_unchecked && record->status == FLX_STATUS_GUESSED) {
        flx_findings_add(findings, FLX_SEVERITY_ERROR,
                         repeated ? "duplicate-sector" : "rival-readings", place,
                         "This sector is stored twice, with different bytes. The first is shown.");
    } else if (repeated) {
        flx_findings_add(findings, FLX_SEVERITY_WARNING, "duplicate-sector", place,
                         "The track has this sector more than once.");
    }
}

/* False when the track breaks off. */
static bool read_track(Reader *reader, size_t at, int32_t cylinder, int32_t side)
{
    if (!flx_fits(reader->size, at, D88_SECTOR_HEADER_SIZE))
        return false;
    const uint32_t count = flx_le16(reader->bytes + at + D88_SECTOR_COUNT);
    for (uint32_t i = 0; i < MIN(count, MAX_SECTORS); i++) {
        if (!flx_fits(reader->size, at, D88_SECTOR_HEADER_SIZE))
            return false;
        const uint8_t *header = reader->bytes + at;
        const uint32_t size = flx_le16(header + D88_DATA_SIZE);
        const size_t stored = D88_SECTOR_HEADER_SIZE + size;
        if (!flx_fits(reader->size, at, stored) || stored > reader->unread ||
            flx_le16(header + D88_SECTOR_COUNT) == 0)
            return false;

        FlxTrack *track = flx_disk_ensure_track(reader->disk, cylinder, side);
        FlxRecord *record = flx_track_ensure_record(track, header[IBM_SECTOR], size);
        track->state = FLX_TRACK_FORMATTED;
        if (record->sweep <= 0) {
            record->position = (double)i / count;
            record->sweep = 0.9 / count;
        }
        if (size) {
            add_reading(reader, record, header, size);
        } else if (!record->best) {
            flx_findings_add(reader->disk->findings, FLX_SEVERITY_ERROR, "id-without-data",
                             flx_place_of_record(record),
                             "The image has this sector's ID, but no data.");
        }
        reader->sectors++;
        reader->fm_sectors += header[D88_DENSITY] == D88_SINGLE_DENSITY;
        reader->unread -= stored;
        at += stored;
    }
    return count <= MAX_SECTORS;
}

/* Some writers of single-sided disks leave no slot for the other side. */
static bool is_packed(const Reader *reader)
{
    const uint32_t second = track_offset(reader->bytes, 1);
    return second && flx_fits(reader->size, second, IBM_ID_FIELDS) &&
           reader->bytes[second + IBM_CYLINDER] == 1 && reader->bytes[second + IBM_HEAD] == 0;
}

static void read_tracks(Reader *reader)
{
    const uint32_t header = header_size(reader->bytes, reader->size);
    const uint32_t slots = ((header ? header : D88_SHORT_HEADER_SIZE) - D88_TRACK_TABLE) / 4;
    const uint32_t disk_size = flx_le32(reader->bytes + D88_DISK_SIZE);
    const uint32_t sides = is_packed(reader) ? 1 : 2;
    guint broken = 0;
    for (uint32_t slot = 0; slot < slots; slot++) {
        const uint32_t offset = track_offset(reader->bytes, slot);
        if (offset && offset != disk_size)
            broken += !read_track(reader, offset, (int32_t)(slot / sides), (int32_t)(slot % sides));
    }

    GPtrArray *findings = reader->disk->findings;
    if (broken) {
        flx_findings_add(
            findings, FLX_SEVERITY_ERROR, disk_size > reader->size ? "truncated" : "broken-image",
            flx_place_of_disk(), "“%s” is %s: %u of its tracks cannot be read to their end.",
            reader->capture->name, disk_size > reader->size ? "truncated" : "corrupt", broken);
    }
    if (disk_size >= header && disk_size < reader->size &&
        header_size(reader->bytes + disk_size, reader->size - disk_size)) {
        flx_findings_add(findings, FLX_SEVERITY_WARNING, "extra-disks", flx_place_of_disk(),
                         "“%s” holds more than one disk. Only the first is read.",
                         reader->capture->name);
    }
}

static bool read_d88(const FlxCapture *capture, FlxDisk *disk, GError **error)
{
    Reader reader = {.capture = capture, .disk = disk};
    reader.bytes = g_bytes_get_data(capture->file->bytes, &reader.size);
    reader.unread = reader.size;
    if (reader.size >= D88_HEADER_SIZE)
        read_tracks(&reader);
    if (!reader.sectors) {
        return flx_fail(capture->name, error, FLX_ERROR_CORRUPT,
                        "is a D88 image with no sectors: it is unformatted or truncated.");
    }
    if (!disk->variant) {
        disk->code = 2 * reader.fm_sectors > reader.sectors ? FLX_CODE_FM : FLX_CODE_MFM;
        disk->variant = g_strdup(disk->code == FLX_CODE_FM ? "FM" : "MFM");
    }
    return true;
}

const FlxContainer flx_container_d88 = {
    .name = "D88 image",
    .probe = probe,
    .format = "ibm",
    .read = read_d88,
};
