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
} FlxPen;

/* Takes up the widget's font. Call it again when that changes. */
void flx_pen_prepare(FlxPen *pen, GtkWidget *widget);
void flx_pen_clear(FlxPen *pen);

FlxColor flx_pen_role(const FlxPen *pen, FlxRole role);
FlxColor flx_pen_status(const FlxPen *pen, FlxStatus status);

void flx_pen_text(FlxPen *pen, double x, FlxColor color, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* In the interface's own font, shortened in the middle to fit `width`. */
void flx_pen_label(FlxPen *pen, double x, double width, FlxColor color, const char *text);

/* A byte as the disk's character, or a dot. */
void flx_pen_character(FlxPen *pen, double x, FlxColor color, const FlxDisk *disk, uint8_t byte);

/* The symbol of a status, in its colour. */
void flx_pen_symbol(FlxPen *pen, double x, FlxStatus status);

/* Marks for `width` characters, each of its own shape so that none relies on its colour. */
void flx_pen_fill(FlxPen *pen, double x, double width, FlxColor color);
void flx_pen_box(FlxPen *pen, double x, double width, FlxColor color);
void flx_pen_underline(FlxPen *pen, double x, double width, FlxColor color);

G_END_DECLS
