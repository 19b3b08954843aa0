#include "flx-widgets.h"

static const char toolbar_class[] = "view-toolbar";

GtkWidget *flx_label_new(const char *text, const char *css_class)
{
    GtkWidget *label = gtk_label_new(text);
    gtk_label_set_xalign(GTK_LABEL(label), 0);
    if (css_class)
        gtk_widget_add_css_class(label, css_class);
    return label;
}

GtkWidget *flx_paragraph_new(const char *text, const char *css_class)
{
    GtkWidget *label = flx_label_new(text, css_class);
    gtk_label_set_wrap(GTK_LABEL(label), TRUE);
    gtk_label_set_wrap_mode(GTK_LABEL(label), PANGO_WRAP_WORD_CHAR);
    return label;
}

GtkWidget *flx_line_new(const char *text, const char *css_class)
{
    GtkWidget *label = flx_label_new(text, css_class);
    gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_END);
    gtk_widget_set_hexpand(label, TRUE);
    return label;
}

void flx_label_set_or_hide(GtkWidget *label, const char *text)
{
    gtk_label_set_text(GTK_LABEL(label), text);
    gtk_widget_set_visible(label, text && *text);
}

GtkWidget *flx_toolbar_new(void)
{
    GtkWidget *bar = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    gtk_widget_add_css_class(bar, toolbar_class);
    return bar;
}

GtkWidget *flx_icon_button_new(const char *icon_name, const char *tooltip)
{
    GtkWidget *button = gtk_button_new_from_icon_name(icon_name);
    gtk_button_set_has_frame(GTK_BUTTON(button), FALSE);
    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    gtk_widget_set_tooltip_text(button, tooltip);
    flx_widget_set_accessible_name(button, tooltip);
    return button;
}

void flx_add_action_button(GtkWidget *box, GtkWidget *button, const char *action)
{
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
    gtk_box_append(GTK_BOX(box), button);
}

GtkWidget *flx_switch_new(GtkWidget *first, GtkWidget *second)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    g_object_set(first, "group", second, "active", TRUE, NULL);
    gtk_widget_add_css_class(box, "linked");
    gtk_box_append(GTK_BOX(box), first);
    gtk_box_append(GTK_BOX(box), second);
    return box;
}

GtkWidget *flx_scroller_new(GtkWidget *child)
{
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", child, "hscrollbar-policy",
                        GTK_POLICY_NEVER, "vexpand", TRUE, NULL);
}

typedef struct {
    guint row;
    bool laid_out;
} Scroll;

/* A tick comes before its frame's layout. Scrolling any sooner leaves a long list blank. */
static gboolean scroll_when_laid_out(GtkWidget *list, GdkFrameClock *clock G_GNUC_UNUSED,
                                     void *data)
{
    Scroll *scroll = data;
    if (!scroll->laid_out) {
        scroll->laid_out = true;
        return G_SOURCE_CONTINUE;
    }
    GListModel *rows = G_LIST_MODEL(gtk_list_view_get_model(GTK_LIST_VIEW(list)));
    if (gtk_widget_get_height(list) > 0 && scroll->row < g_list_model_get_n_items(rows))
        gtk_widget_activate_action(list, "list.scroll-to-item", "u", scroll->row);
    g_object_set_data(G_OBJECT(list), "scroll", NULL);
    return G_SOURCE_REMOVE;
}

void flx_list_scroll_to(GtkWidget *list, guint row)
{
    Scroll *scroll = g_object_get_data(G_OBJECT(list), "scroll");
    if (!scroll) {
        scroll = g_new0(Scroll, 1);
        g_object_set_data(G_OBJECT(list), "scroll", scroll);
        gtk_widget_add_tick_callback(list, scroll_when_laid_out, scroll, g_free);
    }
    scroll->row = row;
}

GtkWidget *flx_empty_state_new(const char *icon_name)
{
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                                  6, "valign", GTK_ALIGN_CENTER, "vexpand", TRUE, NULL);
    gtk_widget_add_css_class(box, "empty-state");
    gtk_box_append(GTK_BOX(box), gtk_image_new_from_icon_name(icon_name));
    const char *const classes[] = {"heading", "dim-label"};
    for (size_t i = 0; i < G_N_ELEMENTS(classes); i++) {
        GtkWidget *label = flx_paragraph_new(NULL, classes[i]);
        g_object_set(label, "xalign", 0.5F, "justify", GTK_JUSTIFY_CENTER, "halign",
                     GTK_ALIGN_CENTER, "max-width-chars", 52, NULL);
        gtk_box_append(GTK_BOX(box), label);
    }
    return box;
}

void flx_empty_state_set(GtkWidget *empty_state, const char *title, const char *advice)
{
    GtkWidget *last = gtk_widget_get_last_child(empty_state);
    gtk_label_set_text(GTK_LABEL(gtk_widget_get_prev_sibling(last)), title);
    gtk_label_set_text(GTK_LABEL(last), advice);
}

bool flx_widget_focus_body(GtkWidget *widget)
{
    if (!widget || !gtk_widget_get_mapped(widget) || GTK_IS_STACK_SWITCHER(widget) ||
        GTK_IS_POPOVER(widget) || gtk_widget_has_css_class(widget, toolbar_class) ||
        gtk_widget_has_css_class(widget, "record-bar"))
        return false;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child)) {
        if (gtk_widget_get_state_flags(child) & GTK_STATE_FLAG_SELECTED &&
            gtk_widget_get_mapped(child) && gtk_widget_grab_focus(child))
            return true;
    }
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child)) {
        if (flx_widget_focus_body(child))
            return true;
    }
    return gtk_widget_get_focusable(widget) && gtk_widget_grab_focus(widget);
}

void flx_widget_set_class(GtkWidget *widget, const char *css_class, bool on)
{
    if (on)
        gtk_widget_add_css_class(widget, css_class);
    else
        gtk_widget_remove_css_class(widget, css_class);
}

void flx_widget_set_accessible_name(GtkWidget *widget, const char *name)
{
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

void flx_widget_set_accessible_description(GtkWidget *widget, const char *description)
{
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   description ? description : "", -1);
}

void flx_widget_unparent_children(GtkWidget *widget)
{
    GtkWidget *child = NULL;
    while ((child = gtk_widget_get_first_child(widget)))
        gtk_widget_unparent(child);
}
