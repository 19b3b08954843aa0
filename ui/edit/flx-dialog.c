#include "flx-dialog.h"

#include "flx-badge.h"
#include "flx-widgets.h"

enum { SPACING = 12 };

typedef struct {
    FlxDocument *document;
    FlxDisk *disk;
    FlxAudit *audit; /* as it was when the dialog opened */
    FlxEdit target;
    GtkWidget *body;
    GtkWidget *form;
    int form_rows;
    GtkWidget *badge;
    GtkWidget *status;
    GtkWidget *remove;
} FlxDialogPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(FlxDialog, flx_dialog, GTK_TYPE_WINDOW)

static void on_apply(GtkWidget *widget, const char *action G_GNUC_UNUSED,
                     GVariant *parameter G_GNUC_UNUSED)
{
    FLX_DIALOG_GET_CLASS(widget)->apply(FLX_DIALOG(widget));
}

static void on_remove(FlxDialog *self)
{
    flx_dialog_commit(self, NULL);
}

static void flx_dialog_finalize(GObject *object)
{
    FlxDialogPrivate *priv = flx_dialog_get_instance_private(FLX_DIALOG(object));
    g_object_unref(priv->document);
    flx_disk_unref(priv->disk);
    flx_audit_unref(priv->audit);
    G_OBJECT_CLASS(flx_dialog_parent_class)->finalize(object);
}

static void flx_dialog_class_init(FlxDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = flx_dialog_finalize;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_DIALOG);
    gtk_widget_class_install_action(widget_class, "dialog.apply", NULL, on_apply);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void build_header(FlxDialog *self)
{
    GtkWidget *cancel = g_object_new(GTK_TYPE_BUTTON, "label", "_Cancel", "use-underline", TRUE,
                                     "action-name", "window.close", NULL);
    GtkWidget *apply =
        g_object_new(GTK_TYPE_BUTTON, "label", "_Apply", "use-underline", TRUE, "action-name",
                     "dialog.apply", "tooltip-text", "Ctrl+Enter", NULL);
    gtk_widget_add_css_class(apply, "suggested-action");
    GtkHeaderBar *header = g_object_new(GTK_TYPE_HEADER_BAR, "show-title-buttons", FALSE, NULL);
    gtk_header_bar_pack_start(header, cancel);
    gtk_header_bar_pack_end(header, apply);
    gtk_window_set_titlebar(GTK_WINDOW(self), GTK_WIDGET(header));
    gtk_window_set_default_widget(GTK_WINDOW(self), apply);

    /* Caught on the way down, since a text view would take it for a new line. */
    GtkEventController *keys = gtk_shortcut_controller_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(keys),
        gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Return, GDK_CONTROL_MASK),
                         gtk_named_action_new("dialog.apply")));
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
}

static void flx_dialog_init(FlxDialog *self)
{
    FlxDialogPrivate *priv = flx_dialog_get_instance_private(self);
    build_header(self);
    priv->status = flx_paragraph_new(NULL, NULL);
    g_object_set(priv->status, "hexpand", TRUE, "max-width-chars", 1, NULL);
    priv->remove = g_object_new(GTK_TYPE_BUTTON, "use-underline", TRUE, "visible", FALSE, "valign",
                                GTK_ALIGN_CENTER, NULL);
    g_signal_connect_swapped(priv->remove, "clicked", G_CALLBACK(on_remove), self);
    GtkWidget *foot = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    priv->badge = flx_badge_new();
    gtk_box_append(GTK_BOX(foot), priv->badge);
    gtk_box_append(GTK_BOX(foot), priv->status);
    gtk_box_append(GTK_BOX(foot), priv->remove);

    priv->body = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                              SPACING, "margin-start", 18, "margin-end", 18, "margin-top", 14,
                              "margin-bottom", 14, NULL);
    gtk_box_append(GTK_BOX(priv->body), foot);
    gtk_window_set_child(GTK_WINDOW(self), priv->body);
}

