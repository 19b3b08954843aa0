#include "analysis/soundness.h"

#include <string.h>

/* Takes the ranges. */
static void mark(uint8_t *worth, GArray *ranges, FlxByteWorth value)
{
    for (guint i = 0; i < ranges->len; i++) {
        const FlxRange range = g_array_index(ranges, FlxRange, i);
        memset(worth + range.offset, (int)value, range.length);
    }
    g_array_unref(ranges);
}

uint8_t *flx_file_byte_worth(const FlxFile *file)
{
    uint8_t *worth = g_malloc0(g_bytes_get_size(file->data) + 1);
    mark(worth, flx_file_unsound_ranges(file), FLX_BYTE_UNSOUND);
    mark(worth, flx_file_unread_ranges(file), FLX_BYTE_UNREAD);
    for (guint i = 0; i < file->pieces->len; i++) {
        const FlxPiece *piece = &g_array_index(file->pieces, FlxPiece, i);
        if (!flx_piece_bytes(piece))
            memset(worth + piece->file_offset, FLX_BYTE_ABSENT, piece->length);
    }
    return worth;
}
