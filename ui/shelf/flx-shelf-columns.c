#include "flx-shelf-columns.h"

#include "flx-badge.h"
#include "flx-item.h"
#include "flx-shelf-thumbnail.h"
#include "flx-widgets.h"
#include "flx-words.h"

enum { NAME_CHARACTERS = 28, ACCESSION_CHARACTERS = 18, DAMAGE_CHARACTERS = 14 };

typedef enum { MAP, NAME, ACCESSION, MEDIUM, FILES, HEALTH, DAMAGE, N_COLUMNS } Column;

static char *describe_damage(const FlxShelfEntry *entry)
{
    GString *text = g_string_new(entry->error ? entry->error : entry->damage);
    if (!text->len)
        g_string_assign(text, flx_shelf_entry_health(entry) < 1 ? "None in any file" : "None");
    if (entry->warning)
        flx_append_fact(text, "%s", entry->warning);
    return g_string_free(text, FALSE);
}

/* NULL for an empty cell. */
static char *text_of(const FlxShelfEntry *entry, Column column)
{
    switch (column) {
    case NAME:
        return g_strdup(entry->name);
    case ACCESSION:
        return g_strdup(entry->accession);
    case MEDIUM:
        return entry->error ? NULL : g_strdup(entry->medium->name);
    case FILES:
        return entry->error ? NULL : g_strdup_printf("%u", entry->n_files);
    case HEALTH:
        return entry->error ? g_strdup("not read") : flx_shelf_entry_describe_health(entry);
    case DAMAGE:
        return describe_damage(entry);
    default:
        return NULL;
    }
}

/* What stands in small print under the name. */
static char *note_of(const FlxShelfEntry *entry)
{
    GString *note = g_string_new(NULL);
    g_autofree char *edits = flx_count(entry->n_edits, "edit");
    if (entry->label && *entry->label)
        flx_append_fact(note, "“%s”", entry->label);
    if (entry->n_inferred)
        flx_append_fact(note, "%u inferred", entry->n_inferred);
    if (entry->n_edits)
        flx_append_fact(note, "%s", edits);
    return g_string_free(note, FALSE);
}

char *flx_shelf_columns_words(const FlxShelfEntry *entry)
{
    GString *words = g_string_new(entry->damage ? "damaged" : entry->error ? "" : "sound");
    for (Column column = NAME; column <= N_COLUMNS; column++) {
        g_autofree char *text = column < N_COLUMNS ? text_of(entry, column) : note_of(entry);
        g_string_append_printf(words, " %s", text ? text : "");
    }
    return g_string_free(words, FALSE);
}

static FlxLook look_of(const FlxShelfEntry *entry)
{
    const uint32_t *counts = entry->record_counts;
    if (entry->error)
        return flx_look_of_status(FLX_STATUS_MISSING);
    if (!entry->damage)
        return flx_look_of_status(counts[FLX_STATUS_UNCHECKED] ? FLX_STATUS_UNCHECKED
                                                               : FLX_STATUS_GOOD);
    if (counts[FLX_STATUS_BAD] + counts[FLX_STATUS_MISSING])
        return flx_look_of_status(FLX_STATUS_BAD);
    return counts[FLX_STATUS_GUESSED] ? flx_look_of_status(FLX_STATUS_GUESSED)
                                      : flx_look_of_severity(FLX_SEVERITY_WARNING);
}

static GtkWidget *pair_new(GtkOrientation orientation, GtkWidget *first, GtkWidget *second)
{
    GtkWidget *box = gtk_box_new(orientation, orientation == GTK_ORIENTATION_HORIZONTAL ? 6 : 0);
    gtk_box_append(GTK_BOX(box), first);
    gtk_box_append(GTK_BOX(box), second);
    return box;
}

static GtkWidget *cell_new(Column column)
{
    if (column == MAP)
        return flx_shelf_thumbnail_new();
    if (column == NAME)
        return pair_new(GTK_ORIENTATION_VERTICAL, flx_label_new(NULL, "row-title"),
                        flx_label_new(NULL, "detail"));
    if (column == HEALTH)
        return pair_new(GTK_ORIENTATION_HORIZONTAL, flx_badge_new(),
                        flx_label_new(NULL, "file-fact"));
    GtkWidget *label = flx_label_new(NULL, "file-fact");
    if (column == FILES)
        gtk_label_set_xalign(GTK_LABEL(label), 1);
    if (column == DAMAGE)
        g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_END, "width-chars", DAMAGE_CHARACTERS,
                     "max-width-chars", DAMAGE_CHARACTERS, NULL);
    return label;
}

