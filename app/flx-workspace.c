#include "flx-workspace.h"

#include "bytes/flx-byte-view.h"
#include "charts/flx-flux-view.h"
#include "charts/flx-map-view.h"
#include "content/flx-table-view.h"
#include "content/flx-text-view.h"
#include "edit/flx-edits-view.h"
#include "findings/flx-findings-view.h"
#include "flx-drawing.h"
#include "flx-panes.h"
#include "flx-state.h"
#include "program/flx-program-view.h"
#include "readings/flx-readings-view.h"
#include "record/flx-details-view.h"
#include "record/flx-record-bar.h"
#include "repair/flx-repair-view.h"
#include "search/flx-search-view.h"

struct _FlxWorkspace {
    GtkBox parent_instance;
    FlxDocument *document;
    FlxPanes *panes;
    FlxFileBrowser *browser;
    FlxMapView *map;
    GtkWidget *repair; /* in place of the panes; or NULL */
    GtkWidget *side;
    GtkStack *views;
    GtkStack *sides;
    GtkBox *lower;
    GtkWidget *view_tabs;
    GtkWidget *edit_buttons;
    GMenuModel *file_menu;
    int frames_to_wait; /* until the pages are shown */
};

G_DEFINE_FINAL_TYPE(FlxWorkspace, flx_workspace, GTK_TYPE_BOX)

static guint mode_signal;

/* A page's view needs either the selection or the whole document. */
typedef struct {
    const char *name;
    const char *title;
    bool at_side;
    GtkWidget *(*of_selection)(FlxSelection *selection);
    GtkWidget *(*of_document)(FlxDocument *document);
} Page;

static const Page pages[] = {
    {"hex", "Hex", false, flx_byte_view_new, NULL},
    {"text", "Text", false, flx_text_view_new, NULL},
    {"program", "Program", false, flx_program_view_new, NULL},
    {"table", "Table", false, NULL, flx_table_view_new},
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

void flx_workspace_save_state(FlxWorkspace *self)
{
    flx_panes_save_state(self->panes);
    const FlxPicture map = flx_workspace_get_picture(self, FLX_PICTURE_MAP);
    flx_state_set_number("map-layout", (int)map.layout);
    flx_state_set_number("map-coloring", (int)map.coloring);
}

static void flx_workspace_class_init(FlxWorkspaceClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    mode_signal = g_signal_new("mode-changed", FLX_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                               NULL, G_TYPE_NONE, 0);
    g_type_ensure(FLX_TYPE_PANES);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/fluxlens/Fluxlens/workspace.ui");
    gtk_widget_class_bind_template_child(widget_class, FlxWorkspace, panes);
    gtk_widget_class_bind_template_child(widget_class, FlxWorkspace, side);
    gtk_widget_class_bind_template_child(widget_class, FlxWorkspace, views);
    gtk_widget_class_bind_template_child(widget_class, FlxWorkspace, sides);
    gtk_widget_class_bind_template_child(widget_class, FlxWorkspace, lower);
    gtk_widget_class_bind_template_child(widget_class, FlxWorkspace, view_tabs);
    gtk_widget_class_bind_template_child(widget_class, FlxWorkspace, edit_buttons);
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
}

static void end_repair(FlxWorkspace *self)
{
    if (!self->repair)
        return;
    gtk_widget_set_visible(GTK_WIDGET(self->panes), TRUE);
    flx_panes_focus(self->panes, FLX_PANE_VIEWS);
    gtk_box_remove(GTK_BOX(self), g_steal_pointer(&self->repair));
    g_signal_emit(self, mode_signal, 0);
}

/* A repair that was meant for one disk must not be made on another. */
static void on_document_changed(FlxWorkspace *self)
{
    if (!flx_document_get_disk(self->document))
        end_repair(self);
}

void flx_workspace_set_document(FlxWorkspace *self, FlxDocument *document, GActionMap *window)
{
    FlxSelection *selection = flx_document_get_selection(document);
    self->document = document;
    self->browser = FLX_FILE_BROWSER(flx_file_browser_new(selection, self->file_menu));
    gtk_widget_add_css_class(GTK_WIDGET(self->browser), "files-pane");
    self->map = FLX_MAP_VIEW(flx_map_view_new(selection));
    gtk_widget_add_css_class(GTK_WIDGET(self->map), "map-pane");
    flx_map_view_set_look(self->map,
                          (FlxMapLayout)flx_state_get_number("map-layout", FLX_MAP_SURFACE),
                          (FlxMapColoring)flx_state_get_number("map-coloring", FLX_MAP_BY_STATUS));
    gtk_box_prepend(self->lower,
                    flx_record_bar_new(selection, self->view_tabs, self->edit_buttons));

    flx_panes_set_child(self->panes, FLX_PANE_FILES, GTK_WIDGET(self->browser));
    flx_panes_set_child(self->panes, FLX_PANE_MAP, GTK_WIDGET(self->map));
    flx_panes_set_child(self->panes, FLX_PANE_SIDE, self->side);
    flx_panes_set_child(self->panes, FLX_PANE_VIEWS, GTK_WIDGET(self->lower));
    flx_panes_add_actions(self->panes, window);
    g_signal_connect_object(document, "opened", G_CALLBACK(end_repair), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "changed", G_CALLBACK(on_document_changed), self,
                            G_CONNECT_SWAPPED);
}

static const Page *find_page(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(pages); i++) {
        if (g_str_equal(pages[i].name, name))
            return &pages[i];
    }
    return NULL;
}

