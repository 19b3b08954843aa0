#include "flx-offer-list.h"

#include "compare/flx-diff-view.h"
#include "flx-job.h"
#include "flx-row-list.h"
#include "flx-widgets.h"
#include "flx-words.h"

enum { LIST_WIDTH = 270 };

struct _FlxOfferList {
    GtkBox parent_instance;
    FlxSelection *selection;
    FlxOfferKind kind;
    GPtrArray *offers; /* or NULL */
    FlxDisk *disk;
    FlxShelf *shelf;
    FlxJob *job; /* loads the disk of the picked file */
    FlxRowList *rows;
    FlxDiffView *diff;
    GtkWidget *source;
    GtkWidget *evidence;
};

G_DEFINE_FINAL_TYPE(FlxOfferList, flx_offer_list, GTK_TYPE_BOX)

static guint changed_signal;

const void *flx_offer_list_get_picked(FlxOfferList *self)
{
    const guint index = flx_row_list_get_highlighted(self->rows);
    return self->offers && index < self->offers->len ? self->offers->pdata[index] : NULL;
}

/* Takes the phrase. */
static char *make_sentence(const char *lead, char *phrase)
{
    g_autofree char *owned = phrase;
    g_autofree char *text = g_strconcat(lead, owned, ".", NULL);
    return flx_capitalised(text);
}

static FlxLook look_of(FlxStatus status, const char *symbol, const char *name)
{
    FlxLook look = flx_look_of_status(status);
    look.symbol = symbol;
    look.name = name;
    return look;
}

static const char *disk_of(const FlxFileTwin *twin)
{
    return twin->disk == FLX_NONE ? "this disk" : twin->disk_name;
}

static void add_repair(const FlxOfferList *self, const FlxRecordTwin *twin, bool is_rival)
{
    g_autofree char *place = flx_place_describe(self->disk, flx_place_of_record(twin->record));
    g_autoptr(GString) title = g_string_new(place);
    if (twin->record->file)
        flx_append_fact(title, "%s", twin->record->file->name);
    const char *verdict = twin->confirmed ? "Confirmed"
                          : is_rival      ? "Less likely"
                                          : "Not confirmed";
    g_autofree char *from = flx_printable(twin->disk == FLX_NONE ? "this disk" : twin->disk_name);
    g_autofree char *detail = g_strdup_printf("%s · from %s", verdict, from);
    flx_row_list_add(self->rows,
                     twin->confirmed ? look_of(FLX_STATUS_GOOD, "✓", "confirmed")
                                     : look_of(FLX_STATUS_GUESSED, "?", "not confirmed"),
                     title->str, detail);
}

static void add_file(const FlxOfferList *self, const FlxFileTwin *twin)
{
    const bool is_name = self->kind == FLX_OFFERS_NAMES;
    g_autofree char *title = is_name ? g_strconcat(twin->file->name, " → ", twin->name, NULL)
                                     : g_strconcat(disk_of(twin), " · ", twin->name, NULL);
    g_autofree char *phrase = flx_file_twin_describe(twin);
    g_autofree char *detail = flx_capitalised(phrase);
    const FlxLook look = twin->confirmed ? look_of(FLX_STATUS_GOOD, "=", "identical")
                         : twin->match == FLX_TWIN_NAMESAKE
                             ? look_of(FLX_STATUS_UNCHECKED, "≠", "namesake")
                             : look_of(FLX_STATUS_GUESSED, "≈", "nearly identical");
    flx_row_list_add(self->rows, look, title, detail);
}

static void show_file_beside(const FlxOfferList *self, const FlxFileTwin *twin,
                             const FlxDisk *other)
{
    const GPtrArray *files = twin->remnant ? other->remnants : other->files;
    if (twin->index >= files->len)
        return;
    g_autoptr(FlxPair) pair = flx_compare_files(twin->file, files->pdata[twin->index]);
    g_autofree char *ours = g_strconcat("Here: ", twin->file->name, NULL);
    g_autofree char *theirs = g_strconcat("Twin: ", twin->name, NULL);
    const FlxDiffSide sides[] = {{self->disk, ours}, {other, theirs}};
    flx_diff_view_show_pair(self->diff, sides, pair, true);
}