void *flx_dialog_new(GType type, GtkWindow *parent, FlxDocument *document, const char *title)
{
    g_autofree char *shown = flx_printable(title);
    FlxDialog *self = g_object_new(type, "transient-for", parent, "modal", TRUE,
                                   "destroy-with-parent", TRUE, "title", shown, NULL);
    FlxDialogPrivate *priv = flx_dialog_get_instance_private(self);
    priv->document = g_object_ref(document);
    priv->disk = flx_disk_ref(flx_document_get_disk(document));
    priv->audit = flx_audit_ref(flx_document_get_audit(document));
    /* An edit that was meant for one disk must not be made on another. */
    g_signal_connect_object(document, "opened", G_CALLBACK(gtk_window_destroy), self,
                            G_CONNECT_SWAPPED);
    return self;
}

const FlxDisk *flx_dialog_get_disk(FlxDialog *self)
{
    return ((FlxDialogPrivate *)flx_dialog_get_instance_private(self))->disk;
}

FlxDocument *flx_dialog_get_document(FlxDialog *self)
{
    return ((FlxDialogPrivate *)flx_dialog_get_instance_private(self))->document;
}

void flx_dialog_append(FlxDialog *self, GtkWidget *widget)
{
    GtkWidget *body = ((FlxDialogPrivate *)flx_dialog_get_instance_private(self))->body;
    gtk_widget_insert_before(widget, body, gtk_widget_get_last_child(body));
}

void flx_dialog_add_field(FlxDialog *self, GtkWidget *caption, GtkWidget *field)
{
    FlxDialogPrivate *priv = flx_dialog_get_instance_private(self);
    if (!priv->form) {
        priv->form = g_object_new(GTK_TYPE_GRID, "row-spacing", 8, "column-spacing", SPACING, NULL);
        flx_dialog_append(self, priv->form);
    }
    if (GTK_IS_LABEL(caption))
        g_object_set(caption, "use-underline", TRUE, "mnemonic-widget",
                     GTK_IS_BOX(field) ? gtk_widget_get_last_child(field) : field, NULL);
    gtk_widget_set_hexpand(field, TRUE);
    gtk_grid_attach(GTK_GRID(priv->form), caption, 0, priv->form_rows, 1, 1);
    gtk_grid_attach(GTK_GRID(priv->form), field, 1, priv->form_rows++, 1, 1);
}

GtkWidget *flx_dialog_spin_new(const char *accessible_name, double low, double high, double step,
                               double value)
{
    GtkWidget *spin = gtk_spin_button_new_with_range(low, high, step);
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(spin), value);
    flx_widget_set_accessible_name(spin, accessible_name);
    return spin;
}

const FlxEdit *flx_dialog_aim(FlxDialog *self, FlxEditKind kind, FlxPlace place, const char *file,
                              const char *remove_label)
{
    FlxDialogPrivate *priv = flx_dialog_get_instance_private(self);
    const FlxEdit *existing = flx_audit_find(priv->audit, kind, place, file);
    priv->target = (FlxEdit){.kind = kind, .place = place, .file = file};
    g_object_set(priv->remove, "label", remove_label, "visible", existing != NULL, NULL);
    return existing;
}

void flx_dialog_set_status(FlxDialog *self, const char *text, FlxTone tone, bool can_apply)
{
    FlxDialogPrivate *priv = flx_dialog_get_instance_private(self);
    gtk_label_set_text(GTK_LABEL(priv->status), text);
    flx_widget_set_class(priv->status, "dim-label", tone == FLX_TONE_PLAIN);
    gtk_widget_set_visible(priv->badge, tone != FLX_TONE_PLAIN);
    flx_badge_set_look(
        FLX_BADGE(priv->badge),
        flx_look_of_status(tone == FLX_TONE_GOOD ? FLX_STATUS_GOOD : FLX_STATUS_BAD));
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "dialog.apply", can_apply);
}

void flx_dialog_commit(FlxDialog *self, const FlxEdit *details)
{
    FlxDialogPrivate *priv = flx_dialog_get_instance_private(self);
    const FlxEdit *target = &priv->target;
    if (details) {
        FlxEdit edit = *details;
        edit.kind = target->kind;
        edit.place = target->place;
        edit.file = target->file;
        flx_document_edit(priv->document, &edit);
    } else if (flx_audit_find(priv->audit, target->kind, target->place, target->file)) {
        flx_document_remove_edit(priv->document, target);
    }
    gtk_window_destroy(GTK_WINDOW(self));
}
