#include "flx-shelf-view.h"

#include "flx-item.h"
#include "flx-shelf-columns.h"
#include "flx-shelf-search-view.h"
#include "flx-widgets.h"

enum { SEARCH_WIDTH = 280, SEARCH_HEIGHT = 240 };

struct _FlxShelfView {
    GtkBox parent_instance;
    FlxShelfModel *model;
    GtkFilter *filter;
    GtkSingleSelection *rows;
    char *current; /* the path of the row to keep selected, or NULL */
    GtkWidget *entry;
    GtkWidget *resume;
    GtkWidget *table;
    GtkWidget *empty;
    GtkWidget *search;
};

G_DEFINE_FINAL_TYPE(FlxShelfView, flx_shelf_view, GTK_TYPE_BOX)

static guint count_rows(const FlxShelfView *self)
{
    return g_list_model_get_n_items(G_LIST_MODEL(self->rows));
}

static const FlxShelfEntry *entry_in_row(const FlxShelfView *self, guint row)
{
    g_autoptr(FlxItem) item = g_list_model_get_item(G_LIST_MODEL(self->rows), row);
    return flx_item_get(item);
}

static guint find_current(const FlxShelfView *self)
{
    for (guint row = 0; self->current && row < count_rows(self); row++) {
        if (g_str_equal(entry_in_row(self, row)->path, self->current))
            return row;
    }
    return GTK_INVALID_LIST_POSITION;
}

/* Every word has to be somewhere in the row. */
static gboolean passes_filter(void *item, void *data)
{
    const FlxShelfView *self = data;
    g_autofree char *words = flx_shelf_columns_words(flx_item_get(item));
    g_autofree char *folded = g_utf8_casefold(words, -1);
    g_autofree char *typed = g_utf8_casefold(gtk_editable_get_text(GTK_EDITABLE(self->entry)), -1);
    g_auto(GStrv) wanted = g_strsplit(typed, " ", -1);
    for (char **word = wanted; *word; word++) {
        if (!strstr(folded, *word))
            return FALSE;
    }
    return TRUE;
}

static void update(FlxShelfView *self)
{
    const FlxShelf *shelf = flx_shelf_model_get_shelf(self->model);
    const guint n_read = g_list_model_get_n_items(flx_shelf_model_get_rows(self->model));
    const bool is_reading = flx_shelf_model_get_job(self->model) != NULL;
    const bool is_empty = !count_rows(self);
    gtk_widget_set_visible(self->resume, shelf && !is_reading && n_read < flx_shelf_count(shelf));
    gtk_widget_set_visible(self->empty, is_empty);
    gtk_widget_set_visible(gtk_widget_get_parent(self->table), !is_empty);
    if (n_read)
        flx_empty_state_set(self->empty, "No disk matches",
                            "Try part of a name, a number or a medium, or “damaged”.");
    else
        flx_empty_state_set(self->empty, is_reading ? "Reading the disks" : "No disk has been read",
                            "Each gets its row as soon as it is decoded.");
    if (gtk_single_selection_get_selected(self->rows) == GTK_INVALID_LIST_POSITION)
        gtk_single_selection_set_selected(self->rows, find_current(self));
}

static void on_filter_changed(FlxShelfView *self)
{
    gtk_filter_changed(self->filter, GTK_FILTER_CHANGE_DIFFERENT);
    update(self);
}

static void on_row_activated(FlxShelfView *self, guint row)
{
    const FlxShelfTarget target = {entry_in_row(self, row)->path, NULL, flx_place_of_disk(), {0}};
    flx_shelf_model_request_open(self->model, &target);
}

static void on_filter_activated(FlxShelfView *self)
{
    if (count_rows(self))
        on_row_activated(self, 0);
}

static void on_resume(FlxShelfView *self)
{
    flx_shelf_model_refresh(self->model);
}

/* On the current row, so that the arrow keys go on from there. */
static gboolean flx_shelf_view_grab_focus(GtkWidget *widget)
{
    FlxShelfView *self = FLX_SHELF_VIEW(widget);
    GtkWidget *list = gtk_widget_get_last_child(self->table);
    for (GtkWidget *row = gtk_widget_get_first_child(list); row;
         row = gtk_widget_get_next_sibling(row)) {
        if (gtk_widget_get_state_flags(row) & GTK_STATE_FLAG_SELECTED)
            return gtk_widget_grab_focus(row);
    }
    return gtk_widget_grab_focus(self->entry);
}

static gboolean focus_filter(GtkWidget *self, GVariant *arguments G_GNUC_UNUSED,
                             void *data G_GNUC_UNUSED)
{
    return gtk_widget_grab_focus(FLX_SHELF_VIEW(self)->entry);
}

static void flx_shelf_view_finalize(GObject *object)
{
    g_free(FLX_SHELF_VIEW(object)->current);
    g_object_unref(FLX_SHELF_VIEW(object)->model);
    G_OBJECT_CLASS(flx_shelf_view_parent_class)->finalize(object);
}

