#include <fluxlens/collection.h>

#include "source/locate.h"
#include "source/shelf.h"

#include <string.h>

static int compare_paths(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

GStrv flx_collection_find(const char *path, GError **error)
{
    return flx_collection_list(path, NULL, error);
}

GStrv flx_collection_list(const char *path, GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(path != NULL, NULL);

    const FlxOptions options = {.cancellable = cancellable};
    g_autoptr(FlxNode) root = flx_locate_for_listing(path, &options, error);
    g_autoptr(GPtrArray) shelf = root ? flx_shelf_survey(root, cancellable, error) : NULL;
    if (!shelf)
        return NULL;

    GStrv paths = g_new0(char *, shelf->len + 1);
    for (guint i = 0; i < shelf->len; i++)
        paths[i] = g_strdup(shelf->len == 1 ? path : ((const FlxShelved *)shelf->pdata[i])->path);
    qsort(paths, shelf->len, sizeof *paths, compare_paths);
    return paths;
}
