#include "flx-byte-grid.h"

#include "flx-drawing.h"
#include "flx-widgets.h"

#include <math.h>

enum { MARGIN = 8 }; /* pixels */

struct _FlxByteGrid {
    GtkWidget parent_instance;
    FlxByteStyle style;
    FlxByteContent *content;
    FlxByteLayout *layout;
    FlxByteScene scene;
    GtkAdjustment *adjustment; /* in pixels */
    bool reveals_cursor;       /* at the next allocation */
};

G_DEFINE_FINAL_TYPE_WITH_CODE(FlxByteGrid, flx_byte_grid, GTK_TYPE_WIDGET,
                              G_IMPLEMENT_INTERFACE(GTK_TYPE_SCROLLABLE, NULL))

enum { PROP_VADJUSTMENT = 1, PROP_HADJUSTMENT, PROP_HSCROLL_POLICY, PROP_VSCROLL_POLICY };

static float top_of_lines(const FlxByteGrid *self)
{
    return MARGIN / 2.0F - roundf((float)gtk_adjustment_get_value(self->adjustment));
}

static void drop_layout(FlxByteGrid *self)
{
    g_clear_pointer(&self->layout, flx_byte_layout_free);
    self->scene.layout = NULL;
}

/* Something far away comes to the top, where what follows it can be seen too. */
static double scroll_to_cursor(const FlxByteGrid *self, double value, int height)
{
    const double line_height = self->scene.cell.height;
    const double top = flx_byte_layout_run_at(self->layout, self->scene.cursor)->line * line_height;
    const double lowest = top + line_height + MARGIN - height;
    if (value >= lowest - line_height && value <= top + line_height)
        return CLAMP(value, lowest, top);
    return top - line_height;
}

static void flx_byte_grid_size_allocate(GtkWidget *widget, int width, int height,
                                        int baseline G_GNUC_UNUSED)
{
    FlxByteGrid *self = FLX_BYTE_GRID(widget);
    g_autoptr(PangoLayout) sample = gtk_widget_create_pango_layout(widget, NULL);
    const graphene_size_t cell = self->scene.cell = flx_measure_cell(sample);
    const int n_columns = (int)((float)(width - 2 * MARGIN) / cell.width);
    if (self->layout && self->layout->n_columns != n_columns)
        drop_layout(self);
    if (self->content && !self->layout)
        self->scene.layout = self->layout =
            flx_byte_layout_new(self->content, self->style, n_columns);

    const double total = self->layout ? (double)self->layout->n_lines * cell.height + MARGIN : 0;
    double value = gtk_adjustment_get_value(self->adjustment);
    if (self->layout && self->reveals_cursor)
        value = scroll_to_cursor(self, value, height);
    self->reveals_cursor = false;
    gtk_adjustment_configure(self->adjustment, value, 0, MAX(total, height), cell.height,
                             height * 0.9, height);

    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        gtk_popover_present(GTK_POPOVER(child));
}

static void flx_byte_grid_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    FlxByteGrid *self = FLX_BYTE_GRID(widget);
    if (!self->layout)
        return;
    const float top = top_of_lines(self);
    const float line_height = self->scene.cell.height;
    self->scene.shows_cursor = gtk_widget_has_focus(widget);
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT(MARGIN, top));
    flx_byte_paint(&self->scene, widget, snapshot, MAX(0, (int)(-top / line_height)),
                   (int)(((float)gtk_widget_get_height(widget) - top) / line_height) + 1);
    gtk_snapshot_restore(snapshot);
}

static gboolean flx_byte_grid_query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard,
                                            GtkTooltip *tooltip)
{
    FlxByteGrid *self = FLX_BYTE_GRID(widget);
    if (!self->layout ||
        (float)y > top_of_lines(self) + (float)self->layout->n_lines * self->scene.cell.height)
        return FALSE;
    g_autofree char *text = flx_byte_content_describe(
        self->content, by_keyboard ? self->scene.cursor : flx_byte_grid_offset_at(self, x, y));
    gtk_tooltip_set_text(tooltip, text);
    return *text != '\0';
}

