#include "source/names.h"

#include <string.h>

static const char *path_tail(const char *path, guint count)
{
    const char *start = path + strlen(path);
    for (; count > 0 && start > path; count--) {
        do
            start--;
        while (start > path && start[-1] != '/');
    }
    return start;
}

static bool tails_differ(const GPtrArray *folders, guint count)
{
    g_autoptr(GHashTable) tails = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < folders->len; i++) {
        const char *tail = path_tail(folders->pdata[i], count);
        const char *other = g_hash_table_lookup(tails, tail);
        if (other && !g_str_equal(other, folders->pdata[i]))
            return false;
        g_hash_table_insert(tails, (void *)tail, folders->pdata[i]);
    }
    return true;
}

static void rename_capture(FlxCapture *capture, char *name)
{
    g_free(capture->name);
    capture->name = name;
}

void flx_name_captures(FlxInput *input, const GPtrArray *folders)
{
    guint parts = 0;
    while (!tails_differ(folders, parts))
        parts++;

    g_autoptr(GHashTable) uses = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < input->captures->len; i++) {
        FlxCapture *capture = input->captures->pdata[i];
        const char *tail = path_tail(folders->pdata[capture->file->source], parts);
        g_autofree char *folder = g_utf8_make_valid(tail, -1);
        rename_capture(capture, g_build_filename(folder, capture->name, NULL));

        for (guint earlier;
             (earlier = GPOINTER_TO_UINT(g_hash_table_lookup(uses, capture->name)));) {
            g_hash_table_insert(uses, g_strdup(capture->name), GUINT_TO_POINTER(earlier + 1));
            rename_capture(capture, g_strdup_printf("%s#%u", capture->name, earlier + 1));
        }
        g_hash_table_insert(uses, g_strdup(capture->name), GUINT_TO_POINTER(1));
    }
}
