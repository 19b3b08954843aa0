/* Any cartridge as a QLAY image, which is what emulators and drive replacements load. */
#include "formats/microdrive/mdv-format.h"
#include "formats/microdrive/mdv-images.h"
#include "formats/outcome.h"
#include "model/build.h"
#include "model/bytes.h"

#include <string.h>

typedef struct {
    const FlxDisk *disk;
    const uint8_t *map;          /* or NULL */
    const uint8_t *model_header; /* lends its medium name to sectors that have none; or NULL */
    bool fix;
    GString *account;
    uint32_t failing_headers;
    uint32_t freed; /* sectors whose block header repeated another's */
} Conversion;

static const uint8_t *find_model_header(const FlxTrack *track)
{
    const uint8_t *model = NULL;
    for (guint i = 0; i < track->records->len; i++) {
        const FlxReading *reading = mdv_record_headed_reading(track->records->pdata[i]);
        const uint8_t *header = reading ? mdv_reading_part(reading, MDV_PART_HEADER) : NULL;
        if (header && !mdv_reading_fails(reading, MDV_PART_HEADER))
            return header;
        model = model ? model : header;
    }
    return model;
}

/* Gives a part its right sum, unless it was read with a wrong one that is to be kept. */
static bool keep_failing_sum(const Conversion *conversion, const FlxReading *reading, MdvPart part,
                             uint8_t *bytes)
{
    const bool fails =
        reading && mdv_reading_check(reading, part) && mdv_reading_fails(reading, part);
    if (fails && !conversion->fix)
        flx_put_le16(bytes + mdv_part_size(part), mdv_reading_check(reading, part)->stored);
    else
        mdv_put_sum(bytes, part);
    return fails;
}

static void write_headers(Conversion *conversion, const FlxRecord *record, MdvSector *sector)
{
    const FlxReading *reading = mdv_record_headed_reading(record);
    const bool as_read = reading && !(reading->method & FLX_METHOD_POSITION);
    const uint8_t *header = as_read ? mdv_reading_part(reading, MDV_PART_HEADER) : NULL;
    const uint8_t *block = reading ? mdv_reading_part(reading, MDV_PART_BLOCK_HEADER) : NULL;
    if (header || conversion->model_header)
        memcpy(sector->header, header ? header : conversion->model_header, MDV_HEADER_SIZE);
    sector->header[0] = MDV_HEADER_FLAG;
    sector->header[MDV_HEADER_NUMBER] = (uint8_t)record->number;

    /* Some Mdump images have zeros for every block header, and some have none. */
    const bool lacks_block =
        !block || (!mdv_reading_check(reading, MDV_PART_BLOCK_HEADER) && flx_be16(block) == 0);
    if (lacks_block && conversion->map && record->number < MDV_MAX_SECTORS)
        block = conversion->map + record->number * MDV_BLOCK_HEADER_SIZE;
    sector->block_header[0] = block ? block[0] : MDV_FILE_FREE;
    sector->block_header[1] = block ? block[1] : 0;

    const bool header_fails =
        keep_failing_sum(conversion, as_read ? reading : NULL, MDV_PART_HEADER, sector->header);
    const bool block_fails =
        keep_failing_sum(conversion, reading, MDV_PART_BLOCK_HEADER, sector->block_header);
    conversion->failing_headers += header_fails || block_fails;
}

static void note(const Conversion *conversion, const FlxRecord *record, const char *outcome)
{
    flx_outcome_add_record(conversion->account, conversion->disk, record, outcome);
}

static void write_data(const Conversion *conversion, const FlxRecord *record, MdvSector *sector)
{
    const FlxReading *best = record->best;
    if (best)
        memcpy(sector->data, flx_reading_payload(best), MIN(best->payload_size, MDV_DATA_SIZE));
    mdv_put_sum(sector->data, MDV_PART_DATA);

    if (record->status == FLX_STATUS_EDITED) {
        note(conversion, record, "written as edited, with a valid sum");
    } else if (!flx_status_is_sound(record->status) && conversion->fix) {
        note(conversion, record,
             best ? "written as shown, with a valid sum, as asked"
                  : "written as zeros, with a valid sum, as asked");
    } else if (!flx_status_is_sound(record->status)) {
        keep_failing_sum(conversion, best, MDV_PART_DATA, sector->data);
        if (mdv_sum_holds(sector->data, MDV_PART_DATA))
            sector->data[MDV_DATA_SIZE] ^= UINT8_MAX;
        note(conversion, record, "written as shown, with a sum that fails");
    }
}

