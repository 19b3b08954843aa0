#include "flx-flux-view.h"

#include "flx-histogram-view.h"
#include "flx-timeline-view.h"
#include "flx-widgets.h"

#define HISTOGRAM_SHARE 0.41

struct _FlxFluxView {
    GtkWidget parent_instance;
    GtkWidget *charts;
    GtkWidget *histogram;
    GtkWidget *empty;
};

G_DEFINE_FINAL_TYPE(FlxFluxView, flx_flux_view, GTK_TYPE_WIDGET)

static void on_changed(FlxSelection *selection, guint what, FlxFluxView *self)
{
    if (!(what & FLX_CHANGED_DISK))
        return;
    const FlxDisk *disk = flx_selection_get_disk(selection);
    const bool has_flux = disk && flx_disk_has_flux(disk);
    gtk_widget_set_visible(self->charts, has_flux);
    gtk_widget_set_visible(self->empty, !has_flux);
}

/* The width is first known when the panes are allocated; from then on they keep their shares. */
static void on_first_allocation(GtkPaned *panes)
{
    const int width = gtk_widget_get_width(GTK_WIDGET(panes));
    if (width <= 0)
        return;
    g_signal_handlers_disconnect_by_func(panes, (void *)on_first_allocation, NULL);
    gtk_paned_set_position(panes, (int)(HISTOGRAM_SHARE * width));
}

static void flx_flux_view_dispose(GObject *object)
{
    flx_widget_unparent_children(GTK_WIDGET(object));
    G_OBJECT_CLASS(flx_flux_view_parent_class)->dispose(object);
}

static void flx_flux_view_class_init(FlxFluxViewClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = flx_flux_view_dispose;
    gtk_widget_class_set_layout_manager_type(GTK_WIDGET_CLASS(klass), GTK_TYPE_BIN_LAYOUT);
}

static void flx_flux_view_init(FlxFluxView *self)
{
    self->empty = flx_empty_state_new("dialog-information-symbolic");
    flx_empty_state_set(self->empty, "No Flux in This Source",
                        "An image holds finished records, without the timing that they were read "
                        "from. Open a flux capture of the same medium to see its histogram and "
                        "timeline.");
    gtk_widget_set_parent(self->empty, GTK_WIDGET(self));
}

GtkWidget *flx_flux_view_new(FlxSelection *selection)
{
    FlxFluxView *self = g_object_new(FLX_TYPE_FLUX_VIEW, NULL);
    self->histogram = flx_histogram_view_new(selection);
    self->charts = g_object_new(GTK_TYPE_PANED, "start-child", self->histogram, "end-child",
                                flx_timeline_view_new(selection), "shrink-start-child", FALSE,
                                "shrink-end-child", FALSE, NULL);
    g_signal_connect(self->charts, "notify::max-position", G_CALLBACK(on_first_allocation), NULL);
    gtk_widget_set_parent(self->charts, GTK_WIDGET(self));
    g_signal_connect_object(selection, "changed", G_CALLBACK(on_changed), self, 0);
    on_changed(selection, FLX_CHANGED_DISK, self);
    return GTK_WIDGET(self);
}

FlxPicture flx_flux_view_get_picture(FlxFluxView *self)
{
    return flx_histogram_view_get_picture(FLX_HISTOGRAM_VIEW(self->histogram));
}
