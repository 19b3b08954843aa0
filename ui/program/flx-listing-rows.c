#include "flx-listing-rows.h"

#include <fluxlens/search.h>
#include <string.h>

/* Where the fields start, in characters. */
enum { X_MARK = 1, X_ADDRESS = 3, X_BYTES = 9, X_TEXT = 22, X_PLACE = 62, WIDTH = 82 };

const FlxLine *flx_listing_line(const FlxListing *listing, int row)
{
    return &g_array_index(listing->lines, FlxLine, (guint)row);
}

FlxTableShape flx_listing_shape(const FlxListing *listing)
{
    return (FlxTableShape){(int)listing->lines->len, 1, 0, WIDTH, true};
}

static bool leads_somewhere(const FlxListing *listing, const FlxLine *line)
{
    return line->target != FLX_NONE &&
           flx_listing_find(listing->lines, (uint32_t)line->target) != FLX_NONE;
}

static void paint_statement(const FlxListing *listing, FlxTextPainter *painter, const FlxLine *line)
{
    enum { MNEMONIC_WIDTH = 5 };
    const int length = (int)strcspn(line->text, " ");
    const char *operands = line->text + length + (line->text[length] != '\0');
    const FlxColor plain =
        flx_text_painter_role(painter, line->is_code ? FLX_ROLE_TEXT : FLX_ROLE_DIM_TEXT);
    const FlxColor link =
        flx_color_legible(flx_text_painter_role(painter, FLX_ROLE_SELECTION), painter->theme);
    flx_text_painter_text(painter, X_TEXT, plain, "%.*s", length, line->text);
    flx_text_painter_text(painter, X_TEXT + MNEMONIC_WIDTH,
                          leads_somewhere(listing, line) ? link : plain, "%s%s", operands,
                          leads_somewhere(listing, line) ? " →" : "");
}

void flx_listing_paint(const FlxListing *listing, FlxTextPainter *painter, int row)
{
    const FlxColor dim = flx_text_painter_role(painter, FLX_ROLE_DIM_TEXT);
    if (row == FLX_TABLE_EDGE) {
        flx_text_painter_label(painter, X_MARK, X_BYTES - X_MARK, dim, "Address");
        flx_text_painter_label(painter, X_BYTES, X_TEXT - X_BYTES, dim, "Bytes");
        flx_text_painter_label(
            painter, X_TEXT, X_PLACE - X_TEXT, dim,
            flx_listing_find(listing->lines, (uint32_t)listing->entry) != FLX_NONE ? "Z80"
            : listing->entry == FLX_NONE ? "Z80 (no entry point to follow)"
                                         : "Z80 (the entry point is outside this file)");
        flx_text_painter_label(painter, X_PLACE, WIDTH - X_PLACE, dim, "From");
        return;
    }

    const FlxLine *line = flx_listing_line(listing, row);
    const FlxColor text = flx_text_painter_role(painter, FLX_ROLE_TEXT);
    if (!line->sound || line->contested) {
        const FlxStatus look = line->sound ? FLX_STATUS_GUESSED : FLX_STATUS_BAD;
        flx_text_painter_fill(painter, X_BYTES, X_TEXT - X_BYTES - 1,
                              flx_color_with_alpha(flx_status_color(look, painter->theme), 0.2));
        flx_text_painter_symbol(painter, X_MARK, look);
    } else if (line->record && line->record->status == FLX_STATUS_EDITED) {
        flx_text_painter_symbol(painter, X_MARK, FLX_STATUS_EDITED);
    } else if ((int32_t)line->address == listing->entry) {
        flx_text_painter_text(painter, X_MARK, text, "▶");
    }
    flx_text_painter_text(painter, X_ADDRESS, line->is_target ? text : dim, "%04X%s", line->address,
                          line->is_target ? ":" : "");
    g_autofree char *hex = flx_hex_format(line->bytes, MIN(line->length, FLX_LINE_MAX_BYTES));
    flx_text_painter_text(painter, X_BYTES, dim, "%s%s", hex,
                          line->length > FLX_LINE_MAX_BYTES ? "…" : "");
    paint_statement(listing, painter, line);
    if (line->record) {
        g_autofree char *place =
            flx_place_describe(listing->disk, flx_place_of_record(line->record));
        flx_text_painter_label(painter, X_PLACE, WIDTH - X_PLACE, dim, place);
    }
}

char *flx_listing_describe(const FlxListing *listing, int row)
{
    const FlxLine *line = flx_listing_line(listing, row);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%04X  %s", line->address, line->text);
    if (line->record) {
        g_autofree char *place =
            flx_place_describe(listing->disk, flx_place_of_record(line->record));
        g_string_append_printf(text, "\n%s: %s", place, flx_status_name(line->record->status));
    }
    if (!line->sound)
        g_string_append(text, "\nIts bytes are not all sound");
    if (line->contested)
        g_string_append(text, "\nAnother block loads other bytes here");
    if (!line->is_reached)
        g_string_append(text, "\nNo direct jump or call leads here from the entry point");
    if (leads_somewhere(listing, line))
        g_string_append(text, "\nDouble-click or press Enter to follow it");
    return g_string_free(text, FALSE);
}
