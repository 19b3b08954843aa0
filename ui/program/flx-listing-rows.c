#include "flx-listing-rows.h"

#include <string.h>

/* Where the fields start, and how wide they are, in characters. */
enum {
    X_MARK = 1,
    X_ADDRESS = 3,
    X_BYTES = 9,
    X_TEXT = 22,
    MNEMONIC_WIDTH = 5,
    STATEMENT_WIDTH = 24, /* before a comment */
    MIN_TEXT_WIDTH = 40,
    MAX_TEXT_WIDTH = 72,
    PLACE_WIDTH = 20,
};

const FlxLine *flx_listing_line(const FlxListing *listing, int row)
{
    return &g_array_index(listing->code->lines, FlxLine, (guint)row);
}

static const FlxLineNote *note_at(const FlxListing *listing, int row)
{
    return listing->code->notes->pdata[row];
}

int flx_listing_count(const FlxListing *listing)
{
    return listing->code ? (int)listing->code->lines->len : 0;
}

/* The operands of an assembler's line stand in a column of their own. */
static int operand_padding(const FlxLineNote *note)
{
    return note->kind == FLX_LINE_PSEUDO_CODE
               ? 0
               : MAX(0, MNEMONIC_WIDTH - 1 - (int)strcspn(note->text, " "));
}

static int comment_start(const FlxLineNote *note)
{
    return MAX((int)g_utf8_strlen(note->text, -1) + operand_padding(note) + 3, STATEMENT_WIDTH);
}

static int text_width(const FlxLineNote *note)
{
    return comment_start(note) + (note->comment ? (int)g_utf8_strlen(note->comment, -1) + 4 : 0);
}

void flx_listing_clear(FlxListing *listing)
{
    g_clear_pointer(&listing->code, flx_disassembly_free);
}

void flx_listing_load(FlxListing *listing, const FlxDisk *disk, const FlxFile *file,
                      const FlxProgram *program, FlxListingFlags flags)
{
    flx_listing_clear(listing);
    *listing = (FlxListing){disk, program,
                            file ? flx_disassemble(disk, file, program, flags) : NULL, 0, 0};
    int widest = MIN_TEXT_WIDTH;
    for (int row = 0; row < flx_listing_count(listing); row++)
        widest = MAX(widest, text_width(note_at(listing, row)));
    listing->text_width = MIN(widest, MAX_TEXT_WIDTH);
    listing->width = X_TEXT + MAX(widest, listing->text_width + PLACE_WIDTH);
}

bool flx_listing_has_pseudo_code(const FlxListing *listing)
{
    for (int row = 0; row < flx_listing_count(listing); row++) {
        if (note_at(listing, row)->kind == FLX_LINE_PSEUDO_CODE)
            return true;
    }
    return false;
}

FlxTableShape flx_listing_shape(const FlxListing *listing)
{
    return (FlxTableShape){flx_listing_count(listing), 1, 0, listing->width, true};
}

int flx_listing_row_at(const FlxListing *listing, int32_t address)
{
    return listing->code && address != FLX_NONE
               ? flx_listing_find(listing->code->lines, (uint32_t)address)
               : FLX_NONE;
}

int flx_listing_destination(const FlxListing *listing, int row)
{
    return flx_listing_row_at(listing, note_at(listing, row)->leads_to);
}

/* What is drawn as a link: the last word that holds the address, or else all the operands. */
static FlxRange find_link(const FlxLineNote *note, size_t operands)
{
    g_autofree char *digits = g_strdup_printf("%04X", (unsigned)note->leads_to);
    const char *found =
        note->kind == FLX_LINE_PSEUDO_CODE ? g_strrstr(note->text + operands, digits) : NULL;
    if (!found)
        return (FlxRange){operands, strlen(note->text + operands)};
    const char *start = found;
    while (start > note->text + operands && start[-1] != ' ')
        start--;
    return (FlxRange){(size_t)(start - note->text),
                      (size_t)(found - start) + strspn(found, "0123456789ABCDEFh")};
}

