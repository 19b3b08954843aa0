#include "flx-twins-queries.h"

#include "flx-words.h"

static void free_question(void *data)
{
    FlxTwinsQuestion *question = data;
    flx_disk_unref(question->disk);
    g_clear_pointer(&question->audit, flx_audit_unref);
    g_free(question);
}

static void ask(FlxShelfQuery *query, FlxDocument *document, const FlxShelfQueryFuncs *funcs,
                FlxTwinsQuestion question)
{
    question.disk = flx_disk_ref(flx_document_get_disk(document));
    flx_shelf_query_ask(query, flx_shelf_model_of(document), funcs,
                        g_memdup2(&question, sizeof question));
}

static void *find_twins(const FlxShelf *shelf, const void *question, const FlxOptions *options,
                        GError **error)
{
    return flx_twins_find(((const FlxTwinsQuestion *)question)->disk, shelf, options, error);
}

void flx_twins_query_ask(FlxShelfQuery *query, FlxDocument *document)
{
    static const FlxShelfQueryFuncs funcs = {find_twins, free_question,
                                             (GDestroyNotify)flx_twins_free};
    ask(query, document, &funcs, (FlxTwinsQuestion){0});
}

char *flx_twins_query_summarise(const FlxShelfQuery *query)
{
    const FlxTwins *twins = query->answer;
    g_autofree char *summary = flx_twins_summary(twins);
    g_autofree char *unread = flx_count(twins->failures->len, "disk");
    return twins->failures->len ? g_strdup_printf("%s %s could not be read.", summary, unread)
                                : g_steal_pointer(&summary);
}

static void *find_versions(const FlxShelf *shelf, const void *data, const FlxOptions *options,
                           GError **error)
{
    const FlxTwinsQuestion *question = data;
    return flx_twins_find_versions(question->disk, question->file, shelf, options, NULL, error);
}

void flx_versions_query_ask(FlxShelfQuery *query, FlxDocument *document, const FlxFile *file)
{
    static const FlxShelfQueryFuncs funcs = {find_versions, free_question,
                                             (GDestroyNotify)g_ptr_array_unref};
    ask(query, document, &funcs, (FlxTwinsQuestion){.file = file});
}

char *flx_versions_query_summarise(const FlxShelfQuery *query)
{
    const GPtrArray *versions = query->answer;
    guint counts[FLX_TWIN_NAMESAKE + 1] = {0};
    for (guint i = 0; i < versions->len; i++)
        counts[((const FlxFileTwin *)versions->pdata[i])->match]++;
    g_autofree char *name = flx_printable(((const FlxTwinsQuestion *)query->question)->file->name);
    GString *text = g_string_new(name);
    flx_append_fact(text, "%u identical", counts[FLX_TWIN_IDENTICAL]);
    flx_append_fact(text, "%u nearly so", counts[FLX_TWIN_NEAR]);
    if (counts[FLX_TWIN_NAMESAKE])
        flx_append_fact(text, "%u with only the name", counts[FLX_TWIN_NAMESAKE]);
    return g_string_free(text, FALSE);
}

static void *adopt_confirmed(const FlxShelf *shelf, const void *data, const FlxOptions *options,
                             GError **error)
{
    const FlxTwinsQuestion *question = data;
    FlxOptions own = question->options;
    own.cancellable = options->cancellable;
    g_autoptr(FlxTwins) twins = flx_twins_find(question->disk, shelf, options, error);
    return twins ? flx_audit_with_confirmed(question->audit, twins, shelf, &own, &(FlxAdopted){0},
                                            error)
                 : NULL;
}

void flx_adoption_query_ask(FlxShelfQuery *query, FlxDocument *document)
{
    static const FlxShelfQueryFuncs funcs = {adopt_confirmed, free_question,
                                             (GDestroyNotify)flx_audit_unref};
    ask(query, document, &funcs,
        (FlxTwinsQuestion){.audit = flx_document_begin_edit(document),
                           .options = flx_overrides_options(flx_document_get_overrides(document))});
}
