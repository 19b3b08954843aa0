#include "formats/ibm/ibm-image.h"

#include "formats/ibm/d88.h"
#include "model/build.h"
#include "model/fail.h"

#include <string.h>

IbmImage ibm_image_start(const FlxCapture *capture, FlxDisk *disk)
{
    IbmImage image = {.capture = capture,
                      .disk = disk,
                      .added = g_ptr_array_new(),
                      .held = g_hash_table_new(NULL, NULL)};
    image.bytes = g_bytes_get_data(capture->file->bytes, &image.size);
    return image;
}

void ibm_image_clear(IbmImage *image)
{
    g_ptr_array_unref(image->added);
    g_hash_table_unref(image->held);
}

void ibm_image_seek(IbmImage *image, int32_t cylinder, int32_t side, double cell_ns)
{
    image->track = flx_disk_ensure_track(image->disk, cylinder, side);
    if (!image->track->records->len)
        image->track->state = FLX_TRACK_WIPED;
    if (cell_ns > 0)
        image->track->stated_cell_ns = cell_ns;
}

static FlxRecord *record_for(IbmImage *image, const IbmStoredSector *sector)
{
    int32_t number = sector->id ? sector->id[IBM_SECTOR] : sector->number;
    while (g_hash_table_contains(image->held, flx_track_find_record(image->track, number)))
        number += IBM_NUMBERS;
    const guint earlier = image->track->records->len;
    FlxRecord *record = flx_track_ensure_record(image->track, number, sector->size);
    g_hash_table_add(image->held, record);
    if (image->track->records->len > earlier) {
        record->position = earlier;
        g_ptr_array_add(image->added, record);
    }
    if (sector->id && !record->has_id) {
        record->has_id = true;
        record->id = ibm_id_parse(sector->id);
    }
    return record;
}

static FlxReading *reading_of(const IbmImage *image, const IbmStoredSector *sector, uint32_t copy)
{
    const uint32_t offset = sector->head ? D88_SECTOR_HEADER_SIZE
                            : sector->id ? IBM_STORED_PAYLOAD_AT
                                         : 0;
    FlxReading *reading = flx_reading_new(image->capture, sector->head, offset + sector->size,
                                          (FlxRange){offset, sector->size});
    if (offset == IBM_STORED_PAYLOAD_AT) {
        memcpy(reading->frame, sector->id, IBM_ID_FIELDS);
        reading->frame[IBM_ID_FIELDS] = sector->deleted ? IBM_DELETED_MARK : IBM_DATA_MARK;
    }
    memcpy(reading->frame + offset, sector->data + (size_t)copy * sector->size, sector->size);
    for (uint32_t other = 0; sector->copies > 1 && other < sector->copies; other++) {
        for (uint32_t i = 0; i < sector->size; i++) {
            if (sector->data[(size_t)other * sector->size + i] != reading->frame[offset + i])
                flx_reading_add_doubt(reading, offset + i, 1);
        }
    }
    reading->code = sector->code;
    reading->revolution = copy;
    if (sector->fault)
        reading->status = FLX_STATUS_BAD;
    return reading;
}

static void add_readings(const IbmImage *image, FlxRecord *record, const IbmStoredSector *sector)
{
    GPtrArray *findings = image->disk->findings;
    const FlxPlace place = flx_place_of_record(record);
    const bool was_guessed = record->status == FLX_STATUS_GUESSED;
    for (uint32_t copy = 0; copy < MAX(sector->copies, 1); copy++)
        flx_record_add_reading(record, reading_of(image, sector, copy));

    if (sector->fault && record->status == FLX_STATUS_BAD) {
        flx_findings_add(findings, FLX_SEVERITY_ERROR, "bad-sum", place,
                         "The image records that this sector could not be read: %s.",
                         sector->fault);
    } else if (record->status == FLX_STATUS_GUESSED && !was_guessed) {
        flx_findings_add(findings, FLX_SEVERITY_ERROR, "rival-readings", place,
                         "This sector is stored twice, with different bytes. The first is shown.");
    }
}

/* A controller takes whichever comes round first, so the number alone cannot say which is meant. */
static void report_duplicate(const IbmImage *image, const FlxRecord *twin)
{
    const FlxRecord *first = flx_track_find_record(image->track, twin->number % IBM_NUMBERS);
    const bool differs =
        first->best && twin->best && !flx_reading_same_payload(first->best, twin->best);
    flx_findings_add(image->disk->findings, FLX_SEVERITY_WARNING, "duplicate-sector",
                     flx_place_of_record(first),
                     "The track has this number twice, with %s bytes. The duplicate is listed as "
                     "sector %d.",
                     differs ? "different" : "the same", twin->number);
}

bool ibm_image_add(IbmImage *image, const IbmStoredSector *sector)
{
    image->payload_bytes += (size_t)sector->size * MAX(sector->copies, 1);
    image->is_past_limit |= g_hash_table_size(image->held) >= IBM_MAX_IMAGE_SECTORS ||
                            image->payload_bytes > IBM_MAX_IMAGE_BYTES ||
                            image->track->records->len >= 2 * IBM_NUMBERS;
    if (image->is_past_limit)
        return false;

    FlxRecord *record = record_for(image, sector);
    image->track->state = FLX_TRACK_FORMATTED;
    image->fm_sectors += sector->code == FLX_CODE_FM;
    if (sector->data && sector->size) {
        add_readings(image, record, sector);
    } else if (!record->best) {
        flx_findings_add(image->disk->findings, FLX_SEVERITY_ERROR, "id-without-data",
                         flx_place_of_record(record),
                         "The image has this sector's ID, but no data.");
    }
    if (record->number >= IBM_NUMBERS)
        report_duplicate(image, record);
    return true;
}

void ibm_image_report_break(const IbmImage *image, bool is_truncated, const char *consequence)
{
    flx_findings_add(image->disk->findings, FLX_SEVERITY_ERROR,
                     is_truncated ? "truncated" : "broken-image", flx_place_of_disk(),
                     "“%s” is %s: %s.", image->capture->name,
                     is_truncated ? "truncated" : "corrupt", consequence);
}

bool ibm_image_finish(IbmImage *image, const char *kind, GError **error)
{
    const double filled = 0.9; /* of a slot */
    for (guint i = 0; i < image->added->len; i++) {
        FlxRecord *record = image->added->pdata[i];
        record->position /= record->track->records->len;
        record->sweep = filled / record->track->records->len;
    }

    const guint count = g_hash_table_size(image->held);
    if (image->is_past_limit) {
        return flx_fail(image->capture->name, error, FLX_ERROR_LIMIT,
                        "holds more than any floppy: the limits are %d sectors, %d on a track, "
                        "and %d MiB.",
                        IBM_MAX_IMAGE_SECTORS, 2 * IBM_NUMBERS, IBM_MAX_IMAGE_BYTES >> 20);
    }
    if (!count) {
        return flx_fail(image->capture->name, error, FLX_ERROR_CORRUPT,
                        "is %s with no sectors: it is unformatted or truncated.", kind);
    }
    FlxDisk *disk = image->disk;
    if (!disk->variant) {
        disk->code = 2 * image->fm_sectors > count ? FLX_CODE_FM : FLX_CODE_MFM;
        disk->variant = g_strdup(disk->code == FLX_CODE_FM ? "FM" : "MFM");
    }
    return true;
}
