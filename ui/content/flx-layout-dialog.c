#include "flx-layout-dialog.h"

#include "edit/flx-dialog.h"
#include "flx-row-list.h"
#include "flx-source-view.h"
#include "flx-widgets.h"
#include "flx-words.h"
#include "shelf/flx-shelf-model.h"

#include <fluxlens/table.h>

enum { LIST_WIDTH = 330 };

G_DECLARE_FINAL_TYPE(FlxLayoutDialog, flx_layout_dialog, FLX, LAYOUT_DIALOG, FlxDialog)

struct _FlxLayoutDialog {
    FlxDialog parent_instance;
    const FlxFile *file;
    GPtrArray *found; /* FlxFileLayout */
    FlxJob *search;   /* of the shelf, while it runs */
    FlxRowList *list;
    GtkWidget *footer;
    GtkWidget *empty;
    GtkTextBuffer *buffer;
};

G_DEFINE_FINAL_TYPE(FlxLayoutDialog, flx_layout_dialog, FLX_TYPE_DIALOG)

static char *get_text(FlxLayoutDialog *self)
{
    char *text = NULL;
    g_object_get(self->buffer, "text", &text, NULL);
    return text;
}

static void highlight_match(FlxLayoutDialog *self, const char *text)
{
    guint match = GTK_INVALID_LIST_POSITION;
    for (guint i = 0; i < self->found->len; i++) {
        if (g_str_equal(((const FlxFileLayout *)self->found->pdata[i])->declaration, text))
            match = i;
    }
    flx_row_list_highlight(self->list, match);
}

static void on_changed(FlxLayoutDialog *self)
{
    FlxDialog *dialog = FLX_DIALOG(self);
    g_autofree char *text = get_text(self);
    g_autoptr(GError) error = NULL;
    g_autoptr(FlxFileLayout) layout =
        flx_layout_parse(flx_dialog_get_disk(dialog), self->file, text, &error);
    highlight_match(self, text);
    if (!layout) {
        flx_dialog_set_status(dialog, error->message, FLX_TONE_BAD, false);
        return;
    }
    g_autofree char *fit = flx_layout_describe_fit(layout);
    g_autofree char *line = g_strconcat(fit, ".", NULL);
    flx_dialog_set_status(dialog, line,
                          layout->judged && layout->fitting == layout->judged && !layout->longer
                              ? FLX_TONE_GOOD
                              : FLX_TONE_PLAIN,
                          true);
}

static void on_picked(FlxLayoutDialog *self, guint index)
{
    gtk_text_buffer_set_text(self->buffer,
                             ((const FlxFileLayout *)self->found->pdata[index])->declaration, -1);
}

static void list_found(FlxLayoutDialog *self, const char *where)
{
    for (guint i = 0; i < self->found->len; i++) {
        const FlxFileLayout *layout = self->found->pdata[i];
        const bool fits = layout->fitting == layout->judged && !layout->longer;
        g_autofree char *origin = flx_layout_describe_origin(layout);
        g_autofree char *fit = flx_layout_describe_fit(layout);
        g_autofree char *detail = g_strdup_printf("From %s. %s.", origin, fit);
        flx_row_list_add(self->list,
                         flx_look_of_status(fits ? FLX_STATUS_GOOD : FLX_STATUS_GUESSED),
                         layout->name, detail);
    }
    flx_row_list_commit(self->list);
    gtk_label_set_text(GTK_LABEL(self->footer), where);
    flx_empty_state_set(self->empty, "None found that fits", where);
    g_autofree char *text = get_text(self);
    highlight_match(self, text);
}

typedef struct {
    GWeakRef dialog;
    FlxDisk *disk;
    FlxShelf *shelf;
    GPtrArray *files;
    GPtrArray *found; /* a list for the one file */
} Search;

static bool run_search(FlxJob *job, void *data, GError **error)
{
    Search *search = data;
    const FlxOptions options = {.cancellable = flx_job_get_cancellable(job)};
    search->found =
        flx_shelf_find_layouts(search->shelf, search->disk, search->files, &options, error);
    return search->found;
}

static void end_search(FlxJob *job, void *data, const GError *error)
{
    Search *search = data;
    g_autoptr(FlxLayoutDialog) self = g_weak_ref_get(&search->dialog);
    if (!self || self->search != job)
        return;
    g_clear_object(&self->search);
    if (!error)
        flx_layouts_merge(self->found, search->found->pdata[0]);
    list_found(self, error ? error->message : "Looked on this disk and on the shelf.");
}

static void free_search(void *data)
{
    Search *search = data;
    g_weak_ref_clear(&search->dialog);
    g_clear_pointer(&search->found, g_ptr_array_unref);
    g_ptr_array_unref(search->files);
    flx_shelf_unref(search->shelf);
    flx_disk_unref(search->disk);
    g_free(search);
}

static void search_shelf(FlxLayoutDialog *self, const FlxShelf *shelf)
{
    static const FlxJobFuncs funcs = {run_search, end_search, free_search};
    Search *search = g_new0(Search, 1);
    g_weak_ref_init(&search->dialog, self);
    search->disk = flx_disk_ref(flx_dialog_get_disk(FLX_DIALOG(self)));
    search->shelf = flx_shelf_ref(shelf);
    search->files = g_ptr_array_new();
    g_ptr_array_add(search->files, (void *)self->file);
    self->search = flx_job_start("Looking for layouts", &funcs, search);
}

