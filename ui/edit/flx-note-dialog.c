#include "flx-dialog.h"
#include "flx-widgets.h"

enum { MAX_SUBJECTS = 4 };

G_DECLARE_FINAL_TYPE(FlxNoteDialog, flx_note_dialog, FLX, NOTE_DIALOG, FlxDialog)

struct _FlxNoteDialog {
    FlxDialog parent_instance;
    FlxEdit subjects[MAX_SUBJECTS]; /* the place or the file of each entry of the chooser */
    const char *stored;             /* the text of the chosen subject's note so far */
    GtkDropDown *chooser;
    GtkTextBuffer *buffer;
};

G_DEFINE_FINAL_TYPE(FlxNoteDialog, flx_note_dialog, FLX_TYPE_DIALOG)

static char *get_text(FlxNoteDialog *self)
{
    char *text = NULL;
    g_object_get(self->buffer, "text", &text, NULL);
    return text;
}

/* What has been added moves to the new subject, after any note that it has. */
static void on_subject_chosen(FlxNoteDialog *self)
{
    const FlxEdit *subject = &self->subjects[gtk_drop_down_get_selected(self->chooser)];
    const FlxEdit *note = flx_dialog_aim(FLX_DIALOG(self), FLX_EDIT_NOTE, subject->place,
                                         subject->file, "_Remove Note");
    g_autofree char *old = get_text(self);
    const char *draft =
        g_strchug(old + (g_str_has_prefix(old, self->stored) ? strlen(self->stored) : 0));
    self->stored = note ? note->text : "";
    g_autofree char *text = g_strconcat(self->stored, note && *draft ? "\n" : "", draft, NULL);
    gtk_text_buffer_set_text(self->buffer, text, -1);
}

static void flx_note_dialog_apply(FlxDialog *dialog)
{
    g_autofree char *text = g_strstrip(get_text(FLX_NOTE_DIALOG(dialog)));
    flx_dialog_commit(dialog, *text ? &(FlxEdit){.text = text} : NULL);
}

static void flx_note_dialog_class_init(FlxNoteDialogClass *klass)
{
    FLX_DIALOG_CLASS(klass)->apply = flx_note_dialog_apply;
}

static void flx_note_dialog_init(FlxNoteDialog *self)
{
    self->stored = "";
    gtk_window_set_default_size(GTK_WINDOW(self), 480, 320);
}

static void add_subject(FlxNoteDialog *self, GtkStringList *names, FlxPlace place,
                        const FlxFile *file)
{
    const FlxDisk *disk = flx_dialog_get_disk(FLX_DIALOG(self));
    g_autofree char *name =
        file ? g_strdup_printf("File “%s”", file->name) : flx_place_describe(disk, place);
    self->subjects[g_list_model_get_n_items(G_LIST_MODEL(names))] =
        (FlxEdit){.place = place, .file = file ? flx_edit_file_name(disk, file) : NULL};
    gtk_string_list_take(names, flx_printable(name));
}

/* The thing that was picked last comes first. */
static GtkStringList *list_subjects(FlxNoteDialog *self, const FlxSelection *selection)
{
    const FlxFile *file = flx_selection_get_file(selection);
    const FlxRecord *record = flx_selection_get_record(selection);
    const FlxTrack *track = flx_selection_get_track(selection);
    const bool file_first = flx_selection_is_whole_file(selection);
    GtkStringList *names = gtk_string_list_new(NULL);
    if (file && file_first)
        add_subject(self, names, flx_place_of_disk(), file);
    if (record)
        add_subject(self, names, flx_place_of_record(record), NULL);
    if (file && !file_first)
        add_subject(self, names, flx_place_of_disk(), file);
    if (track && flx_selection_get_disk(selection)->medium->shape == FLX_SHAPE_TRACKS)
        add_subject(self, names, flx_place_of_track(track), NULL);
    add_subject(self, names, flx_place_of_disk(), NULL);
    return names;
}

void flx_note_dialog_show(GtkWindow *parent, FlxDocument *document)
{
    g_return_if_fail(flx_document_get_disk(document) != NULL);

    FlxNoteDialog *self = flx_dialog_new(flx_note_dialog_get_type(), parent, document, "Note");
    GtkStringList *names = list_subjects(self, flx_document_get_selection(document));
    self->chooser = GTK_DROP_DOWN(gtk_drop_down_new(G_LIST_MODEL(names), NULL));
    flx_dialog_add_field(FLX_DIALOG(self), flx_label_new("A_bout", NULL),
                         GTK_WIDGET(self->chooser));

    GtkWidget *view = g_object_new(GTK_TYPE_TEXT_VIEW, "wrap-mode", GTK_WRAP_WORD_CHAR,
                                   "accepts-tab", FALSE, "left-margin", 8, "right-margin", 8,
                                   "top-margin", 6, "bottom-margin", 6, NULL);
    flx_widget_set_accessible_name(view, "Text of the note");
    self->buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(view));
    GtkWidget *scroller = flx_scroller_new(view);
    gtk_scrolled_window_set_has_frame(GTK_SCROLLED_WINDOW(scroller), TRUE);
    flx_dialog_append(FLX_DIALOG(self), scroller);
    flx_dialog_set_status(FLX_DIALOG(self), "Notes are kept in the audit and shown in reports.",
                          FLX_TONE_PLAIN, true);

    g_signal_connect_swapped(self->chooser, "notify::selected", G_CALLBACK(on_subject_chosen),
                             self);
    on_subject_chosen(self);
    gtk_widget_grab_focus(view);
    gtk_window_present(GTK_WINDOW(self));
}
