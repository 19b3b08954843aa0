#include "flx-text-marks.h"

#include <fluxlens/export.h>

static GdkRGBA rgba_of(FlxColor color, double alpha)
{
    return (GdkRGBA){color.red, color.green, color.blue, (float)alpha};
}

static GtkTextTag *tag_named(GtkTextBuffer *buffer, const char *name)
{
    GtkTextTag *tag = gtk_text_tag_table_lookup(gtk_text_buffer_get_tag_table(buffer), name);
    return tag ? tag : gtk_text_buffer_create_tag(buffer, name, NULL);
}

/* Each has a line of its own shape, so that none relies on its colour. */
static void style_tag(GtkTextTag *tag, FlxColor color, double alpha, PangoUnderline underline)
{
    const GdkRGBA fill = rgba_of(color, alpha);
    const GdkRGBA line = rgba_of(color, 1);
    g_object_set(tag, "background-rgba", &fill, "underline", underline, "underline-rgba", &line,
                 NULL);
}

void flx_text_marks_prepare(GtkTextBuffer *buffer, FlxTheme theme)
{
    const GdkRGBA selected = rgba_of(flx_role_color(FLX_ROLE_SELECTION, theme), 0.16);
    const FlxColor bad = flx_status_color(FLX_STATUS_BAD, theme);
    g_object_set(tag_named(buffer, "record-lines"), "paragraph-background-rgba", &selected, NULL);
    g_object_set(tag_named(buffer, "record"), "background-rgba", &selected, NULL);
    style_tag(tag_named(buffer, "edited"), flx_status_color(FLX_STATUS_EDITED, theme), 0.14,
              PANGO_UNDERLINE_SINGLE);
    style_tag(tag_named(buffer, "unsound"), bad, 0.14, PANGO_UNDERLINE_ERROR);
    style_tag(tag_named(buffer, "doubtful"), flx_role_color(FLX_ROLE_DOUBT, theme), 0.45,
              PANGO_UNDERLINE_DOUBLE);
    style_tag(tag_named(buffer, "unread"), flx_status_color(FLX_STATUS_MISSING, theme), 0.35,
              PANGO_UNDERLINE_NONE);
}

static void mark(GtkTextBuffer *buffer, const char *name, FlxRange characters)
{
    GtkTextIter start;
    GtkTextIter end;
    gtk_text_buffer_get_iter_at_offset(buffer, &start, (int)characters.offset);
    gtk_text_buffer_get_iter_at_offset(buffer, &end, (int)(characters.offset + characters.length));
    gtk_text_buffer_apply_tag_by_name(buffer, name, &start, &end);
}

/* Takes the ranges. */
static void mark_bytes(GtkTextBuffer *buffer, const FlxText *text, const char *name, GArray *ranges)
{
    for (guint i = 0; i < ranges->len; i++)
        mark(buffer, name, flx_text_characters_of(text, g_array_index(ranges, FlxRange, i)));
    g_array_unref(ranges);
}

void flx_text_marks_add_trust(GtkTextBuffer *buffer, const FlxText *text, const FlxFile *file,
                              const FlxRecord *record)
{
    if (file)
        mark_bytes(buffer, text, "edited", flx_file_edited_ranges(file));
    else if (record->status == FLX_STATUS_EDITED)
        mark(buffer, "edited", (FlxRange){0, text->offsets->len});
    mark_bytes(buffer, text, "unsound",
               file ? flx_file_unsound_ranges(file) : flx_record_unsound_ranges(record));
    mark_bytes(buffer, text, "doubtful",
               file ? flx_file_doubtful_ranges(file) : flx_record_doubtful_ranges(record));
    for (guint i = 0; i < text->unread->len; i++)
        mark(buffer, "unread", g_array_index(text->unread, FlxRange, i));
}

/* A line that the record shares with another is marked only as far as it is the record's. */
void flx_text_marks_set_record(GtkTextBuffer *buffer, const FlxText *text, FlxRange bytes)
{
    GtkTextIter start;
    GtkTextIter end;
    gtk_text_buffer_get_bounds(buffer, &start, &end);
    gtk_text_buffer_remove_tag_by_name(buffer, "record-lines", &start, &end);
    gtk_text_buffer_remove_tag_by_name(buffer, "record", &start, &end);

    const FlxRange lines = flx_text_lines_of(text, bytes);
    for (size_t i = lines.offset; i < lines.offset + lines.length; i++) {
        const FlxTextLine *line = &g_array_index(text->lines, FlxTextLine, i);
        const size_t from = MAX(line->bytes.offset, bytes.offset);
        const size_t to = MIN(line->bytes.offset + line->bytes.length, bytes.offset + bytes.length);
        if (to - from == line->bytes.length || to - from == bytes.length)
            mark(buffer, "record-lines",
                 (FlxRange){line->characters.offset, line->characters.length + 1});
        else
            mark(buffer, "record", flx_text_characters_of(text, (FlxRange){from, to - from}));
    }
}