static void flx_shelf_view_class_init(FlxShelfViewClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flx_shelf_view_finalize;
    GTK_WIDGET_CLASS(klass)->grab_focus = flx_shelf_view_grab_focus;
    gtk_widget_class_add_binding(GTK_WIDGET_CLASS(klass), GDK_KEY_l, GDK_CONTROL_MASK, focus_filter,
                                 NULL);
    gtk_widget_class_add_binding_action(GTK_WIDGET_CLASS(klass), GDK_KEY_f, GDK_CONTROL_MASK,
                                        "win.search-shelf", NULL);
}

static void flx_shelf_view_init(FlxShelfView *self G_GNUC_UNUSED)
{
}

static GtkWidget *build_toolbar(FlxShelfView *self)
{
    self->entry = g_object_new(GTK_TYPE_SEARCH_ENTRY, "placeholder-text", "Filter", "tooltip-text",
                               "Filter the disks", NULL);
    flx_widget_set_accessible_name(self->entry, "Filter the disks");
    g_signal_connect_swapped(self->entry, "changed", G_CALLBACK(on_filter_changed), self);
    g_signal_connect_swapped(self->entry, "activate", G_CALLBACK(on_filter_activated), self);
    self->resume = gtk_button_new_with_mnemonic("_Read the Rest");
    g_signal_connect_swapped(self->resume, "clicked", G_CALLBACK(on_resume), self);

    GtkWidget *bar = flx_toolbar_new();
    gtk_box_append(GTK_BOX(bar), flx_line_new("Disks", "pane-title"));
    gtk_box_append(GTK_BOX(bar), self->resume);
    gtk_box_append(GTK_BOX(bar), self->entry);
    return bar;
}

static GtkWidget *build_table(FlxShelfView *self)
{
    self->table =
        g_object_new(GTK_TYPE_COLUMN_VIEW, "reorderable", FALSE, "show-row-separators", TRUE, NULL);
    GtkColumnView *view = GTK_COLUMN_VIEW(self->table);
    gtk_widget_add_css_class(self->table, "files");
    flx_widget_set_accessible_name(self->table, "Disks");
    flx_shelf_columns_add(view);
    self->filter = GTK_FILTER(gtk_custom_filter_new(passes_filter, self, NULL));
    GtkFilterListModel *filtered = gtk_filter_list_model_new(
        g_object_ref(flx_shelf_model_get_rows(self->model)), self->filter);
    GtkSortListModel *sorted = gtk_sort_list_model_new(
        G_LIST_MODEL(filtered), g_object_ref(gtk_column_view_get_sorter(view)));
    self->rows = g_object_new(GTK_TYPE_SINGLE_SELECTION, "autoselect", FALSE, "can-unselect", TRUE,
                              "model", sorted, NULL);
    g_object_unref(sorted);
    gtk_column_view_set_model(view, GTK_SELECTION_MODEL(self->rows));
    g_object_unref(self->rows);
    g_signal_connect_swapped(view, "activate", G_CALLBACK(on_row_activated), self);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", view, "vexpand", TRUE, NULL);
}

GtkWidget *flx_shelf_view_new(FlxShelfModel *model)
{
    FlxShelfView *self = g_object_new(FLX_TYPE_SHELF_VIEW, NULL);
    self->model = g_object_ref(model);
    self->empty = flx_empty_state_new("media-floppy-symbolic");
    self->search = flx_shelf_search_view_new(model);
    gtk_widget_set_size_request(self->search, SEARCH_WIDTH, SEARCH_HEIGHT);

    GtkWidget *disks = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_box_append(GTK_BOX(disks), build_toolbar(self));
    gtk_box_append(GTK_BOX(disks), build_table(self));
    gtk_box_append(GTK_BOX(disks), self->empty);
    gtk_box_append(GTK_BOX(self),
                   g_object_new(GTK_TYPE_PANED, "start-child", disks, "end-child", self->search,
                                "resize-end-child", FALSE, "shrink-start-child", FALSE,
                                "shrink-end-child", FALSE, "hexpand", TRUE, NULL));
    g_signal_connect_object(model, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    update(self);
    return GTK_WIDGET(self);
}

void flx_shelf_view_set_current(FlxShelfView *self, const char *path)
{
    if (g_strcmp0(path, self->current) == 0)
        return;
    g_free(self->current);
    self->current = g_strdup(path);
    const guint row = find_current(self);
    gtk_single_selection_set_selected(self->rows, row);
    if (row != GTK_INVALID_LIST_POSITION)
        flx_list_scroll_to(gtk_widget_get_last_child(self->table), row);
}

const char *flx_shelf_view_get_neighbour(FlxShelfView *self, bool forward)
{
    guint row = find_current(self);
    if (row == GTK_INVALID_LIST_POSITION)
        return NULL;
    while ((forward ? ++row : --row) < count_rows(self)) {
        if (!entry_in_row(self, row)->error)
            return entry_in_row(self, row)->path;
    }
    return NULL;
}

void flx_shelf_view_focus_search(FlxShelfView *self)
{
    gtk_widget_grab_focus(self->search);
}
