/* One question to a shelf at a time, answered off the main thread. A new one cancels the last. */
#pragma once

#include "flx-shelf-model.h"

G_BEGIN_DECLS

typedef struct {
    /* On a thread of its own. The shelf has just been listed, and may have no disks. */
    void *(*ask)(const FlxShelf *shelf, const void *question, const FlxOptions *options,
                 GError **error);
    GDestroyNotify free_question;
    GDestroyNotify free_answer;
} FlxShelfQueryFuncs;

typedef struct {
    /* Set these two, and leave the rest zero. */
    void (*changed)(void *owner); /* it has been answered, or has got further */
    void *owner;

    FlxJob *job;    /* while it waits */
    void *question; /* the one that was last answered */
    void *answer;   /* or NULL, with an error */
    GError *error;
    FlxShelf *shelf; /* the one that answered */

    /*< private >*/
    const FlxShelfQueryFuncs *funcs;
    struct FlxShelfAsking *asking;
    guint timeout;
} FlxShelfQuery;

/* Takes `question`. `funcs` is static. The last answer stays until the new one comes. */
void flx_shelf_query_ask(FlxShelfQuery *query, FlxShelfModel *model,
                         const FlxShelfQueryFuncs *funcs, void *question);

/* Cancels it, and forgets the answer. */
void flx_shelf_query_clear(FlxShelfQuery *query);

/* "Going through the shelf · 40%", while it waits. */
char *flx_shelf_query_describe(const FlxShelfQuery *query);

G_END_DECLS
