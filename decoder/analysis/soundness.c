#include "analysis/soundness.h"

#include <string.h>

uint8_t *flx_file_byte_worth(const FlxFile *file)
{
    uint8_t *worth = g_malloc0(g_bytes_get_size(file->data) + 1);
    g_autoptr(GArray) unsound = flx_file_unsound_ranges(file);
    for (guint i = 0; i < unsound->len; i++) {
        const FlxRange range = g_array_index(unsound, FlxRange, i);
        memset(worth + range.offset, FLX_BYTE_UNSOUND, range.length);
    }
    for (guint i = 0; i < file->pieces->len; i++) {
        const FlxPiece *piece = &g_array_index(file->pieces, FlxPiece, i);
        if (!flx_piece_bytes(piece))
            memset(worth + piece->file_offset, FLX_BYTE_ABSENT, piece->length);
    }
    return worth;
}
