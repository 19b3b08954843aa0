/* Draws on a grid of monospaced characters. Positions are in characters, from the cell's left. */
#pragma once

#include "flx-drawing.h"

#include <fluxlens/disk.h>

G_BEGIN_DECLS

typedef struct {
    GtkWidget *widget;
    GtkSnapshot *snapshot;
    FlxTheme theme;
    graphene_size_t cell; /* of one character on its line, in pixels */
    GHashTable *layouts;  /* by text: shaping costs more than drawing */
} FlxTextPainter;

/* Takes up the widget's font. Call it again when that changes. */
void flx_text_painter_prepare(FlxTextPainter *painter, GtkWidget *widget);
void flx_text_painter_clear(FlxTextPainter *painter);

FlxColor flx_text_painter_role(const FlxTextPainter *painter, FlxRole role);
FlxColor flx_text_painter_status(const FlxTextPainter *painter, FlxStatus status);

void flx_text_painter_text(FlxTextPainter *painter, double x, FlxColor color, const char *format,
                           ...) G_GNUC_PRINTF(4, 5);

/* In the interface's own font, shortened in the middle to fit `width`. */
void flx_text_painter_label(FlxTextPainter *painter, double x, double width, FlxColor color,
                            const char *text);

/* A byte as the disk's character, or a dot. */
void flx_text_painter_character(FlxTextPainter *painter, double x, FlxColor color,
                                const FlxDisk *disk, uint8_t byte);

/* The symbol of a status, in its colour. */
void flx_text_painter_symbol(FlxTextPainter *painter, double x, FlxStatus status);

/* Marks for `width` characters, each of its own shape so that none relies on its colour. */
void flx_text_painter_fill(FlxTextPainter *painter, double x, double width, FlxColor color);
void flx_text_painter_box(FlxTextPainter *painter, double x, double width, FlxColor color);
void flx_text_painter_underline(FlxTextPainter *painter, double x, double width, FlxColor color);

G_END_DECLS
