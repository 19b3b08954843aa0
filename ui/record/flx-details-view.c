#include "flx-details-view.h"

#include "flx-widgets.h"
#include "flx-words.h"

#include <fluxlens/audit.h>
#include <fluxlens/export.h>

enum { MOST_LISTED = 6 }; /* passes; the rest are counted */

struct _FlxDetailsView {
    FlxView parent_instance;
    GtkWidget *columns;
};

G_DEFINE_FINAL_TYPE(FlxDetailsView, flx_details_view, FLX_TYPE_VIEW)

typedef struct {
    GtkGrid *grid;
    int row;
} Card;

static Card start_card(GtkWidget *column, const char *title)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 10, "row-spacing", 3, NULL);
    g_autofree char *shown = flx_printable(title);
    gtk_widget_add_css_class(GTK_WIDGET(grid), "card");
    gtk_grid_attach(grid, flx_line_new(shown, "pane-title"), 0, 0, 2, 1);
    gtk_box_append(GTK_BOX(column), GTK_WIDGET(grid));
    return (Card){grid, 1};
}

/* Breaks a long caption at spaces. A grid cannot size two columns that both wrap by themselves. */
static char *fold(const char *caption)
{
    enum { LONGEST_LINE = 11 };
    char *folded = g_strdup(caption);
    char *line = folded;
    for (char *space = strchr(folded, ' '); space; space = strchr(space + 1, ' ')) {
        if (space + 1 + strcspn(space + 1, " ") - line > LONGEST_LINE) {
            *space = '\n';
            line = space + 1;
        }
    }
    return folded;
}

G_GNUC_PRINTF(3, 4) static void add(Card *card, const char *label, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_autofree char *shown = flx_printable(text);
    g_autofree char *caption = fold(label);
    GtkWidget *name = flx_label_new(caption, "dim-label");
    GtkWidget *value = flx_paragraph_new(shown, NULL);
    gtk_widget_set_valign(name, GTK_ALIGN_START);
    /* A hyphen at the end of a line would pass for part of a hash or a path. */
    g_autoptr(PangoAttrList) style = pango_attr_list_new();
    pango_attr_list_insert(style, pango_attr_insert_hyphens_new(FALSE));
    g_object_set(value, "selectable", TRUE, "focusable", FALSE, "hexpand", TRUE, "attributes",
                 style, NULL);
    gtk_grid_attach(card->grid, name, 0, card->row, 1, 1);
    gtk_grid_attach(card->grid, value, 1, card->row++, 1, 1);
}

static void add_properties(Card *card, const GPtrArray *properties)
{
    for (guint i = 0; i < properties->len; i++) {
        const FlxProperty *property = properties->pdata[i];
        add(card, property->label, "%s", property->value);
    }
}

static void add_ranges(Card *card, const char *label, const GArray *ranges)
{
    g_autofree char *text = flx_ranges_describe(ranges);
    if (ranges->len)
        add(card, label, "bytes %s", text);
}

static void add_rate(Card *card, double cell_ns)
{
    if (cell_ns <= 0)
        return;
    g_autofree char *rate = flx_rate_text(cell_ns);
    add(card, "Rate", "%s; cells of %.3f µs", rate, cell_ns / 1000);
}

static void add_sources(Card *card, const FlxDisk *disk)
{
    size_t bytes = 0;
    for (guint i = 0; i < disk->source_files->len; i++)
        bytes += g_bytes_get_size(((const FlxSourceFile *)disk->source_files->pdata[i])->bytes);
    g_autofree char *files = flx_count(disk->source_files->len, "file");
    g_autofree char *size = g_format_size(bytes);
    for (guint i = 0; disk->paths && disk->paths[i]; i++)
        add(card, i ? "" : "Source", "%s", disk->paths[i]);
    if (disk->is_demo)
        add(card, "Source", "A demo made by Fluxlens, not a real capture");
    add(card, "Read", "%s, %s", files, size);

    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < disk->captures->len; i++) {
        const char *name = ((const FlxCapture *)disk->captures->pdata[i])->container_name;
        if (g_hash_table_add(seen, (void *)name))
            add(card, i ? "" : "Container", "%s", name);
    }
}

