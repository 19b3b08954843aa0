#include "flx-table.h"

#include "flx-widgets.h"

#include <math.h>

enum { PROP_HADJUSTMENT = 1, PROP_VADJUSTMENT, PROP_HSCROLL_POLICY, PROP_VSCROLL_POLICY };

struct _FlxTable {
    GtkWidget parent_instance;
    const FlxTableFuncs *funcs;
    FlxTableMarginFunc margin_clicked; /* or NULL */
    void *data;
    FlxTextPainter painter;
    FlxTableShape shape;
    FlxTablePosition cursor;
    bool cursor_astray;            /* it is yet to be scrolled to */
    GtkAdjustment *adjustments[2]; /* by GtkOrientation; in pixels, without header and margin */
};

G_DEFINE_FINAL_TYPE_WITH_CODE(FlxTable, flx_table, GTK_TYPE_WIDGET,
                              G_IMPLEMENT_INTERFACE(GTK_TYPE_SCROLLABLE, NULL))

/* The table along one of its directions, in pixels. */
typedef struct {
    double edge; /* of the margin or the header */
    double step;
    double room; /* beyond the edge */
    double scroll;
    int count;
} Axis;

static Axis axis_of(FlxTable *self, GtkOrientation orientation)
{
    const bool across = orientation == GTK_ORIENTATION_HORIZONTAL;
    const graphene_size_t cell = self->painter.cell;
    GtkAdjustment *adjustment = self->adjustments[orientation];
    Axis axis = {
        .edge = across ? round((double)self->shape.margin_width * cell.width) : cell.height + 2,
        .step = across ? round((double)MAX(self->shape.column_width, 1) * cell.width) : cell.height,
        .scroll = adjustment ? round(gtk_adjustment_get_value(adjustment)) : 0,
        .count = across ? self->shape.columns : self->shape.rows,
    };
    axis.room = fmax(0, gtk_widget_get_size(GTK_WIDGET(self), orientation) - axis.edge);
    return axis;
}

static float position_of(Axis axis, int index)
{
    return index == FLX_TABLE_EDGE ? 0 : (float)(axis.edge + index * axis.step - axis.scroll);
}

static int index_at(Axis axis, double position)
{
    if (position < axis.edge || !axis.count)
        return FLX_TABLE_EDGE;
    return (int)fmin((position - axis.edge + axis.scroll) / axis.step, axis.count - 1);
}

/* A near cursor is brought just into sight, and a far one to a third of the way in. */
static double scroll_to(Axis axis, int index)
{
    const double start = index * axis.step;
    if (index == FLX_TABLE_EDGE || axis.step > axis.room)
        return axis.scroll;
    const double nearest = CLAMP(axis.scroll, start + axis.step - axis.room, start);
    return fabs(nearest - axis.scroll) <= 2 * axis.step
               ? nearest
               : start - floor(axis.room / axis.step / 3) * axis.step;
}

static void update_scrolling(FlxTable *self)
{
    if (!gtk_widget_get_height(GTK_WIDGET(self)))
        return;
    const int cursor[] = {self->cursor.column, self->cursor.row};
    for (GtkOrientation way = 0; way < 2 && self->adjustments[way]; way++) {
        const Axis axis = axis_of(self, way);
        gtk_adjustment_configure(self->adjustments[way],
                                 self->cursor_astray ? scroll_to(axis, cursor[way]) : axis.scroll,
                                 0, fmax(axis.count * axis.step, axis.room), axis.step, axis.room,
                                 axis.room);
    }
    self->cursor_astray = false;
}

static void flx_table_size_allocate(GtkWidget *widget, int width G_GNUC_UNUSED,
                                    int height G_GNUC_UNUSED, int baseline G_GNUC_UNUSED)
{
    update_scrolling(FLX_TABLE(widget));
}