typedef struct {
    FlxOfferList *list;
    FlxShelf *shelf;
    uint32_t index;
    FlxDisk *disk;
} Loading;

static bool load(FlxJob *job, void *data, GError **error)
{
    Loading *loading = data;
    const FlxOptions options = {.cancellable = flx_job_get_cancellable(job)};
    loading->disk = flx_shelf_load(loading->shelf, loading->index, &options, error);
    return loading->disk != NULL;
}

static void finish_loading(FlxJob *job, void *data, const GError *error)
{
    const Loading *loading = data;
    FlxOfferList *self = loading->list;
    if (job != self->job)
        return;
    const FlxFileTwin *twin = flx_offer_list_get_picked(self);
    if (error)
        gtk_label_set_text(GTK_LABEL(self->evidence), error->message);
    else if (twin)
        show_file_beside(self, twin, loading->disk);
    g_clear_object(&self->job);
}

static void free_loading(void *data)
{
    Loading *loading = data;
    g_object_unref(loading->list);
    flx_shelf_unref(loading->shelf);
    flx_disk_unref(loading->disk);
    g_free(loading);
}

static void stop_loading(FlxOfferList *self)
{
    if (self->job)
        flx_job_cancel(self->job);
    g_clear_object(&self->job);
}

static void show_words(const FlxOfferList *self, const char *source, const char *evidence)
{
    g_autofree char *shown = flx_printable(source);
    gtk_label_set_text(GTK_LABEL(self->source), shown);
    gtk_label_set_text(GTK_LABEL(self->evidence), evidence);
}

static void show_file(FlxOfferList *self, const FlxFileTwin *twin)
{
    static const FlxJobFuncs funcs = {load, finish_loading, free_loading};
    g_autofree char *source = g_strdup_printf("%s on %s", twin->name, disk_of(twin));
    g_autofree char *evidence = make_sentence("", flx_file_twin_describe(twin));
    g_autofree char *effect = g_strconcat(
        evidence,
        self->kind == FLX_OFFERS_NAMES && twin->trims ? " Adopting cuts ours to that length." : "",
        NULL);
    show_words(self, source, effect);
    if (twin->disk == FLX_NONE) {
        show_file_beside(self, twin, self->disk);
        return;
    }
    Loading *loading = g_new(Loading, 1);
    *loading =
        (Loading){g_object_ref(self), flx_shelf_ref(self->shelf), (uint32_t)twin->disk, NULL};
    self->job = flx_job_start("", &funcs, loading);
}

static void show_repair(const FlxOfferList *self, const FlxRecordTwin *twin)
{
    g_autofree char *phrase = flx_record_twin_describe_source(twin);
    g_autofree char *source = g_strconcat("From ", phrase, NULL);
    g_autofree char *evidence = make_sentence(twin->confirmed ? "confirmed: " : "not confirmed: ",
                                              flx_record_twin_describe(twin));
    g_autofree char *ours = g_strconcat("As read: ", flx_status_name(twin->record->status), NULL);
    const FlxDiffSide sides[] = {{self->disk, ours}, {self->disk, "Twin"}};
    show_words(self, source, evidence);
    flx_diff_view_show_twin(self->diff, sides, twin, true);
}

static void show_picked(FlxOfferList *self)
{
    const void *offer = flx_offer_list_get_picked(self);
    stop_loading(self);
    flx_diff_view_clear(self->diff);
    if (offer && self->kind == FLX_OFFERS_REPAIRS)
        show_repair(self, offer);
    else if (offer)
        show_file(self, offer);
    g_signal_emit(self, changed_signal, 0);
}

static void select_bytes(FlxOfferList *self, const FlxRange *bytes)
{
    const void *offer = flx_offer_list_get_picked(self);
    if (!offer || self->disk != flx_selection_get_disk(self->selection))
        return;
    if (self->kind == FLX_OFFERS_REPAIRS)
        flx_selection_select_payload(self->selection, ((const FlxRecordTwin *)offer)->record,
                                     *bytes);
    else
        flx_selection_select_file_bytes(self->selection, ((const FlxFileTwin *)offer)->file,
                                        *bytes);
}

