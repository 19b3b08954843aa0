#include "flx-finding-rows.h"

#include "flx-item.h"
#include "flx-widgets.h"

static void free_row(void *data)
{
    FlxFindingRow *row = data;
    g_free(row->title);
    g_free(row->where);
    g_free(row->detail);
    g_free(row->advice);
    g_clear_object(&row->children);
    g_free(row);
}

static FlxFindingRow *add_row(GListStore *rows, FlxFindingRow row)
{
    FlxFindingRow *copy = g_memdup2(&row, sizeof row);
    g_autoptr(FlxItem) item = flx_item_new(copy, free_row);
    g_list_store_append(rows, item);
    return copy;
}

const FlxFindingRow *flx_finding_rows_get(GListStore *rows, guint index)
{
    g_autoptr(FlxItem) item = rows ? g_list_model_get_item(G_LIST_MODEL(rows), index) : NULL;
    return item ? flx_item_get(item) : NULL;
}

/* Takes `place`. */
static char *with_file(char *place, const FlxFile *file)
{
    g_autofree char *owned = place;
    g_autofree char *text = g_strjoin(" · ", owned, file ? file->name : NULL, NULL);
    return flx_printable(text);
}

static FlxFindingRow row_at(const FlxDisk *disk, FlxPlace place, FlxLook look)
{
    const FlxRecord *record = flx_disk_find_record(disk, place);
    return (FlxFindingRow){
        .look = look,
        .place = place,
        .where = with_file(flx_place_describe(disk, place), record ? record->file : NULL),
    };
}

static GListStore *make_children(const FlxDisk *disk, const FlxDiagnosis *diagnosis)
{
    GListStore *rows = g_list_store_new(FLX_TYPE_ITEM);
    g_autoptr(GHashTable) by_record = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < diagnosis->records->len; i++) {
        const FlxRecord *record = diagnosis->records->pdata[i];
        if (record->track->state != FLX_TRACK_FORMATTED)
            continue;
        FlxFindingRow *row = add_row(
            rows, row_at(disk, flx_place_of_record(record), flx_look_of_status(record->status)));
        row->is_stop = !flx_status_is_sound(record->status);
        g_hash_table_insert(by_record, (void *)record, row);
    }
    for (guint i = 0; i < diagnosis->findings->len; i++) {
        const FlxFinding *finding = diagnosis->findings->pdata[i];
        FlxFindingRow *row =
            g_hash_table_lookup(by_record, flx_disk_find_record(disk, finding->place));
        if (!row)
            row = add_row(rows,
                          row_at(disk, finding->place, flx_look_of_severity(finding->severity)));
        g_autofree char *before = row->detail;
        row->detail = g_strconcat(before ? before : "", before ? " " : "", finding->message, NULL);
        row->is_stop |= finding->severity > FLX_SEVERITY_NOTE;
    }
    return rows;
}

/* Damage that left nothing worse than guesses says so. */
static FlxLook look_of(const FlxDiagnosis *diagnosis)
{
    bool guessed = false;
    for (guint i = 0; i < diagnosis->records->len; i++) {
        const FlxStatus status = ((const FlxRecord *)diagnosis->records->pdata[i])->status;
        if (!flx_status_is_sound(status) && status != FLX_STATUS_GUESSED)
            return flx_look_of_severity(diagnosis->severity);
        guessed |= status == FLX_STATUS_GUESSED;
    }
    return guessed ? flx_look_of_status(FLX_STATUS_GUESSED)
                   : flx_look_of_severity(diagnosis->severity);
}

static void add_diagnosis(GListStore *rows, const FlxDisk *disk, const FlxDiagnosis *diagnosis)
{
    const bool plain = diagnosis->cause == FLX_CAUSE_OTHER && diagnosis->findings->len == 1;
    const FlxRecord *record = flx_disk_find_record(disk, diagnosis->place);
    const FlxFile *file = diagnosis->files->len == 1 ? diagnosis->files->pdata[0]
                          : record && (plain || diagnosis->records->len == 1) ? record->file
                                                                              : NULL;
    char *where = with_file(g_strdup(diagnosis->where), file);
    const bool has_title = *diagnosis->title != '\0';
    g_autoptr(GListStore) children = plain ? NULL : make_children(disk, diagnosis);
    bool has_stop = false;
    for (guint i = 0; !has_stop && flx_finding_rows_get(children, i); i++)
        has_stop = flx_finding_rows_get(children, i)->is_stop;
    add_row(rows,
            (FlxFindingRow){
                .look = look_of(diagnosis),
                .place = diagnosis->place,
                .title = has_title ? g_strdup(diagnosis->title) : where,
                .where = has_title ? where : NULL,
                .detail = g_strstrip(g_strjoin(" ", diagnosis->evidence, diagnosis->effect, NULL)),
                .advice = g_strdup(diagnosis->advice),
                .is_stop = !has_stop,
                .children = flx_finding_rows_get(children, 0) ? g_object_ref(children) : NULL,
            });
}

