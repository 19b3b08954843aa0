#include "flx-progress.h"

enum { LOOK_EVERY_MS = 120 };

struct _FlxProgress {
    GtkBox parent_instance;
    GtkLabel *label;
    GtkProgressBar *bar;
    FlxJob *job;
    guint timeout;
};

G_DEFINE_FINAL_TYPE(FlxProgress, flx_progress, GTK_TYPE_BOX)

static gboolean look(void *data)
{
    FlxProgress *self = data;
    double fraction = 0;
    g_autofree char *line = flx_job_describe(self->job, &fraction);
    const bool cancelled = g_cancellable_is_cancelled(flx_job_get_cancellable(self->job));
    gtk_label_set_text(self->label, cancelled ? "Cancelling…" : line);
    if (fraction > 0)
        gtk_progress_bar_set_fraction(self->bar, fraction);
    else
        gtk_progress_bar_pulse(self->bar);
    gtk_widget_set_visible(GTK_WIDGET(self), TRUE);
    return G_SOURCE_CONTINUE;
}

static void on_cancel(FlxProgress *self)
{
    if (self->job)
        flx_job_cancel(self->job);
}

static void flx_progress_dispose(GObject *object)
{
    flx_progress_set_job(FLX_PROGRESS(object), NULL);
    G_OBJECT_CLASS(flx_progress_parent_class)->dispose(object);
}

static void flx_progress_class_init(FlxProgressClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = flx_progress_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, "/org/fluxlens/Fluxlens/progress.ui");
    gtk_widget_class_bind_template_child(widget_class, FlxProgress, label);
    gtk_widget_class_bind_template_child(widget_class, FlxProgress, bar);
    gtk_widget_class_bind_template_callback(widget_class, on_cancel);
}

static void flx_progress_init(FlxProgress *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

void flx_progress_set_job(FlxProgress *self, FlxJob *job)
{
    if (!g_set_object(&self->job, job))
        return;
    g_clear_handle_id(&self->timeout, g_source_remove);
    if (job)
        self->timeout = g_timeout_add(LOOK_EVERY_MS, look, self);
    else
        gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
}

FlxJob *flx_progress_get_job(FlxProgress *self)
{
    return self->job;
}
