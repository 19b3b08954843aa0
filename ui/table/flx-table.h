/* A drawn table with a cursor, whose header and left margin stay put as it scrolls. Only the cells
 * that are in sight are drawn, so its size costs nothing. */
#pragma once

#include "flx-text-painter.h"

G_BEGIN_DECLS

/* The row of the header, and the column of the margin. */
#define FLX_TABLE_EDGE (-1)

typedef struct {
    int rows;
    int columns;
    int margin_width; /* characters */
    int column_width;
    bool marks_row; /* the cursor's row is tinted */
} FlxTableShape;

typedef struct {
    int row; /* a cursor that is nowhere has FLX_TABLE_EDGE for both */
    int column;
} FlxTablePosition;

/* All but `draw` may be NULL. */
typedef struct {
    void (*draw)(void *data, FlxTextPainter *painter, FlxTablePosition position);

    /* For the tooltip and for screen readers; may give NULL. */
    char *(*describe)(void *data, FlxTablePosition position);

    /* The user has moved the cursor. `x` is the character of the cell that was clicked, or -1. */
    void (*moved)(void *data, FlxTablePosition position, double x);

    /* By Enter or a double click. */
    void (*activated)(void *data, FlxTablePosition position);
} FlxTableFuncs;

#define FLX_TYPE_TABLE (flx_table_get_type())
G_DECLARE_FINAL_TYPE(FlxTable, flx_table, FLX, TABLE, GtkWidget)

/* The table comes inside a scrolled window, which is its parent: add that. `funcs` is static. */
FlxTable *flx_table_new(const char *accessible_name, const FlxTableFuncs *funcs, void *data);
GtkWidget *flx_table_get_frame(FlxTable *self);

/* Also puts the cursor nowhere, and scrolls to the start. */
void flx_table_set_shape(FlxTable *self, FlxTableShape shape);

/* `clicked` gives true when it has dealt with a click on character `x` of the margin. */
typedef bool (*FlxTableMarginFunc)(void *data, FlxTablePosition position, double x);
void flx_table_catch_margin_clicks(FlxTable *self, FlxTableMarginFunc clicked);

/* Changes only the number of rows. The caller then sets the cursor. */
void flx_table_set_rows(FlxTable *self, int rows);

/* Scrolls the cursor into sight, without calling `moved`. */
void flx_table_set_cursor(FlxTable *self, FlxTablePosition position);
FlxTablePosition flx_table_get_cursor(FlxTable *self);

G_END_DECLS
