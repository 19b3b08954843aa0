#include "flx-shelf-search-view.h"

#include "flx-row-list.h"
#include "flx-shelf-query.h"
#include "flx-widgets.h"
#include "flx-words.h"
#include "search/flx-search-bar.h"

enum { MAX_HITS = 500 };

struct _FlxShelfSearchView {
    GtkBox parent_instance;
    FlxShelfModel *model;
    FlxShelfQuery query;
    FlxSearchBar *bar;
    FlxRowList *rows;
    GtkWidget *summary;
    GtkWidget *empty;
};

G_DEFINE_FINAL_TYPE(FlxShelfSearchView, flx_shelf_search_view, GTK_TYPE_BOX)

typedef struct {
    char *text;
    FlxSearchFlags flags;
} Question;

static void free_question(void *question)
{
    g_free(((Question *)question)->text);
    g_free(question);
}

static void *ask(const FlxShelf *shelf, const void *data, const FlxOptions *options, GError **error)
{
    const Question *question = data;
    return flx_shelf_search(shelf, question->text, question->flags, MAX_HITS, options, error);
}

static void add_row(const FlxShelfSearchView *self, const FlxShelfHit *hit)
{
    g_autoptr(GString) title = g_string_new(flx_shelf_name(self->query.shelf, hit->disk));
    flx_append_fact(title, "%s",
                    hit->in_name ? "file name"
                    : hit->file  ? hit->file
                                 : hit->place_text);
    flx_row_list_add(self->rows, flx_look_of_status(hit->sound ? FLX_STATUS_GOOD : FLX_STATUS_BAD),
                     title->str, hit->context);
    flx_row_list_emphasise(self->rows, hit->match);
}

static char *describe(const FlxShelfSearch *search)
{
    g_autofree char *disks = flx_count(search->n_disks, "disk");
    GString *text = g_string_new(NULL);
    if (search->total > search->hits->len)
        g_string_printf(text, "%u of ", search->hits->len);
    g_string_append_printf(text, "%" G_GUINT64_FORMAT " match%s on %s", search->total,
                           search->total == 1 ? "" : "es", disks);
    if (search->failures->len)
        flx_append_fact(text, "%u not read", search->failures->len);
    return g_string_free(text, FALSE);
}

static void show(void *data)
{
    FlxShelfSearchView *self = data;
    const FlxShelfSearch *search = self->query.answer;
    const GError *error = self->query.error;
    g_autofree char *summary = self->query.job ? flx_shelf_query_describe(&self->query)
                               : search        ? describe(search)
                                               : NULL;
    gtk_label_set_text(GTK_LABEL(self->summary), summary ? summary : "");
    if (self->query.job) {
        flx_empty_state_set(self->empty, "Searching", summary);
        return;
    }
    for (guint i = 0; search && i < search->hits->len; i++)
        add_row(self, search->hits->pdata[i]);
    flx_row_list_commit(self->rows);
    flx_search_bar_set_invalid(self->bar, error != NULL);
    if (error)
        flx_empty_state_set(self->empty, "Cannot search for that", error->message);
    else if (search)
        flx_empty_state_set(self->empty, "No matches",
                            search->failures->len ? "Not on any disk that could be read."
                                                  : "Not on any disk.");
    else
        flx_empty_state_set(self->empty, "Search all disks",
                            "Type a file’s name, text, or hex such as C3 ?? 43.");
}

static void search(FlxShelfSearchView *self)
{
    static const FlxShelfQueryFuncs funcs = {ask, free_question,
                                             (GDestroyNotify)flx_shelf_search_free};
    Question question = {0};
    const char *text = flx_search_bar_get_query(self->bar, &question.flags);
    if (*text && flx_shelf_model_get_paths(self->model)) {
        question.text = g_strdup(text);
        flx_shelf_query_ask(&self->query, self->model, &funcs,
                            g_memdup2(&question, sizeof question));
    } else {
        flx_shelf_query_clear(&self->query);
        show(self);
    }
}

/* The matches stay while disks are opened from them, and go with their shelf. */
static void on_model_changed(FlxShelfSearchView *self)
{
    if (!flx_shelf_model_get_shelf(self->model))
        flx_search_bar_clear(self->bar);
}

static void on_activated(FlxShelfSearchView *self, guint index)
{
    const FlxShelfHit *hit = ((const FlxShelfSearch *)self->query.answer)->hits->pdata[index];
    const FlxShelfTarget target = {flx_shelf_path(self->query.shelf, hit->disk), hit->file,
                                   hit->place, (FlxRange){hit->offset, hit->length}};
    flx_shelf_model_request_open(self->model, &target);
}

static void on_step(FlxShelfSearchView *self)
{
    gtk_widget_child_focus(GTK_WIDGET(self->rows), GTK_DIR_TAB_FORWARD);
    flx_row_list_highlight(self->rows, 0);
}

static gboolean flx_shelf_search_view_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(FLX_SHELF_SEARCH_VIEW(widget)->bar));
}

static void flx_shelf_search_view_dispose(GObject *object)
{
    FlxShelfSearchView *self = FLX_SHELF_SEARCH_VIEW(object);
    flx_shelf_query_clear(&self->query);
    g_clear_object(&self->model);
    G_OBJECT_CLASS(flx_shelf_search_view_parent_class)->dispose(object);
}

static void flx_shelf_search_view_class_init(FlxShelfSearchViewClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = flx_shelf_search_view_dispose;
    GTK_WIDGET_CLASS(klass)->grab_focus = flx_shelf_search_view_grab_focus;
}

static void flx_shelf_search_view_init(FlxShelfSearchView *self)
{
    self->query = (FlxShelfQuery){.changed = show, .owner = self};
    self->bar = FLX_SEARCH_BAR(flx_search_bar_new("Search all disks", "Search all disks"));
    g_signal_connect_swapped(self->bar, "changed", G_CALLBACK(search), self);
    g_signal_connect_swapped(self->bar, "step", G_CALLBACK(on_step), self);
    self->rows = FLX_ROW_LIST(flx_row_list_new("Matches"));
    g_signal_connect_swapped(self->rows, "activated", G_CALLBACK(on_activated), self);
    self->summary = flx_line_new(NULL, "pane-footer");
    self->empty = flx_empty_state_new("edit-find-symbolic");
    flx_row_list_add_trimmings(self->rows, self->summary, self->empty);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->bar));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->rows));
}

GtkWidget *flx_shelf_search_view_new(FlxShelfModel *model)
{
    FlxShelfSearchView *self =
        g_object_new(FLX_TYPE_SHELF_SEARCH_VIEW, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    self->model = g_object_ref(model);
    g_signal_connect_object(model, "changed", G_CALLBACK(on_model_changed), self,
                            G_CONNECT_SWAPPED);
    show(self);
    return GTK_WIDGET(self);
}
