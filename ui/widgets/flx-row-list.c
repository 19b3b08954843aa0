#include "flx-row-list.h"

#include "flx-item.h"
#include "flx-widgets.h"

typedef struct {
    FlxLook look;
    char *title;
    char *detail;
    FlxRange emphasis;
} Row;

struct _FlxRowList {
    GtkBox parent_instance;
    GPtrArray *gathered; /* FlxItem of Row */
    GListStore *store;
    GtkSingleSelection *model;
    GtkWidget *list;
    GtkWidget *footer; /* NULL without trimmings */
    GtkWidget *empty;
    bool quiet;
};

G_DEFINE_FINAL_TYPE(FlxRowList, flx_row_list, GTK_TYPE_BOX)

static guint picked_signal;
static guint activated_signal;

static void free_row(void *data)
{
    Row *row = data;
    g_free(row->title);
    g_free(row->detail);
    g_free(row);
}

static void set_up_row(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item)
{
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 8, NULL);
    gtk_grid_attach(GTK_GRID(grid), flx_badge_new(), 0, 0, 1, 1);
    gtk_grid_attach(GTK_GRID(grid), flx_line_new(NULL, NULL), 1, 0, 1, 1);
    gtk_grid_attach(GTK_GRID(grid), flx_paragraph_new(NULL, "detail"), 1, 1, 1, 1);
    gtk_list_item_set_child(item, grid);
}

static void emphasise(GtkWidget *label, FlxRange bytes)
{
    g_autoptr(PangoAttrList) list = pango_attr_list_new();
    PangoAttribute *const attributes[] = {pango_attr_weight_new(PANGO_WEIGHT_BOLD),
                                          pango_attr_underline_new(PANGO_UNDERLINE_SINGLE)};
    for (size_t i = 0; i < G_N_ELEMENTS(attributes); i++) {
        attributes[i]->start_index = (guint)bytes.offset;
        attributes[i]->end_index = (guint)(bytes.offset + bytes.length);
        pango_attr_list_insert(list, attributes[i]);
    }
    gtk_label_set_attributes(GTK_LABEL(label), bytes.length ? list : NULL);
}

static void bind_row(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item)
{
    const Row *row = flx_item_get(gtk_list_item_get_item(item));
    GtkWidget *badge = gtk_widget_get_first_child(gtk_list_item_get_child(item));
    GtkWidget *title = gtk_widget_get_next_sibling(badge);
    flx_badge_set_look(FLX_BADGE(badge), row->look);
    gtk_label_set_text(GTK_LABEL(title), row->title);
    flx_widget_set_class(title, "row-title", row->detail != NULL);
    flx_label_set_or_hide(gtk_widget_get_next_sibling(title), row->detail);
    emphasise(gtk_widget_get_next_sibling(title), row->emphasis);
}

static void pick(FlxRowList *self)
{
    const guint index = flx_row_list_get_highlighted(self);
    if (!self->quiet && index != GTK_INVALID_LIST_POSITION)
        g_signal_emit(self, picked_signal, 0, index);
}

static void activate(FlxRowList *self, guint index)
{
    pick(self);
    g_signal_emit(self, activated_signal, 0, index);
}

static void flx_row_list_finalize(GObject *object)
{
    g_ptr_array_unref(FLX_ROW_LIST(object)->gathered);
    G_OBJECT_CLASS(flx_row_list_parent_class)->finalize(object);
}

static void flx_row_list_class_init(FlxRowListClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flx_row_list_finalize;
    picked_signal = g_signal_new("picked", FLX_TYPE_ROW_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
    activated_signal = g_signal_new("activated", FLX_TYPE_ROW_LIST, G_SIGNAL_RUN_LAST, 0, NULL,
                                    NULL, NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
}

static void flx_row_list_init(FlxRowList *self)
{
    self->gathered = g_ptr_array_new_with_free_func(g_object_unref);
    self->store = g_list_store_new(FLX_TYPE_ITEM);
    self->model = gtk_single_selection_new(G_LIST_MODEL(self->store));
    g_object_set(self->model, "autoselect", FALSE, "can-unselect", TRUE, NULL);
    g_signal_connect_swapped(self->model, "selection-changed", G_CALLBACK(pick), self);

    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "setup", G_CALLBACK(set_up_row), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(bind_row), NULL);
    self->list = gtk_list_view_new(GTK_SELECTION_MODEL(self->model), factory);
    g_signal_connect_swapped(self->list, "activate", G_CALLBACK(activate), self);
    gtk_widget_add_css_class(self->list, "row-list");
    gtk_box_append(GTK_BOX(self), flx_scroller_new(self->list));
}

GtkWidget *flx_row_list_new(const char *accessible_name)
{
    FlxRowList *self =
        g_object_new(FLX_TYPE_ROW_LIST, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    flx_widget_set_accessible_name(self->list, accessible_name);
    return GTK_WIDGET(self);
}

void flx_row_list_add_trimmings(FlxRowList *self, GtkWidget *footer, GtkWidget *empty_state)
{
    self->footer = footer;
    self->empty = empty_state;
    gtk_box_append(GTK_BOX(self), footer);
    gtk_box_append(GTK_BOX(self), empty_state);
}

void flx_row_list_add(FlxRowList *self, FlxLook look, const char *title, const char *detail)
{
    Row *row = g_new(Row, 1);
    *row = (Row){look, flx_printable(title), g_strdup(detail), {0}};
    g_ptr_array_add(self->gathered, flx_item_new(row, free_row));
}

void flx_row_list_emphasise(FlxRowList *self, FlxRange bytes)
{
    g_return_if_fail(self->gathered->len > 0);
    ((Row *)flx_item_get(self->gathered->pdata[self->gathered->len - 1]))->emphasis = bytes;
}

void flx_row_list_commit(FlxRowList *self)
{
    flx_row_list_highlight(self, GTK_INVALID_LIST_POSITION);
    /* Not one splice, after which the list would stand scrolled to some row in the middle. */
    g_list_store_remove_all(self->store);
    g_list_store_splice(self->store, 0, 0, self->gathered->pdata, self->gathered->len);
    if (self->footer) {
        const bool any = self->gathered->len > 0;
        gtk_widget_set_visible(gtk_widget_get_parent(self->list), any);
        gtk_widget_set_visible(self->footer, any);
        gtk_widget_set_visible(self->empty, !any);
    }
    g_ptr_array_set_size(self->gathered, 0);
}

void flx_row_list_highlight(FlxRowList *self, guint index)
{
    if (index == flx_row_list_get_highlighted(self))
        return;
    self->quiet = true;
    gtk_single_selection_set_selected(self->model, index);
    self->quiet = false;
    if (index != GTK_INVALID_LIST_POSITION)
        flx_list_scroll_to(self->list, index);
}

guint flx_row_list_get_highlighted(FlxRowList *self)
{
    return gtk_single_selection_get_selected(self->model);
}

void flx_row_list_step(FlxRowList *self, bool forward)
{
    const guint count = g_list_model_get_n_items(G_LIST_MODEL(self->store));
    const guint current = flx_row_list_get_highlighted(self);
    if (!count)
        return;
    const guint from = current < count ? current : forward ? count - 1 : 0;
    flx_row_list_highlight(self, (from + (forward ? 1 : count - 1)) % count);
    pick(self);
}
