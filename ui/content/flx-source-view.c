#include "flx-source-view.h"

#include "flx-drawing.h"
#include "flx-widgets.h"
#include "resources/syntax/syntax-resources.h"

#define SYNTAX_FOLDER "resource:///org/fluxlens/Fluxlens/syntax"

struct _FlxSourceView {
    GtkSourceView parent_instance;
    guint frames_left; /* in which to bring the cursor into sight */
};

G_DEFINE_FINAL_TYPE(FlxSourceView, flx_source_view, GTK_SOURCE_TYPE_VIEW)

static GtkSourceBuffer *buffer_of(FlxSourceView *self)
{
    return GTK_SOURCE_BUFFER(gtk_text_view_get_buffer(GTK_TEXT_VIEW(self)));
}

/* The scheme sets the view's own colours, so it is the parent that tells the theme. Comments in
 * Adwaita's dark scheme are too faint to read. */
static gboolean follow_theme(GtkWidget *widget, GdkFrameClock *clock G_GNUC_UNUSED,
                             void *data G_GNUC_UNUSED)
{
    GtkWidget *parent = gtk_widget_get_parent(widget);
    const bool is_dark = parent && flx_widget_theme(parent) == FLX_THEME_DARK;
    GtkSourceStyleScheme *scheme = gtk_source_style_scheme_manager_get_scheme(
        gtk_source_style_scheme_manager_get_default(), is_dark ? "classic-dark" : "Adwaita");
    if (scheme != gtk_source_buffer_get_style_scheme(buffer_of(FLX_SOURCE_VIEW(widget))))
        gtk_source_buffer_set_style_scheme(buffer_of(FLX_SOURCE_VIEW(widget)), scheme);
    return G_SOURCE_REMOVE;
}

/* Styles may not change while they are being worked out. */
static void flx_source_view_css_changed(GtkWidget *widget, GtkCssStyleChange *change)
{
    GTK_WIDGET_CLASS(flx_source_view_parent_class)->css_changed(widget, change);
    gtk_widget_add_tick_callback(widget, follow_theme, NULL, NULL);
    gtk_widget_queue_resize(widget);
}

/* Left alone, the library highlights lines as it paints them. A bold or italic face can change the
 * text's size, and scroll bars may not move in the middle of a painting. So whatever changes the
 * text's looks asks for a new layout, and all of it is highlighted and measured here. */
static void flx_source_view_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    GtkSourceBuffer *buffer = buffer_of(FLX_SOURCE_VIEW(widget));
    GtkTextIter start;
    GtkTextIter end;
    gtk_text_buffer_get_bounds(GTK_TEXT_BUFFER(buffer), &start, &end);
    gtk_source_buffer_ensure_highlight(buffer, &start, &end);
    GTK_WIDGET_CLASS(flx_source_view_parent_class)->size_allocate(widget, width, height, baseline);
}

static void flx_source_view_map(GtkWidget *widget)
{
    follow_theme(widget, NULL, NULL);
    GTK_WIDGET_CLASS(flx_source_view_parent_class)->map(widget);
}

static void flx_source_view_class_init(FlxSourceViewClass *klass)
{
    GTK_WIDGET_CLASS(klass)->css_changed = flx_source_view_css_changed;
    GTK_WIDGET_CLASS(klass)->map = flx_source_view_map;
    GTK_WIDGET_CLASS(klass)->size_allocate = flx_source_view_size_allocate;
}

static void flx_source_view_init(FlxSourceView *self G_GNUC_UNUSED)
{
}

static void prepare_library(void)
{
    static bool is_ready;
    if (is_ready)
        return;
    is_ready = true;
    gtk_source_init();
    flx_syntax_get_resource(); /* a static library links only what is referred to */
    gtk_source_language_manager_append_search_path(gtk_source_language_manager_get_default(),
                                                   SYNTAX_FOLDER);
}

GtkWidget *flx_source_view_new(const char *accessible_name)
{
    prepare_library();
    FlxSourceView *self = g_object_new(FLX_TYPE_SOURCE_VIEW, "monospace", TRUE, "show-line-numbers",
                                       TRUE, "accepts-tab", FALSE, "left-margin", 8, "top-margin",
                                       4, "bottom-margin", 4, NULL);
    gtk_source_buffer_set_highlight_matching_brackets(buffer_of(self), FALSE);
    g_object_connect(buffer_of(self), "swapped-object-signal::changed", gtk_widget_queue_resize,
                     self, "swapped-object-signal::notify::language", gtk_widget_queue_resize, self,
                     NULL);
    flx_widget_set_accessible_name(GTK_WIDGET(self), accessible_name);
    return GTK_WIDGET(self);
}

void flx_source_view_set_syntax(FlxSourceView *self, const char *syntax)
{
    g_autofree char *id = syntax ? g_strconcat("fluxlens-", syntax, NULL) : NULL;
    gtk_source_buffer_set_language(
        buffer_of(self),
        id ? gtk_source_language_manager_get_language(gtk_source_language_manager_get_default(), id)
           : NULL);
}

static void scroll_to_cursor(GtkTextView *view)
{
    GtkTextMark *cursor = gtk_text_buffer_get_insert(gtk_text_view_get_buffer(view));
    gtk_text_view_scroll_to_mark(view, cursor, 0.2, FALSE, 0, 0);
}

/* A scroll stops short when lines above it are measured on its way. */
static gboolean pursue_cursor(GtkWidget *widget, GdkFrameClock *clock G_GNUC_UNUSED,
                              void *data G_GNUC_UNUSED)
{
    FlxSourceView *self = FLX_SOURCE_VIEW(widget);
    GdkRectangle cursor;
    GdkRectangle sight;
    gtk_text_view_get_cursor_locations(GTK_TEXT_VIEW(self), NULL, &cursor, NULL);
    gtk_text_view_get_visible_rect(GTK_TEXT_VIEW(self), &sight);
    if (cursor.y < sight.y || cursor.y + cursor.height > sight.y + sight.height)
        scroll_to_cursor(GTK_TEXT_VIEW(self));
    return --self->frames_left ? G_SOURCE_CONTINUE : G_SOURCE_REMOVE;
}

void flx_source_view_show_cursor(FlxSourceView *self)
{
    const guint enough_frames = 20;
    scroll_to_cursor(GTK_TEXT_VIEW(self));
    if (!self->frames_left)
        gtk_widget_add_tick_callback(GTK_WIDGET(self), pursue_cursor, NULL, NULL);
    self->frames_left = enough_frames;
}
