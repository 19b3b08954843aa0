#include "flx-chooser.h"

#include "flx-state.h"

static const char source_folder_key[] = "source-folder";

enum { RESPONSE_SELECT = 1 };

typedef struct {
    GtkWindow *parent;
    FlxChosenFunc chosen;
    void *data;
} Request;

/* GTK 4.10 deprecates this chooser and keeps it working. Its successor is not in 4.8. */
G_GNUC_BEGIN_IGNORE_DEPRECATIONS

/* Takes `files`, which may be NULL, and `request`. */
static void finish(Request *request, GListModel *files)
{
    /* Only files with a path of their own can be read. */
    g_autoptr(GPtrArray) paths = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    for (guint i = 0; files && i < g_list_model_get_n_items(files); i++) {
        g_autoptr(GFile) file = g_list_model_get_item(files, i);
        if (g_file_peek_path(file))
            g_ptr_array_add(paths, g_file_get_path(file));
    }
    g_clear_object(&files);
    if (gtk_widget_get_realized(GTK_WIDGET(request->parent)))
        request->chosen(paths->len ? (const char *const *)paths->pdata : NULL, request->data);
    g_object_unref(request->parent);
    g_free(request);
}

static void on_native_response(GtkFileChooser *chooser, int response, Request *request)
{
    GListModel *files =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_files(chooser) : NULL;
    g_object_unref(chooser);
    finish(request, files);
}

/* The entry would complete a folder's path with what the names inside it begin with, and so choose
 * what the user never asked for. */
static gboolean has_no_name_begun(GtkEntryCompletion *completion)
{
    GtkWidget *entry = gtk_entry_completion_get_entry(completion);
    return g_str_has_suffix(gtk_editable_get_text(GTK_EDITABLE(entry)), G_DIR_SEPARATOR_S);
}

/* The chooser makes its entry when it is first needed. */
static void on_focus_moved(GtkWindow *dialog)
{
    GtkWidget *focus = gtk_window_get_focus(dialog);
    GtkWidget *entry = focus ? gtk_widget_get_ancestor(focus, GTK_TYPE_ENTRY) : NULL;
    GtkEntryCompletion *completion = entry ? gtk_entry_get_completion(GTK_ENTRY(entry)) : NULL;
    if (!completion)
        return;
    g_signal_handlers_disconnect_by_func(completion, has_no_name_begun, NULL);
    g_signal_connect(completion, "insert-prefix", G_CALLBACK(has_no_name_begun), NULL);
}

static void on_folder_response(GtkFileChooser *chooser, int response, Request *request)
{
    g_autoptr(GFile) typed =
        response == RESPONSE_SELECT ? gtk_file_chooser_get_file(chooser) : NULL;
    GListStore *files = g_list_store_new(G_TYPE_FILE);
    if (typed)
        g_list_store_append(files, typed);
    gtk_window_destroy(GTK_WINDOW(chooser));
    finish(request, G_LIST_MODEL(files));
}

static void start_at(GtkFileChooser *chooser, const char *start, bool has_name)
{
    g_autofree char *path = has_name ? g_path_get_dirname(start) : g_strdup(start);
    g_autoptr(GFile) folder = g_file_new_for_path(path);
    g_autofree char *name = g_filename_display_basename(start);
    if (g_file_test(path, G_FILE_TEST_IS_DIR))
        gtk_file_chooser_set_current_folder(chooser, folder, NULL);
    if (has_name)
        gtk_file_chooser_set_current_name(chooser, name);
}

/* When GTK's chooser is accepted, or a portal's, it makes the folder that was typed if there is
 * none: perhaps inside a capture. It leaves a response that it does not know alone. */
static void choose_folder(const char *title, const char *start, Request *request)
{
    GtkWidget *dialog = gtk_file_chooser_dialog_new(
        title, request->parent, GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, "_Cancel",
        GTK_RESPONSE_CANCEL, "_Select", RESPONSE_SELECT, NULL);
    g_object_set(dialog, "create-folders", FALSE, "modal", TRUE, NULL);
    gtk_dialog_set_default_response(GTK_DIALOG(dialog), RESPONSE_SELECT);
    if (start)
        start_at(GTK_FILE_CHOOSER(dialog), start, false);
    g_signal_connect(dialog, "response", G_CALLBACK(on_folder_response), request);
    g_signal_connect(dialog, "notify::focus-widget", G_CALLBACK(on_focus_moved), NULL);
    gtk_window_present(GTK_WINDOW(dialog));
}

void flx_choose(GtkWindow *parent, FlxChooseMode mode, const char *title, const char *start,
                FlxChosenFunc chosen, void *data)
{
    Request *request = g_new(Request, 1);
    *request = (Request){g_object_ref(parent), chosen, data};
    if (mode == FLX_CHOOSE_FOLDER) {
        choose_folder(title, start, request);
        return;
    }
    GtkFileChooser *chooser = GTK_FILE_CHOOSER(gtk_file_chooser_native_new(
        title, parent,
        mode == FLX_CHOOSE_SAVE ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, NULL,
        NULL));
    gtk_file_chooser_set_select_multiple(chooser, mode == FLX_CHOOSE_FILES);
    gtk_file_chooser_set_create_folders(chooser, mode == FLX_CHOOSE_SAVE);
    if (start)
        start_at(chooser, start, mode == FLX_CHOOSE_SAVE);
    g_signal_connect(chooser, "response", G_CALLBACK(on_native_response), request);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

G_GNUC_END_IGNORE_DEPRECATIONS

void flx_choose_source(GtkWindow *parent, GVariant *kind, const char *title, FlxChosenFunc chosen,
                       void *data)
{
    g_autofree char *start = flx_state_get_path(source_folder_key);
    const bool folder = g_str_equal(g_variant_get_string(kind, NULL), "folder");
    flx_choose(parent, folder ? FLX_CHOOSE_FOLDER : FLX_CHOOSE_FILES, title, start, chosen, data);
}

void flx_chooser_remember_source(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    flx_state_set_path(source_folder_key, folder);
}
