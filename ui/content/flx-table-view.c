#include "flx-table-view.h"

#include "flx-badge.h"
#include "flx-field-rows.h"
#include "flx-layout-dialog.h"
#include "flx-piece.h"
#include "flx-widgets.h"
#include "flx-words.h"

struct _FlxTableView {
    FlxView parent_instance;
    FlxDocument *document;
    FlxFieldRows rows;
    char *file_name;           /* of the rows, so that their order outlasts a new decode */
    int column;                /* of the cursor */
    int hovered;               /* the column under the pointer, or FLX_NONE */
    graphene_size_t character; /* in pixels, as last drawn */
    FlxTable *table;
    GtkWidget *toolbar;
    GtkWidget *badge;
    GtkWidget *origin;
    GtkWidget *empty;
    GtkWidget *choose;
};

G_DEFINE_FINAL_TYPE(FlxTableView, flx_table_view, FLX_TYPE_VIEW)

static FlxSelection *selection_of(FlxTableView *self)
{
    return flx_view_get_selection(FLX_VIEW(self));
}

static GtkAdjustment *scroll_of(FlxTableView *self)
{
    return gtk_scrollable_get_hadjustment(GTK_SCROLLABLE(self->table));
}

static FlxTablePosition current_cell(FlxTableView *self)
{
    return (FlxTablePosition){MAX(flx_table_get_cursor(self->table).row, 0), self->column};
}

static void draw(void *data, FlxTextPainter *painter, FlxTablePosition position)
{
    FlxTableView *self = data;
    self->character = painter->cell;
    if (position.column == FLX_TABLE_EDGE) {
        flx_field_rows_paint_margin(&self->rows, painter, position.row);
        return;
    }
    const double left = gtk_adjustment_get_value(scroll_of(self));
    const double right = left + gtk_adjustment_get_page_size(scroll_of(self));
    const bool has_cursor = position.row == flx_table_get_cursor(self->table).row;
    const int last = flx_field_rows_column_at(&self->rows, right / painter->cell.width);
    for (int i = flx_field_rows_column_at(&self->rows, left / painter->cell.width); i <= last; i++)
        flx_field_rows_paint_cell(&self->rows, painter, (FlxTablePosition){position.row, i},
                                  has_cursor && i == self->column);
}

static char *describe(void *data, FlxTablePosition position)
{
    FlxTableView *self = data;
    position.column = self->hovered == FLX_NONE ? self->column : self->hovered;
    return flx_field_rows_describe(&self->rows, position);
}

static void select_cell(FlxTableView *self)
{
    flx_selection_select_file_bytes(selection_of(self), self->rows.file,
                                    flx_field_rows_bytes(&self->rows, current_cell(self)));
}

static void on_moved(void *data, FlxTablePosition position G_GNUC_UNUSED, double x G_GNUC_UNUSED)
{
    select_cell(data);
}

static void follow(FlxTableView *self)
{
    const FlxSelection *selection = selection_of(self);
    const FlxRange bytes = flx_selection_get_file_bytes(selection);
    const FlxRange share = flx_record_share(self->rows.file, flx_selection_get_record(selection));
    const FlxTablePosition cell =
        flx_field_rows_find(&self->rows, bytes.length ? bytes.offset : share.offset);
    const int *starts = self->rows.starts + (bytes.length ? cell.column : self->column);
    self->column = (int)(starts - self->rows.starts);
    self->hovered = FLX_NONE;
    flx_table_set_cursor(self->table, (FlxTablePosition){cell.row, 0});
    gtk_adjustment_clamp_page(scroll_of(self), (double)starts[0] * self->character.width,
                              (double)starts[1] * self->character.width);
}

/* Sorting by the same again turns the order round. The first row is then what one wants to see. */
static void sort_by(FlxTableView *self, int by)
{
    flx_field_rows_sort(&self->rows, by, by == self->rows.sorted_by && !self->rows.descending);
    self->column = by >= 0 ? by : self->column;
    flx_table_set_cursor(self->table, (FlxTablePosition){0, 0});
    select_cell(self);
}

/* The column at a point of the table or, in its margin, what that part of the margin sorts by. */
static int column_at(FlxTableView *self, double x)
{
    const double characters = x / MAX(self->character.width, 1);
    if (characters < self->rows.margin_width)
        return characters < FLX_STATUS_MARGIN ? FLX_SORT_BY_STATUS : FLX_SORT_BY_RECORD;
    return flx_field_rows_column_at(&self->rows, characters - self->rows.margin_width +
                                                     gtk_adjustment_get_value(scroll_of(self)) /
                                                         MAX(self->character.width, 1));
}

