#include "flx-workspace.h"

#include "bytes/flx-byte-view.h"
#include "charts/flx-flux-view.h"
#include "charts/flx-map-view.h"
#include "edit/flx-edits-view.h"
#include "findings/flx-findings-view.h"
#include "flx-drawing.h"
#include "flx-state.h"
#include "program/flx-program-view.h"
#include "readings/flx-readings-view.h"
#include "record/flx-details-view.h"
#include "record/flx-record-bar.h"
#include "search/flx-search-view.h"

struct _FlxWorkspace {
    GtkBox parent_instance;
    FlxDocument *document;
    GtkPaned *files_pane;
    GtkPaned *map_pane;
    GtkPaned *side_pane;
    GtkStack *views;
    GtkStack *sides;
    GtkBox *lower;
    GtkWidget *record_controls;
    GMenuModel *file_menu;
    int frames_to_wait; /* until the pages are shown */
};

G_DEFINE_FINAL_TYPE(FlxWorkspace, flx_workspace, GTK_TYPE_BOX)

/* A page's view needs either the selection or the whole document. */
typedef struct {
    const char *name;
    const char *title;
    bool at_side;
    GtkWidget *(*of_selection)(FlxSelection *selection);
    GtkWidget *(*of_document)(FlxDocument *document);
} Page;

static const Page pages[] = {
    {"hex", "Hex", false, flx_byte_view_new_hex, NULL},
    {"text", "Text", false, flx_byte_view_new_text, NULL},
    {"program", "Program", false, flx_program_view_new, NULL},
    {"flux", "Flux", false, flx_flux_view_new, NULL},
    {"readings", "Readings", false, NULL, flx_readings_view_new},
    {"details", "Details", false, flx_details_view_new, NULL},
    {"findings", "Findings", true, flx_findings_view_new, NULL},
    {"edits", "Edits", true, NULL, flx_edits_view_new},
    {"search", "Search", true, flx_search_view_new, NULL},
};

static GtkStack *stack_of(const FlxWorkspace *self, const Page *page)
{
    return page->at_side ? self->sides : self->views;
}

static GtkWidget *ensure_view(FlxWorkspace *self, const Page *page)
{
    GtkWidget *holder = gtk_stack_get_child_by_name(stack_of(self, page), page->name);
    if (!gtk_widget_get_first_child(holder)) {
        GtkWidget *view = page->of_document
                              ? page->of_document(self->document)
                              : page->of_selection(flx_document_get_selection(self->document));
        gtk_widget_set_vexpand(view, TRUE);
        gtk_box_append(GTK_BOX(holder), view);
    }
    return gtk_widget_get_first_child(holder);
}

static void on_page_mapped(GtkWidget *holder, const Page *page)
{
    ensure_view(FLX_WORKSPACE(gtk_widget_get_ancestor(holder, FLX_TYPE_WORKSPACE)), page);
}

static void restore_dividers(FlxWorkspace *self)
{
    const int files = flx_state_get_number("files-width", 0);
    const int map = flx_state_get_number("map-height", 0);
    const int side = flx_state_get_number("map-width", 0);
    if (files)
        gtk_paned_set_position(self->files_pane, files);
    if (map)
        gtk_paned_set_position(self->map_pane, map);
    if (side)
        gtk_paned_set_position(self->side_pane, side);
}

static void save_divider(GtkPaned *pane, const char *key)
{
    gboolean was_moved = FALSE;
    g_object_get(pane, "position-set", &was_moved, NULL);
    if (was_moved)
        flx_state_set_number(key, gtk_paned_get_position(pane));
}

void flx_workspace_save_state(FlxWorkspace *self)
{
    save_divider(self->files_pane, "files-width");
    save_divider(self->map_pane, "map-height");
    save_divider(self->side_pane, "map-width");
    const FlxPicture map = flx_workspace_get_picture(self, FLX_PICTURE_MAP);
    flx_state_set_number("map-layout", (int)map.layout);
    flx_state_set_number("map-coloring", (int)map.coloring);
}

