#include "formats/ibm/imd.h"

#include "containers/listing.h"
#include "formats/ibm/ibm-image.h"
#include "model/build.h"
#include "model/bytes.h"

#include <string.h>

enum { MAX_COMMENT_SHOWN = 2000 };

typedef struct {
    IbmImage image;
    size_t at;
    bool is_truncated;
} Reader;

typedef struct {
    const uint8_t *header;
    const uint8_t *numbers;
    const uint8_t *cylinders; /* each of these three may be NULL */
    const uint8_t *heads;
    const uint8_t *sizes;
} Maps;

/* A text may open with the same three letters. */
static FlxMatch probe(const char *name, const uint8_t *bytes, size_t size)
{
    const bool is_text = size && !memchr(bytes, IMD_COMMENT_END, size);
    return flx_match_signature(name, bytes, is_text ? 0 : size, IMD_SIGNATURE, ".imd");
}

static const uint8_t *take(Reader *reader, size_t count)
{
    reader->is_truncated |= !flx_fits(reader->image.size, reader->at, count);
    if (reader->is_truncated)
        return NULL;
    reader->at += count;
    return reader->image.bytes + reader->at - count;
}

static bool is_sensible(const uint8_t *header)
{
    const uint8_t mode = header[IMD_MODE];
    return (mode <= IMD_MODE_FM_1000 || mode == IMD_MODE_MFM_1000) &&
           (header[IMD_HEAD] & ~(IMD_HAS_CYLINDER_MAP | IMD_HAS_HEAD_MAP)) <= 1 &&
           (header[IMD_SIZE_CODE] <= IBM_MAX_SIZE_CODE ||
            header[IMD_SIZE_CODE] == IMD_HAS_SIZE_MAP);
}

static bool read_sector(Reader *reader, const Maps *maps, size_t index)
{
    const uint8_t *header = maps->header;
    const uint8_t *type = take(reader, 1);
    if (!type || *type > IMD_LAST_TYPE)
        return false;

    const uint32_t size = maps->sizes ? flx_le16(maps->sizes + 2 * index)
                                      : (uint32_t)IBM_MIN_SECTOR_SIZE << header[IMD_SIZE_CODE];
    const uint8_t id[IBM_ID_FIELDS] = {
        maps->cylinders ? maps->cylinders[index] : header[IMD_CYLINDER],
        maps->heads ? maps->heads[index] : header[IMD_HEAD] & 1,
        maps->numbers[index],
        ibm_size_code(size),
    };
    const bool is_fm = header[IMD_MODE] < IMD_RATES || header[IMD_MODE] == IMD_MODE_FM_1000;
    IbmStoredSector sector = {.id = id, .code = is_fm ? FLX_CODE_FM : FLX_CODE_MFM, .size = size};
    g_autofree uint8_t *expanded = NULL;
    if (*type != IMD_UNAVAILABLE) {
        const int flags = *type - 1;
        sector.deleted = flags & IMD_DELETED;
        sector.fault = flags & IMD_DATA_ERROR ? "it failed its CRC" : NULL;
        sector.data = take(reader, flags & IMD_COMPRESSED ? 1 : size);
        if (!sector.data)
            return false;
        if (flags & IMD_COMPRESSED) {
            expanded = g_malloc(size + 1);
            sector.data = memset(expanded, *sector.data, size);
        }
    }
    return ibm_image_add(&reader->image, &sector);
}

static bool read_track(Reader *reader)
{
    Maps maps = {.header = take(reader, IMD_TRACK_HEADER_SIZE)};
    const uint8_t *header = maps.header;
    if (!header || !is_sensible(header))
        return false;
    const size_t count = header[IMD_SECTOR_COUNT];
    maps.numbers = take(reader, count);
    maps.cylinders = header[IMD_HEAD] & IMD_HAS_CYLINDER_MAP ? take(reader, count) : NULL;
    maps.heads = header[IMD_HEAD] & IMD_HAS_HEAD_MAP ? take(reader, count) : NULL;
    maps.sizes = header[IMD_SIZE_CODE] == IMD_HAS_SIZE_MAP ? take(reader, 2 * count) : NULL;
    if (!maps.numbers || reader->is_truncated)
        return false;

    ibm_image_seek(&reader->image, header[IMD_CYLINDER], header[IMD_HEAD] & 1,
                   count ? imd_cell_ns(header[IMD_MODE]) : 0);
    for (size_t i = 0; i < count; i++) {
        if (!read_sector(reader, &maps, i))
            return false;
    }
    return true;
}

/* The comment often holds all that is known of the disk's label. ImageDisk runs under DOS. */
static void add_text(FlxDisk *disk, const char *label, const uint8_t *bytes, size_t size)
{
    const gssize length = (gssize)MIN(size, MAX_COMMENT_SHOWN);
    g_autofree char *text =
        g_utf8_validate((const char *)bytes, length, NULL)
            ? g_strndup((const char *)bytes, (gsize)length)
            : g_convert((const char *)bytes, length, "UTF-8", "CP437", NULL, NULL, NULL);
    g_auto(GStrv) words = g_strsplit_set(text ? text : "", " \t\r\n", -1);
    g_autoptr(GString) line = g_string_new(NULL);
    for (char **word = words; *word; word++) {
        if (**word)
            g_string_append_printf(line, "%s%s", line->len ? " " : "", *word);
    }
    g_autofree char *shown = flx_printable(line->str);
    if (line->len)
        flx_properties_add(disk->properties, label, "%s", shown);
}

/* Files that went by XMODEM or through CP/M are filled up to whole blocks. */
static bool is_at_end(const Reader *reader)
{
    for (size_t i = reader->at; i < reader->image.size; i++) {
        if (reader->image.bytes[i] != IMD_COMMENT_END)
            return false;
    }
    return true;
}

static bool read_imd(const FlxCapture *capture, FlxDisk *disk, GError **error)
{
    Reader reader = {.image = ibm_image_start(capture, disk)};
    const uint8_t *bytes = reader.image.bytes;
    const uint8_t *end = memchr(bytes, IMD_COMMENT_END, reader.image.size);
    if (!end || flx_match_signature("", bytes, reader.image.size, IMD_SIGNATURE, "") !=
                    FLX_MATCH_SIGNATURE) {
        ibm_image_clear(&reader.image);
        return flx_fail(capture->name, error, FLX_ERROR_CORRUPT,
                        "is truncated or is not an ImageDisk file: it has no IMD header.");
    }
    const uint8_t *line_end = memchr(bytes, '\n', (size_t)(end - bytes));
    line_end = line_end ? line_end : end;
    add_text(disk, "Imaged by", bytes, (size_t)(line_end - bytes));
    add_text(disk, IMD_COMMENT_LABEL, line_end, (size_t)(end - line_end));

    reader.at = (size_t)(end - bytes) + 1;
    while (!is_at_end(&reader)) {
        const size_t start = reader.at;
        if (read_track(&reader))
            continue;
        g_autofree char *consequence = g_strdup_printf(
            "the track at byte %zu cannot be read to its end, nor any after it", start);
        ibm_image_report_break(&reader.image, reader.is_truncated, consequence);
        break;
    }
    const bool is_read = ibm_image_finish(&reader.image, "an ImageDisk file", error);
    ibm_image_clear(&reader.image);
    return is_read;
}

const FlxContainer flx_container_imd = {
    .name = "ImageDisk file",
    .probe = probe,
    .format = "ibm",
    .read = read_imd,
};