static void paint_statement(const FlxListing *listing, FlxTextPainter *painter, int row)
{
    const FlxLineNote *note = note_at(listing, row);
    const bool leads_on = flx_listing_destination(listing, row) != FLX_NONE;
    const size_t verb = strcspn(note->text, " ");
    const size_t operands = verb + (note->text[verb] != '\0');
    const FlxRange link = leads_on ? find_link(note, operands) : (FlxRange){strlen(note->text), 0};
    const size_t ends[] = {operands, link.offset, link.offset + link.length, strlen(note->text)};
    const FlxColor dim = flx_text_painter_role(painter, FLX_ROLE_DIM_TEXT);
    const FlxColor plain = flx_listing_line(listing, row)->is_code
                               ? flx_text_painter_role(painter, FLX_ROLE_TEXT)
                               : dim;
    const FlxColor linked =
        flx_color_legible(flx_text_painter_role(painter, FLX_ROLE_SELECTION), painter->theme);
    int x = X_TEXT;
    for (size_t i = 0, start = 0; i < G_N_ELEMENTS(ends); start = ends[i++]) {
        if (ends[i] > start)
            flx_text_painter_text(painter, x, i == 2 ? linked : plain, "%.*s",
                                  (int)(ends[i] - start), note->text + start);
        x += (int)g_utf8_strlen(note->text + start, (gssize)(ends[i] - start)) +
             (i ? 0 : operand_padding(note));
    }
    if (leads_on)
        flx_text_painter_text(painter, x + 1, linked, "→");
    if (note->comment)
        flx_text_painter_text(painter, X_TEXT + comment_start(note), dim, "; %s", note->comment);
}

static void paint_header(const FlxListing *listing, FlxTextPainter *painter)
{
    const FlxColor dim = flx_text_painter_role(painter, FLX_ROLE_DIM_TEXT);
    const int32_t start = listing->code->start;
    g_autofree char *title = g_strconcat(listing->program->language ? listing->program->language
                                         : flx_listing_has_pseudo_code(listing) ? "Code"
                                                                                : "Z80",
                                         flx_listing_row_at(listing, start) != FLX_NONE ? ""
                                         : start == FLX_NONE ? " (no entry point to follow)"
                                                             : " (it starts outside this file)",
                                         NULL);
    *title = g_ascii_toupper(*title);
    flx_text_painter_label(painter, X_MARK, X_BYTES - X_MARK, dim, "Address");
    flx_text_painter_label(painter, X_BYTES, X_TEXT - X_BYTES, dim, "Bytes");
    flx_text_painter_label(painter, X_TEXT, listing->text_width, dim, title);
    flx_text_painter_label(painter, X_TEXT + listing->text_width, PLACE_WIDTH, dim, "From");
}

void flx_listing_paint(const FlxListing *listing, FlxTextPainter *painter, int row)
{
    const FlxColor dim = flx_text_painter_role(painter, FLX_ROLE_DIM_TEXT);
    if (row == FLX_TABLE_EDGE) {
        paint_header(listing, painter);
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
    } else if ((int32_t)line->address == listing->code->start) {
        flx_text_painter_text(painter, X_MARK, text, "▶");
    }
    flx_text_painter_text(painter, X_ADDRESS, line->is_target ? text : dim, "%04X%s", line->address,
                          line->is_target ? ":" : "");
    g_autofree char *hex = flx_line_hex(line, note_at(listing, row));
    flx_text_painter_text(painter, X_BYTES, dim, "%s", hex);
    paint_statement(listing, painter, row);
    if (line->record && text_width(note_at(listing, row)) <= listing->text_width) {
        g_autofree char *place =
            flx_place_describe(listing->disk, flx_place_of_record(line->record));
        flx_text_painter_label(painter, X_TEXT + listing->text_width, PLACE_WIDTH, dim, place);
    }
}

char *flx_listing_describe(const FlxListing *listing, int row)
{
    const FlxLine *line = flx_listing_line(listing, row);
    const FlxLineNote *note = note_at(listing, row);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%04X  %s", line->address, note->text);
    if (note->comment)
        g_string_append_printf(text, "\n%s", note->comment);
    if (line->record) {
        g_autofree char *place =
            flx_place_describe(listing->disk, flx_place_of_record(line->record));
        g_string_append_printf(text, "\n%s: %s", place, flx_status_name(line->record->status));
    }
    if (!line->sound)
        g_string_append(text, "\nIt rests on bytes that are not sound");
    if (line->contested)
        g_string_append(text, "\nAnother block loads other bytes here");
    if (!line->is_reached && note->kind != FLX_LINE_UNREAD)
        g_string_append(text, "\nNo direct jump or call leads here from the entry point");
    if (flx_listing_destination(listing, row) != FLX_NONE)
        g_string_append(text, "\nDouble-click or press Enter to follow it");
    return g_string_free(text, FALSE);
}