/* Draws the margin or the columns, of the header or the rows. */
static void draw_pane(FlxTable *self, Axis x, Axis y, bool margin, bool header)
{
    GtkSnapshot *snapshot = self->painter.snapshot;
    const FlxTablePosition first = {header ? FLX_TABLE_EDGE : index_at(y, y.edge),
                                    margin ? FLX_TABLE_EDGE : index_at(x, x.edge)};
    const FlxTablePosition last = {header ? FLX_TABLE_EDGE : index_at(y, y.edge + y.room),
                                   margin ? FLX_TABLE_EDGE : index_at(x, x.edge + x.room)};
    if (margin ? !self->shape.margin_width : !x.count)
        return;
    gtk_snapshot_push_clip(snapshot, &GRAPHENE_RECT_INIT(margin ? 0 : (float)x.edge,
                                                         header ? 0 : (float)y.edge,
                                                         (float)(margin ? x.edge : x.room),
                                                         (float)(header ? y.edge : y.room)));
    for (int row = first.row; row <= last.row; row++) {
        for (int column = first.column; column <= last.column; column++) {
            gtk_snapshot_save(snapshot);
            gtk_snapshot_translate(
                snapshot, &GRAPHENE_POINT_INIT(position_of(x, column), position_of(y, row)));
            self->funcs->draw(self->data, &self->painter, (FlxTablePosition){row, column});
            gtk_snapshot_restore(snapshot);
        }
    }
    gtk_snapshot_pop(snapshot);
}

static void fill(FlxTable *self, FlxColor color, double x, double y, double width, double height)
{
    if (height > 0)
        flx_draw_rect(self->painter.snapshot,
                      GRAPHENE_RECT_INIT((float)x, (float)y, (float)width, (float)height), color);
}

static void flx_table_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    FlxTable *self = FLX_TABLE(widget);
    const Axis x = axis_of(self, GTK_ORIENTATION_HORIZONTAL);
    const Axis y = axis_of(self, GTK_ORIENTATION_VERTICAL);
    if (!y.count)
        return;
    self->painter.snapshot = snapshot;
    self->painter.theme = flx_widget_theme(widget);
    if (self->shape.marks_row && self->cursor.row != FLX_TABLE_EDGE) {
        const double start = position_of(y, self->cursor.row);
        const double top = fmax(start, y.edge);
        fill(self,
             flx_color_with_alpha(flx_text_painter_role(&self->painter, FLX_ROLE_SELECTION),
                                  gtk_widget_has_focus(widget) ? 0.24 : 0.12),
             0, top, x.edge + x.room, start + y.step - top);
    }
    const FlxColor rule = flx_text_painter_role(&self->painter, FLX_ROLE_GRID);
    fill(self, rule, 0, y.edge - 1, x.edge + x.room, 1);
    if (self->shape.margin_width)
        fill(self, rule, x.edge - 1, 0, 1, y.edge + y.room);
    for (int pane = 0; pane < 4; pane++)
        draw_pane(self, x, y, pane & 1, pane & 2);
}

static FlxTablePosition position_at(FlxTable *self, double x, double y)
{
    return (FlxTablePosition){index_at(axis_of(self, GTK_ORIENTATION_VERTICAL), y),
                              index_at(axis_of(self, GTK_ORIENTATION_HORIZONTAL), x)};
}

static char *describe(FlxTable *self, FlxTablePosition position)
{
    return position.row != FLX_TABLE_EDGE && self->funcs->describe
               ? self->funcs->describe(self->data, position)
               : NULL;
}

static bool is_below_rows(FlxTable *self, double y)
{
    return y >= position_of(axis_of(self, GTK_ORIENTATION_VERTICAL), self->shape.rows);
}

static gboolean flx_table_query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard,
                                        GtkTooltip *tooltip)
{
    FlxTable *self = FLX_TABLE(widget);
    g_autofree char *text = describe(self, by_keyboard ? self->cursor : position_at(self, x, y));
    gtk_tooltip_set_text(tooltip, text);
    return text && (by_keyboard || !is_below_rows(self, y));
}

