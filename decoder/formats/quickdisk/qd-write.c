/* Storing an encoded Quick Disk in each of its containers. */
#include "formats/quickdisk/qd-containers.h"
#include "formats/quickdisk/qd-encode.h"
#include "model/bytes.h"

#include <string.h>

static bool frame_is_sound(const QdFrame *frame)
{
    return qd_crc(0, frame->data, frame->len) == 0;
}

GBytes *qd_encode_mzq(const GPtrArray *frames)
{
    GByteArray *image = g_byte_array_new();
    for (guint i = 0; i < frames->len; i++) {
        const QdFrame *frame = frames->pdata[i];
        const char *ending = frame_is_sound(frame) ? QD_PLACEHOLDER : QD_UNSOUND_PLACEHOLDER;
        g_byte_array_append(image, (const uint8_t[]){0, QD_SYNC, QD_SYNC}, 3);
        g_byte_array_append(image, frame->data, frame->len - QD_CRC_SIZE);
        g_byte_array_append(image, (const uint8_t *)ending, (guint)strlen(ending));
    }
    return g_byte_array_free_to_bytes(image);
}

GBytes *qd_encode_qdf(const GByteArray *spiral)
{
    GByteArray *image = g_byte_array_new();
    g_byte_array_append(image, (const uint8_t *)QDF_SIGNATURE, sizeof QDF_SIGNATURE - 1);
    flx_bytes_grow(image, QDF_HEADER_SIZE - image->len, 0xff);
    memcpy(flx_bytes_grow(image, QD_SPIRAL_SIZE, 0), spiral->data,
           MIN(spiral->len, QD_SPIRAL_SIZE));
    return g_byte_array_free_to_bytes(image);
}

/* A bit stream with no signature yet. Its track lasts eight seconds. */
static GByteArray *encode_bit_stream(const GByteArray *spiral, uint32_t track_size, uint8_t fill)
{
    enum {
        TRACK_AT = 1024,
        STORED_SIZE = 203776, /* whole blocks of 512 bytes */
        WINDOW_START = 12713,
        WINDOW_END = 177989,
        SPIRAL_START = 13968,
    };
    GByteArray *image = g_byte_array_new();
    uint8_t *entry = flx_bytes_grow(image, TRACK_AT, 0) + QD_TRACK_LIST;
    const uint32_t fields[] = {TRACK_AT, track_size, WINDOW_START, WINDOW_END};
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
        flx_put_le32(entry + 4 * i, fields[i]);

    g_autoptr(FlxWriter) writer = qd_encode_cells(spiral, QD_SPIRAL_SIZE);
    uint8_t *cells = flx_bytes_grow(image, STORED_SIZE, fill) + SPIRAL_START;
    memset(cells, 0, writer->cells->len / 8);
    for (guint i = 0; i < writer->cells->len; i++)
        cells[i / 8] |= (uint8_t)(writer->cells->data[i] << i % 8);
    return image;
}

GBytes *qd_encode_flashfloppy(const GByteArray *spiral)
{
    enum { TRACK_SIZE = 203417, FILL = 0x11 };
    GByteArray *image = encode_bit_stream(spiral, TRACK_SIZE, FILL);
    memcpy(image->data, QD_FLASHFLOPPY_SIGNATURE, QD_SIGNATURE_SIZE);
    return g_byte_array_free_to_bytes(image);
}

GBytes *qd_encode_hxc(const GByteArray *spiral)
{
    enum { TRACK_SIZE = 203776, FILL = 0x01, CELLS_PER_SECOND = 203389 };
    GByteArray *image = encode_bit_stream(spiral, TRACK_SIZE, FILL);
    memcpy(image->data, QD_HXC_SIGNATURE, QD_SIGNATURE_SIZE);
    flx_put_le32(image->data + QD_HXC_TRACKS, 1);
    flx_put_le32(image->data + QD_HXC_SIDES, 1);
    flx_put_le32(image->data + QD_HXC_RATE, CELLS_PER_SECOND);
    flx_put_le32(image->data + QD_HXC_TRACK_LIST, QD_TRACK_LIST);
    return g_byte_array_free_to_bytes(image);
}
