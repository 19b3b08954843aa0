#include "flx-chart.h"

#include "flx-widgets.h"

G_DEFINE_ABSTRACT_TYPE(FlxChart, flx_chart, GTK_TYPE_WIDGET)

static FlxChartClass *class_of(FlxChart *self)
{
    return G_TYPE_INSTANCE_GET_CLASS(self, FLX_TYPE_CHART, FlxChartClass);
}

void flx_chart_refresh(FlxChart *self, guint what)
{
    if (what & FLX_CHANGED_DISK) {
        flx_chart_job_cancel(&self->job);
        class_of(self)->forget(self);
    }
    self->pending |= what;
    gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
    if (gtk_widget_get_mapped(GTK_WIDGET(self)) && flx_selection_get_disk(self->selection)) {
        const guint pending = self->pending;
        self->pending = 0;
        class_of(self)->follow(self, pending);
    }
}

static void flx_chart_map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(flx_chart_parent_class)->map(widget);
    flx_chart_refresh(FLX_CHART(widget), 0);
}

static void flx_chart_unmap(GtkWidget *widget)
{
    flx_chart_job_cancel(&FLX_CHART(widget)->job);
    GTK_WIDGET_CLASS(flx_chart_parent_class)->unmap(widget);
}

static void flx_chart_dispose(GObject *object)
{
    FlxChart *self = FLX_CHART(object);
    flx_chart_job_cancel(&self->job);
    class_of(self)->forget(self);
    if (self->selection)
        g_signal_handlers_disconnect_by_data(self->selection, self);
    flx_widget_unparent_children(GTK_WIDGET(self));
    g_clear_object(&self->selection);
    G_OBJECT_CLASS(flx_chart_parent_class)->dispose(object);
}

static void flx_chart_class_init(FlxChartClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = flx_chart_dispose;
    GTK_WIDGET_CLASS(klass)->map = flx_chart_map;
    GTK_WIDGET_CLASS(klass)->unmap = flx_chart_unmap;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void flx_chart_init(FlxChart *self)
{
    gtk_widget_set_layout_manager(GTK_WIDGET(self), gtk_box_layout_new(GTK_ORIENTATION_VERTICAL));
    self->pending = G_MAXUINT;
    self->toolbar = flx_toolbar_new();
    gtk_widget_set_parent(self->toolbar, GTK_WIDGET(self));
}

void *flx_chart_new(GType type, FlxSelection *selection)
{
    FlxChart *self = g_object_new(type, NULL);
    self->selection = g_object_ref(selection);
    self->canvas = FLX_CANVAS(flx_canvas_new(class_of(self)->name, &class_of(self)->canvas, self));
    gtk_widget_set_parent(GTK_WIDGET(self->canvas), GTK_WIDGET(self));
    g_signal_connect_swapped(selection, "changed", G_CALLBACK(flx_chart_refresh), self);
    return self;
}

GtkDropDown *flx_chart_add_menu(FlxChart *self, const char *name, const char *const *choices,
                                GCallback chosen)
{
    GtkWidget *menu = gtk_drop_down_new_from_strings(choices);
    gtk_widget_set_tooltip_text(menu, name);
    flx_widget_set_accessible_name(menu, name);
    g_signal_connect_swapped(menu, "notify::selected", chosen, self);
    gtk_box_append(GTK_BOX(self->toolbar), menu);
    return GTK_DROP_DOWN(menu);
}

static void on_bind(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item)
{
    const int longest = 32; /* characters */
    const char *text = gtk_string_object_get_string(gtk_list_item_get_item(item));
    const bool fits = g_utf8_strlen(text, -1) <= longest;
    GtkWidget *label = flx_label_new(text, NULL);
    if (!fits)
        g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, "width-chars", longest,
                     "max-width-chars", longest, NULL);
    gtk_list_item_set_child(item, label);
}

void flx_chart_menu_shorten(GtkDropDown *menu)
{
    g_autoptr(GObject) factory = G_OBJECT(gtk_signal_list_item_factory_new());
    g_signal_connect(factory, "bind", G_CALLBACK(on_bind), NULL);
    gtk_drop_down_set_factory(menu, GTK_LIST_ITEM_FACTORY(factory));
}

GtkToggleButton *flx_chart_add_switch(FlxChart *self, const char *first, const char *second,
                                      GCallback toggled)
{
    GtkWidget *on = gtk_toggle_button_new_with_label(second);
    gtk_box_append(GTK_BOX(self->toolbar),
                   flx_switch_new(gtk_toggle_button_new_with_label(first), on));
    g_signal_connect_swapped(on, "toggled", toggled, self);
    return GTK_TOGGLE_BUTTON(on);
}
