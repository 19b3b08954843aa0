/* Small widgets that every view is built from, so that they all look alike. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

G_BEGIN_DECLS

/* A label that starts at the left. `css_class` may be NULL. */
GtkWidget *flx_label_new(const char *text, const char *css_class);

/* The same, wrapping at words, or inside one that does not fit. */
GtkWidget *flx_paragraph_new(const char *text, const char *css_class);

/* The same, taking the width that it is given and cut short where that is too little. */
GtkWidget *flx_line_new(const char *text, const char *css_class);

/* Hides the label when `text` is NULL or empty. */
void flx_label_set_or_hide(GtkWidget *label, const char *text);

/* The slim row of controls at the top of a view. */
GtkWidget *flx_toolbar_new(void);

/* A flat button whose tooltip is also its accessible name. */
GtkWidget *flx_icon_button_new(const char *icon_name, const char *tooltip);

/* Puts a button at the end of a box, and has it activate an action. */
void flx_add_action_button(GtkWidget *box, GtkWidget *button, const char *action);

/* Puts two toggle buttons side by side as one switch, the first of them pressed. */
GtkWidget *flx_switch_new(GtkWidget *first, GtkWidget *second);

/* Scrolls `child` up and down only, and takes the room that it is given. */
GtkWidget *flx_scroller_new(GtkWidget *child);

/* Scrolls a GtkListView to a row, once the list has been laid out. */
void flx_list_scroll_to(GtkWidget *list, guint row);

/* What a view shows when it has nothing to: why, and what to do about it. */
GtkWidget *flx_empty_state_new(const char *icon_name);
void flx_empty_state_set(GtkWidget *empty_state, const char *title, const char *advice);

/* Gives the keyboard to a view's selected row, or else to the first thing that takes it and is not
 * in a bar. */
bool flx_widget_focus_body(GtkWidget *widget);

void flx_widget_set_class(GtkWidget *widget, const char *css_class, bool on);
void flx_widget_set_accessible_name(GtkWidget *widget, const char *name);
void flx_widget_set_accessible_description(GtkWidget *widget, const char *description);

/* The dispose function of a widget that derives straight from GtkWidget ends with this. */
void flx_widget_unparent_children(GtkWidget *widget);

G_END_DECLS
