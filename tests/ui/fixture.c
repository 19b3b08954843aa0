#include "fixture.h"

char *write_tracks(const Scratch *scratch, const char *folder, int first, int last)
{
    static FlxDisk *demo;
    if (!demo)
        demo = flx_disk_open_demo("q1", NULL, NULL);
    assert_non_null(demo);
    for (guint i = 0; i < demo->captures->len; i++) {
        const FlxCapture *capture = demo->captures->pdata[i];
        g_autofree char *name = g_build_filename(folder, capture->file->name, NULL);
        if (capture->cylinder >= first && capture->cylinder <= last) {
            scratch_write(scratch, name, g_bytes_get_data(capture->file->bytes, NULL),
                          g_bytes_get_size(capture->file->bytes));
        }
    }
    return g_build_filename(scratch, folder, NULL);
}

char *write_small_disk(const Scratch *scratch)
{
    return write_tracks(scratch, "disk", 0, 3);
}

char *read_file(const char *folder, const char *name, size_t *size)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    char *content = NULL;
    g_file_get_contents(path, &content, size, NULL);
    return content;
}

void choose_path(const char *path)
{
    ui_wait(ui_lookup("GtkFileChooserWidget"));
    GtkWindow *chooser = ui_front();
    ui_key("ctrl+l");
    ui_key("ctrl+a BackSpace");
    /* Completion races with typing, so the path is pasted. */
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(chooser)), path);
    ui_key("ctrl+v");
    ui_wait(
        g_str_has_prefix(gtk_editable_get_text(GTK_EDITABLE(gtk_window_get_focus(chooser))), path));
    ui_wait(gtk_widget_is_sensitive(gtk_window_get_default_widget(chooser)));
    ui_key("Return");
    ui_wait(!ui_lookup("GtkFileChooserWidget"));
}

void add_note(FlxWindow *window, const char *text)
{
    ui_key("ctrl+m");
    ui_find("FlxNoteDialog");
    ui_type(text);
    ui_click("Apply");
    ui_wait(flx_document_is_modified(flx_window_get_document(window)));
    ui_wait_for_disk(window);
}

const FlxDisk *disk_of(FlxWindow *window)
{
    return flx_selection_get_disk(ui_selection(window));
}