/* It runs before the table moves its cursor to the row. */
static void on_pressed(FlxTableView *self, int presses G_GNUC_UNUSED, double x, double y)
{
    if (!self->rows.layout)
        return;
    const int column = column_at(self, x);
    if (y < self->character.height)
        sort_by(self, column);
    else if (column >= 0)
        self->column = column;
}

static void on_motion(FlxTableView *self, double x)
{
    self->hovered = self->rows.layout ? MAX(column_at(self, x), FLX_NONE) : FLX_NONE;
}

static gboolean on_key(FlxTableView *self, guint key, guint code G_GNUC_UNUSED,
                       GdkModifierType state)
{
    const GdkModifierType held = state & (GDK_CONTROL_MASK | GDK_ALT_MASK);
    if (!self->rows.layout)
        return FALSE;
    if (held == GDK_CONTROL_MASK && key == GDK_KEY_c) {
        g_autofree char *value = flx_field_rows_value(&self->rows, current_cell(self));
        gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)), g_strchug(value));
    } else if (!held && (key == GDK_KEY_Left || key == GDK_KEY_Right)) {
        const int next = self->column + (key == GDK_KEY_Left ? -1 : 1);
        self->column = CLAMP(next, 0, (int)self->rows.layout->columns->len - 1);
        select_cell(self);
    } else {
        return FALSE;
    }
    return TRUE;
}

static void on_sort(GtkWidget *widget, const char *action G_GNUC_UNUSED, GVariant *parameter)
{
    FlxTableView *self = FLX_TABLE_VIEW(widget);
    const int by = g_variant_get_int32(parameter);
    sort_by(self, by < 0 ? by : self->column);
}

static void on_choose(GtkWidget *widget, const char *action G_GNUC_UNUSED,
                      GVariant *parameter G_GNUC_UNUSED)
{
    flx_layout_dialog_show(GTK_WINDOW(gtk_widget_get_root(widget)),
                           FLX_TABLE_VIEW(widget)->document);
}

static void explain_emptiness(FlxTableView *self, const FlxDisk *disk, const FlxFile *file)
{
    if (!file) {
        flx_empty_state_set(self->empty, "No data file selected",
                            "Select a data file to see its records as a table.");
    } else if (!flx_file_takes_layout(disk, file)) {
        flx_empty_state_set(self->empty, "Not a table",
                            "Only a file of equal data records can be divided into fields.");
    } else {
        g_autoptr(GPtrArray) found = flx_file_find_layouts(disk, file, disk);
        g_autofree char *count = flx_count(found->len, "layout");
        g_autofree char *advice =
            g_strdup_printf("%s on this disk could be this file’s, but none clearly is.", count);
        flx_empty_state_set(
            self->empty, "The layout is not known",
            found->len ? advice : "No source or form on this disk declares fields that fit.");
    }
}

static void describe_layout(FlxTableView *self, const FlxFileLayout *layout)
{
    g_autofree char *origin = flx_layout_describe_origin(layout);
    g_autofree char *fit = flx_layout_describe_fit(layout);
    g_autofree char *line = g_strdup_printf("From %s. %s.", origin, fit);
    const bool is_sure =
        layout->basis >= FLX_BASIS_PROGRAM && layout->sound && layout->fitting == layout->judged;
    gtk_label_set_text(GTK_LABEL(self->origin), line);
    gtk_widget_set_tooltip_text(self->origin, line);
    gtk_widget_set_visible(self->badge, !is_sure);
}

static void load(FlxTableView *self)
{
    const FlxDisk *disk = flx_selection_get_disk(selection_of(self));
    const FlxFile *file = flx_selection_get_file(selection_of(self));
    const FlxFieldRows before = self->rows;
    const bool is_same = file && g_strcmp0(file->name, self->file_name) == 0;
    flx_field_rows_load(&self->rows, disk, file, file ? flx_file_layout(disk, file) : NULL);
    g_free(self->file_name);
    self->file_name = self->rows.layout ? g_strdup(self->rows.file->name) : NULL;
    self->column = 0;
    self->hovered = FLX_NONE;

    const FlxFileLayout *layout = self->rows.layout;
    if (layout && is_same && before.sorted_by < (int)layout->columns->len)
        flx_field_rows_sort(&self->rows, before.sorted_by, before.descending);
    flx_table_set_shape(self->table, flx_field_rows_shape(&self->rows));
    if (layout)
        describe_layout(self, layout);
    else
        explain_emptiness(self, disk, file);
    const bool takes_layout = file && flx_file_takes_layout(disk, file);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "table.sort", layout != NULL);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "table.choose", takes_layout);
    gtk_widget_set_visible(self->toolbar, layout != NULL);
    gtk_widget_set_visible(flx_table_get_frame(self->table), layout != NULL);
    gtk_widget_set_visible(gtk_widget_get_parent(self->empty), !layout);
    gtk_widget_set_visible(self->choose, takes_layout);
}