static void set_adjustment(FlxByteGrid *self, GtkAdjustment *adjustment)
{
    if (self->adjustment)
        g_signal_handlers_disconnect_by_data(self->adjustment, self);
    g_clear_object(&self->adjustment);
    self->adjustment =
        g_object_ref_sink(adjustment ? adjustment : gtk_adjustment_new(0, 0, 0, 0, 0, 0));
    g_signal_connect_object(self->adjustment, "value-changed", G_CALLBACK(gtk_widget_queue_draw),
                            self, G_CONNECT_SWAPPED);
}

/* Lines wrap, so of GtkScrollable's properties only the vertical adjustment means anything. */
static void flx_byte_grid_set_property(GObject *object, guint id, const GValue *value,
                                       GParamSpec *spec G_GNUC_UNUSED)
{
    if (id == PROP_VADJUSTMENT)
        set_adjustment(FLX_BYTE_GRID(object), g_value_get_object(value));
}

static void flx_byte_grid_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    if (id == PROP_VADJUSTMENT)
        g_value_set_object(value, FLX_BYTE_GRID(object)->adjustment);
    else
        g_param_value_set_default(spec, value);
}

static void flx_byte_grid_dispose(GObject *object)
{
    flx_widget_unparent_children(GTK_WIDGET(object));
    G_OBJECT_CLASS(flx_byte_grid_parent_class)->dispose(object);
}

static void flx_byte_grid_finalize(GObject *object)
{
    FlxByteGrid *self = FLX_BYTE_GRID(object);
    drop_layout(self);
    flx_byte_content_free(self->content);
    g_object_unref(self->adjustment);
    G_OBJECT_CLASS(flx_byte_grid_parent_class)->finalize(object);
}

static void flx_byte_grid_class_init(FlxByteGridClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);
    object_class->set_property = flx_byte_grid_set_property;
    object_class->get_property = flx_byte_grid_get_property;
    object_class->dispose = flx_byte_grid_dispose;
    object_class->finalize = flx_byte_grid_finalize;
    g_object_class_override_property(object_class, PROP_VADJUSTMENT, "vadjustment");
    g_object_class_override_property(object_class, PROP_HADJUSTMENT, "hadjustment");
    g_object_class_override_property(object_class, PROP_HSCROLL_POLICY, "hscroll-policy");
    g_object_class_override_property(object_class, PROP_VSCROLL_POLICY, "vscroll-policy");

    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    widget_class->size_allocate = flx_byte_grid_size_allocate;
    widget_class->snapshot = flx_byte_grid_snapshot;
    widget_class->query_tooltip = flx_byte_grid_query_tooltip;
    gtk_widget_class_set_css_name(widget_class, "bytegrid");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GRID);
}

static void flx_byte_grid_init(FlxByteGrid *self)
{
    g_object_set(self, "focusable", TRUE, "has-tooltip", TRUE, "overflow", GTK_OVERFLOW_HIDDEN,
                 NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "monospace");
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), "text");
    g_signal_connect(self, "notify::has-focus", G_CALLBACK(gtk_widget_queue_draw), NULL);
}

GtkWidget *flx_byte_grid_new(FlxByteStyle style)
{
    FlxByteGrid *self = g_object_new(FLX_TYPE_BYTE_GRID, NULL);
    self->style = style;
    return GTK_WIDGET(self);
}

void flx_byte_grid_set_style(FlxByteGrid *self, FlxByteStyle style)
{
    self->style = style;
    drop_layout(self);
    gtk_widget_queue_resize(GTK_WIDGET(self));
    flx_byte_grid_set_cursor(self, self->scene.cursor);
}

void flx_byte_grid_set_content(FlxByteGrid *self, FlxByteContent *content, bool keep_scroll)
{
    const int n_columns = self->layout ? self->layout->n_columns : 0;
    drop_layout(self);
    flx_byte_content_free(self->content);
    self->scene = (FlxByteScene){.content = self->content = content, .cell = self->scene.cell};
    /* The next key may come before the next frame. */
    if (content && n_columns)
        self->scene.layout = self->layout = flx_byte_layout_new(content, self->style, n_columns);
    if (!keep_scroll)
        gtk_adjustment_set_value(self->adjustment, 0);
    /* Not just a new allocation: the scrolled window must see whether it needs its bar. */
    gtk_widget_queue_resize(GTK_WIDGET(self));
}

