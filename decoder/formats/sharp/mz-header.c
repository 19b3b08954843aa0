#include "formats/sharp/mz-header.h"

#include "formats/sharp/mz-characters.h"
#include "model/build.h"
#include "model/bytes.h"

#include <string.h>

enum { NAME = 1, LOAD_AFTER_SIZE = 2, EXEC_AFTER_SIZE = 4 };

const MzLayout mz_layout_tape = {.name_size = 17, .size = 18, .comment = 24};
const MzLayout mz_layout_quickdisk = {
    .name_size = 17, .lock = 18, .secret = 19, .size = 20, .comment = 26};
const MzLayout mz_layout_floppy = {.name_size = 16, .lock = 17, .size = 18};

MzHeader mz_header_of_source(const MzSource *source)
{
    MzHeader header = {.type = source->type,
                       .size = (uint16_t)source->size,
                       .load = source->load,
                       .exec = source->exec};
    g_autoptr(GByteArray) name = g_byte_array_new();
    mz_append_text(name, source->name);
    flx_bytes_grow(name, MZ_NAME_SIZE, MZ_LINE_END);
    memcpy(header.name, name->data, MZ_NAME_SIZE - 1);
    header.name[MZ_NAME_SIZE - 1] = MZ_LINE_END;
    return header;
}

/* Some writers pad the name on through the flags. */
static bool flag_at(const uint8_t *bytes, uint8_t offset)
{
    return offset && bytes[offset] && bytes[offset] != MZ_LINE_END;
}

MzHeader mz_header_unpack(const MzLayout *layout, const uint8_t *bytes)
{
    MzHeader header = {
        .type = bytes[0],
        .locked = flag_at(bytes, layout->lock),
        .secret = flag_at(bytes, layout->secret),
        .size = flx_le16(bytes + layout->size),
        .load = flx_le16(bytes + layout->size + LOAD_AFTER_SIZE),
        .exec = flx_le16(bytes + layout->size + EXEC_AFTER_SIZE),
    };
    memset(header.name, MZ_LINE_END, MZ_NAME_SIZE);
    memcpy(header.name, bytes + NAME, layout->name_size);
    if (layout->comment)
        memcpy(header.comment, bytes + layout->comment, MZ_COMMENT_SIZE);
    return header;
}

void mz_header_pack(const MzLayout *layout, const MzHeader *header, uint8_t *bytes)
{
    bytes[0] = header->type;
    memcpy(bytes + NAME, header->name, layout->name_size);
    if (layout->lock)
        bytes[layout->lock] = header->locked;
    if (layout->secret)
        bytes[layout->secret] = header->secret;
    flx_put_le16(bytes + layout->size, header->size);
    flx_put_le16(bytes + layout->size + LOAD_AFTER_SIZE, header->load);
    flx_put_le16(bytes + layout->size + EXEC_AFTER_SIZE, header->exec);
    if (layout->comment)
        memcpy(bytes + layout->comment, header->comment, MZ_COMMENT_SIZE);
}

size_t mz_header_name_length(const MzHeader *header)
{
    size_t length = 0;
    while (length < MZ_NAME_SIZE && header->name[length] != MZ_LINE_END)
        length++;
    while (length && !header->name[length - 1])
        length--;
    return length;
}

char *mz_header_name(const FlxDisk *disk, const MzHeader *header)
{
    const size_t stored = mz_header_name_length(header);
    size_t length = stored;
    while (length && header->name[length - 1] == ' ')
        length--;
    return flx_decode_name(disk, header->name, length ? length : stored);
}

/* On tape, S-BASIC tells its files from those of SP-5025 by types that disks use otherwise. */
static uint8_t type_as_on_disk(const MzLayout *layout, uint8_t type)
{
    enum { TAPE_SBASIC_DATA = 4, TAPE_SBASIC_TEXT = 5 };
    if (layout != &mz_layout_tape)
        return type;
    return type == TAPE_SBASIC_DATA ? MZ_TYPE_BSD : type == TAPE_SBASIC_TEXT ? MZ_TYPE_BTX : type;
}

bool mz_type_is_sequential(const MzLayout *layout, uint8_t type)
{
    return type_as_on_disk(layout, type) == MZ_TYPE_BSD;
}

char *mz_type_describe(const MzLayout *layout, uint8_t stored)
{
    const uint8_t type = type_as_on_disk(layout, stored);
    static const char *const names[] = {
        [MZ_TYPE_OBJ] = "OBJ (machine code)",
        [MZ_TYPE_BTX] = "BTX (BASIC program)",
        [MZ_TYPE_BSD] = "BSD (sequential data)",
        [MZ_TYPE_BRD] = "BRD (random-access data)",
        [5] = "RB (relocatable code)",
        [7] = "LIB (library)",
        [10] = "SYS (system)",
        [11] = "GR (graphics)",
    };
    if (type < G_N_ELEMENTS(names) && names[type])
        return g_strdup(names[type]);
    return g_strdup_printf("%02X", type);
}

void mz_header_explain(const FlxDisk *disk, const MzLayout *layout, const uint8_t *frame,
                       size_t offset, GArray *spans)
{
    const MzHeader header = mz_header_unpack(layout, frame + offset);
    g_autofree char *type = mz_type_describe(layout, header.type);
    g_autofree char *name = mz_header_name(disk, &header);
    const size_t size_at = offset + layout->size;

    flx_spans_add(spans, offset, 1, FLX_SPAN_FIELD, "Type %s", type);
    flx_spans_add(spans, offset + NAME, layout->name_size, FLX_SPAN_FIELD, "Name “%s”", name);
    flx_spans_add(spans, offset + layout->lock, 1, FLX_SPAN_FIELD,
                  header.locked ? "Locked" : "Not locked");
    if (layout->secret) {
        flx_spans_add(spans, offset + layout->secret, 1, FLX_SPAN_FIELD,
                      header.secret ? "Secret" : "Not secret");
    }
    flx_spans_add(spans, size_at, 2, FLX_SPAN_LENGTH, "Size %u", header.size);
    flx_spans_add(spans, size_at + LOAD_AFTER_SIZE, 2, FLX_SPAN_ADDRESS, "Load address %04X",
                  header.load);
    flx_spans_add(spans, size_at + EXEC_AFTER_SIZE, 2, FLX_SPAN_ADDRESS, "Exec address %04X",
                  header.exec);
    if (layout->comment)
        flx_spans_add(spans, offset + layout->comment, MZ_COMMENT_SIZE, FLX_SPAN_FIELD, "Comment");
}
