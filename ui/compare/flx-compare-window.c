#include "flx-compare-window.h"

#include "flx-diff-view.h"
#include "flx-document.h"
#include "flx-row-list.h"
#include "flx-widgets.h"
#include "flx-words.h"

enum { LIST_WIDTH = 270 };

struct _FlxCompareWindow {
    GtkWindow parent_instance;
    FlxSelection *selection;
    FlxDocument *second;
    FlxComparison *comparison; /* NULL until both disks are there */
    GPtrArray *listed;         /* FlxPair, for each row */
    const FlxPair *pair;       /* the one whose bytes are shown, or NULL */
    GtkWidget *by_record;
    GtkWidget *only_unlike;
    GtkWidget *panes;
    GtkWidget *empty;
    GtkWidget *warning;
    GtkWidget *summary;
    FlxRowList *rows;
    FlxDiffView *diff;
};

G_DEFINE_FINAL_TYPE(FlxCompareWindow, flx_compare_window, GTK_TYPE_WINDOW)

static bool shows_only_unlike(FlxCompareWindow *self)
{
    return gtk_check_button_get_active(GTK_CHECK_BUTTON(self->only_unlike));
}

static void show_pair(FlxCompareWindow *self, const FlxPair *pair)
{
    self->pair = pair;
    if (!pair || !self->comparison) {
        flx_diff_view_clear(self->diff);
        return;
    }
    FlxDisk *const *disks = self->comparison->disks;
    g_autofree char *first = g_strconcat("First: ", disks[0]->name, NULL);
    g_autofree char *second = g_strconcat("Second: ", disks[1]->name, NULL);
    const FlxDiffSide sides[] = {{disks[0], first}, {disks[1], second}};
    flx_diff_view_show_pair(self->diff, sides, pair, shows_only_unlike(self));
}

static void select_bytes(FlxCompareWindow *self, FlxRange bytes)
{
    if (self->pair->files[0])
        flx_selection_select_file_bytes(self->selection, self->pair->files[0], bytes);
    else if (self->pair->records[0])
        flx_selection_select_payload(self->selection, self->pair->records[0], bytes);
}

static void on_picked(FlxCompareWindow *self, guint index)
{
    show_pair(self, self->listed->pdata[index]);
    const GArray *different = self->pair->different;
    select_bytes(self, different->len ? g_array_index(different, FlxRange, 0) : (FlxRange){0});
}

static void on_bytes_picked(FlxCompareWindow *self, const FlxRange *bytes)
{
    select_bytes(self, *bytes);
}

static char *title_of(const FlxComparison *comparison, const FlxPair *pair)
{
    const int side = pair->likeness == FLX_LIKENESS_ONLY_SECOND;
    const FlxFile *const *files = pair->files;
    if (files[side]) {
        const bool renamed = files[!side] && !g_str_equal(files[0]->name, files[1]->name);
        return g_strjoin(" ↔ ", files[side]->name, renamed ? files[1]->name : NULL, NULL);
    }
    const FlxRecord *record = pair->records[side];
    g_autofree char *place =
        flx_place_describe(comparison->disks[side], flx_place_of_record(record));
    return g_strjoin(" · ", place, record->file ? record->file->name : record->role, NULL);
}

static void add_row(FlxCompareWindow *self, const FlxPair *pair)
{
    static const FlxStatus colors[FLX_LIKENESS_COUNT] = {FLX_STATUS_GOOD, FLX_STATUS_BAD,
                                                         FLX_STATUS_GUESSED, FLX_STATUS_UNCHECKED,
                                                         FLX_STATUS_UNCHECKED};
    static const char *const symbols[FLX_LIKENESS_COUNT] = {"=", "≠", "?", "1", "2"};
    FlxLook look = flx_look_of_status(colors[pair->likeness]);
    look.symbol = symbols[pair->likeness];
    look.name = flx_likeness_name(pair->likeness);
    g_autofree char *title = title_of(self->comparison, pair);
    g_autofree char *phrase = flx_pair_describe(pair);
    g_autofree char *detail = flx_capitalised(phrase);
    flx_row_list_add(self->rows, look, title, detail);
    g_ptr_array_add(self->listed, (void *)pair);
}