static MdvBlockId block_of(const MdvSector *sector)
{
    return (MdvBlockId){sector->block_header[0], sector->block_header[1]};
}

static uint32_t rate_claim(const Conversion *conversion, const MdvSector *sector)
{
    const uint8_t number = sector->header[MDV_HEADER_NUMBER];
    const FlxRecord *record = flx_disk_find_record(conversion->disk, (FlxPlace){0, 0, number});
    const uint8_t *entry =
        conversion->map ? conversion->map + number * MDV_BLOCK_HEADER_SIZE : NULL;
    const bool is_mapped =
        entry && mdv_same_block(block_of(sector), (MdvBlockId){entry[0], entry[1]});
    const bool is_live = number == MDV_MAP_SECTOR || (record->file && !record->file->remnant) ||
                         g_strcmp0(record->role, MDV_ROLE_DIRECTORY) == 0 ||
                         g_strcmp0(record->role, MDV_ROLE_FILE_HEADER) == 0;
    return 2U * is_live + is_mapped;
}

/* Tools that go by block headers refuse an image in which two are alike. A freed sector keeps its
 * own, so the better claim stays and the other is called free. */
static void settle_claims(Conversion *conversion, MdvCartridge *cartridge)
{
    for (uint32_t i = 0; i < cartridge->count; i++) {
        for (uint32_t j = 0; j < i; j++) {
            MdvSector *earlier = &cartridge->sectors[j];
            MdvSector *later = &cartridge->sectors[i];
            if (block_of(later).file == MDV_FILE_FREE ||
                !mdv_same_block(block_of(earlier), block_of(later)))
                continue;
            MdvSector *loser =
                rate_claim(conversion, later) > rate_claim(conversion, earlier) ? earlier : later;
            loser->block_header[0] = MDV_FILE_FREE;
            loser->block_header[1] = 0;
            mdv_put_sum(loser->block_header, MDV_PART_BLOCK_HEADER);
            conversion->freed++;
        }
    }
}

static void sum_up(const Conversion *conversion)
{
    if (conversion->failing_headers) {
        g_string_append_printf(conversion->account,
                               "Sectors with a header or block header whose sum fails: %u; %s.\n",
                               conversion->failing_headers,
                               conversion->fix ? "given valid sums, as asked" : "written as read");
    }
    if (conversion->freed) {
        g_string_append_printf(conversion->account,
                               "Sectors whose stale block header repeats another's: %u; they keep "
                               "their data, under the block header of a free sector.\n",
                               conversion->freed);
    }
    flx_outcome_add_unchecked(conversion->account, conversion->disk);
}

static GBytes *to_qlay(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                       G_GNUC_UNUSED GError **error)
{
    const FlxTrack *track = disk->tracks->pdata[0];
    Conversion conversion = {.disk = disk,
                             .map = mdv_map_bytes(disk),
                             .model_header = find_model_header(track),
                             .fix = flags & FLX_CONVERT_FIX_CHECKSUMS,
                             .account = account};
    g_autofree MdvCartridge *cartridge = g_new0(MdvCartridge, 1);
    g_autoptr(GPtrArray) order = flx_track_physical_order(track);
    for (guint i = 0; i < order->len; i++) {
        const FlxRecord *record = order->pdata[i];
        if (record->number >= MDV_MAX_SECTORS) {
            note(&conversion, record, "left out, since no map can use its number");
        } else if (!record->best && !conversion.fix) {
            note(&conversion, record, "left out");
        } else {
            MdvSector *sector = &cartridge->sectors[cartridge->count++];
            write_headers(&conversion, record, sector);
            write_data(&conversion, record, sector);
        }
    }
    settle_claims(&conversion, cartridge);
    sum_up(&conversion);
    return mdv_write_qlay(cartridge);
}

const FlxDiskConverter mdv_disk_converters[] = {
    {{"qlay", "QLAY image", ".mdv"}, to_qlay},
    {{NULL, NULL, NULL}, NULL},
};