static void on_picked(FlxOfferList *self)
{
    const FlxRecordTwin *repair =
        self->kind == FLX_OFFERS_REPAIRS ? flx_offer_list_get_picked(self) : NULL;
    const FlxRange first = repair && repair->different->len
                               ? g_array_index(repair->different, FlxRange, 0)
                               : (FlxRange){0};
    show_picked(self);
    if (self->kind != FLX_OFFERS_VERSIONS)
        select_bytes(self, &first);
}

static void forget(FlxOfferList *self)
{
    stop_loading(self);
    g_clear_pointer(&self->offers, g_ptr_array_unref);
    g_clear_pointer(&self->disk, flx_disk_unref);
    g_clear_pointer(&self->shelf, flx_shelf_unref);
}

/* After an offer is adopted, the one that moves up into its row is picked. */
void flx_offer_list_set(FlxOfferList *self, FlxOfferKind kind, GPtrArray *offers,
                        const FlxDisk *disk, const FlxShelf *shelf)
{
    if (offers == self->offers)
        return;
    const guint earlier = flx_row_list_get_highlighted(self->rows);
    const bool stays =
        kind == self->kind && kind != FLX_OFFERS_VERSIONS && earlier != GTK_INVALID_LIST_POSITION;
    forget(self);
    self->kind = kind;
    if (offers) {
        self->offers = g_ptr_array_ref(offers);
        self->disk = flx_disk_ref(disk);
        self->shelf = flx_shelf_ref(shelf);
    }
    for (guint i = 0; offers && i < offers->len; i++) {
        if (kind != FLX_OFFERS_REPAIRS) {
            add_file(self, offers->pdata[i]);
            continue;
        }
        const FlxRecordTwin *repair = offers->pdata[i];
        add_repair(self, repair,
                   i > 0 && repair->record == ((FlxRecordTwin *)offers->pdata[i - 1])->record);
    }
    flx_row_list_commit(self->rows);
    if (offers && offers->len)
        flx_row_list_highlight(self->rows, stays ? MIN(earlier, offers->len - 1) : 0);
    show_picked(self);
}

static void flx_offer_list_dispose(GObject *object)
{
    forget(FLX_OFFER_LIST(object));
    g_clear_object(&FLX_OFFER_LIST(object)->selection);
    G_OBJECT_CLASS(flx_offer_list_parent_class)->dispose(object);
}

static void flx_offer_list_class_init(FlxOfferListClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = flx_offer_list_dispose;
    changed_signal = g_signal_new("changed", FLX_TYPE_OFFER_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void flx_offer_list_init(FlxOfferList *self)
{
    self->rows = FLX_ROW_LIST(flx_row_list_new("Offers"));
    g_signal_connect_swapped(self->rows, "picked", G_CALLBACK(on_picked), self);
    self->diff = FLX_DIFF_VIEW(flx_diff_view_new());
    g_signal_connect_swapped(self->diff, "picked", G_CALLBACK(select_bytes), self);
    self->source = flx_line_new(NULL, "row-title");
    self->evidence = flx_paragraph_new(NULL, NULL);

    GtkWidget *words = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
    gtk_widget_add_css_class(words, "view-toolbar");
    gtk_box_append(GTK_BOX(words), self->source);
    gtk_box_append(GTK_BOX(words), self->evidence);
    GtkWidget *detail = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_box_append(GTK_BOX(detail), words);
    gtk_box_append(GTK_BOX(detail), GTK_WIDGET(self->diff));
    gtk_box_append(GTK_BOX(self), g_object_new(GTK_TYPE_PANED, "start-child", self->rows,
                                               "end-child", detail, "position", LIST_WIDTH,
                                               "resize-start-child", FALSE, "shrink-start-child",
                                               FALSE, "hexpand", TRUE, "vexpand", TRUE, NULL));
}

GtkWidget *flx_offer_list_new(FlxSelection *selection)
{
    FlxOfferList *self = g_object_new(FLX_TYPE_OFFER_LIST, NULL);
    self->selection = g_object_ref(selection);
    return GTK_WIDGET(self);
}
