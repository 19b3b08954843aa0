/* What the window's files share. Each of them adds the actions for one job. */
#pragma once

#include "flx-notice.h"
#include "flx-progress.h"
#include "flx-source-watch.h"
#include "flx-welcome.h"
#include "flx-window.h"
#include "flx-workspace.h"

G_BEGIN_DECLS

/* The head of an action's handler, in which `self` is the window. */
#define FLX_WINDOW_ACTION(name)                                                                    \
    static void name(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,       \
                     void *self)

struct _FlxWindow {
    GtkApplicationWindow parent_instance;
    FlxDocument *document;

    GtkLabel *title;
    GtkWidget *subtitle;
    GtkWidget *history_buttons;
    GtkWidget *save_button;
    GtkWidget *disk_buttons;
    GMenu *recent_menu;
    GMenu *demo_menu;
    GtkStack *pages;
    FlxWelcome *welcome;
    FlxWorkspace *workspace;
    FlxNotice *banner;
    FlxNotice *toast;
    FlxProgress *decoding;
    FlxProgress *exporting;

    GPtrArray *recent;     /* FlxRecent, as the welcome page and the menu show them */
    FlxLaunch *opening;    /* what to select once the disk is open */
    FlxLaunch *next;       /* what to open once unsaved work is dealt with */
    bool is_leaving;       /* unsaved work is being asked about; with no `next`, so as to close */
    FlxSourceWatch *watch; /* or NULL */
    guint n_captures;      /* of the disk last shown */
};

/* flx-window.c */
void flx_window_enable(FlxWindow *self, const char *action, bool enabled);
void flx_window_toast(FlxWindow *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* flx-window-sources.c */
void flx_window_init_sources(FlxWindow *self);
void flx_window_update_sources(FlxWindow *self);
void flx_window_remember_disk(FlxWindow *self);

/* flx-window-opening.c. The first takes `launch`, and asks nothing. */
void flx_window_start(FlxWindow *self, FlxLaunch *launch);
void flx_window_init_opening(FlxWindow *self);
void flx_window_update_watch(FlxWindow *self);

/* flx-window-audit.c. Leaving takes `next`; NULL closes the window. */
void flx_window_init_audit(FlxWindow *self);
void flx_window_update_audit(FlxWindow *self);
void flx_window_leave(FlxWindow *self, FlxLaunch *next);

/* flx-window-views.c */
void flx_window_init_views(FlxWindow *self);
void flx_window_update_views(FlxWindow *self);

/* flx-window-export.c */
void flx_window_init_export(FlxWindow *self);
void flx_window_update_export(FlxWindow *self);

G_END_DECLS
