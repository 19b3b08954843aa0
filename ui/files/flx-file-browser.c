#include "flx-file-browser.h"

#include "flx-file-columns.h"
#include "flx-item.h"
#include "flx-widgets.h"
#include "flx-words.h"

#include <fluxlens/program.h>
#include <fluxlens/table.h>

struct _FlxFileBrowser {
    FlxView parent_instance;
    GListStore *store;
    GtkFilter *filter;
    GtkSelectionModel *model;
    GtkWidget *heading;
    GtkWidget *entry;
    GtkWidget *remnants;
    GtkWidget *table;
    GtkWidget *empty;
    GtkWidget *menu;
    guint fitting; /* an idle source */
    bool syncing;  /* the rows and the selection are being brought into step */
};

G_DEFINE_FINAL_TYPE(FlxFileBrowser, flx_file_browser, FLX_TYPE_VIEW)

static FlxSelection *selection_of(FlxFileBrowser *self)
{
    return flx_view_get_selection(FLX_VIEW(self));
}

static guint count_rows(const FlxFileBrowser *self)
{
    return g_list_model_get_n_items(G_LIST_MODEL(self->model));
}

static const FlxFile *file_in_row(const FlxFileBrowser *self, guint row)
{
    g_autoptr(FlxItem) item = g_list_model_get_item(G_LIST_MODEL(self->model), row);
    return flx_item_get(item);
}

static gboolean passes_filter(void *item, void *data)
{
    const FlxFileBrowser *self = data;
    const FlxFile *file = flx_item_get(item);
    if (file->remnant && !gtk_check_button_get_active(GTK_CHECK_BUTTON(self->remnants)))
        return FALSE;
    g_autofree char *words = flx_file_columns_words(file);
    g_autofree char *folded = g_utf8_casefold(words, -1);
    g_autofree char *wanted = g_utf8_casefold(gtk_editable_get_text(GTK_EDITABLE(self->entry)), -1);
    return strstr(folded, g_strstrip(wanted)) != NULL;
}

/* One past the last when the file has no row. */
static guint row_of(const FlxFileBrowser *self, const FlxFile *file)
{
    guint row = 0;
    while (row < count_rows(self) && file_in_row(self, row) != file)
        row++;
    return row;
}

/* Selects the file's row alone, unless it is among the selected already. */
static void show_file(FlxFileBrowser *self, const FlxFile *file)
{
    const guint row = row_of(self, file);
    self->syncing = true;
    if (row == count_rows(self)) {
        gtk_selection_model_unselect_all(self->model);
    } else if (!gtk_selection_model_is_selected(self->model, row)) {
        gtk_selection_model_select_item(self->model, row, TRUE);
        flx_list_scroll_to(gtk_widget_get_last_child(self->table), row);
    }
    self->syncing = false;
}

static void explain_emptiness(FlxFileBrowser *self)
{
    const bool is_empty = count_rows(self) == 0;
    gtk_widget_set_visible(self->empty, is_empty);
    gtk_widget_set_visible(gtk_widget_get_parent(self->table), !is_empty);
    if (*gtk_editable_get_text(GTK_EDITABLE(self->entry)))
        flx_empty_state_set(self->empty, "No file matches",
                            "Try part of a name, a kind, or a health such as “damaged”.");
    else
        flx_empty_state_set(self->empty, "No files were found",
                            "The map and the findings show what the capture holds.");
}

static void on_filter_changed(FlxFileBrowser *self)
{
    gtk_filter_changed(self->filter, GTK_FILTER_CHANGE_DIFFERENT);
    explain_emptiness(self);
    show_file(self, flx_selection_get_file(selection_of(self)));
}

static void on_filter_activated(FlxFileBrowser *self)
{
    if (count_rows(self))
        flx_selection_select_file(selection_of(self), file_in_row(self, 0));
}

static void on_rows_selected(FlxFileBrowser *self)
{
    if (self->syncing)
        return;
    g_autoptr(GPtrArray) picked = flx_file_browser_get_picked(self);
    const FlxFile *current = flx_selection_get_file(selection_of(self));
    if (picked->len && !g_ptr_array_find(picked, current, NULL))
        flx_selection_select_file(selection_of(self), picked->pdata[0]);
}

static const char *best_view(const FlxDisk *disk, const FlxFile *file)
{
    if (file->program || flx_file_routines(disk, file))
        return "program";
    if (flx_file_layout(disk, file))
        return "table";
    return file->kind == FLX_KIND_TEXT ? "text" : "hex";
}