void flx_byte_grid_set_selected(FlxByteGrid *self, FlxRange selected, FlxRange current)
{
    FlxByteScene *scene = &self->scene;
    const FlxRange wanted = selected.length ? selected : current;
    scene->selected = selected;
    scene->current = current;
    if (wanted.length && scene->cursor != selected.offset + selected.length - 1)
        flx_byte_grid_set_cursor(self, wanted.offset);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void flx_byte_grid_set_cursor(FlxByteGrid *self, size_t offset)
{
    self->scene.cursor = offset;
    self->reveals_cursor = true;
    gtk_widget_queue_allocate(GTK_WIDGET(self));
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

const FlxByteScene *flx_byte_grid_get_scene(FlxByteGrid *self)
{
    return &self->scene;
}

size_t flx_byte_grid_offset_at(FlxByteGrid *self, double x, double y)
{
    const graphene_size_t cell = self->scene.cell;
    const double column = (x - MARGIN) / cell.width;
    /* The space between two bytes in hex is shared between them. */
    const double share = column < self->layout->text_column - 1 ? 0.5 : 0;
    return flx_byte_layout_offset_at(self->layout,
                                     (int)floor((y - top_of_lines(self)) / cell.height),
                                     (int)floor(column + share));
}

graphene_point_t flx_byte_grid_locate(FlxByteGrid *self, size_t offset)
{
    const graphene_size_t cell = self->scene.cell;
    const float column = (float)flx_byte_layout_column_of(self->layout, offset) + 0.5F;
    const float line = (float)flx_byte_layout_run_at(self->layout, offset)->line + 0.5F;
    return GRAPHENE_POINT_INIT(MARGIN + column * cell.width,
                               top_of_lines(self) + line * cell.height);
}

void flx_byte_grid_set_typing(FlxByteGrid *self, FlxTyping typing)
{
    self->scene.typing = typing;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

bool flx_byte_grid_is_text_at(FlxByteGrid *self, double x, double y)
{
    return (x - MARGIN) / self->scene.cell.width >= self->layout->text_column - 1 &&
           !flx_byte_layout_run_at(self->layout, flx_byte_grid_offset_at(self, x, y))->is_field;
}

bool flx_byte_grid_follow_key(FlxByteGrid *self, guint key, bool control, size_t *target)
{
    const FlxByteScene *scene = &self->scene;
    const FlxByteLayout *layout = scene->layout;
    const int page = (int)((float)gtk_widget_get_height(GTK_WIDGET(self)) / scene->cell.height);
    int line = flx_byte_layout_run_at(layout, scene->cursor)->line;
    int column = flx_byte_layout_column_of(layout, scene->cursor);
    switch (key) {
    case GDK_KEY_Left:
        *target = MAX(scene->cursor, flx_byte_layout_offset_at(layout, -1, 0) + 1) - 1;
        return true;
    case GDK_KEY_Right:
        *target = MIN(scene->cursor + 1, flx_byte_layout_offset_at(layout, layout->n_lines, 0));
        return true;
    case GDK_KEY_Up:
    case GDK_KEY_Page_Up:
        line -= key == GDK_KEY_Up ? 1 : page;
        break;
    case GDK_KEY_Down:
    case GDK_KEY_Page_Down:
        line += key == GDK_KEY_Down ? 1 : page;
        break;
    case GDK_KEY_Home:
        line = control ? -1 : line;
        column = 0;
        break;
    case GDK_KEY_End:
        line = control ? layout->n_lines : line;
        column = layout->n_columns;
        break;
    default:
        return false;
    }
    /* From a field far to the right, the nearest byte is the row's last, not a character. */
    if (layout->text_column && key != GDK_KEY_End)
        column = MIN(column, layout->text_column - 1);
    *target = flx_byte_layout_offset_at(layout, line, column);
    return true;
}