static void list_pairs(FlxCompareWindow *self)
{
    const bool by_record = gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->by_record));
    const FlxComparison *comparison = self->comparison;
    const GPtrArray *pairs = !comparison ? NULL
                             : by_record ? comparison->records
                                         : comparison->files;
    g_ptr_array_set_size(self->listed, 0);
    for (guint i = 0; pairs && i < pairs->len; i++) {
        const FlxPair *pair = pairs->pdata[i];
        if (pair->likeness != FLX_LIKENESS_SAME || !shows_only_unlike(self))
            add_row(self, pair);
    }
    flx_row_list_commit(self->rows);
    const bool any = self->listed->len > 0;
    show_pair(self, any ? self->listed->pdata[0] : NULL);
    flx_row_list_highlight(self->rows, any ? 0 : GTK_INVALID_LIST_POSITION);
    gtk_widget_set_visible(self->panes, any);
    gtk_widget_set_visible(self->empty, !any);
    if (pairs && pairs->len)
        flx_empty_state_set(self->empty, "No differences",
                            by_record ? "Both disks hold the same sound bytes in every place."
                                      : "Both disks hold the same files, and every byte is sound.");
    else if (pairs)
        flx_empty_state_set(self->empty, "Nothing to compare", "Neither disk has any.");
}

static void compare(FlxCompareWindow *self)
{
    const FlxDisk *first = flx_selection_get_disk(self->selection);
    const FlxDisk *second = flx_document_get_disk(self->second);
    g_autoptr(GError) error = NULL;
    g_autoptr(FlxComparison) old G_GNUC_UNUSED = g_steal_pointer(&self->comparison);
    if (first && second && flx_disk_check_recognised(second, &error)) {
        self->comparison = flx_compare(first, second);
        g_autofree char *title = g_strdup_printf("%s ↔ %s", first->name, second->name);
        g_autofree char *shown = flx_printable(title);
        gtk_window_set_title(GTK_WINDOW(self), shown);
    } else if (second) {
        flx_empty_state_set(self->empty, "Cannot compare",
                            error ? error->message : "No disk is open.");
    }
    g_autofree char *summary = self->comparison ? flx_comparison_summary(self->comparison) : NULL;
    flx_label_set_or_hide(self->summary, summary);
    list_pairs(self);
}

static void on_selection_changed(FlxCompareWindow *self, guint what)
{
    if (what & FLX_CHANGED_DISK)
        compare(self);
}

static void on_failed(FlxCompareWindow *self, const char *heading, const char *message)
{
    g_autofree char *text = g_strdup_printf("%s. %s", heading, message);
    if (flx_document_get_disk(self->second))
        flx_label_set_or_hide(self->warning, text);
    else
        flx_empty_state_set(self->empty, heading, message);
}

static gboolean show_progress(GtkWidget *widget, GdkFrameClock *clock G_GNUC_UNUSED,
                              void *data G_GNUC_UNUSED)
{
    FlxCompareWindow *self = FLX_COMPARE_WINDOW(widget);
    FlxJob *job = self->second ? flx_document_get_job(self->second) : NULL;
    if (!job)
        return G_SOURCE_REMOVE;
    double fraction = 0;
    g_autofree char *activity = flx_job_describe(job, &fraction);
    g_autofree char *text =
        g_strdup_printf("%s · %.0f%%\nClose this window to cancel.", activity, fraction * 100);
    flx_empty_state_set(self->empty, "Reading the second disk", text);
    return G_SOURCE_CONTINUE;
}

static void flx_compare_window_dispose(GObject *object)
{
    FlxCompareWindow *self = FLX_COMPARE_WINDOW(object);
    if (self->second) {
        g_signal_handlers_disconnect_by_data(self->selection, self);
        g_signal_handlers_disconnect_by_data(self->second, self);
        flx_document_close(self->second);
    }
    g_clear_object(&self->second);
    G_OBJECT_CLASS(flx_compare_window_parent_class)->dispose(object);
}

static void flx_compare_window_finalize(GObject *object)
{
    FlxCompareWindow *self = FLX_COMPARE_WINDOW(object);
    flx_comparison_free(self->comparison);
    g_ptr_array_unref(self->listed);
    g_object_unref(self->selection);
    G_OBJECT_CLASS(flx_compare_window_parent_class)->finalize(object);
}

