/* A data file's records as the rows of a table. The table has one wide column, which is divided
 * here, since fields differ in width. */
#pragma once

#include "table/flx-table.h"

#include <fluxlens/table.h>

G_BEGIN_DECLS

/* Beside the index of a column, the rows can be sorted by these. */
enum { FLX_SORT_BY_RECORD = -2, FLX_SORT_BY_STATUS = -1 };

/* The characters at the start of the margin that hold a row's status. */
enum { FLX_STATUS_MARGIN = 3 };

typedef struct {
    const FlxDisk *disk;
    const FlxFile *file;
    const FlxFileLayout *layout; /* NULL when there are no rows */
    GArray *order;               /* uint32_t: the record in each row */
    int *starts;                 /* in characters, of each column and of the end */
    int margin_width;
    int sorted_by;
    bool descending;
} FlxFieldRows;

/* They start in file order. `layout` may be NULL. */
void flx_field_rows_load(FlxFieldRows *rows, const FlxDisk *disk, const FlxFile *file,
                         const FlxFileLayout *layout);
void flx_field_rows_clear(FlxFieldRows *rows);
void flx_field_rows_sort(FlxFieldRows *rows, int by, bool descending);

FlxTableShape flx_field_rows_shape(const FlxFieldRows *rows);

/* The row and the column that hold a byte of the file, or the nearest column. */
FlxTablePosition flx_field_rows_find(const FlxFieldRows *rows, size_t offset);
FlxRange flx_field_rows_bytes(const FlxFieldRows *rows, FlxTablePosition cell);

/* The column at a character's position, or the nearest. */
int flx_field_rows_column_at(const FlxFieldRows *rows, double x);

void flx_field_rows_paint_margin(const FlxFieldRows *rows, FlxTextPainter *painter, int row);
void flx_field_rows_paint_cell(const FlxFieldRows *rows, FlxTextPainter *painter,
                               FlxTablePosition cell, bool is_current);

char *flx_field_rows_value(const FlxFieldRows *rows, FlxTablePosition cell);
char *flx_field_rows_describe(const FlxFieldRows *rows, FlxTablePosition cell);

G_END_DECLS