static void add_disk(GtkWidget *column, const FlxDisk *disk)
{
    g_autofree char *title = flx_place_describe(disk, flx_place_of_disk());
    Card card = start_card(column, title);
    if (flx_audit_accession(disk->audit))
        add(&card, "Accession", "%s", flx_audit_accession(disk->audit));
    if (flx_audit_operator(disk->audit))
        add(&card, "Operator", "%s", flx_audit_operator(disk->audit));
    add(&card, "Format", "%s", disk->medium->name);
    if (disk->variant)
        add(&card, "Variant", "%s", disk->variant);
    if (disk->label)
        add(&card, "Label", "%s", disk->label);
    add_properties(&card, disk->properties);
    g_autoptr(GString) counts = g_string_new(NULL);
    flx_append_status_counts(counts, disk->record_counts);
    if (counts->len)
        add(&card, "Holds", "%s", counts->str);
    add_sources(&card, disk);
}

/* Runs of numbers are folded: "17–29, 0–16". */
static char *describe_order(const FlxTrack *track)
{
    g_autoptr(GPtrArray) order = flx_track_physical_order(track);
    const FlxRecord *const *records = (const FlxRecord *const *)order->pdata;
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < order->len; i++) {
        const int32_t first = records[i]->number;
        while (i + 1 < order->len && abs(records[i + 1]->number - records[i]->number) == 1)
            i++;
        g_string_append_printf(text, "%s%d", text->len ? ", " : "", first);
        if (records[i]->number != first)
            g_string_append_printf(text, "–%d", records[i]->number);
    }
    return g_string_free(text, FALSE);
}

static void add_passes(Card *card, const FlxTrack *track)
{
    for (guint i = 0; i < MIN(track->passes->len, MOST_LISTED); i++) {
        const FlxPass *pass = track->passes->pdata[i];
        g_autoptr(GString) text = g_string_new(pass->capture->name);
        if (pass->revolutions > 0)
            flx_append_fact(text, "%.1f rev", pass->revolutions);
        flx_append_fact(text, "%u transitions", pass->transitions);
        if (pass->warning)
            flx_append_fact(text, "%s", pass->warning);
        add(card, i ? "" : "Reads", "%s", text->str);
    }
    if (track->passes->len > MOST_LISTED)
        add(card, "", "and %u more", track->passes->len - MOST_LISTED);
}

static void add_track(GtkWidget *column, const FlxDisk *disk, const FlxTrack *track)
{
    g_autofree char *title = disk->medium->shape == FLX_SHAPE_TRACKS
                                 ? flx_place_describe(disk, flx_place_of_track(track))
                                 : g_strdup("Layout");
    g_autofree char *count = flx_count(track->records->len, disk->medium->record_word);
    Card card = start_card(column, title);
    if (!track->records->len)
        add(&card, "State", "%s", flx_track_state_name(track->state));
    else if (track->record_size)
        add(&card, "Holds", "%s of %u bytes", count, track->record_size);
    else
        add(&card, "Holds", "%s", count);
    if (track->passes->len && (track->cylinder != track->number || track->head != track->side))
        add(&card, "Read at", "cylinder %d, head %d", track->cylinder, track->head);
    if (track->rpm > 0)
        add(&card, "Speed", "%.1f rpm", track->rpm);
    add_rate(&card, track->cell_ns);
    if (track->records->len > 1) {
        g_autofree char *order = describe_order(track);
        const FlxGaps gaps = flx_track_gaps(track);
        add(&card, "Order", "%s", order);
        if (track->passes->len)
            add(&card, "Gaps", "%.2f° typical, %.2f° longest", gaps.typical * 360,
                gaps.longest * 360);
    }
    add_passes(&card, track);
}

static void add_proofs(Card *card, const char *label, const char *symbol, guint proofs)
{
    for (guint bit = 0; bit < FLX_PROOF_COUNT; bit++) {
        if (proofs & 1U << bit) {
            add(card, label, "%s %s", symbol, flx_proof_description((FlxProof)(1U << bit)));
            label = "";
        }
    }
}

/* A record can be sound without an ID of its own, and without a second read. */
static void add_evidence(Card *card, const FlxRecord *record)
{
    const guint proofs = flx_record_proof(record);
    add_proofs(card, "Evidence", "✓", proofs);
    if (!flx_status_is_sound(record->status) && record->best->proof)
        add_proofs(card, "Not shown", "✕", ~(proofs | FLX_PROOF_ID | FLX_PROOF_REPEATED));
}