static void set_up_cell(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item, void *column)
{
    GtkWidget *cell = cell_new(GPOINTER_TO_UINT(column));
    gtk_widget_set_valign(cell, GTK_ALIGN_CENTER);
    gtk_list_item_set_child(item, cell);
}

/* A column is as wide as its widest cell, so only what is longer than `most` is cut short. */
static void set_text(GtkWidget *label, const char *text, int most)
{
    g_autofree char *shown = flx_printable(text ? text : "");
    const bool is_long = g_utf8_strlen(shown, -1) > most;
    g_object_set(label, "label", shown, "ellipsize",
                 is_long ? PANGO_ELLIPSIZE_MIDDLE : PANGO_ELLIPSIZE_NONE, "width-chars",
                 is_long ? most : -1, "max-width-chars", is_long ? most : -1, "tooltip-text",
                 is_long ? shown : NULL, NULL);
}

static void bind_cell(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item, void *data)
{
    const Column column = GPOINTER_TO_UINT(data);
    const FlxShelfEntry *entry = flx_item_get(gtk_list_item_get_item(item));
    GtkWidget *cell = gtk_list_item_get_child(item);
    g_autofree char *text = text_of(entry, column);
    if (column == MAP) {
        flx_shelf_thumbnail_set_entry(FLX_SHELF_THUMBNAIL(cell), entry);
    } else if (column == NAME) {
        g_autofree char *note = note_of(entry);
        set_text(gtk_widget_get_first_child(cell), text, NAME_CHARACTERS);
        set_text(gtk_widget_get_last_child(cell), note, NAME_CHARACTERS);
        gtk_widget_set_visible(gtk_widget_get_last_child(cell), *note != '\0');
    } else if (column == HEALTH) {
        flx_badge_set_look(FLX_BADGE(gtk_widget_get_first_child(cell)), look_of(entry));
        gtk_label_set_text(GTK_LABEL(gtk_widget_get_last_child(cell)), text);
        gtk_widget_set_tooltip_text(cell, entry->summary);
    } else if (column == DAMAGE) {
        g_autofree char *shown = flx_printable(text);
        g_object_set(cell, "label", shown, "tooltip-text", shown, NULL);
    } else {
        set_text(cell, text, column == ACCESSION ? ACCESSION_CHARACTERS : G_MAXINT);
    }
}

/* Worst first, since that is what one sorts by health or damage to see. */
static double rank(const FlxShelfEntry *entry, Column column)
{
    if (column == FILES)
        return entry->n_files;
    if (entry->error)
        return -G_MAXDOUBLE;
    const double damaged = entry->damage != NULL;
    return column == HEALTH ? flx_shelf_entry_health(entry) - damaged / 1e6
                            : -damaged - entry->n_unsound_files;
}

static char *sort_key(const char *text)
{
    g_autofree char *folded = g_utf8_casefold(text, -1);
    return g_utf8_collate_key_for_filename(folded, -1);
}

static int compare_entries(const void *a, const void *b, void *data)
{
    const Column column = GPOINTER_TO_UINT(data);
    const FlxShelfEntry *first = flx_item_get(a);
    const FlxShelfEntry *second = flx_item_get(b);
    if (column >= FILES)
        return (rank(first, column) > rank(second, column)) -
               (rank(first, column) < rank(second, column));
    g_autofree char *first_text = text_of(first, column);
    g_autofree char *second_text = text_of(second, column);
    if (!first_text || !second_text)
        return !first_text - !second_text;
    g_autofree char *first_key = sort_key(first_text);
    g_autofree char *second_key = sort_key(second_text);
    return gtk_ordering_from_cmpfunc(strcmp(first_key, second_key));
}

void flx_shelf_columns_add(GtkColumnView *view)
{
    static const char *const titles[N_COLUMNS] = {"Map",   "Disk",   "Accession", "Medium",
                                                  "Files", "Health", "Damage"};
    for (Column i = 0; i < N_COLUMNS; i++) {
        GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
        g_signal_connect(factory, "setup", G_CALLBACK(set_up_cell), GUINT_TO_POINTER(i));
        g_signal_connect(factory, "bind", G_CALLBACK(bind_cell), GUINT_TO_POINTER(i));
        g_autoptr(GtkColumnViewColumn) column = gtk_column_view_column_new(titles[i], factory);
        g_autoptr(GtkCustomSorter) sorter =
            gtk_custom_sorter_new(compare_entries, GUINT_TO_POINTER(i), NULL);
        gtk_column_view_column_set_sorter(column, i == MAP ? NULL : GTK_SORTER(sorter));
        gtk_column_view_column_set_expand(column, i == DAMAGE);
        gtk_column_view_append_column(view, column);
        if (i == NAME)
            gtk_column_view_sort_by_column(view, column, GTK_SORT_ASCENDING);
    }
}
