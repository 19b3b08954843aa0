#include "flx-search-bar.h"

#include "flx-widgets.h"

struct _FlxSearchBar {
    GtkBox parent_instance;
    GtkWidget *entry;
    GtkWidget *match_case;
    GtkWidget *hex;
};

G_DEFINE_FINAL_TYPE(FlxSearchBar, flx_search_bar, GTK_TYPE_BOX)

enum { CHANGED, STEP, N_SIGNALS };
static guint signals[N_SIGNALS];

static bool is_on(GtkWidget *toggle)
{
    return gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(toggle));
}

static void on_changed(FlxSearchBar *self)
{
    gtk_widget_set_sensitive(self->match_case, !is_on(self->hex));
    g_signal_emit(self, signals[CHANGED], 0);
}

static void on_next(FlxSearchBar *self)
{
    g_signal_emit(self, signals[STEP], 0, TRUE);
}

static void on_previous(FlxSearchBar *self)
{
    g_signal_emit(self, signals[STEP], 0, FALSE);
}

static gboolean flx_search_bar_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(FLX_SEARCH_BAR(widget)->entry);
}

static void flx_search_bar_class_init(FlxSearchBarClass *klass)
{
    GTK_WIDGET_CLASS(klass)->grab_focus = flx_search_bar_grab_focus;
    signals[CHANGED] = g_signal_new("changed", FLX_TYPE_SEARCH_BAR, G_SIGNAL_RUN_LAST, 0, NULL,
                                    NULL, NULL, G_TYPE_NONE, 0);
    signals[STEP] = g_signal_new("step", FLX_TYPE_SEARCH_BAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_BOOLEAN);
}

static GtkWidget *add_toggle(FlxSearchBar *self, const char *label, const char *meaning)
{
    GtkWidget *toggle = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", label, "has-frame", FALSE,
                                     "tooltip-text", meaning, "focus-on-click", FALSE, NULL);
    flx_widget_set_accessible_name(toggle, meaning);
    g_signal_connect_swapped(toggle, "toggled", G_CALLBACK(on_changed), self);
    gtk_box_append(GTK_BOX(self), toggle);
    return toggle;
}

static void flx_search_bar_init(FlxSearchBar *self)
{
    self->entry = g_object_new(GTK_TYPE_SEARCH_ENTRY, "hexpand", TRUE, NULL);
    /* Not after a delay: Enter must never meet the results of half a query. */
    g_signal_connect_swapped(self->entry, "changed", G_CALLBACK(on_changed), self);
    g_signal_connect_swapped(self->entry, "activate", G_CALLBACK(on_next), self);
    g_signal_connect_swapped(self->entry, "next-match", G_CALLBACK(on_next), self);
    g_signal_connect_swapped(self->entry, "previous-match", G_CALLBACK(on_previous), self);
    gtk_widget_add_css_class(GTK_WIDGET(self), "view-toolbar");
    gtk_box_append(GTK_BOX(self), self->entry);
    self->match_case = add_toggle(self, "Aa", "Match case");
    self->hex = add_toggle(self, "Hex", "Search for bytes in hex");
}

GtkWidget *flx_search_bar_new(const char *accessible_name, const char *placeholder)
{
    FlxSearchBar *self = g_object_new(FLX_TYPE_SEARCH_BAR, "spacing", 2, NULL);
    flx_widget_set_accessible_name(self->entry, accessible_name);
    g_object_set(self->entry, "placeholder-text", placeholder, NULL);
    return GTK_WIDGET(self);
}

const char *flx_search_bar_get_query(FlxSearchBar *self, FlxSearchFlags *flags)
{
    *flags = is_on(self->hex)          ? FLX_SEARCH_HEX
             : is_on(self->match_case) ? FLX_SEARCH_TEXT
                                       : FLX_SEARCH_IGNORE_CASE;
    return gtk_editable_get_text(GTK_EDITABLE(self->entry));
}

void flx_search_bar_clear(FlxSearchBar *self)
{
    gtk_editable_set_text(GTK_EDITABLE(self->entry), "");
}

void flx_search_bar_set_invalid(FlxSearchBar *self, bool invalid)
{
    flx_widget_set_class(self->entry, "error", invalid);
}
