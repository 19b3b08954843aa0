/* The disks that were open lately, as the Open menu and the welcome page offer them. */
#pragma once

#include "flx-document.h"
#include "flx-launch.h"
#include "flx-welcome.h"

G_BEGIN_DECLS

typedef struct FlxRecentList FlxRecentList;

/* Remembers each disk of `document`. Adds the action clear-recent to the window, and fills `menu`.
 */
FlxRecentList *flx_recent_list_new(GtkWindow *window, FlxDocument *document, FlxWelcome *welcome,
                                   GMenu *menu);
void flx_recent_list_free(FlxRecentList *self);

/* What opens the disk that the action open-recent means by `index`, or NULL. */
FlxLaunch *flx_recent_list_launch(const FlxRecentList *self, guint index);

G_END_DECLS