static void on_row_activated(FlxFileBrowser *self, guint row)
{
    const FlxFile *file = file_in_row(self, row);
    flx_selection_select_file(selection_of(self), file);
    gtk_widget_activate_action(GTK_WIDGET(self), "win.show-view", "s",
                               best_view(flx_selection_get_disk(selection_of(self)), file));
}

static void on_pressed(GtkGestureClick *click, int count G_GNUC_UNUSED, double x, double y,
                       FlxFileBrowser *self)
{
    const FlxFile *file =
        flx_file_columns_file_at(gtk_widget_pick(GTK_WIDGET(self), x, y, GTK_PICK_DEFAULT));
    GdkEvent *event = gtk_event_controller_get_current_event(GTK_EVENT_CONTROLLER(click));
    if (!file)
        return;
    if (gdk_event_triggers_context_menu(event)) {
        gtk_gesture_set_state(GTK_GESTURE(click), GTK_EVENT_SEQUENCE_CLAIMED);
        flx_selection_select_file(selection_of(self), file);
        gtk_popover_set_pointing_to(GTK_POPOVER(self->menu), &(GdkRectangle){(int)x, (int)y, 1, 1});
        gtk_popover_popup(GTK_POPOVER(self->menu));
    } else if (gdk_event_get_modifier_state(event) & GDK_CONTROL_MASK) {
        /* GTK 4.8 would toggle the row on the press, and back again on the release. */
        gtk_gesture_set_state(GTK_GESTURE(click), GTK_EVENT_SEQUENCE_CLAIMED);
        gtk_widget_activate_action(gtk_widget_get_last_child(self->table), "list.select-item",
                                   "(ubb)", row_of(self, file), TRUE, FALSE);
    } else if (file == flx_selection_get_file(selection_of(self))) {
        /* Its row is lit because one of its records is selected, so the rows will not change. */
        flx_selection_select_file(selection_of(self), file);
    }
}

static gboolean fit_columns(void *data)
{
    FlxFileBrowser *self = data;
    const FlxDisk *disk = flx_selection_get_disk(selection_of(self));
    self->fitting = 0;
    if (disk)
        flx_file_columns_fit(GTK_COLUMN_VIEW(self->table), disk,
                             gtk_widget_get_width(GTK_WIDGET(self)));
    return G_SOURCE_REMOVE;
}

/* The width is learnt during a layout, when no column may come or go. */
static void fit_columns_soon(FlxFileBrowser *self)
{
    if (!self->fitting)
        self->fitting = g_idle_add_full(G_PRIORITY_HIGH_IDLE, fit_columns, self, NULL);
}

static void fill(FlxFileBrowser *self, const FlxDisk *disk)
{
    g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_object_unref);
    for (guint i = 0; i < disk->files->len; i++)
        g_ptr_array_add(items, flx_item_new(disk->files->pdata[i], NULL));
    for (guint i = 0; i < disk->remnants->len; i++)
        g_ptr_array_add(items, flx_item_new(disk->remnants->pdata[i], NULL));
    self->syncing = true;
    g_list_store_remove_all(self->store);
    g_list_store_splice(self->store, 0, 0, items->pdata, items->len);
    self->syncing = false;

    g_autofree char *count = flx_count(disk->remnants->len, "remnant");
    g_autofree char *label = g_strconcat("Show ", count, NULL);
    gtk_check_button_set_label(GTK_CHECK_BUTTON(self->remnants), label);
    gtk_widget_set_visible(self->remnants, disk->remnants->len > 0);
    gtk_label_set_text(GTK_LABEL(self->heading), disk->medium->directory_word);
    fit_columns_soon(self);
    explain_emptiness(self);
}

static void flx_file_browser_update(FlxView *view, guint what)
{
    FlxFileBrowser *self = FLX_FILE_BROWSER(view);
    const FlxFile *file = flx_selection_get_file(selection_of(self));
    if (what & FLX_CHANGED_DISK)
        fill(self, flx_selection_get_disk(selection_of(self)));
    if (what & FLX_CHANGED_FILE) {
        if (file && file->remnant)
            gtk_check_button_set_active(GTK_CHECK_BUTTON(self->remnants), TRUE);
        show_file(self, file);
    }
}