static void flx_workspace_class_init(FlxWorkspaceClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/fluxlens/Fluxlens/workspace.ui");
    gtk_widget_class_bind_template_child(widget_class, FlxWorkspace, files_pane);
    gtk_widget_class_bind_template_child(widget_class, FlxWorkspace, map_pane);
    gtk_widget_class_bind_template_child(widget_class, FlxWorkspace, side_pane);
    gtk_widget_class_bind_template_child(widget_class, FlxWorkspace, views);
    gtk_widget_class_bind_template_child(widget_class, FlxWorkspace, sides);
    gtk_widget_class_bind_template_child(widget_class, FlxWorkspace, lower);
    gtk_widget_class_bind_template_child(widget_class, FlxWorkspace, record_controls);
    gtk_widget_class_bind_template_child(widget_class, FlxWorkspace, file_menu);
}

static void flx_workspace_init(FlxWorkspace *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    for (size_t i = 0; i < G_N_ELEMENTS(pages); i++) {
        GtkWidget *holder = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
        gtk_stack_add_titled(stack_of(self, &pages[i]), holder, pages[i].name, pages[i].title);
        g_signal_connect(holder, "map", G_CALLBACK(on_page_mapped), (void *)&pages[i]);
    }
    restore_dividers(self);
}

void flx_workspace_set_document(FlxWorkspace *self, FlxDocument *document)
{
    FlxSelection *selection = flx_document_get_selection(document);
    self->document = document;
    GtkWidget *browser = flx_file_browser_new(selection, self->file_menu);
    gtk_widget_add_css_class(browser, "files-pane");
    gtk_paned_set_start_child(self->files_pane, browser);
    GtkWidget *map = flx_map_view_new(selection);
    gtk_widget_add_css_class(map, "map-pane");
    flx_map_view_set_look(FLX_MAP_VIEW(map),
                          (FlxMapLayout)flx_state_get_number("map-layout", FLX_MAP_SURFACE),
                          (FlxMapColoring)flx_state_get_number("map-coloring", FLX_MAP_BY_STATUS));
    gtk_paned_set_start_child(self->side_pane, map);
    gtk_box_prepend(self->lower, flx_record_bar_new(selection, self->record_controls));
}

GtkWidget *flx_workspace_show(FlxWorkspace *self, const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(pages); i++) {
        if (g_str_equal(pages[i].name, name)) {
            gtk_stack_set_visible_child_name(stack_of(self, &pages[i]), name);
            return ensure_view(self, &pages[i]);
        }
    }
    return NULL;
}

static void show_pages(FlxWorkspace *self, bool shown)
{
    GtkWidget *const stacks[] = {GTK_WIDGET(self->views), GTK_WIDGET(self->sides)};
    for (size_t i = 0; i < G_N_ELEMENTS(stacks); i++) {
        gtk_widget_set_child_visible(stacks[i], shown);
        gtk_widget_queue_resize(stacks[i]);
        gtk_widget_queue_draw(gtk_widget_get_parent(stacks[i]));
    }
}

static gboolean count_frame(GtkWidget *widget, GdkFrameClock *clock G_GNUC_UNUSED,
                            void *data G_GNUC_UNUSED)
{
    FlxWorkspace *self = FLX_WORKSPACE(widget);
    if (self->frames_to_wait-- > 0)
        return G_SOURCE_CONTINUE;
    show_pages(self, true);
    return G_SOURCE_REMOVE;
}

void flx_workspace_postpone_pages(FlxWorkspace *self)
{
    self->frames_to_wait = 1;
    show_pages(self, false);
    gtk_widget_add_tick_callback(GTK_WIDGET(self), count_frame, NULL, NULL);
}

FlxFileBrowser *flx_workspace_get_browser(FlxWorkspace *self)
{
    return FLX_FILE_BROWSER(gtk_paned_get_start_child(self->files_pane));
}

FlxPicture flx_workspace_get_picture(FlxWorkspace *self, FlxPictureKind kind)
{
    GtkWidget *view = gtk_widget_get_first_child(gtk_stack_get_visible_child(self->views));
    if (kind == FLX_PICTURE_MAP)
        return flx_map_view_get_picture(FLX_MAP_VIEW(gtk_paned_get_start_child(self->side_pane)));
    if (FLX_IS_FLUX_VIEW(view))
        return flx_flux_view_get_picture(FLX_FLUX_VIEW(view));
    return (FlxPicture){.kind = kind,
                        .subject.disk = flx_document_get_disk(self->document),
                        .theme = flx_widget_theme(GTK_WIDGET(self))};
}