static void flx_layout_dialog_apply(FlxDialog *dialog)
{
    g_autofree char *text = get_text(FLX_LAYOUT_DIALOG(dialog));
    flx_dialog_commit(dialog, &(FlxEdit){.text = text});
}

static void flx_layout_dialog_dispose(GObject *object)
{
    FlxLayoutDialog *self = FLX_LAYOUT_DIALOG(object);
    if (self->search)
        flx_job_cancel(self->search);
    g_clear_object(&self->search);
    G_OBJECT_CLASS(flx_layout_dialog_parent_class)->dispose(object);
}

static void flx_layout_dialog_finalize(GObject *object)
{
    g_ptr_array_unref(FLX_LAYOUT_DIALOG(object)->found);
    G_OBJECT_CLASS(flx_layout_dialog_parent_class)->finalize(object);
}

static void flx_layout_dialog_class_init(FlxLayoutDialogClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = flx_layout_dialog_dispose;
    G_OBJECT_CLASS(klass)->finalize = flx_layout_dialog_finalize;
    FLX_DIALOG_CLASS(klass)->apply = flx_layout_dialog_apply;
}

static void flx_layout_dialog_init(FlxLayoutDialog *self)
{
    gtk_window_set_default_size(GTK_WINDOW(self), 860, 460);
}

/* Gives the editor. */
static GtkWidget *build_body(FlxLayoutDialog *self)
{
    self->list = FLX_ROW_LIST(flx_row_list_new("Layouts found"));
    self->footer = flx_paragraph_new(NULL, "pane-footer");
    gtk_label_set_max_width_chars(GTK_LABEL(self->footer), 1);
    self->empty = flx_empty_state_new("edit-find-symbolic");
    flx_row_list_add_trimmings(self->list, self->footer, self->empty);
    g_object_set(self->list, "width-request", LIST_WIDTH, "hexpand", FALSE, NULL);
    g_signal_connect_swapped(self->list, "picked", G_CALLBACK(on_picked), self);

    GtkWidget *editor = flx_source_view_new("Declaration");
    gtk_source_view_set_auto_indent(GTK_SOURCE_VIEW(editor), TRUE);
    gtk_text_view_set_wrap_mode(GTK_TEXT_VIEW(editor), GTK_WRAP_WORD_CHAR);
    flx_source_view_set_syntax(FLX_SOURCE_VIEW(editor),
                               flx_layout_syntax(flx_dialog_get_disk(FLX_DIALOG(self))));
    self->buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(editor));
    GtkWidget *scroller = flx_scroller_new(editor);
    gtk_widget_set_hexpand(scroller, TRUE);

    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_box_append(GTK_BOX(box), GTK_WIDGET(self->list));
    gtk_box_append(GTK_BOX(box), gtk_separator_new(GTK_ORIENTATION_VERTICAL));
    gtk_box_append(GTK_BOX(box), scroller);
    flx_dialog_append(FLX_DIALOG(self),
                      g_object_new(GTK_TYPE_FRAME, "child", box, "vexpand", TRUE, NULL));
    return editor;
}

/* What the editor opens with: the layout in use, the best that was found, or one to start from. */
static char *first_text(FlxLayoutDialog *self, const FlxDisk *disk, const FlxEdit *kept)
{
    const FlxFileLayout *layout = flx_file_layout(disk, self->file);
    if (!layout && self->found->len)
        layout = self->found->pdata[0];
    return kept     ? g_strdup(kept->text)
           : layout ? g_strdup(layout->declaration)
                    : flx_layout_template(disk, self->file);
}

void flx_layout_dialog_show(GtkWindow *parent, FlxDocument *document)
{
    const FlxDisk *disk = flx_document_get_disk(document);
    const FlxFile *file = flx_selection_get_file(flx_document_get_selection(document));
    g_return_if_fail(file != NULL && flx_file_takes_layout(disk, file));

    g_autofree char *title = g_strdup_printf("Layout of “%s”", file->name);
    FlxLayoutDialog *self = flx_dialog_new(flx_layout_dialog_get_type(), parent, document, title);
    self->file = file;
    self->found = flx_file_find_layouts(disk, file, disk);
    GtkWidget *editor = build_body(self);
    const FlxEdit *kept = flx_dialog_aim(FLX_DIALOG(self), FLX_EDIT_LAYOUT, flx_place_of_disk(),
                                         flx_edit_file_name(disk, file), "_Forget Layout");

    const FlxShelf *shelf = flx_shelf_model_get_shelf(flx_shelf_model_of(document));
    list_found(self, shelf ? "Looking on the shelf…"
                           : "Looked on this disk. Open a shelf to look on others.");
    if (shelf)
        search_shelf(self, shelf);
    g_autofree char *text = first_text(self, disk, kept);
    g_signal_connect_object(self->buffer, "changed", G_CALLBACK(on_changed), self,
                            G_CONNECT_SWAPPED);
    gtk_text_buffer_set_text(self->buffer, text, -1);
    gtk_widget_grab_focus(editor);
    gtk_window_present(GTK_WINDOW(self));
}