static void build_table(FlxFileBrowser *self)
{
    self->table = gtk_column_view_new(NULL);
    GtkColumnView *table = GTK_COLUMN_VIEW(self->table);
    gtk_column_view_set_reorderable(table, FALSE);
    gtk_widget_add_css_class(self->table, "files");
    flx_widget_set_accessible_name(self->table, "Files");
    flx_file_columns_add(table);

    self->store = g_list_store_new(FLX_TYPE_ITEM);
    self->filter = GTK_FILTER(gtk_custom_filter_new(passes_filter, self, NULL));
    GtkSortListModel *sorted = gtk_sort_list_model_new(
        G_LIST_MODEL(gtk_filter_list_model_new(G_LIST_MODEL(self->store), self->filter)),
        g_object_ref(gtk_column_view_get_sorter(table)));
    g_autoptr(GtkMultiSelection) model = gtk_multi_selection_new(G_LIST_MODEL(sorted));
    self->model = GTK_SELECTION_MODEL(model);
    gtk_column_view_set_model(table, self->model);
    g_signal_connect_swapped(model, "selection-changed", G_CALLBACK(on_rows_selected), self);
    g_signal_connect_swapped(table, "activate", G_CALLBACK(on_row_activated), self);
}

static void flx_file_browser_finalize(GObject *object)
{
    g_clear_handle_id(&FLX_FILE_BROWSER(object)->fitting, g_source_remove);
    G_OBJECT_CLASS(flx_file_browser_parent_class)->finalize(object);
}

static void flx_file_browser_class_init(FlxFileBrowserClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flx_file_browser_finalize;
    FLX_VIEW_CLASS(klass)->update = flx_file_browser_update;
}

static void flx_file_browser_init(FlxFileBrowser *self)
{
    GtkWidget *bar = flx_toolbar_new();
    self->heading = flx_label_new(NULL, "pane-title");
    self->entry = g_object_new(GTK_TYPE_SEARCH_ENTRY, "placeholder-text", "Filter files", "hexpand",
                               TRUE, NULL);
    flx_widget_set_accessible_name(self->entry, "Filter files");
    g_signal_connect_swapped(self->entry, "changed", G_CALLBACK(on_filter_changed), self);
    g_signal_connect_swapped(self->entry, "activate", G_CALLBACK(on_filter_activated), self);
    gtk_box_append(GTK_BOX(bar), self->heading);
    gtk_box_append(GTK_BOX(bar), self->entry);

    self->remnants = gtk_check_button_new();
    gtk_widget_add_css_class(self->remnants, "pane-footer");
    gtk_widget_set_tooltip_text(self->remnants, "Written data that belongs to no file");
    g_signal_connect_swapped(self->remnants, "toggled", G_CALLBACK(on_filter_changed), self);
    self->empty = flx_empty_state_new("folder-open-symbolic");
    build_table(self);
    gtk_box_append(GTK_BOX(self), bar);
    GtkScrolledWindow *scroller =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->table, "vexpand", TRUE, NULL);
    g_signal_connect_object(gtk_scrolled_window_get_hadjustment(scroller), "notify::page-size",
                            G_CALLBACK(fit_columns_soon), self, G_CONNECT_SWAPPED);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(scroller));
    gtk_box_append(GTK_BOX(self), self->empty);
    gtk_box_append(GTK_BOX(self), self->remnants);

    GtkGesture *click = gtk_gesture_click_new();
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click), 0);
    gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(click), GTK_PHASE_CAPTURE);
    g_signal_connect(click, "pressed", G_CALLBACK(on_pressed), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(click));
}

GtkWidget *flx_file_browser_new(FlxSelection *selection, GMenuModel *menu)
{
    FlxFileBrowser *self = flx_view_new(FLX_TYPE_FILE_BROWSER, selection);
    self->menu = gtk_popover_menu_new_from_model(menu);
    gtk_box_append(GTK_BOX(self), self->menu);
    return GTK_WIDGET(self);
}

GPtrArray *flx_file_browser_get_picked(FlxFileBrowser *self)
{
    GPtrArray *files = g_ptr_array_new();
    for (guint row = 0; row < count_rows(self); row++) {
        if (gtk_selection_model_is_selected(self->model, row))
            g_ptr_array_add(files, (void *)file_in_row(self, row));
    }
    return files;
}

void flx_file_browser_focus_filter(FlxFileBrowser *self)
{
    gtk_widget_grab_focus(self->entry);
}
