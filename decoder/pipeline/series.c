#include "pipeline/series.h"

#include "model/container.h"

#include <string.h>

static const char *base_name(const FlxSourceFile *file)
{
    const char *slash = strrchr(file->name, '/');
    return slash ? slash + 1 : file->name;
}

/* NULL unless the capture is one of a set of track files. */
static char *find_prefix(const FlxCapture *capture)
{
    const FlxContainer *container = capture->container;
    return container->set_name ? container->set_name(base_name(capture->file)) : NULL;
}

static char *series_key(const FlxCapture *capture)
{
    const FlxSourceFile *file = capture->file;
    const char *base = base_name(file);
    const char *extension = strrchr(base, '.');
    g_autofree char *prefix = find_prefix(capture);
    return g_strdup_printf("%u/%.*s%s/%s", file->source, (int)(base - file->name), file->name,
                           prefix ? prefix : base, extension ? extension : "");
}

static char *copy_key(const FlxCapture *capture)
{
    g_autofree char *prefix = find_prefix(capture);
    return g_strdup_printf("%u/%s", capture->file->source, prefix ? "" : capture->file->name);
}

static GPtrArray *group_by(const GPtrArray *captures, char *(*key_of)(const FlxCapture *))
{
    GPtrArray *groups = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GHashTable) by_key = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < captures->len; i++) {
        g_autofree char *key = key_of(captures->pdata[i]);
        GPtrArray *group = g_hash_table_lookup(by_key, key);
        if (!group) {
            group = g_ptr_array_new();
            g_ptr_array_add(groups, group);
            g_hash_table_insert(by_key, g_steal_pointer(&key), group);
        }
        g_ptr_array_add(group, captures->pdata[i]);
    }
    return groups;
}

GPtrArray *flx_group_by_series(const GPtrArray *captures)
{
    return group_by(captures, series_key);
}

GPtrArray *flx_group_by_copy(const GPtrArray *captures)
{
    return group_by(captures, copy_key);
}

GHashTable *flx_index_groups(const GPtrArray *groups)
{
    GHashTable *index = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < groups->len; i++) {
        const GPtrArray *group = groups->pdata[i];
        for (guint j = 0; j < group->len; j++)
            g_hash_table_insert(index, group->pdata[j], GUINT_TO_POINTER(i));
    }
    return index;
}