GListStore *flx_finding_rows_new(const FlxDisk *disk, const GPtrArray *diagnoses)
{
    GListStore *rows = g_list_store_new(FLX_TYPE_ITEM);
    for (guint i = 0; i < diagnoses->len; i++)
        add_diagnosis(rows, disk, diagnoses->pdata[i]);
    return rows;
}

enum { TITLE, WHERE, DETAIL, ADVICE, OPENER, PARTS };

static void on_opener(GtkListItem *item)
{
    GtkTreeListRow *node = gtk_list_item_get_item(item);
    if (node)
        gtk_tree_list_row_set_expanded(node, !gtk_tree_list_row_get_expanded(node));
}

static void set_up_row(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item)
{
    GtkWidget *parts[PARTS] = {
        [TITLE] = flx_paragraph_new(NULL, "row-title"),
        [WHERE] = flx_paragraph_new(NULL, NULL),
        [DETAIL] = flx_paragraph_new(NULL, "detail"),
        [ADVICE] = flx_paragraph_new(NULL, "advice"),
        [OPENER] =
            g_object_new(GTK_TYPE_BUTTON, "has-frame", FALSE, "halign", GTK_ALIGN_START, NULL),
    };
    gtk_widget_add_css_class(parts[OPENER], "opener");
    g_signal_connect_swapped(parts[OPENER], "clicked", G_CALLBACK(on_opener), item);
    GtkWidget *texts = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL,
                                    "spacing", 2, "hexpand", TRUE, NULL);
    for (size_t i = 0; i < PARTS; i++)
        gtk_box_append(GTK_BOX(texts), parts[i]);
    GtkWidget *badge = flx_badge_new();
    g_object_set(badge, "valign", GTK_ALIGN_START, "margin-top", 1, NULL);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    gtk_box_append(GTK_BOX(box), badge);
    gtk_box_append(GTK_BOX(box), texts);
    gtk_list_item_set_child(item, box);
}

static const FlxFindingRow *row_of(GtkTreeListRow *node)
{
    g_autoptr(FlxItem) item = gtk_tree_list_row_get_item(node);
    return item ? flx_item_get(item) : NULL;
}

static void label_opener(GtkTreeListRow *node, GParamSpec *spec G_GNUC_UNUSED, GtkButton *opener)
{
    gtk_button_set_label(opener, gtk_tree_list_row_get_expanded(node) ? "▾ Hide details"
                                                                      : "▸ Show details");
}

static GtkWidget *opener_of(GtkListItem *item)
{
    return gtk_widget_get_last_child(gtk_widget_get_last_child(gtk_list_item_get_child(item)));
}

static void bind_row(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item)
{
    const int indent = 22;
    GtkTreeListRow *node = gtk_list_item_get_item(item);
    const FlxFindingRow *row = row_of(node);
    if (!row)
        return;
    GtkWidget *box = gtk_list_item_get_child(item);
    gtk_widget_set_margin_start(box, gtk_tree_list_row_get_depth(node) ? indent : 0);
    flx_badge_set_look(FLX_BADGE(gtk_widget_get_first_child(box)), row->look);
    const char *const texts[OPENER] = {row->title, row->where, row->detail, row->advice};
    GtkWidget *part = gtk_widget_get_first_child(gtk_widget_get_last_child(box));
    for (size_t i = 0; i < OPENER; i++, part = gtk_widget_get_next_sibling(part))
        flx_label_set_or_hide(part, texts[i]);
    gtk_widget_set_visible(part, row->children != NULL);
    label_opener(node, NULL, GTK_BUTTON(part));
    g_signal_connect_object(node, "notify::expanded", G_CALLBACK(label_opener), part, 0);
}

static void unbind_row(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item)
{
    g_signal_handlers_disconnect_by_data(gtk_list_item_get_item(item), opener_of(item));
}

GtkListItemFactory *flx_finding_rows_factory_new(void)
{
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "setup", G_CALLBACK(set_up_row), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(bind_row), NULL);
    g_signal_connect(factory, "unbind", G_CALLBACK(unbind_row), NULL);
    return factory;
}
