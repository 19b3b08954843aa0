#include "export/notice.h"

/* The innermost folder that holds them all. */
static char *common_folder(const GPtrArray *items)
{
    char *folder = g_path_get_dirname(((FlxExportItem *)items->pdata[0])->path);
    for (guint i = 1; i < items->len; i++) {
        g_autoptr(GFile) file = g_file_new_for_path(((FlxExportItem *)items->pdata[i])->path);
        for (;;) {
            g_autoptr(GFile) candidate = g_file_new_for_path(folder);
            g_autofree char *parent = g_path_get_dirname(folder);
            if (g_file_has_prefix(file, candidate) || g_str_equal(parent, folder))
                break;
            g_free(folder);
            folder = g_steal_pointer(&parent);
        }
    }
    return folder;
}

char *flx_notice_path(const FlxExport *plan)
{
    if (plan->items->len < 2)
        return NULL;
    guint hash = 0;
    for (guint i = 0; i < plan->items->len; i++) {
        g_autofree char *name = g_path_get_basename(((FlxExportItem *)plan->items->pdata[i])->path);
        hash += g_str_hash(name);
    }
    g_autofree char *folder = common_folder(plan->items);
    return g_strdup_printf("%s/EXPORT-INCOMPLETE-%08x.txt", folder, hash);
}

GBytes *flx_notice_text(const FlxExport *plan)
{
    g_autofree char *name = flx_printable(plan->disk->name);
    GString *text = g_string_new(NULL);
    g_string_printf(text,
                    "Fluxlens has not finished writing %u files of “%s” here.\n"
                    "Each file that is here is whole, but some may be lacking or out of date.\n"
                    "This notice goes when the same export runs to its end.\n",
                    plan->items->len, name);
    return g_string_free_to_bytes(text);
}
