/* Which bytes of a file deserve a word. */
#include "model/build.h"

#include <fluxlens/export.h>

/* Takes runs of a record's payload, and adds what lies in the piece as runs of the file. */
static void add_share(GArray *ranges, const FlxPiece *piece, GArray *runs)
{
    for (guint i = 0; i < runs->len; i++) {
        const FlxRange *run = &g_array_index(runs, FlxRange, i);
        const size_t start = MAX(run->offset, piece->record_offset);
        const size_t end =
            MIN(run->offset + run->length, (size_t)piece->record_offset + piece->length);
        if (start < end)
            flx_ranges_add(ranges, piece->file_offset + start - piece->record_offset, end - start);
    }
    g_array_unref(runs);
}

GArray *flx_file_doubtful_ranges(const FlxFile *file)
{
    g_return_val_if_fail(file != NULL, NULL);

    GArray *ranges = g_array_new(FALSE, FALSE, sizeof(FlxRange));
    for (guint i = 0; i < file->pieces->len; i++) {
        const FlxPiece *piece = &g_array_index(file->pieces, FlxPiece, i);
        if (piece->record)
            add_share(ranges, piece, flx_record_doubtful_ranges(piece->record));
    }
    return ranges;
}

GArray *flx_file_unread_ranges(const FlxFile *file)
{
    g_return_val_if_fail(file != NULL, NULL);

    GArray *ranges = g_array_new(FALSE, FALSE, sizeof(FlxRange));
    for (guint i = 0; i < file->pieces->len; i++) {
        const FlxPiece *piece = &g_array_index(file->pieces, FlxPiece, i);
        if (flx_piece_bytes(piece))
            add_share(ranges, piece, flx_record_unread_ranges(piece->record));
        else
            flx_ranges_add(ranges, piece->file_offset, piece->length);
    }
    return ranges;
}

GArray *flx_file_edited_ranges(const FlxFile *file)
{
    g_return_val_if_fail(file != NULL, NULL);

    GArray *ranges = g_array_new(FALSE, FALSE, sizeof(FlxRange));
    for (guint i = 0; i < file->pieces->len; i++) {
        const FlxPiece *piece = &g_array_index(file->pieces, FlxPiece, i);
        if (piece->record && piece->record->status == FLX_STATUS_EDITED)
            flx_ranges_add(ranges, piece->file_offset, piece->length);
    }
    return ranges;
}

char *flx_ranges_describe(const GArray *ranges)
{
    g_return_val_if_fail(ranges != NULL, NULL);

    GString *text = g_string_new(NULL);
    for (guint i = 0; i < ranges->len; i++) {
        const FlxRange *range = &g_array_index(ranges, FlxRange, i);
        g_string_append_printf(text, "%s%zu", i ? ", " : "", range->offset);
        if (range->length > 1)
            g_string_append_printf(text, "-%zu", range->offset + range->length - 1);
    }
    return g_string_free(text, FALSE);
}
