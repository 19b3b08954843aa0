#include "formats/quickdisk/qd-encode.h"

#include "model/build.h"
#include "model/bytes.h"

#include <string.h>

void qd_frame_seal(QdFrame *frame)
{
    const size_t covered = frame->len - QD_CRC_SIZE;
    flx_put_le16(frame->data + covered, qd_crc(0, frame->data, covered));
}

static QdFrame *add_frame(GPtrArray *frames, size_t size)
{
    QdFrame *frame = g_byte_array_new();
    *flx_bytes_grow(frame, size, 0) = QD_MARK;
    g_ptr_array_add(frames, frame);
    return frame;
}

GPtrArray *qd_frames_new(void)
{
    GPtrArray *frames = g_ptr_array_new_with_free_func((GDestroyNotify)g_byte_array_unref);
    qd_frame_seal(add_frame(frames, QD_COUNT_FRAME_SIZE));
    return frames;
}

void qd_frames_set_count(GPtrArray *frames, uint8_t count)
{
    QdFrame *frame = frames->pdata[0];
    frame->data[QD_COUNT_AT] = count;
    qd_frame_seal(frame);
}

QdFrame *qd_frames_add_block(GPtrArray *frames, uint8_t flag, const uint8_t *payload, size_t size)
{
    QdFrame *frame = add_frame(frames, size + QD_FRAMING_SIZE);
    frame->data[QD_FLAG_AT] = flag;
    flx_put_le16(frame->data + QD_LENGTH_AT, (uint32_t)size);
    if (payload)
        memcpy(frame->data + QD_PAYLOAD_AT, payload, size);
    qd_frame_seal(frame);
    return frame;
}

static void add_parts(GPtrArray *frames, const MzSource *source)
{
    for (size_t done = 0; done <= source->size; done += QD_PART_SIZE) {
        const size_t length = MIN(source->size - done, QD_PART_SIZE);
        const bool last = length < QD_PART_SIZE;
        uint8_t block[QD_PART_BLOCK_SIZE] = {0};
        flx_put_le16(block, last ? QD_LAST_PART : (uint32_t)(done / QD_PART_SIZE));
        if (length)
            memcpy(block + QD_PART_NUMBER_SIZE, source->data + done, length);
        if (last)
            block[QD_PART_NUMBER_SIZE + length] = QD_TEXT_END;
        qd_frames_add_block(frames, QD_FLAG_MULTI | (last ? QD_FLAG_BODY : QD_FLAG_DATA), block,
                            sizeof block);
    }
}

void qd_frames_add_file(GPtrArray *frames, const MzSource *source)
{
    const MzHeader header = mz_header_of_source(source);
    qd_frames_add_with_header(frames, &header, source);
}

void qd_frames_add_with_header(GPtrArray *frames, const MzHeader *header, const MzSource *source)
{
    const bool multi = header->type == MZ_TYPE_BSD;
    uint8_t packed[MZ_DISK_HEADER_SIZE] = {0};
    mz_header_pack(&mz_layout_quickdisk, header, packed);
    qd_frames_add_block(frames, multi ? QD_FLAG_MULTI : 0, packed, sizeof packed);
    if (multi)
        add_parts(frames, source);
    else
        qd_frames_add_block(frames, QD_FLAG_BODY, source->data, source->size);
    qd_frames_set_count(frames, (uint8_t)(frames->len - 1));
}

/* In bytes, as the published images have them. */
typedef struct {
    size_t zeros;
    size_t sync_before;
    size_t sync_after;
} Spacing;

static Spacing spacing_of(const QdFrame *frame, guint index)
{
    if (index == 0)
        return (Spacing){4826, 9, 6};
    if (index == 1)
        return (Spacing){2794, 10, 7};
    return (Spacing){frame->data[QD_FLAG_AT] & QD_FLAG_DATA ? 254 : 256, 10, 7};
}

GByteArray *qd_encode_spiral(const GPtrArray *frames, size_t *offsets)
{
    GByteArray *spiral = g_byte_array_new();
    for (guint i = 0; i < frames->len; i++) {
        const QdFrame *frame = frames->pdata[i];
        const Spacing spacing = spacing_of(frame, i);
        flx_bytes_grow(spiral, spacing.zeros, 0);
        flx_bytes_grow(spiral, spacing.sync_before, QD_SYNC);
        if (offsets)
            offsets[i] = spiral->len;
        g_byte_array_append(spiral, frame->data, frame->len);
        flx_bytes_grow(spiral, spacing.sync_after, QD_SYNC);
    }
    return spiral;
}

GByteArray *qd_fit_spiral(const GPtrArray *frames, GString *account, GError **error)
{
    g_autofree size_t *offsets = g_new(size_t, frames->len);
    g_autoptr(GByteArray) spiral = qd_encode_spiral(frames, offsets);

    const guint counted = ((const QdFrame *)frames->pdata[0])->data[QD_COUNT_AT];
    for (guint i = 1; i < frames->len; i++) {
        if (offsets[i] + ((const QdFrame *)frames->pdata[i])->len <= QD_SPIRAL_SIZE)
            continue;
        if (i <= counted) {
            g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID,
                        "The files do not fit on a Quick Disk: with the gaps that a drive needs, "
                        "block %u would end past its %d bytes.",
                        i, QD_SPIRAL_SIZE);
            return NULL;
        }
        g_string_append_printf(account,
                               "The leftover blocks from %u on do not fit, and are left out.\n", i);
        g_byte_array_set_size(spiral, (guint)offsets[i]);
        break;
    }
    return g_steal_pointer(&spiral);
}

FlxWriter *qd_encode_cells(const GByteArray *spiral, size_t size)
{
    FlxWriter *writer = flx_writer_new(FLX_CODE_MFM);
    for (size_t i = 0; i < size; i++) {
        unsigned reversed = 0; /* the lowest bit goes first */
        for (unsigned bit = 0; i < spiral->len && bit < 8; bit++)
            reversed |= ((unsigned)spiral->data[i] >> bit & 1U) << (7 - bit);
        flx_writer_fill(writer, (uint8_t)reversed, 1);
    }
    return writer;
}

FlxFlux *qd_encode_flux(const GByteArray *spiral, double cell_ns)
{
    g_autoptr(FlxWriter) writer = qd_encode_cells(spiral, spiral->len);
    FlxFlux *flux = flx_writer_to_flux(writer, cell_ns);
    g_array_set_size(flux->index, 0);
    return flux;
}
