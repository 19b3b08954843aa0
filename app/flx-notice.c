#include "flx-notice.h"

#include "flx-widgets.h"

#include <fluxlens/base.h>

enum { FLASH_SECONDS = 5 };

struct _FlxNotice {
    GtkBox parent_instance;
    GtkWidget *heading;
    GtkWidget *body;
    GtkWidget *button;
    guint timeout;
};

G_DEFINE_FINAL_TYPE(FlxNotice, flx_notice, GTK_TYPE_BOX)

static void flx_notice_dispose(GObject *object)
{
    g_clear_handle_id(&FLX_NOTICE(object)->timeout, g_source_remove);
    G_OBJECT_CLASS(flx_notice_parent_class)->dispose(object);
}

static void flx_notice_class_init(FlxNoticeClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = flx_notice_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, "/org/fluxlens/Fluxlens/notice.ui");
    gtk_widget_class_bind_template_child(widget_class, FlxNotice, heading);
    gtk_widget_class_bind_template_child(widget_class, FlxNotice, body);
    gtk_widget_class_bind_template_child(widget_class, FlxNotice, button);
    gtk_widget_class_bind_template_callback(widget_class, flx_notice_hide);
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_ALERT);
}

static void flx_notice_init(FlxNotice *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

static gboolean on_timeout(void *self)
{
    flx_notice_hide(self);
    return G_SOURCE_REMOVE;
}

void flx_notice_show(FlxNotice *self, FlxMessage message)
{
    gtk_label_set_text(GTK_LABEL(self->heading), message.heading);
    flx_label_set_or_hide(self->body, message.body);
    g_object_set(self->button, "visible", message.button != NULL, "label",
                 message.button ? message.button : "", "action-name", message.action, NULL);
    gtk_widget_set_visible(GTK_WIDGET(self), TRUE);
    g_clear_handle_id(&self->timeout, g_source_remove);
    if (message.seconds)
        self->timeout = g_timeout_add_seconds(message.seconds, on_timeout, self);
}

void flx_notice_hide(FlxNotice *self)
{
    g_clear_handle_id(&self->timeout, g_source_remove);
    gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
}

void flx_notice_flash(FlxNotice *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *shown = flx_printable(text);
    flx_notice_show(self, (FlxMessage){.heading = shown, .seconds = FLASH_SECONDS});
}
