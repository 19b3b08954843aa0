/* The DSK of the Amstrad CPC's emulators, plain and extended: what a µPD765 said of each sector. */
#include "formats/ibm/ibm-image.h"
#include "model/bytes.h"
#include "model/container.h"

#include <string.h>

#define PLAIN_SIGNATURE "MV - CPC"
#define EXTENDED_SIGNATURE "EXTENDED"
#define TRACK_SIGNATURE "Track-Info"

enum {
    BLOCK = 256,
    MAX_COPIES = 16,

    /* The file's header. An extended one has each track's size in blocks. */
    CYLINDERS = 0x30,
    SIDES = 0x31,
    TRACK_SIZE = 0x32,
    TRACK_SIZES = 0x34,

    /* A track's header. */
    RATE = 0x12,
    MODE = 0x13,
    SIZE_CODE = 0x14,
    SECTOR_COUNT = 0x15,
    SECTOR_LIST = 0x18,
    MODE_FM = 1,

    /* An entry of that list, after its ID. */
    STATUS_1 = 4,
    STATUS_2 = 5,
    STORED_SIZE = 6,
    ENTRY_SIZE = 8,

    ST1_MISSING_MARK = 0x01,
    ST1_NO_DATA = 0x04,
    ST1_DATA_ERROR = 0x20,
    ST2_MISSING_DATA_MARK = 0x01,
    ST2_DATA_ERROR = 0x20,
    ST2_DELETED = 0x40,
};

static bool opens_with(const uint8_t *bytes, size_t size, const char *signature)
{
    return size >= strlen(signature) && memcmp(bytes, signature, strlen(signature)) == 0;
}

static FlxMatch probe(const char *name G_GNUC_UNUSED, const uint8_t *bytes, size_t size)
{
    return opens_with(bytes, size, PLAIN_SIGNATURE) ||
                   opens_with(bytes, size, EXTENDED_SIGNATURE " CPC")
               ? FLX_MATCH_SIGNATURE
               : FLX_MATCH_NONE;
}

static const char *fault_of(const uint8_t *entry)
{
    if (entry[STATUS_2] & ST2_DATA_ERROR)
        return "it failed its CRC";
    if (entry[STATUS_1] & ST1_DATA_ERROR)
        return "its ID or its data failed a CRC";
    if (entry[STATUS_1] & (ST1_MISSING_MARK | ST1_NO_DATA) ||
        entry[STATUS_2] & ST2_MISSING_DATA_MARK)
        return "the controller did not find it";
    return NULL;
}

/* More bytes than the ID calls for are further reads of a weak sector, or else the gap after it. */
static IbmStoredSector sector_of(const uint8_t *entry, const uint8_t *data, uint32_t stored)
{
    const uint32_t size = ibm_id_parse(entry).size;
    const bool has_data = stored && !(entry[STATUS_2] & ST2_MISSING_DATA_MARK);
    return (IbmStoredSector){
        .id = entry,
        .deleted = entry[STATUS_2] & ST2_DELETED,
        .data = has_data ? data : NULL,
        .size = has_data ? MIN(size, stored) : size,
        .copies = stored % size ? 1 : MIN(stored / size, MAX_COPIES),
        .fault = fault_of(entry),
    };
}

/* False when the track breaks off. */
static bool read_track(IbmImage *image, const uint8_t *track, size_t size, bool is_extended)
{
    static const double cells_ns[] = {0, 2000, 1000, 500};
    if (size < BLOCK || !opens_with(track, size, TRACK_SIGNATURE))
        return false;
    const size_t count = track[SECTOR_COUNT];
    size_t at = (SECTOR_LIST + count * ENTRY_SIZE + BLOCK - 1) / BLOCK * BLOCK;
    if (at > size)
        return false;
    if (track[RATE] < G_N_ELEMENTS(cells_ns))
        image->track->stated_cell_ns = cells_ns[track[RATE]];

    for (size_t i = 0; i < count; i++) {
        const uint8_t *entry = track + SECTOR_LIST + i * ENTRY_SIZE;
        const uint32_t slot = (uint32_t)IBM_MIN_SECTOR_SIZE
                              << MIN(track[SIZE_CODE], IBM_MAX_SIZE_CODE);
        const uint32_t stored = is_extended ? flx_le16(entry + STORED_SIZE) : slot;
        if (!flx_fits(size, at, stored))
            return false;
        IbmStoredSector sector = sector_of(entry, track + at, stored);
        sector.code = track[MODE] == MODE_FM ? FLX_CODE_FM : FLX_CODE_MFM;
        sector.copies = is_extended ? sector.copies : 1;
        if (!ibm_image_add(image, &sector))
            return false;
        at += stored;
    }
    return true;
}

static void read_tracks(IbmImage *image)
{
    const uint8_t *header = image->bytes;
    const bool is_extended = opens_with(header, image->size, EXTENDED_SIGNATURE);
    const int32_t sides = (header[SIDES] & 3) > 1 ? 2 : 1;
    const int32_t count = MIN(header[CYLINDERS] * sides, is_extended ? BLOCK - TRACK_SIZES : 512);
    size_t at = BLOCK;
    guint broken = 0;
    for (int32_t i = 0; i < count; i++) {
        const size_t size =
            is_extended ? (size_t)header[TRACK_SIZES + i] * BLOCK : flx_le16(header + TRACK_SIZE);
        if (at < image->size || !size)
            ibm_image_seek(image, i / sides, i % sides, 0);
        broken +=
            size && (at >= image->size ||
                     !read_track(image, header + at, MIN(size, image->size - at), is_extended));
        at += size;
    }
    g_autofree char *consequence =
        g_strdup_printf("%u of its tracks cannot be read to their end", broken);
    if (broken)
        ibm_image_report_break(image, at > image->size, consequence);
}

static bool read_dsk(const FlxCapture *capture, FlxDisk *disk, GError **error)
{
    g_auto(IbmImage) image = ibm_image_start(capture, disk);
    if (image.size >= BLOCK)
        read_tracks(&image);
    return ibm_image_finish(&image, "a DSK image", error);
}

const FlxContainer flx_container_dsk = {
    .name = "DSK image",
    .probe = probe,
    .format = "ibm",
    .read = read_dsk,
};
