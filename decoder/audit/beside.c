/* Where the audit of a source is kept. */
#include "formats/catalog.h"

#include <fluxlens/audit.h>
#include <string.h>

#define SUFFIX ".fluxlens.json"

/* What the names in a track file's set share, or NULL for any other file. */
static char *find_set(const char *name)
{
    for (const FlxContainer *const *container = flx_container_table; *container; container++) {
        char *set = (*container)->set_name ? (*container)->set_name(name) : NULL;
        if (set)
            return set;
    }
    return NULL;
}

static bool holds_another_set(const char *folder, const char *set)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *other = name[0] == '.' ? NULL : find_set(name);
        if (other && g_ascii_strcasecmp(other, set) != 0)
            return true;
    }
    return false;
}

char *flx_audit_default_path(const char *source)
{
    g_return_val_if_fail(source != NULL, NULL);

    g_autofree char *path = flx_absolute_path(source);
    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *set = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? find_set(name) : NULL;
    if (!set)
        return g_strconcat(path, SUFFIX, NULL);
    g_autofree char *folder = g_path_get_dirname(path);
    return holds_another_set(folder, set) ? g_strconcat(folder, ".", set, SUFFIX, NULL)
                                          : g_strconcat(folder, SUFFIX, NULL);
}
