/* For the objects that add actions to the window. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>

G_BEGIN_DECLS

/* The head of an action's handler, in which `self` is the object that added the action. */
#define FLX_ACTION(name)                                                                           \
    static void name(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,       \
                     void *self)

/* `map` is a GActionMap. */
void flx_action_enable(void *map, const char *name, bool enabled);

/* Takes `target`. The label is plain: an underscore in it is no mnemonic. */
void flx_menu_append(GMenu *menu, const char *label, const char *action, GVariant *target);

G_END_DECLS