static void flx_table_view_update(FlxView *view, guint what)
{
    FlxTableView *self = FLX_TABLE_VIEW(view);
    if (what & FLX_CHANGED_FILE)
        load(self);
    if (self->rows.layout && what & ~(guint)FLX_CHANGED_BAND)
        follow(self);
}

static void flx_table_view_finalize(GObject *object)
{
    FlxTableView *self = FLX_TABLE_VIEW(object);
    flx_field_rows_clear(&self->rows);
    g_free(self->file_name);
    g_object_unref(self->document);
    G_OBJECT_CLASS(flx_table_view_parent_class)->finalize(object);
}

static void flx_table_view_class_init(FlxTableViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = flx_table_view_finalize;
    FLX_VIEW_CLASS(klass)->update = flx_table_view_update;
    gtk_widget_class_install_action(widget_class, "table.sort", "i", on_sort);
    gtk_widget_class_install_action(widget_class, "table.choose", NULL, on_choose);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_s, 0, "table.sort", "i", 0);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_l, 0, "table.choose", NULL);
}

static GtkWidget *sort_button_new(void)
{
    g_autoptr(GMenu) menu = g_menu_new();
    const struct {
        const char *label;
        int by;
    } items[] = {{"By the _Selected Field", 0},
                 {"By S_tatus", FLX_SORT_BY_STATUS},
                 {"In _File Order", FLX_SORT_BY_RECORD}};
    for (size_t i = 0; i < G_N_ELEMENTS(items); i++) {
        g_autofree char *action = g_strdup_printf("table.sort(%d)", items[i].by);
        g_menu_append(menu, items[i].label, action);
    }
    return g_object_new(GTK_TYPE_MENU_BUTTON, "label", "Sort", "menu-model", menu, "has-frame",
                        FALSE, "tooltip-text", "Sort the rows, or click a heading (S)", NULL);
}

static void build_toolbar(FlxTableView *self)
{
    GtkWidget *change = gtk_button_new_with_label("Layout…");
    gtk_button_set_has_frame(GTK_BUTTON(change), FALSE);
    gtk_widget_set_tooltip_text(change, "Choose another layout, or declare one (L)");
    self->badge = flx_badge_new();
    flx_badge_set_look(FLX_BADGE(self->badge), flx_look_of_status(FLX_STATUS_GUESSED));
    gtk_widget_set_tooltip_text(self->badge, "This layout may not be the right one");
    self->origin = flx_line_new(NULL, "dim-label");
    self->toolbar = flx_toolbar_new();
    gtk_box_append(GTK_BOX(self->toolbar), self->badge);
    gtk_box_append(GTK_BOX(self->toolbar), self->origin);
    gtk_box_append(GTK_BOX(self->toolbar), sort_button_new());
    flx_add_action_button(self->toolbar, change, "table.choose");
}

static void build_table(FlxTableView *self)
{
    static const FlxTableFuncs funcs = {draw, describe, on_moved, NULL};
    self->table = flx_table_new("Records and their fields", &funcs, self);
    GtkEventController *click = GTK_EVENT_CONTROLLER(gtk_gesture_click_new());
    gtk_event_controller_set_propagation_phase(click, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), self);
    gtk_widget_add_controller(GTK_WIDGET(self->table), click);
    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
    gtk_widget_add_controller(GTK_WIDGET(self->table), motion);
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    gtk_widget_add_controller(GTK_WIDGET(self->table), keys);
}

static void flx_table_view_init(FlxTableView *self)
{
    build_toolbar(self);
    build_table(self);
    self->empty = flx_empty_state_new("x-office-spreadsheet-symbolic");
    gtk_widget_set_vexpand(self->empty, FALSE);
    self->choose = gtk_button_new_with_mnemonic("Choose a _Layout…");
    gtk_widget_set_halign(self->choose, GTK_ALIGN_CENTER);
    GtkWidget *middle = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL,
                                     "valign", GTK_ALIGN_CENTER, "vexpand", TRUE, NULL);
    gtk_box_append(GTK_BOX(middle), self->empty);
    flx_add_action_button(middle, self->choose, "table.choose");
    gtk_box_append(GTK_BOX(self), self->toolbar);
    gtk_box_append(GTK_BOX(self), flx_table_get_frame(self->table));
    gtk_box_append(GTK_BOX(self), middle);
}

GtkWidget *flx_table_view_new(FlxDocument *document)
{
    FlxTableView *self = flx_view_new(FLX_TYPE_TABLE_VIEW, flx_document_get_selection(document));
    self->document = g_object_ref(document);
    return GTK_WIDGET(self);
}
