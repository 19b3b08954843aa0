#include "flx-audit-keeper.h"

#include "flx-actions.h"
#include "flx-chooser.h"
#include "flx-prompt.h"

#include <fluxlens/export.h>

/* What waits for the answer about unsaved work. */
typedef struct {
    void (*leave)(void *data);
    void *data;
    GDestroyNotify free_data;
} Leaving;

struct FlxAuditKeeper {
    GtkWindow *window;
    FlxDocument *document;
    FlxNotice *toast;
    Leaving leaving; /* zero when nothing waits */
};

static void save_as(FlxAuditKeeper *self);

static void stay(FlxAuditKeeper *self)
{
    if (self->leaving.free_data)
        self->leaving.free_data(self->leaving.data);
    self->leaving = (Leaving){0};
}

static void go(FlxAuditKeeper *self)
{
    const Leaving leaving = self->leaving;
    self->leaving = (Leaving){0};
    leaving.leave(leaving.data);
}

static void on_failure_answered(guint choice, void *self)
{
    if (choice)
        save_as(self);
    else
        stay(self);
}

static void save_to(FlxAuditKeeper *self, const char *path)
{
    g_autoptr(GError) error = NULL;
    if (!flx_document_save(self->document, path, &error)) {
        g_autofree char *body = g_strconcat(error->message, "\n\nYour edits are still here.", NULL);
        const FlxPrompt prompt = {"The audit could not be saved",
                                  body,
                                  NULL,
                                  {{"_Cancel", NULL}, {"Save _Elsewhere…", "suggested-action"}}};
        flx_prompt_ask(self->window, &prompt, on_failure_answered, self);
        return;
    }
    g_autofree char *name =
        g_filename_display_basename(flx_document_get_audit_path(self->document));
    flx_notice_flash(self->toast, "Saved the audit as “%s”", name);
    if (self->leaving.leave)
        go(self);
}

/* NULL for a demo, which has nothing to be beside. */
static char *path_beside_source(FlxAuditKeeper *self)
{
    const FlxDisk *disk = flx_document_get_disk(self->document);
    return disk->paths && disk->paths[0] ? flx_audit_default_path(disk->paths[0]) : NULL;
}

static void save_chosen(const char *const *paths, void *self)
{
    if (paths)
        save_to(self, paths[0]);
    else
        stay(self);
}

static void save_as(FlxAuditKeeper *self)
{
    const char *current = flx_document_get_audit_path(self->document);
    g_autofree char *suggested = current ? g_strdup(current) : path_beside_source(self);
    if (!suggested) {
        g_autofree char *name = flx_export_safe_name(flx_document_get_disk(self->document)->name);
        g_autofree char *at_home = g_build_filename(g_get_home_dir(), name, NULL);
        suggested = flx_audit_default_path(at_home);
    }
    flx_choose(self->window, FLX_CHOOSE_SAVE, "Save the Audit", suggested, save_chosen, self);
}

static void save(FlxAuditKeeper *self)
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

void flx_audit_keeper_leave(FlxAuditKeeper *self, void (*leave)(void *data), void *data,
                            GDestroyNotify free_data)
{
    if (self->leaving.leave) {
        if (free_data)
            free_data(data);
        return;
    }
    self->leaving = (Leaving){leave, data, free_data};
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
    flx_prompt_ask(self->window, &prompt, on_leave_answered, self);
}

static void load_chosen(const char *const *paths, void *data)
{
    FlxAuditKeeper *self = data;
    g_autoptr(GError) error = NULL;
    if (paths && !flx_document_load_audit(self->document, paths[0], &error))
        flx_prompt_tell(self->window, "The audit could not be loaded", error->message, NULL);
}

FLX_ACTION(load_action)
{
    g_autofree char *beside = path_beside_source(self);
    g_autofree char *folder = beside ? g_path_get_dirname(beside) : NULL;
    flx_choose(((FlxAuditKeeper *)self)->window, FLX_CHOOSE_FILE, "Load an Audit", folder,
               load_chosen, self);
}

FLX_ACTION(save_action)
{
    save(self);
}

FLX_ACTION(save_as_action)
{
    save_as(self);
}

FLX_ACTION(undo)
{
    flx_document_undo(((FlxAuditKeeper *)self)->document);
}

FLX_ACTION(redo)
{
    flx_document_redo(((FlxAuditKeeper *)self)->document);
}

static void update_actions(FlxAuditKeeper *self)
{
    const bool has_disk = flx_document_get_disk(self->document) != NULL;
    const bool modified = flx_document_is_modified(self->document);
    flx_action_enable(self->window, "save", modified);
    flx_action_enable(self->window, "save-as", has_disk);
    flx_action_enable(self->window, "load-audit", has_disk && !modified);
    flx_action_enable(self->window, "undo", flx_document_can_undo(self->document));
    flx_action_enable(self->window, "redo", flx_document_can_redo(self->document));
}

FlxAuditKeeper *flx_audit_keeper_new(GtkWindow *window, FlxDocument *document, FlxNotice *toast)
{
    static const GActionEntry entries[] = {
        {.name = "save", .activate = save_action},
        {.name = "save-as", .activate = save_as_action},
        {.name = "load-audit", .activate = load_action},
        {.name = "undo", .activate = undo},
        {.name = "redo", .activate = redo},
    };
    FlxAuditKeeper *self = g_new(FlxAuditKeeper, 1);
    *self = (FlxAuditKeeper){.window = window, .document = document, .toast = toast};
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), self);
    g_signal_connect_swapped(document, "changed", G_CALLBACK(update_actions), self);
    update_actions(self);
    return self;
}

void flx_audit_keeper_free(FlxAuditKeeper *self)
{
    stay(self);
    g_signal_handlers_disconnect_by_data(self->document, self);
    g_free(self);
}