static void add_reading(GtkWidget *column, const FlxSelection *selection, const FlxReading *reading)
{
    const FlxRecord *record = flx_selection_get_record(selection);
    g_autofree char *title =
        flx_place_describe(flx_selection_get_disk(selection), flx_place_of_record(record));
    g_autofree char *method = flx_method_describe(reading->method);
    Card card = start_card(column, title);
    add(&card, "Status", "%s", flx_status_description(flx_reading_worth(record, reading)));
    if (reading == record->best)
        add_evidence(&card, record);
    if (record->has_id &&
        (record->id.track != record->track->number || record->id.number != record->number))
        add(&card, "Its ID says", "track %d, number %d", record->id.track, record->id.number);
    add(&card, "Obtained", "%s", method);
    if (reading->capture) {
        add(&card, "Capture", "%s%s", reading->capture->name,
            reading->method & FLX_METHOD_COMBINED ? ", with other reads" : "");
    }
    g_autoptr(GArray) doubtful = flx_record_doubtful_ranges(record);
    g_autoptr(GArray) unread = flx_record_unread_ranges(record);
    if (reading == record->best) {
        add_ranges(&card, "Doubtful", doubtful);
        add_ranges(&card, "Unread", unread);
    }
    if (reading->cell_ns <= 0)
        return;
    add(&card, "Position", "%.1f°, revolution %u", record->position * 360, reading->revolution);
    add_rate(&card, reading->cell_ns);
    add(&card, "Timing", "margin %.0f%%, jitter %.0f ns", reading->margin * 100.0,
        reading->jitter_ns);
    if (reading->gap_cells > 0)
        add(&card, "ID to data", "%.0f cells", reading->gap_cells);
}

static void add_file(GtkWidget *column, const FlxFile *file)
{
    g_autofree char *size = flx_count(g_bytes_get_size(file->data), "byte");
    g_autofree char *hash = flx_file_sha256(file);
    g_autoptr(GArray) unsound = flx_file_unsound_ranges(file);
    Card card = start_card(column, file->name);
    add(&card, "Kind", "%s%s%s%s", flx_file_kind_name(file->kind), file->remnant ? ", remnant" : "",
        file->inferred ? ", inferred" : "", file->is_protected ? ", protected" : "");
    add(&card, "Size", "%s, %s", size, flx_file_status_name(file->status));
    if (file->hint)
        add(&card, "Hint", "%s", file->hint);
    add_ranges(&card, "Unsound", unsound);
    g_autoptr(GArray) unread = flx_file_unread_ranges(file);
    add_ranges(&card, "Unread", unread);
    add_properties(&card, file->properties);
    add(&card, "SHA-256", "%s", hash);
}

static GtkWidget *add_column(FlxDetailsView *self, int column_index)
{
    GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 8);
    gtk_grid_attach(GTK_GRID(self->columns), column, column_index, 0, 1, 1);
    return column;
}

static void flx_details_view_update(FlxView *view, guint what)
{
    FlxDetailsView *self = FLX_DETAILS_VIEW(view);
    const FlxSelection *selection = flx_view_get_selection(view);
    const FlxDisk *disk = flx_selection_get_disk(selection);
    const FlxTrack *track = flx_selection_get_track(selection);
    const FlxReading *reading = flx_selection_get_reading(selection);
    const FlxFile *file = flx_selection_get_file(selection);
    if (!(what & (FLX_CHANGED_FILE | FLX_CHANGED_TRACK | FLX_CHANGED_READING)))
        return;

    flx_widget_unparent_children(self->columns);
    GtkWidget *const columns[] = {add_column(self, 0), add_column(self, 1), add_column(self, 2)};
    if (reading)
        add_reading(columns[0], selection, reading);
    if (track)
        add_track(columns[1], disk, track);
    if (file)
        add_file(columns[2], file);
    add_disk(columns[reading && !file ? 2 : 0], disk);
}

static void flx_details_view_class_init(FlxDetailsViewClass *klass)
{
    FLX_VIEW_CLASS(klass)->update = flx_details_view_update;
}

static void flx_details_view_init(FlxDetailsView *self)
{
    /* In GTK 4.18 a box would ask its columns for their width at a height that is too small. */
    self->columns =
        g_object_new(GTK_TYPE_GRID, "column-spacing", 8, "column-homogeneous", TRUE, NULL);
    gtk_widget_add_css_class(self->columns, "details");
    gtk_box_append(GTK_BOX(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->columns,
                                               "vexpand", TRUE, NULL));
}

GtkWidget *flx_details_view_new(FlxSelection *selection)
{
    return flx_view_new(FLX_TYPE_DETAILS_VIEW, selection);
}