static void move(FlxTable *self, FlxTablePosition position, double x)
{
    flx_table_set_cursor(self, position);
    if (self->funcs->moved)
        self->funcs->moved(self->data, position, x);
}

static bool activate(FlxTable *self)
{
    if (!self->funcs->activated || self->cursor.row == FLX_TABLE_EDGE)
        return false;
    self->funcs->activated(self->data, self->cursor);
    return true;
}

static void on_pressed(FlxTable *self, int presses, double x, double y)
{
    FlxTablePosition position = position_at(self, x, y);
    gtk_widget_grab_focus(GTK_WIDGET(self));
    if (position.row == FLX_TABLE_EDGE || is_below_rows(self, y))
        return;
    const float left = position_of(axis_of(self, GTK_ORIENTATION_HORIZONTAL), position.column);
    if (position.column == FLX_TABLE_EDGE) {
        position.column = self->cursor.column;
        if (self->margin_clicked &&
            self->margin_clicked(self->data, position, x / self->painter.cell.width))
            return;
    }
    move(self, position, (x - left) / self->painter.cell.width);
    if (presses == 2)
        activate(self);
}

static gboolean on_key(FlxTable *self, guint key, guint code G_GNUC_UNUSED, GdkModifierType state)
{
    const Axis y = axis_of(self, GTK_ORIENTATION_VERTICAL);
    const int page = MAX(1, (int)(y.room / y.step) - 1);
    const bool wide = self->shape.columns > 1;
    FlxTablePosition position = {self->cursor.row, self->cursor.column};
    if (!y.count || state & GDK_ALT_MASK)
        return FALSE;
    if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter)
        return activate(self);
    if (key == GDK_KEY_Up || key == GDK_KEY_Down)
        position.row += key == GDK_KEY_Up ? -1 : 1;
    else if (key == GDK_KEY_Page_Up || key == GDK_KEY_Page_Down)
        position.row += key == GDK_KEY_Page_Up ? -page : page;
    else if (wide && (key == GDK_KEY_Left || key == GDK_KEY_Right))
        position.column = MAX(0, position.column + (key == GDK_KEY_Left ? -1 : 1));
    else if (key == GDK_KEY_Home || key == GDK_KEY_End)
        *(wide && !(state & GDK_CONTROL_MASK) ? &position.column : &position.row) =
            key == GDK_KEY_Home ? 0 : G_MAXINT;
    else
        return FALSE;
    move(self,
         (FlxTablePosition){CLAMP(position.row, 0, y.count - 1),
                            MIN(position.column, self->shape.columns - 1)},
         -1);
    return TRUE;
}

static void flx_table_css_changed(GtkWidget *widget, GtkCssStyleChange *change)
{
    GTK_WIDGET_CLASS(flx_table_parent_class)->css_changed(widget, change);
    flx_text_painter_prepare(&FLX_TABLE(widget)->painter, widget);
    update_scrolling(FLX_TABLE(widget));
    gtk_widget_queue_draw(widget);
}

static void flx_table_set_property(GObject *object, guint id, const GValue *value,
                                   GParamSpec *spec G_GNUC_UNUSED)
{
    if (id > PROP_VADJUSTMENT)
        return;
    GtkAdjustment *adjustment = g_value_get_object(value);
    if (g_set_object(&FLX_TABLE(object)->adjustments[id - PROP_HADJUSTMENT], adjustment) &&
        adjustment)
        g_signal_connect_object(adjustment, "value-changed", G_CALLBACK(gtk_widget_queue_draw),
                                object, G_CONNECT_SWAPPED);
}

