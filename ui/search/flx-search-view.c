#include "flx-search-view.h"

#include "flx-row-list.h"
#include "flx-search-bar.h"
#include "flx-widgets.h"
#include "flx-words.h"

enum { MAX_HITS = 500 };

struct _FlxSearchView {
    FlxView parent_instance;
    FlxSearch *search; /* NULL without a valid query */
    FlxSearchBar *bar;
    FlxRowList *rows;
    GtkWidget *summary;
    GtkWidget *empty;
};

G_DEFINE_FINAL_TYPE(FlxSearchView, flx_search_view, FLX_TYPE_VIEW)

static void on_picked(FlxSearchView *self, guint index)
{
    FlxSelection *selection = flx_view_get_selection(FLX_VIEW(self));
    const FlxHit *hit = self->search->hits->pdata[index];
    if (hit->file)
        flx_selection_select_file_bytes(selection, hit->file, (FlxRange){hit->offset, hit->length});
    else
        flx_selection_select_payload(selection, hit->record,
                                     (FlxRange){hit->record_offset, hit->length});
}

static void add_row(FlxSearchView *self, const FlxDisk *disk, const FlxHit *hit)
{
    g_autofree char *place = flx_place_describe(disk, flx_place_of_record(hit->record));
    const char *owner = hit->file ? hit->file->name : hit->record->role;
    g_autoptr(GString) title = g_string_new(owner);
    flx_append_fact(title, "%s", place);
    const FlxStatus status = hit->record->status;
    flx_row_list_add(
        self->rows,
        flx_look_of_status(hit->sound || !flx_status_is_sound(status) ? status : FLX_STATUS_BAD),
        title->str, hit->context);
    flx_row_list_emphasise(self->rows, hit->match);
}

static void show_result(FlxSearchView *self, const GError *error)
{
    const guint shown = self->search ? self->search->hits->len : 0;
    const uint64_t total = shown ? self->search->total : 0;
    g_autofree char *summary =
        total > shown
            ? g_strdup_printf("The first %u of %" G_GUINT64_FORMAT " matches", shown, total)
            : g_strdup_printf("%u match%s", shown, shown == 1 ? "" : "es");
    gtk_label_set_text(GTK_LABEL(self->summary), summary);
    flx_search_bar_set_invalid(self->bar, error != NULL);
    if (error)
        flx_empty_state_set(self->empty, "Cannot search for that", error->message);
    else if (self->search)
        flx_empty_state_set(self->empty, "No matches", "Not in any file, remnant or directory.");
    else
        flx_empty_state_set(self->empty, "Search the whole disk",
                            "Type text, or hex such as C3 ?? 43.");
}

static void search(FlxSearchView *self)
{
    const FlxDisk *disk = flx_selection_get_disk(flx_view_get_selection(FLX_VIEW(self)));
    FlxSearchFlags flags = FLX_SEARCH_TEXT;
    const char *query = flx_search_bar_get_query(self->bar, &flags);
    g_autoptr(GError) error = NULL;
    flx_search_free(self->search);
    self->search = disk && *query ? flx_search(disk, query, flags, MAX_HITS, &error) : NULL;
    for (guint i = 0; self->search && i < self->search->hits->len; i++)
        add_row(self, disk, self->search->hits->pdata[i]);
    flx_row_list_commit(self->rows);
    show_result(self, error);
}

static void on_step(FlxSearchView *self, gboolean forward)
{
    flx_row_list_step(self->rows, forward);
}

static void flx_search_view_update(FlxView *view, guint what)
{
    if (what & FLX_CHANGED_DISK)
        search(FLX_SEARCH_VIEW(view));
}

static gboolean flx_search_view_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(FLX_SEARCH_VIEW(widget)->bar));
}

static void flx_search_view_finalize(GObject *object)
{
    flx_search_free(FLX_SEARCH_VIEW(object)->search);
    G_OBJECT_CLASS(flx_search_view_parent_class)->finalize(object);
}

static void flx_search_view_class_init(FlxSearchViewClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flx_search_view_finalize;
    GTK_WIDGET_CLASS(klass)->grab_focus = flx_search_view_grab_focus;
    FLX_VIEW_CLASS(klass)->update = flx_search_view_update;
}

static void flx_search_view_init(FlxSearchView *self)
{
    self->bar = FLX_SEARCH_BAR(flx_search_bar_new("Search the disk", "Search"));
    g_signal_connect_swapped(self->bar, "changed", G_CALLBACK(search), self);
    g_signal_connect_swapped(self->bar, "step", G_CALLBACK(on_step), self);
    self->rows = FLX_ROW_LIST(flx_row_list_new("Matches"));
    g_signal_connect_swapped(self->rows, "picked", G_CALLBACK(on_picked), self);
    self->summary = flx_line_new(NULL, "pane-footer");
    self->empty = flx_empty_state_new("edit-find-symbolic");
    flx_row_list_add_trimmings(self->rows, self->summary, self->empty);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->bar));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->rows));
}

GtkWidget *flx_search_view_new(FlxSelection *selection)
{
    return flx_view_new(FLX_TYPE_SEARCH_VIEW, selection);
}
