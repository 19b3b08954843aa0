#include "flx-chooser.h"

typedef struct {
    GtkWindow *parent;
    FlxChooseMode mode;
    FlxChosenFunc chosen;
} Request;

/* `files` may be NULL. Only those with a path of their own can be read. */
static void finish(Request *request, GListModel *files)
{
    g_autoptr(GPtrArray) paths = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    for (guint i = 0; files && i < g_list_model_get_n_items(files); i++) {
        g_autoptr(GFile) file = g_list_model_get_item(files, i);
        if (g_file_peek_path(file))
            g_ptr_array_add(paths, g_file_get_path(file));
    }
    if (gtk_widget_get_realized(GTK_WIDGET(request->parent)))
        request->chosen(request->parent, paths->len ? (const char *const *)paths->pdata : NULL);
    g_object_unref(request->parent);
    g_free(request);
}

#if GTK_CHECK_VERSION(4, 10, 0)

static void on_finished(GObject *source, GAsyncResult *result, void *data)
{
    GtkFileDialog *dialog = GTK_FILE_DIALOG(source);
    Request *request = data;
    if (request->mode == FLX_CHOOSE_FILES) {
        g_autoptr(GListModel) files = gtk_file_dialog_open_multiple_finish(dialog, result, NULL);
        finish(request, files);
        return;
    }
    g_autoptr(GFile) file = request->mode == FLX_CHOOSE_FILE
                                ? gtk_file_dialog_open_finish(dialog, result, NULL)
                            : request->mode == FLX_CHOOSE_SAVE
                                ? gtk_file_dialog_save_finish(dialog, result, NULL)
                                : gtk_file_dialog_select_folder_finish(dialog, result, NULL);
    g_autoptr(GListStore) files = g_list_store_new(G_TYPE_FILE);
    if (file)
        g_list_store_append(files, file);
    finish(request, G_LIST_MODEL(files));
}

static void show(Request *request, const char *title, GFile *folder, const char *name)
{
    g_autoptr(GtkFileDialog) dialog = gtk_file_dialog_new();
    gtk_file_dialog_set_title(dialog, title);
    gtk_file_dialog_set_initial_folder(dialog, folder);
    gtk_file_dialog_set_initial_name(dialog, name);
    if (request->mode == FLX_CHOOSE_FILE)
        gtk_file_dialog_open(dialog, request->parent, NULL, on_finished, request);
    else if (request->mode == FLX_CHOOSE_FILES)
        gtk_file_dialog_open_multiple(dialog, request->parent, NULL, on_finished, request);
    else if (request->mode == FLX_CHOOSE_FOLDER)
        gtk_file_dialog_select_folder(dialog, request->parent, NULL, on_finished, request);
    else
        gtk_file_dialog_save(dialog, request->parent, NULL, on_finished, request);
}

#else

static void on_response(GtkFileChooser *chooser, int response, Request *request)
{
    g_autoptr(GListModel) files =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_files(chooser) : NULL;
    g_object_unref(chooser);
    finish(request, files);
}

static void show(Request *request, const char *title, GFile *folder, const char *name)
{
    const GtkFileChooserAction action =
        request->mode == FLX_CHOOSE_FOLDER ? GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER
        : request->mode == FLX_CHOOSE_SAVE ? GTK_FILE_CHOOSER_ACTION_SAVE
                                           : GTK_FILE_CHOOSER_ACTION_OPEN;
    GtkFileChooser *chooser =
        GTK_FILE_CHOOSER(gtk_file_chooser_native_new(title, request->parent, action, NULL, NULL));
    gtk_file_chooser_set_select_multiple(chooser, request->mode == FLX_CHOOSE_FILES);
    if (folder)
        gtk_file_chooser_set_current_folder(chooser, folder, NULL);
    if (name)
        gtk_file_chooser_set_current_name(chooser, name);
    g_signal_connect(chooser, "response", G_CALLBACK(on_response), request);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

#endif

void flx_choose(GtkWindow *parent, FlxChooseMode mode, const char *title, const char *start,
                FlxChosenFunc chosen)
{
    const bool names = start && mode == FLX_CHOOSE_SAVE;
    g_autofree char *name = names ? g_filename_display_basename(start) : NULL;
    g_autofree char *path = names ? g_path_get_dirname(start) : g_strdup(start);
    g_autoptr(GFile) folder =
        path && g_file_test(path, G_FILE_TEST_IS_DIR) ? g_file_new_for_path(path) : NULL;

    Request *request = g_new(Request, 1);
    *request = (Request){g_object_ref(parent), mode, chosen};
    show(request, title, folder, name);
}
