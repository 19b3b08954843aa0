#include "flx-findings-view.h"

#include "flx-diagnoses.h"
#include "flx-finding-rows.h"
#include "flx-item.h"
#include "flx-widgets.h"

#include <fluxlens/advice.h>

/* A diagnosis's row, or one under it. */
typedef struct {
    guint diagnosis;
    guint child;
} Path;

#define NO_ROW GTK_INVALID_LIST_POSITION

struct _FlxFindingsView {
    FlxView parent_instance;
    FlxDiagnoses *diagnoses;
    GListStore *rows; /* those of the disk before stay until the new ones are ready */
    bool stale;
    int waiting_step; /* +1 or -1, when one was asked for meanwhile */
    Path current;
    bool quiet;

    GtkTreeListModel *tree;
    GtkSingleSelection *model;
    GtkWidget *list;
    GtkWidget *summary;
    GtkWidget *empty;
};

G_DEFINE_FINAL_TYPE(FlxFindingsView, flx_findings_view, FLX_TYPE_VIEW)

static const FlxFindingRow *row_at(const FlxFindingsView *self, Path path)
{
    const FlxFindingRow *row = flx_finding_rows_get(self->rows, path.diagnosis);
    return row && path.child != NO_ROW ? flx_finding_rows_get(row->children, path.child) : row;
}

static guint count_of(GListStore *rows)
{
    return rows ? g_list_model_get_n_items(G_LIST_MODEL(rows)) : 0;
}

/* A row that is folded away is shown by its diagnosis. */
static void highlight(FlxFindingsView *self, Path path)
{
    guint position = NO_ROW;
    self->current = path;
    if (row_at(self, path)) {
        g_autoptr(GtkTreeListRow) node =
            gtk_tree_list_model_get_child_row(self->tree, path.diagnosis);
        const bool shown = path.child != NO_ROW && gtk_tree_list_row_get_expanded(node);
        position = gtk_tree_list_row_get_position(node) + (shown ? path.child + 1 : 0);
    }
    if (position == gtk_single_selection_get_selected(self->model))
        return;
    self->quiet = true;
    gtk_single_selection_set_selected(self->model, position);
    self->quiet = false;
    if (position != NO_ROW)
        flx_list_scroll_to(self->list, position);
}

static void pick(FlxFindingsView *self, Path path)
{
    self->current = path;
    flx_selection_select_place(flx_view_get_selection(FLX_VIEW(self)), row_at(self, path)->place);
    highlight(self, path);
}

static guint index_among_siblings(FlxFindingsView *self, GtkTreeListRow *node)
{
    g_autoptr(FlxItem) item = gtk_tree_list_row_get_item(node);
    guint index = NO_ROW;
    g_list_store_find(self->rows, item, &index);
    return index;
}

static void on_selected(FlxFindingsView *self)
{
    GtkTreeListRow *node = gtk_single_selection_get_selected_item(self->model);
    if (self->quiet || !node)
        return;
    g_autoptr(GtkTreeListRow) parent = gtk_tree_list_row_get_parent(node);
    pick(self, (Path){index_among_siblings(self, parent ? parent : node),
                      parent ? gtk_tree_list_row_get_position(node) -
                                   gtk_tree_list_row_get_position(parent) - 1
                             : NO_ROW});
}

static void on_activated(FlxFindingsView *self, guint position)
{
    g_autoptr(GtkTreeListRow) node = gtk_tree_list_model_get_row(self->tree, position);
    on_selected(self);
    gtk_tree_list_row_set_expanded(node, !gtk_tree_list_row_get_expanded(node));
}

static bool is_at(const FlxFindingRow *row, FlxPlace place)
{
    return row && row->place.track == place.track && row->place.side == place.side &&
           row->place.record == place.record;
}

static Path find_place(const FlxFindingsView *self, FlxPlace place)
{
    for (guint i = 0; place.track != FLX_NONE && i < count_of(self->rows); i++) {
        const FlxFindingRow *row = flx_finding_rows_get(self->rows, i);
        for (guint j = 0; j < count_of(row->children); j++) {
            if (is_at(flx_finding_rows_get(row->children, j), place))
                return (Path){i, j};
        }
        if (is_at(row, place))
            return (Path){i, NO_ROW};
    }
    return (Path){NO_ROW, NO_ROW};
}

static void follow(FlxFindingsView *self)
{
    const FlxPlace place = flx_selection_get_place(flx_view_get_selection(FLX_VIEW(self)));
    if (!is_at(row_at(self, self->current), place))
        highlight(self, find_place(self, place));
}

static void show_summary(FlxFindingsView *self, const FlxDisk *disk, const GPtrArray *diagnoses)
{
    g_autoptr(GPtrArray) advice = flx_advise_on(disk, diagnoses);
    g_autofree char *summary = advice->len ? flx_advice_summary(disk, advice) : NULL;
    flx_label_set_or_hide(self->summary, summary);
    gtk_widget_set_tooltip_text(self->summary, summary);
    gtk_widget_set_visible(gtk_widget_get_parent(self->list), diagnoses->len > 0);
    gtk_widget_set_visible(self->empty, !diagnoses->len);
}

