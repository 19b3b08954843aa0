#include "flx-prompt.h"

#include "flx-widgets.h"

#define FLX_TYPE_PROMPT_WINDOW (flx_prompt_window_get_type())
G_DECLARE_FINAL_TYPE(FlxPromptWindow, flx_prompt_window, FLX, PROMPT_WINDOW, GtkWindow)

struct _FlxPromptWindow {
    GtkWindow parent_instance;
    GtkWidget *heading;
    GtkWidget *body;
    GtkWidget *scroller;
    GtkWidget *details;
    GtkWidget *buttons;
    FlxPromptFunc answered;
    void *data;
};

G_DEFINE_FINAL_TYPE(FlxPromptWindow, flx_prompt_window, GTK_TYPE_WINDOW)

static void answer(FlxPromptWindow *self, guint choice)
{
    const FlxPromptFunc answered = self->answered;
    void *data = self->data;
    /* The answer may end the parent while an event still holds on to this window. */
    gtk_window_set_transient_for(GTK_WINDOW(self), NULL);
    gtk_window_destroy(GTK_WINDOW(self));
    if (answered)
        answered(choice, data);
}

static void on_clicked(GtkWidget *button, FlxPromptWindow *self)
{
    guint choice = 0;
    while ((button = gtk_widget_get_prev_sibling(button)))
        choice++;
    answer(self, choice);
}

static gboolean flx_prompt_window_close_request(GtkWindow *window)
{
    answer(FLX_PROMPT_WINDOW(window), 0);
    return TRUE;
}

static void flx_prompt_window_class_init(FlxPromptWindowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    GTK_WINDOW_CLASS(klass)->close_request = flx_prompt_window_close_request;
    gtk_widget_class_set_template_from_resource(widget_class, "/org/fluxlens/Fluxlens/prompt.ui");
    gtk_widget_class_bind_template_child(widget_class, FlxPromptWindow, heading);
    gtk_widget_class_bind_template_child(widget_class, FlxPromptWindow, body);
    gtk_widget_class_bind_template_child(widget_class, FlxPromptWindow, scroller);
    gtk_widget_class_bind_template_child(widget_class, FlxPromptWindow, details);
    gtk_widget_class_bind_template_child(widget_class, FlxPromptWindow, buttons);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_ALERT_DIALOG);
}

static void flx_prompt_window_init(FlxPromptWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

void flx_prompt_ask(GtkWindow *parent, const FlxPrompt *prompt, FlxPromptFunc answered, void *data)
{
    FlxPromptWindow *self = g_object_new(FLX_TYPE_PROMPT_WINDOW, "transient-for", parent, "title",
                                         prompt->heading, NULL);
    self->answered = answered;
    self->data = data;
    gtk_label_set_text(GTK_LABEL(self->heading), prompt->heading);
    flx_label_set_or_hide(self->body, prompt->body);
    gtk_label_set_text(GTK_LABEL(self->details), prompt->details);
    gtk_widget_set_visible(self->scroller, prompt->details != NULL);

    GtkWidget *button = NULL;
    for (size_t i = 0; i < FLX_PROMPT_MAX_CHOICES && prompt->choices[i].label; i++) {
        button = gtk_button_new_with_mnemonic(prompt->choices[i].label);
        if (prompt->choices[i].css_class)
            gtk_widget_add_css_class(button, prompt->choices[i].css_class);
        g_signal_connect(button, "clicked", G_CALLBACK(on_clicked), self);
        gtk_box_append(GTK_BOX(self->buttons), button);
    }
    if (gtk_widget_has_css_class(button, "destructive-action"))
        button = gtk_widget_get_first_child(self->buttons);
    gtk_window_set_focus(GTK_WINDOW(self), button);
    gtk_window_present(GTK_WINDOW(self));
}

void flx_prompt_tell(GtkWindow *parent, const char *heading, const char *body, const char *details)
{
    flx_prompt_ask(parent, &(FlxPrompt){heading, body, details, {{"_Close", NULL}}}, NULL, NULL);
}
