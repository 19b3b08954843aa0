#include "flx-shelf-query.h"

enum { LOOK_EVERY_MS = 250 };

typedef struct FlxShelfAsking {
    FlxShelfQuery *query; /* NULL once nobody waits for it */
    const FlxShelfQueryFuncs *funcs;
    GStrv paths;
    void *question;
    void *answer;
    FlxShelf *shelf;
} FlxShelfAsking;

static void stop_waiting(FlxShelfQuery *query)
{
    if (query->job) {
        flx_job_cancel(query->job);
        query->asking->query = NULL;
    }
    g_clear_object(&query->job);
    g_clear_handle_id(&query->timeout, g_source_remove);
}

void flx_shelf_query_clear(FlxShelfQuery *query)
{
    stop_waiting(query);
    if (query->answer)
        query->funcs->free_answer(g_steal_pointer(&query->answer));
    if (query->question)
        query->funcs->free_question(g_steal_pointer(&query->question));
    g_clear_error(&query->error);
    g_clear_pointer(&query->shelf, flx_shelf_unref);
}

static bool run(FlxJob *job, void *data, GError **error)
{
    FlxShelfAsking *asking = data;
    const FlxOptions options = {.cancellable = flx_job_get_cancellable(job),
                                .progress = flx_job_report,
                                .progress_data = job};
    asking->shelf =
        flx_shelf_new((const char *const *)asking->paths, &options, FLX_SHELF_DEFAULT, error);
    if (asking->shelf)
        asking->answer = asking->funcs->ask(asking->shelf, asking->question, &options, error);
    return asking->answer != NULL;
}

static void done(FlxJob *job G_GNUC_UNUSED, void *data, const GError *error)
{
    FlxShelfAsking *asking = data;
    FlxShelfQuery *query = asking->query;
    if (!query)
        return;
    flx_shelf_query_clear(query);
    query->funcs = asking->funcs;
    query->question = g_steal_pointer(&asking->question);
    query->answer = g_steal_pointer(&asking->answer);
    query->shelf = g_steal_pointer(&asking->shelf);
    query->error = error ? g_error_copy(error) : NULL;
    query->changed(query->owner);
}

static void free_asking(void *data)
{
    FlxShelfAsking *asking = data;
    if (asking->answer)
        asking->funcs->free_answer(asking->answer);
    if (asking->question)
        asking->funcs->free_question(asking->question);
    flx_shelf_unref(asking->shelf);
    g_strfreev(asking->paths);
    g_free(asking);
}

static gboolean tell_progress(void *data)
{
    const FlxShelfQuery *query = data;
    query->changed(query->owner);
    return G_SOURCE_CONTINUE;
}

void flx_shelf_query_ask(FlxShelfQuery *query, FlxShelfModel *model,
                         const FlxShelfQueryFuncs *funcs, void *question)
{
    static const FlxJobFuncs job_funcs = {run, done, free_asking};
    const char *const *paths = flx_shelf_model_get_paths(model);
    stop_waiting(query);
    query->asking = g_new(FlxShelfAsking, 1);
    *query->asking = (FlxShelfAsking){
        query, funcs, paths ? g_strdupv((GStrv)paths) : g_new0(char *, 1), question, NULL, NULL};
    query->job = flx_job_start("", &job_funcs, query->asking);
    query->timeout = g_timeout_add(LOOK_EVERY_MS, tell_progress, query);
}

char *flx_shelf_query_describe(const FlxShelfQuery *query)
{
    double fraction = 0;
    g_free(query->job ? flx_job_describe(query->job, &fraction) : NULL);
    return g_strdup_printf("Going through the shelf · %.0f%%", fraction * 100);
}