static void flx_table_get_property(GObject *object, guint id, GValue *value,
                                   GParamSpec *spec G_GNUC_UNUSED)
{
    if (id > PROP_VADJUSTMENT)
        g_value_set_enum(value, GTK_SCROLL_MINIMUM);
    else
        g_value_set_object(value, FLX_TABLE(object)->adjustments[id - PROP_HADJUSTMENT]);
}

static void flx_table_finalize(GObject *object)
{
    FlxTable *self = FLX_TABLE(object);
    flx_text_painter_clear(&self->painter);
    g_clear_object(&self->adjustments[GTK_ORIENTATION_HORIZONTAL]);
    g_clear_object(&self->adjustments[GTK_ORIENTATION_VERTICAL]);
    G_OBJECT_CLASS(flx_table_parent_class)->finalize(object);
}

static void flx_table_class_init(FlxTableClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);
    object_class->set_property = flx_table_set_property;
    object_class->get_property = flx_table_get_property;
    object_class->finalize = flx_table_finalize;
    g_object_class_override_property(object_class, PROP_HADJUSTMENT, "hadjustment");
    g_object_class_override_property(object_class, PROP_VADJUSTMENT, "vadjustment");
    g_object_class_override_property(object_class, PROP_HSCROLL_POLICY, "hscroll-policy");
    g_object_class_override_property(object_class, PROP_VSCROLL_POLICY, "vscroll-policy");

    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    widget_class->size_allocate = flx_table_size_allocate;
    widget_class->snapshot = flx_table_snapshot;
    widget_class->query_tooltip = flx_table_query_tooltip;
    widget_class->css_changed = flx_table_css_changed;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GRID);
}

static void flx_table_init(FlxTable *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    self->cursor = (FlxTablePosition){FLX_TABLE_EDGE, FLX_TABLE_EDGE};
    flx_text_painter_prepare(&self->painter, widget);
    g_object_set(self, "focusable", TRUE, "has-tooltip", TRUE, "overflow", GTK_OVERFLOW_HIDDEN,
                 NULL);
    gtk_widget_add_css_class(widget, "view");
    g_signal_connect(self, "notify::has-focus", G_CALLBACK(gtk_widget_queue_draw), NULL);

    GtkGesture *click = gtk_gesture_click_new();
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), self);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(click));
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    gtk_widget_add_controller(widget, keys);
}

FlxTable *flx_table_new(const char *accessible_name, const FlxTableFuncs *funcs, void *data)
{
    FlxTable *self = g_object_new(FLX_TYPE_TABLE, NULL);
    self->funcs = funcs;
    self->data = data;
    flx_widget_set_accessible_name(GTK_WIDGET(self), accessible_name);
    g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self, "hexpand", TRUE, "vexpand", TRUE, NULL);
    return self;
}

GtkWidget *flx_table_get_frame(FlxTable *self)
{
    return gtk_widget_get_parent(GTK_WIDGET(self));
}

void flx_table_set_shape(FlxTable *self, FlxTableShape shape)
{
    self->shape = shape;
    for (GtkOrientation way = 0; way < 2 && self->adjustments[way]; way++)
        gtk_adjustment_set_value(self->adjustments[way], 0);
    flx_table_set_cursor(self, (FlxTablePosition){FLX_TABLE_EDGE, FLX_TABLE_EDGE});
}

void flx_table_catch_margin_clicks(FlxTable *self, FlxTableMarginFunc clicked)
{
    self->margin_clicked = clicked;
}

void flx_table_set_rows(FlxTable *self, int rows)
{
    self->shape.rows = rows;
    gtk_widget_queue_resize(GTK_WIDGET(self));
}

void flx_table_set_cursor(FlxTable *self, FlxTablePosition position)
{
    self->cursor = position;
    self->cursor_astray = true;
    g_autofree char *text = describe(self, position);
    flx_widget_set_accessible_description(GTK_WIDGET(self), text);
    update_scrolling(self);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

FlxTablePosition flx_table_get_cursor(FlxTable *self)
{
    return self->cursor;
}