GtkWidget *flx_workspace_turn_to(FlxWorkspace *self, const char *name)
{
    const Page *page = find_page(name);
    if (!page)
        return NULL;
    gtk_stack_set_visible_child_name(stack_of(self, page), name);
    return ensure_view(self, page);
}

GtkWidget *flx_workspace_show(FlxWorkspace *self, const char *name)
{
    const Page *page = find_page(name);
    if (page)
        flx_panes_reveal(self->panes, page->at_side ? FLX_PANE_SIDE : FLX_PANE_VIEWS);
    return flx_workspace_turn_to(self, name);
}

void flx_workspace_filter_files(FlxWorkspace *self)
{
    flx_panes_reveal(self->panes, FLX_PANE_FILES);
    flx_file_browser_focus_filter(self->browser);
}

void flx_workspace_start_repair(FlxWorkspace *self)
{
    g_return_if_fail(self->repair == NULL);
    self->repair = flx_repair_view_new(self->document);
    g_signal_connect_swapped(self->repair, "finished", G_CALLBACK(end_repair), self);
    gtk_box_append(GTK_BOX(self), self->repair);
    gtk_widget_grab_focus(self->repair);
    gtk_widget_set_visible(GTK_WIDGET(self->panes), FALSE);
    g_signal_emit(self, mode_signal, 0);
}

bool flx_workspace_is_repairing(FlxWorkspace *self)
{
    return self->repair != NULL;
}

bool flx_workspace_has_unapplied_typing(FlxWorkspace *self)
{
    return self->repair && flx_repair_view_has_typing(FLX_REPAIR_VIEW(self->repair));
}

void flx_workspace_focus(FlxWorkspace *self)
{
    if (self->repair)
        gtk_widget_grab_focus(self->repair);
    else
        flx_panes_focus(self->panes, FLX_PANE_FILES);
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
    flx_workspace_focus(self);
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
    return self->browser;
}

FlxPicture flx_workspace_get_picture(FlxWorkspace *self, FlxPictureKind kind)
{
    GtkWidget *view = gtk_widget_get_first_child(gtk_stack_get_visible_child(self->views));
    if (kind == FLX_PICTURE_MAP)
        return flx_map_view_get_picture(self->map);
    if (FLX_IS_FLUX_VIEW(view))
        return flx_flux_view_get_picture(FLX_FLUX_VIEW(view));
    return (FlxPicture){.kind = kind,
                        .subject.disk = flx_document_get_disk(self->document),
                        .theme = flx_widget_theme(GTK_WIDGET(self))};
}
