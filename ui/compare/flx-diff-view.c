#include "flx-diff-view.h"

#include "flx-diff-rows.h"
#include "table/flx-table.h"

/* Positions are in characters. */
enum { OFFSET_WIDTH = 7, X_HEX = 1, X_TEXT = 26, SIDE_WIDTH = 35 };

struct _FlxDiffView {
    GtkBox parent_instance;
    FlxTable *table;
    FlxDisk *disks[2];
    char *titles[2];
    GArray *rows; /* FlxDiffRow, or NULL */
};

G_DEFINE_FINAL_TYPE(FlxDiffView, flx_diff_view, GTK_TYPE_BOX)

static guint picked_signal;

static const FlxDiffRow *row_at(const FlxDiffView *self, int row)
{
    return &g_array_index(self->rows, FlxDiffRow, (guint)row);
}

static void paint_byte(const FlxDiffView *self, FlxTextPainter *painter, const FlxDiffRow *row,
                       int side, int column)
{
    const FlxDiffByte byte = row->bytes[column][side];
    const FlxDiffByte other = row->bytes[column][!side];
    const double x = X_HEX + column * 3;
    if (byte.state == FLX_DIFF_GAP)
        return;
    if (byte.state < FLX_DIFF_UNSOUND) {
        flx_text_painter_text(painter, x, flx_text_painter_role(painter, FLX_ROLE_DIM_TEXT), "%s",
                              byte.state == FLX_DIFF_UNREAD ? "??" : "--");
        return;
    }

    const bool is_uncertain = row->likeness[column] == FLX_LIKENESS_UNCERTAIN;
    const bool is_unequal = other.state == FLX_DIFF_UNREAD ||
                            (other.state >= FLX_DIFF_UNSOUND && other.value != byte.value);
    if (row->likeness[column] == FLX_LIKENESS_DIFFERENT || is_unequal) {
        const FlxColor color =
            flx_text_painter_status(painter, is_uncertain ? FLX_STATUS_GUESSED : FLX_STATUS_BAD);
        flx_text_painter_box(painter, x, 2, color);
        flx_text_painter_fill(painter, X_TEXT + column, 1, flx_color_with_alpha(color, 0.25));
    }
    if (byte.state == FLX_DIFF_UNSOUND)
        flx_text_painter_underline(painter, x, 2,
                                   flx_status_color(FLX_STATUS_GUESSED, painter->theme));
    const FlxColor text = flx_text_painter_role(painter, FLX_ROLE_TEXT);
    flx_text_painter_text(painter, x, text, "%02X", byte.value);
    flx_text_painter_character(painter, X_TEXT + column, text, self->disks[side], byte.value);
}

static void draw(void *data, FlxTextPainter *painter, FlxTablePosition position)
{
    const FlxDiffView *self = data;
    const FlxColor dim = flx_text_painter_role(painter, FLX_ROLE_DIM_TEXT);
    if (position.row == FLX_TABLE_EDGE && position.column != FLX_TABLE_EDGE)
        flx_text_painter_label(painter, X_HEX, SIDE_WIDTH - 2, dim, self->titles[position.column]);
    if (position.row == FLX_TABLE_EDGE)
        return;
    const FlxDiffRow *row = row_at(self, position.row);
    if (position.column == FLX_TABLE_EDGE)
        flx_text_painter_text(painter, 0, dim, "%6.4zX",
                              row->bytes[0][row->bytes[0][0].state == FLX_DIFF_GAP].offset);
    for (int i = 0; position.column != FLX_TABLE_EDGE && i < FLX_DIFF_PER_ROW; i++)
        paint_byte(self, painter, row, position.column, i);
}

static char *describe(void *data, FlxTablePosition position)
{
    const FlxDiffView *self = data;
    if (position.row == FLX_TABLE_EDGE || position.column == FLX_TABLE_EDGE)
        return NULL;
    const FlxDiffRow *row = row_at(self, position.row);
    GString *text = g_string_new(self->titles[position.column]);
    g_string_append_printf(text, ", from %04zX:", row->bytes[0][position.column].offset);
    for (size_t i = 0; i < FLX_DIFF_PER_ROW; i++) {
        const FlxDiffByte byte = row->bytes[i][position.column];
        if (byte.state >= FLX_DIFF_UNSOUND)
            g_string_append_printf(text, " %02X", byte.value);
        else if (byte.state != FLX_DIFF_GAP)
            g_string_append(text, byte.state == FLX_DIFF_UNREAD ? " ??" : " --");
    }
    return g_string_free(text, FALSE);
}

static void on_moved(void *self, FlxTablePosition position, double x G_GNUC_UNUSED)
{
    const FlxRange bytes = flx_diff_row_bytes(row_at(self, position.row));
    g_signal_emit(self, picked_signal, 0, &bytes);
}

static void forget(FlxDiffView *self)
{
    for (size_t i = 0; i < G_N_ELEMENTS(self->disks); i++) {
        g_clear_pointer(&self->disks[i], flx_disk_unref);
        g_clear_pointer(&self->titles[i], g_free);
    }
    g_clear_pointer(&self->rows, g_array_unref);
}

static void flx_diff_view_finalize(GObject *object)
{
    forget(FLX_DIFF_VIEW(object));
    G_OBJECT_CLASS(flx_diff_view_parent_class)->finalize(object);
}

static void flx_diff_view_class_init(FlxDiffViewClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flx_diff_view_finalize;
    picked_signal = g_signal_new("picked", FLX_TYPE_DIFF_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void flx_diff_view_init(FlxDiffView *self)
{
    static const FlxTableFuncs funcs = {.draw = draw, .describe = describe, .moved = on_moved};
    self->table = flx_table_new("Bytes of both disks", &funcs, self);
    gtk_box_append(GTK_BOX(self), flx_table_get_frame(self->table));
}

GtkWidget *flx_diff_view_new(void)
{
    return g_object_new(FLX_TYPE_DIFF_VIEW, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
}

/* Takes `rows`. */
static void show(FlxDiffView *self, const FlxDiffSide sides[2], GArray *rows, bool only_unlike)
{
    forget(self);
    for (size_t i = 0; i < G_N_ELEMENTS(self->disks); i++) {
        self->disks[i] = flx_disk_ref(sides[i].disk);
        self->titles[i] = flx_printable(sides[i].title);
    }
    self->rows = rows;
    if (only_unlike)
        flx_diff_rows_keep_unlike(rows);
    flx_table_set_shape(self->table,
                        (FlxTableShape){(int)rows->len, 2, OFFSET_WIDTH, SIDE_WIDTH, true});
}

void flx_diff_view_show_pair(FlxDiffView *self, const FlxDiffSide sides[2], const FlxPair *pair,
                             bool only_unlike)
{
    show(self, sides, flx_diff_rows_of_pair(pair), only_unlike);
}

void flx_diff_view_show_twin(FlxDiffView *self, const FlxDiffSide sides[2],
                             const FlxRecordTwin *twin, bool only_unlike)
{
    show(self, sides, flx_diff_rows_of_twin(twin), only_unlike);
}

void flx_diff_view_clear(FlxDiffView *self)
{
    flx_table_set_shape(self->table, (FlxTableShape){0});
    forget(self);
}
