#include "flx-file-columns.h"

#include "flx-badge.h"
#include "flx-item.h"
#include "flx-widgets.h"
#include "flx-words.h"

enum { SHORT_NAME = 12 }; /* characters that are never cut: the pane widens for them */

typedef enum { NAME, KIND, SIZE, RECORD_SIZE, USED, TRACKS, HEALTH, N_COLUMNS } Column;

static const char *const titles[N_COLUMNS] = {"Name", "Kind",   "Bytes", "Rec.",
                                              "Used", "Tracks", "Health"};

static const char *kind_of(const FlxFile *file)
{
    return file->remnant ? "remnant" : flx_file_kind_name(file->kind);
}

static char *tracks_of(const FlxFile *file)
{
    if (file->first_track == file->last_track)
        return file->first_track < 0 ? g_strdup("") : g_strdup_printf("%d", file->first_track);
    return g_strdup_printf("%d–%d", file->first_track, file->last_track);
}

static char *note_of(const FlxFile *file)
{
    GString *note = g_string_new(NULL);
    if (file->inferred && !file->remnant)
        flx_append_fact(note, "inferred");
    if (file->edited)
        flx_append_fact(note, "edited");
    if (file->hint && (file->inferred || file->remnant)) {
        g_autofree char *hint = flx_printable(file->hint);
        flx_append_fact(note, "%s", hint);
    }
    return g_string_free(note, FALSE);
}

char *flx_file_columns_words(const FlxFile *file)
{
    g_autofree char *note = note_of(file);
    return g_strjoin(" ", file->name, kind_of(file), flx_file_status_name(file->status),
                     file->is_protected ? "protected" : "", note, NULL);
}

static GtkWidget *name_cell_new(void)
{
    GtkWidget *grid = gtk_grid_new();
    GtkWidget *lock = g_object_new(GTK_TYPE_IMAGE, "icon-name", "changes-prevent-symbolic",
                                   "pixel-size", 12, "tooltip-text", "Protected", NULL);
    flx_widget_set_accessible_name(lock, "Protected");
    gtk_grid_attach(GTK_GRID(grid), flx_line_new(NULL, "file-name"), 0, 0, 1, 1);
    gtk_grid_attach(GTK_GRID(grid), lock, 1, 0, 1, 1);
    GtkWidget *note = flx_line_new(NULL, "file-note");
    gtk_label_set_max_width_chars(GTK_LABEL(note), 1);
    gtk_grid_attach(GTK_GRID(grid), note, 0, 1, 2, 1);
    return grid;
}

static void set_up_cell(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item, void *data)
{
    const Column column = GPOINTER_TO_UINT(data);
    GtkWidget *cell = NULL;
    if (column == NAME) {
        cell = name_cell_new();
    } else if (column == HEALTH) {
        cell = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 5);
        gtk_box_append(GTK_BOX(cell), flx_badge_new());
        gtk_box_append(GTK_BOX(cell), flx_label_new(NULL, NULL));
    } else {
        cell = flx_label_new(NULL, "file-fact");
        gtk_label_set_xalign(GTK_LABEL(cell), column == KIND || column == TRACKS ? 0 : 1);
    }
    if (column == RECORD_SIZE || column == USED)
        gtk_widget_set_tooltip_text(cell, column == USED ? "Records used, of those allocated"
                                                         : "Bytes in each record");
    gtk_widget_set_valign(cell, GTK_ALIGN_START);
    g_object_set_data(G_OBJECT(cell), "list-item", item);
    gtk_list_item_set_child(item, cell);
}

static void bind_name(GtkWidget *cell, const FlxFile *file)
{
    g_autofree char *name = flx_printable(file->name);
    g_autofree char *note = note_of(file);
    g_autofree char *tooltip = g_strjoin("\n", name, *note ? note : NULL, NULL);
    GtkWidget *label = gtk_widget_get_first_child(cell);
    const bool is_long = g_utf8_strlen(name, -1) > SHORT_NAME;
    gtk_label_set_text(GTK_LABEL(label), name);
    gtk_label_set_ellipsize(GTK_LABEL(label), is_long ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE);
    flx_widget_set_class(label, "generated", file->inferred || file->remnant);
    gtk_widget_set_visible(gtk_widget_get_next_sibling(label), file->is_protected);
    flx_label_set_or_hide(gtk_widget_get_last_child(cell), note);
    /* The note runs on under the other columns. */
    gtk_widget_set_overflow(gtk_widget_get_parent(cell), GTK_OVERFLOW_VISIBLE);
    gtk_widget_set_tooltip_text(cell, *note || is_long ? tooltip : NULL);
}

static char *fact_of(const FlxFile *file, Column column)
{
    if (column == KIND)
        return g_strdup(kind_of(file));
    if (column == SIZE)
        return g_strdup_printf("%zu", g_bytes_get_size(file->data));
    if (column == TRACKS)
        return tracks_of(file);
    if (!file->record_size)
        return g_strdup("");
    if (column == RECORD_SIZE)
        return g_strdup_printf("%u", file->record_size);
    return file->records_allocated
               ? g_strdup_printf("%u/%u", file->records_used, file->records_allocated)
               : g_strdup_printf("%u", file->records_used);
}

