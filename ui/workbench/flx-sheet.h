/* A drawn table with a cursor, whose header and left margin stay put as it scrolls. Only the cells
 * that are in sight are drawn, so its size costs nothing. */
#pragma once

#include "flx-pen.h"

G_BEGIN_DECLS

/* The row of the header, and the column of the margin. */
#define FLX_SHEET_EDGE (-1)

typedef struct {
    int rows;
    int columns;
    int margin_width; /* characters */
    int column_width;
    bool marks_row; /* the cursor's row is tinted */
} FlxSheetShape;

typedef struct {
    int row; /* a cursor that is nowhere has FLX_SHEET_EDGE for both */
    int column;
} FlxSpot;

/* All but `draw` may be NULL. */
typedef struct {
    void (*draw)(void *data, FlxPen *pen, FlxSpot spot);

    /* For the tooltip and for screen readers; may give NULL. */
    char *(*describe)(void *data, FlxSpot spot);

    /* The user has moved the cursor. `x` is the character of the cell that was clicked, or -1. */
    void (*moved)(void *data, FlxSpot spot, double x);

    /* By Enter or a double click. */
    void (*activated)(void *data, FlxSpot spot);
} FlxSheetFuncs;

#define FLX_TYPE_SHEET (flx_sheet_get_type())
G_DECLARE_FINAL_TYPE(FlxSheet, flx_sheet, FLX, SHEET, GtkWidget)

/* The sheet comes inside a scrolled window, which is its parent: add that. `funcs` is static. */
FlxSheet *flx_sheet_new(const char *accessible_name, const FlxSheetFuncs *funcs, void *data);
GtkWidget *flx_sheet_get_frame(FlxSheet *self);

/* Also puts the cursor nowhere, and scrolls to the start. */
void flx_sheet_set_shape(FlxSheet *self, FlxSheetShape shape);

/* Scrolls the cursor into sight, without calling `moved`. */
void flx_sheet_set_cursor(FlxSheet *self, FlxSpot spot);
FlxSpot flx_sheet_get_cursor(FlxSheet *self);

G_END_DECLS
