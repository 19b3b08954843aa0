#include "flx-view.h"

typedef struct {
    FlxSelection *selection;
    FlxDisk *disk; /* of the last update, so that a hidden view's pointers stay good */
    guint pending;
} FlxViewPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(FlxView, flx_view, GTK_TYPE_BOX)

static void catch_up(FlxView *self)
{
    FlxViewPrivate *priv = flx_view_get_instance_private(self);
    const FlxDisk *disk = flx_selection_get_disk(priv->selection);
    const guint what = priv->pending;
    if (!what || !disk)
        return;
    g_autoptr(FlxDisk) old G_GNUC_UNUSED = priv->disk;
    priv->disk = flx_disk_ref(disk);
    priv->pending = 0;
    FLX_VIEW_GET_CLASS(self)->update(self, what);
}

static void on_changed(FlxView *self, guint what)
{
    FlxViewPrivate *priv = flx_view_get_instance_private(self);
    priv->pending |= what;
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        catch_up(self);
}

static void flx_view_map(GtkWidget *widget)
{
    catch_up(FLX_VIEW(widget));
    GTK_WIDGET_CLASS(flx_view_parent_class)->map(widget);
}

static void flx_view_finalize(GObject *object)
{
    FlxViewPrivate *priv = flx_view_get_instance_private(FLX_VIEW(object));
    flx_disk_unref(priv->disk);
    g_object_unref(priv->selection);
    G_OBJECT_CLASS(flx_view_parent_class)->finalize(object);
}

static void flx_view_class_init(FlxViewClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flx_view_finalize;
    GTK_WIDGET_CLASS(klass)->map = flx_view_map;
}

static void flx_view_init(FlxView *self)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
}

void *flx_view_new(GType type, FlxSelection *selection)
{
    g_return_val_if_fail(FLX_IS_SELECTION(selection), NULL);

    FlxView *self = g_object_new(type, NULL);
    FlxViewPrivate *priv = flx_view_get_instance_private(self);
    priv->selection = g_object_ref(selection);
    priv->pending = G_MAXUINT;
    g_signal_connect_object(selection, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
    return self;
}

FlxSelection *flx_view_get_selection(FlxView *self)
{
    return ((FlxViewPrivate *)flx_view_get_instance_private(self))->selection;
}
