#include "flx-chooser.h"

#include "flx-state.h"

static const char source_folder_key[] = "source-folder";

typedef struct {
    GtkWindow *parent;
    FlxChosenFunc chosen;
    void *data;
} Request;

/* GTK 4.10 deprecates this chooser and keeps it working. Its successor is not in 4.8. */
G_GNUC_BEGIN_IGNORE_DEPRECATIONS

static void on_response(GtkFileChooser *chooser, int response, Request *request)
{
    g_autoptr(GListModel) files =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_files(chooser) : NULL;
    g_object_unref(chooser);

    /* Only files with a path of their own can be read. */
    g_autoptr(GPtrArray) paths = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    for (guint i = 0; files && i < g_list_model_get_n_items(files); i++) {
        g_autoptr(GFile) file = g_list_model_get_item(files, i);
        if (g_file_peek_path(file))
            g_ptr_array_add(paths, g_file_get_path(file));
    }
    if (gtk_widget_get_realized(GTK_WIDGET(request->parent)))
        request->chosen(paths->len ? (const char *const *)paths->pdata : NULL, request->data);
    g_object_unref(request->parent);
    g_free(request);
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

void flx_choose(GtkWindow *parent, FlxChooseMode mode, const char *title, const char *start,
                FlxChosenFunc chosen, void *data)
{
    const GtkFileChooserAction action = mode == FLX_CHOOSE_FOLDER
                                            ? GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER
                                        : mode == FLX_CHOOSE_SAVE ? GTK_FILE_CHOOSER_ACTION_SAVE
                                                                  : GTK_FILE_CHOOSER_ACTION_OPEN;
    GtkFileChooser *chooser =
        GTK_FILE_CHOOSER(gtk_file_chooser_native_new(title, parent, action, NULL, NULL));
    gtk_file_chooser_set_select_multiple(chooser, mode == FLX_CHOOSE_FILES);
    if (start)
        start_at(chooser, start, mode == FLX_CHOOSE_SAVE);

    Request *request = g_new(Request, 1);
    *request = (Request){g_object_ref(parent), chosen, data};
    g_signal_connect(chooser, "response", G_CALLBACK(on_response), request);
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
