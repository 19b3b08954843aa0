/* Saving and loading the audit, its history, and the question about unsaved work. */
#include "flx-chooser.h"
#include "flx-prompt.h"
#include "flx-window-private.h"

#include <fluxlens/export.h>

static void save_as(FlxWindow *self);

static void stay(FlxWindow *self)
{
    self->is_leaving = false;
    g_clear_pointer(&self->next, flx_launch_free);
}

static void go(FlxWindow *self)
{
    self->is_leaving = false;
    if (self->next)
        flx_window_start(self, g_steal_pointer(&self->next));
    else
        gtk_window_destroy(GTK_WINDOW(self));
}

static void on_failure_answered(guint choice, void *self)
{
    if (choice)
        save_as(self);
    else
        stay(self);
}

static void save_to(FlxWindow *self, const char *path)
{
    g_autoptr(GError) error = NULL;
    if (!flx_document_save(self->document, path, &error)) {
        g_autofree char *body = g_strconcat(error->message, "\n\nYour edits are still here.", NULL);
        const FlxPrompt prompt = {"The audit could not be saved",
                                  body,
                                  NULL,
                                  {{"_Cancel", NULL}, {"Save _Elsewhere…", "suggested-action"}}};
        flx_prompt_ask(GTK_WINDOW(self), &prompt, on_failure_answered, self);
        return;
    }
    g_autofree char *name =
        g_filename_display_basename(flx_document_get_audit_path(self->document));
    flx_window_toast(self, "Saved the audit as “%s”", name);
    flx_window_remember_disk(self);
    if (self->is_leaving)
        go(self);
}

/* NULL for a demo, which has nothing to be beside. */
static char *path_beside_source(FlxWindow *self)
{
    const FlxDisk *disk = flx_document_get_disk(self->document);
    return disk->paths && disk->paths[0] ? flx_audit_default_path(disk->paths[0]) : NULL;
}

static void save_chosen(GtkWindow *window, const char *const *paths)
{
    if (paths)
        save_to(FLX_WINDOW(window), paths[0]);
    else
        stay(FLX_WINDOW(window));
}

static void save_as(FlxWindow *self)
{
    const char *current = flx_document_get_audit_path(self->document);
    g_autofree char *suggested = current ? g_strdup(current) : path_beside_source(self);
    if (!suggested) {
        g_autofree char *name = flx_export_safe_name(flx_document_get_disk(self->document)->name);
        g_autofree char *at_home = g_build_filename(g_get_home_dir(), name, NULL);
        suggested = flx_audit_default_path(at_home);
    }
    flx_choose(GTK_WINDOW(self), FLX_CHOOSE_SAVE, "Save the Audit", suggested, save_chosen);
}

static void save(FlxWindow *self)
{
    const char *current = flx_document_get_audit_path(self->document);
    g_autofree char *beside = path_beside_source(self);
    if (current)
        save_to(self, current);
    else if (beside && !g_file_test(beside, G_FILE_TEST_EXISTS))
        save_to(self, beside);
    else /* a file there that was not loaded is somebody else's work */
        save_as(self);
}

static void on_leave_answered(guint choice, void *self)
{
    enum { CANCEL, DISCARD, SAVE };
    if (choice == SAVE)
        save(self);
    else if (choice == DISCARD)
        go(self);
    else
        stay(self);
}

void flx_window_leave(FlxWindow *self, FlxLaunch *next)
{
    if (self->is_leaving) {
        flx_launch_free(next);
        return;
    }
    self->is_leaving = true;
    self->next = next;
    if (!flx_document_is_modified(self->document)) {
        go(self);
        return;
    }
    g_autofree char *name = flx_printable(flx_document_get_disk(self->document)->name);
    g_autofree char *body = g_strdup_printf(
        "Your latest repairs and notes for “%s” will be lost unless they are saved.", name);
    const FlxPrompt prompt = {
        "Save the audit?",
        body,
        NULL,
        {{"_Cancel", NULL}, {"_Discard", "destructive-action"}, {"_Save", "suggested-action"}}};
    flx_prompt_ask(GTK_WINDOW(self), &prompt, on_leave_answered, self);
}

static void load_chosen(GtkWindow *window, const char *const *paths)
{
    FlxWindow *self = FLX_WINDOW(window);
    g_autoptr(GError) error = NULL;
    if (paths && !flx_document_load_audit(self->document, paths[0], &error))
        flx_prompt_tell(window, "The audit could not be loaded", error->message, NULL);
}

FLX_WINDOW_ACTION(load_action)
{
    g_autofree char *beside = path_beside_source(self);
    g_autofree char *folder = beside ? g_path_get_dirname(beside) : NULL;
    flx_choose(self, FLX_CHOOSE_FILE, "Load an Audit", folder, load_chosen);
}

FLX_WINDOW_ACTION(save_action)
{
    save(self);
}

FLX_WINDOW_ACTION(save_as_action)
{
    save_as(self);
}

FLX_WINDOW_ACTION(undo)
{
    flx_document_undo(FLX_WINDOW(self)->document);
}

FLX_WINDOW_ACTION(redo)
{
    flx_document_redo(FLX_WINDOW(self)->document);
}

void flx_window_update_audit(FlxWindow *self)
{
    const bool has_disk = flx_document_get_disk(self->document) != NULL;
    const bool modified = flx_document_is_modified(self->document);
    flx_window_enable(self, "save", modified);
    flx_window_enable(self, "save-as", has_disk);
    flx_window_enable(self, "load-audit", has_disk && !modified);
    flx_window_enable(self, "undo", flx_document_can_undo(self->document));
    flx_window_enable(self, "redo", flx_document_can_redo(self->document));
}

void flx_window_init_audit(FlxWindow *self)
{
    static const GActionEntry entries[] = {
        {.name = "save", .activate = save_action},
        {.name = "save-as", .activate = save_as_action},
        {.name = "load-audit", .activate = load_action},
        {.name = "undo", .activate = undo},
        {.name = "redo", .activate = redo},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
}