static void flx_compare_window_class_init(FlxCompareWindowClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = flx_compare_window_dispose;
    G_OBJECT_CLASS(klass)->finalize = flx_compare_window_finalize;
    gtk_widget_class_add_binding_action(GTK_WIDGET_CLASS(klass), GDK_KEY_Escape, 0, "window.close",
                                        NULL);
}

static void build_header(FlxCompareWindow *self)
{
    self->by_record = gtk_toggle_button_new_with_mnemonic("_Records");
    GtkWidget *switcher =
        flx_switch_new(gtk_toggle_button_new_with_mnemonic("_Files"), self->by_record);
    self->only_unlike = gtk_check_button_new_with_mnemonic("Only _differences");
    gtk_check_button_set_active(GTK_CHECK_BUTTON(self->only_unlike), TRUE);
    g_signal_connect_swapped(self->by_record, "toggled", G_CALLBACK(list_pairs), self);
    g_signal_connect_swapped(self->only_unlike, "toggled", G_CALLBACK(list_pairs), self);

    GtkWidget *header = gtk_header_bar_new();
    gtk_header_bar_pack_start(GTK_HEADER_BAR(header), switcher);
    gtk_header_bar_pack_end(GTK_HEADER_BAR(header), self->only_unlike);
    gtk_window_set_titlebar(GTK_WINDOW(self), header);
}

static void flx_compare_window_init(FlxCompareWindow *self)
{
    self->listed = g_ptr_array_new();
    build_header(self);
    self->rows = FLX_ROW_LIST(flx_row_list_new("Compared files or records"));
    g_signal_connect_swapped(self->rows, "picked", G_CALLBACK(on_picked), self);
    self->diff = FLX_DIFF_VIEW(flx_diff_view_new());
    g_signal_connect_swapped(self->diff, "picked", G_CALLBACK(on_bytes_picked), self);
    self->panes = g_object_new(GTK_TYPE_PANED, "start-child", self->rows, "end-child", self->diff,
                               "position", LIST_WIDTH, "resize-start-child", FALSE,
                               "shrink-start-child", FALSE, "visible", FALSE, NULL);
    self->empty = flx_empty_state_new("view-dual-symbolic");
    self->summary = flx_paragraph_new(NULL, "pane-footer");
    self->warning = flx_paragraph_new(NULL, "pane-footer");
    gtk_widget_add_css_class(self->warning, "warning");
    flx_label_set_or_hide(self->summary, NULL);
    flx_label_set_or_hide(self->warning, NULL);

    GtkWidget *body = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkWidget *const parts[] = {self->panes, self->empty, self->warning, self->summary};
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        gtk_box_append(GTK_BOX(body), parts[i]);
    gtk_window_set_child(GTK_WINDOW(self), body);
}

GtkWindow *flx_compare_window_show(GtkWindow *parent, FlxSelection *selection,
                                   const char *const *paths)
{
    const FlxDisk *disk = flx_selection_get_disk(selection);
    g_return_val_if_fail(disk != NULL && paths != NULL, NULL);

    FlxCompareWindow *self =
        g_object_new(FLX_TYPE_COMPARE_WINDOW, "transient-for", parent, "destroy-with-parent", TRUE,
                     "title", "Compare", "default-width", 900, "default-height", 480, NULL);
    g_autofree char *word = flx_capitalised(disk->medium->record_word);
    g_autofree char *label = g_strdup_printf("_%ss", word);
    gtk_button_set_label(GTK_BUTTON(self->by_record), label);
    self->selection = g_object_ref(selection);
    self->second = flx_document_new();
    g_signal_connect_swapped(selection, "changed", G_CALLBACK(on_selection_changed), self);
    g_signal_connect_swapped(self->second, "opened", G_CALLBACK(compare), self);
    g_signal_connect_swapped(self->second, "failed", G_CALLBACK(on_failed), self);
    flx_document_open(self->second, paths, NULL);
    gtk_widget_add_tick_callback(GTK_WIDGET(self), show_progress, NULL, NULL);
    gtk_window_present(GTK_WINDOW(self));
    return GTK_WINDOW(self);
}