static void bind_cell(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item, void *data)
{
    const Column column = GPOINTER_TO_UINT(data);
    const FlxFile *file = flx_item_get(gtk_list_item_get_item(item));
    GtkWidget *cell = gtk_list_item_get_child(item);
    if (column == NAME) {
        bind_name(cell, file);
    } else if (column == HEALTH) {
        flx_badge_set_look(FLX_BADGE(gtk_widget_get_first_child(cell)),
                           flx_look_of_status(flx_file_status_look(file->status)));
        gtk_label_set_text(GTK_LABEL(gtk_widget_get_last_child(cell)),
                           flx_file_status_name(file->status));
    } else {
        g_autofree char *text = fact_of(file, column);
        gtk_label_set_text(GTK_LABEL(cell), text);
    }
}

static int64_t rank(const FlxFile *file, Column column)
{
    if (column == SIZE)
        return (int64_t)g_bytes_get_size(file->data);
    if (column == RECORD_SIZE || column == USED)
        return column == USED ? file->records_used : file->record_size;
    /* Worst first, since that is what one sorts by health to see. */
    return column == TRACKS ? file->first_track : -(int64_t)file->status;
}

static int compare_files(const void *a, const void *b, void *data)
{
    const Column column = GPOINTER_TO_UINT(data);
    const FlxFile *first = flx_item_get(a);
    const FlxFile *second = flx_item_get(b);
    if (column == KIND)
        return gtk_ordering_from_cmpfunc(strcmp(kind_of(first), kind_of(second)));
    if (column == NAME) {
        g_autofree char *first_key = g_utf8_collate_key_for_filename(first->name, -1);
        g_autofree char *second_key = g_utf8_collate_key_for_filename(second->name, -1);
        return gtk_ordering_from_cmpfunc(strcmp(first_key, second_key));
    }
    return (rank(first, column) > rank(second, column)) -
           (rank(first, column) < rank(second, column));
}

void flx_file_columns_add(GtkColumnView *view)
{
    for (Column i = 0; i < N_COLUMNS; i++) {
        GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
        g_signal_connect(factory, "setup", G_CALLBACK(set_up_cell), GUINT_TO_POINTER(i));
        g_signal_connect(factory, "bind", G_CALLBACK(bind_cell), GUINT_TO_POINTER(i));
        g_autoptr(GtkColumnViewColumn) column = gtk_column_view_column_new(titles[i], factory);
        g_autoptr(GtkCustomSorter) sorter =
            gtk_custom_sorter_new(compare_files, GUINT_TO_POINTER(i), NULL);
        gtk_column_view_column_set_sorter(column, GTK_SORTER(sorter));
        gtk_column_view_column_set_expand(column, i == NAME);
        gtk_column_view_append_column(view, column);
    }
}

static void show_column(GtkColumnView *view, Column column, bool shown)
{
    g_autoptr(GtkColumnViewColumn) widget =
        g_list_model_get_item(gtk_column_view_get_columns(view), column);
    gtk_column_view_column_set_visible(widget, shown);
}

static bool has_meaning(const FlxDisk *disk, Column column)
{
    if (column != RECORD_SIZE && column != USED)
        return column != TRACKS || disk->medium->shape == FLX_SHAPE_TRACKS;
    for (guint i = 0; i < disk->files->len; i++) {
        if (rank(disk->files->pdata[i], column))
            return true;
    }
    return false;
}

static int text_width(PangoLayout *layout, const char *text)
{
    int width = 0;
    pango_layout_set_text(layout, text, -1);
    pango_layout_get_pixel_size(layout, &width, NULL);
    return width;
}

/* From the texts, since GTK's own measure of a column lags behind its showing and hiding. */
static int column_width(PangoLayout *layout, const FlxDisk *disk, Column column)
{
    enum { PADDING = 13, ICON = 20 }; /* pixels */
    int widest = text_width(layout, titles[column]);
    for (guint i = 0; i < disk->files->len; i++) {
        const FlxFile *file = disk->files->pdata[i];
        g_autofree char *text = column == NAME     ? flx_printable(file->name)
                                : column == HEALTH ? g_strdup(flx_file_status_name(file->status))
                                                   : fact_of(file, column);
        if (g_utf8_strlen(text, -1) > SHORT_NAME)
            *g_utf8_offset_to_pointer(text, SHORT_NAME) = '\0';
        const bool has_icon = column == HEALTH || (column == NAME && file->is_protected);
        const int width = text_width(layout, text) + (has_icon ? ICON : 0);
        widest = MAX(widest, width);
    }
    return widest + PADDING;
}

void flx_file_columns_fit(GtkColumnView *view, const FlxDisk *disk, int width)
{
    static const Column most_needed_first[N_COLUMNS] = {NAME, HEALTH, USED,  RECORD_SIZE,
                                                        KIND, SIZE,   TRACKS};
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(GTK_WIDGET(view), NULL);
    int needed = 0;
    for (size_t i = 0; i < N_COLUMNS; i++) {
        const Column column = most_needed_first[i];
        const bool wanted = has_meaning(disk, column);
        needed += wanted ? column_width(layout, disk, column) : 0;
        show_column(view, column,
                    column == NAME || column == HEALTH || (wanted && needed <= width));
    }
}

const FlxFile *flx_file_columns_file_at(GtkWidget *widget)
{
    for (; widget && !GTK_IS_COLUMN_VIEW(widget); widget = gtk_widget_get_parent(widget)) {
        GtkWidget *cell = gtk_widget_get_first_child(widget);
        GtkListItem *item = cell ? g_object_get_data(G_OBJECT(cell), "list-item") : NULL;
        if (item)
            return flx_item_get(gtk_list_item_get_item(item));
    }
    return NULL;
}