static void fill(FlxFindingsView *self)
{
    const FlxDisk *disk = flx_selection_get_disk(flx_view_get_selection(FLX_VIEW(self)));
    const GPtrArray *diagnoses = flx_diagnoses_get(self->diagnoses);
    self->stale = !diagnoses;
    if (!diagnoses)
        return;

    /* Whoever is repairing record after record keeps the list of them open. */
    g_autoptr(GtkTreeListRow) before =
        row_at(self, self->current)
            ? gtk_tree_list_model_get_child_row(self->tree, self->current.diagnosis)
            : NULL;
    const bool open = before && gtk_tree_list_row_get_expanded(before);
    highlight(self, (Path){NO_ROW, NO_ROW});
    g_autoptr(GListStore) rows = flx_finding_rows_new(disk, diagnoses);
    g_list_store_remove_all(self->rows);
    for (guint i = 0; i < diagnoses->len; i++) {
        g_autoptr(FlxItem) item = g_list_model_get_item(G_LIST_MODEL(rows), i);
        g_list_store_append(self->rows, item);
    }
    const Path path =
        find_place(self, flx_selection_get_place(flx_view_get_selection(FLX_VIEW(self))));
    if (open && path.child != NO_ROW) {
        g_autoptr(GtkTreeListRow) node =
            gtk_tree_list_model_get_child_row(self->tree, path.diagnosis);
        gtk_tree_list_row_set_expanded(node, TRUE);
    }
    highlight(self, path);
    show_summary(self, disk, diagnoses);

    const int step = self->waiting_step;
    self->waiting_step = 0;
    if (step)
        flx_findings_view_step(self, step > 0);
}

static void on_diagnosed(FlxFindingsView *self)
{
    if (self->stale)
        fill(self);
}

static void flx_findings_view_update(FlxView *view, guint what)
{
    FlxFindingsView *self = FLX_FINDINGS_VIEW(view);
    if (!self->diagnoses) {
        self->diagnoses = flx_diagnoses_of(flx_view_get_selection(view));
        g_signal_connect_object(self->diagnoses, "changed", G_CALLBACK(on_diagnosed), self,
                                G_CONNECT_SWAPPED);
    }
    if (what & FLX_CHANGED_DISK)
        fill(self);
    else if (!self->stale && what & (FLX_CHANGED_TRACK | FLX_CHANGED_RECORD))
        follow(self);
}

static void flx_findings_view_dispose(GObject *object)
{
    FLX_FINDINGS_VIEW(object)->stale = false;
    G_OBJECT_CLASS(flx_findings_view_parent_class)->dispose(object);
}

static void flx_findings_view_class_init(FlxFindingsViewClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = flx_findings_view_dispose;
    FLX_VIEW_CLASS(klass)->update = flx_findings_view_update;
}

static GListModel *children_of(void *item, void *user_data G_GNUC_UNUSED)
{
    const FlxFindingRow *row = flx_item_get(item);
    return row->children ? G_LIST_MODEL(g_object_ref(row->children)) : NULL;
}

static void flx_findings_view_init(FlxFindingsView *self)
{
    self->current = (Path){NO_ROW, NO_ROW};
    self->stale = true;
    self->rows = g_list_store_new(FLX_TYPE_ITEM);
    self->tree =
        gtk_tree_list_model_new(G_LIST_MODEL(self->rows), FALSE, FALSE, children_of, NULL, NULL);
    self->model = gtk_single_selection_new(G_LIST_MODEL(self->tree));
    g_object_set(self->model, "autoselect", FALSE, "can-unselect", TRUE, NULL);
    g_signal_connect_swapped(self->model, "selection-changed", G_CALLBACK(on_selected), self);
    self->list =
        gtk_list_view_new(GTK_SELECTION_MODEL(self->model), flx_finding_rows_factory_new());
    g_signal_connect_swapped(self->list, "activate", G_CALLBACK(on_activated), self);
    gtk_widget_add_css_class(self->list, "row-list");
    flx_widget_set_accessible_name(self->list, "Findings");
    gtk_box_append(GTK_BOX(self), flx_scroller_new(self->list));

    self->empty = flx_empty_state_new("emblem-ok-symbolic");
    flx_empty_state_set(self->empty, "Nothing to report", "No damage or oddity was found.");
    gtk_widget_set_visible(self->empty, FALSE);
    gtk_box_append(GTK_BOX(self), self->empty);
    self->summary = flx_paragraph_new(NULL, "pane-footer");
    g_object_set(self->summary, "lines", 2, "ellipsize", PANGO_ELLIPSIZE_END, "visible", FALSE,
                 NULL);
    gtk_box_append(GTK_BOX(self), self->summary);
}

GtkWidget *flx_findings_view_new(FlxSelection *selection)
{
    return flx_view_new(FLX_TYPE_FINDINGS_VIEW, selection);
}

/* In the order of the rows with all of them shown, and round at the ends. */
static Path next_path(const FlxFindingsView *self, Path path, bool forward)
{
    const guint count = count_of(self->rows);
    const FlxFindingRow *row = flx_finding_rows_get(self->rows, path.diagnosis);
    if (forward && row && path.child + 1 < count_of(row->children))
        return (Path){path.diagnosis, path.child + 1}; /* NO_ROW + 1 is the first */
    if (forward)
        return (Path){row ? (path.diagnosis + 1) % count : 0, NO_ROW};
    if (row && path.child != NO_ROW)
        return (Path){path.diagnosis, path.child - 1};
    const guint before = ((row ? path.diagnosis : 0) + count - 1) % count;
    return (Path){before, count_of(flx_finding_rows_get(self->rows, before)->children) - 1};
}

void flx_findings_view_step(FlxFindingsView *self, bool forward)
{
    if (self->stale) {
        self->waiting_step = forward ? 1 : -1;
        return;
    }
    if (!count_of(self->rows))
        return;
    /* A diagnosis's own place is also that of a row under it. */
    Path path = self->current;
    const FlxFindingRow *row = row_at(self, path);
    if (row && !row->is_stop && path.child == NO_ROW)
        path = find_place(self, row->place);
    do
        path = next_path(self, path, forward);
    while (!row_at(self, path)->is_stop);
    pick(self, path);
}
