/* The shelf's part of the window: its page, the way from it to a disk and back, and twins. */
#pragma once

#include "flx-launch.h"
#include "flx-notice.h"
#include "shelf/flx-shelf-model.h"

G_BEGIN_DECLS

typedef struct FlxShelfKeeper FlxShelfKeeper;

typedef struct {
    GtkWindow *window;
    FlxDocument *document;
    GtkStack *pages;     /* gets the page "shelf" */
    GtkBox *way_back;    /* in the header; gets the buttons that lead from a disk */
    GtkWidget *controls; /* in the header; shown with the shelf's page */
    FlxNotice *banner;
    FlxNotice *toast; /* progress is shown beside it */

    /* Takes the launch, and asks about unsaved work first. */
    void (*open)(GtkWindow *window, FlxLaunch *launch);
} FlxShelfSetting;

/* Adds the actions show-shelf, previous-disk, next-disk, last-shelf, choose-shelf, search-shelf,
 * twins, versions and export-bag to the window. */
FlxShelfKeeper *flx_shelf_keeper_new(const FlxShelfSetting *setting);
void flx_shelf_keeper_free(FlxShelfKeeper *self);

G_END_DECLS
