#include "system/identity.h"

#include <glib/gstdio.h>
#include <stdlib.h>
#include <string.h>

char *flx_path_resolve(const char *path)
{
    char *real = realpath(path, NULL);
    g_autofree char *parent = g_path_get_dirname(path);
    if (real || g_str_equal(parent, path))
        return real ? real : g_strdup(path);

    g_autofree char *real_parent = flx_path_resolve(parent);
    g_autofree char *name = g_path_get_basename(path);
    char *joined =
        g_canonicalize_filename(name, g_path_is_absolute(real_parent) ? real_parent : NULL);
    real = realpath(joined, NULL);
    if (real)
        g_free(joined);
    return real ? real : joined;
}

/* FAT compares names in upper case, which joins a few letters that folding alone keeps apart. */
char *flx_name_fold(const char *name)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    for (size_t length = strlen(valid); length && strchr(". ", valid[length - 1]); length--)
        valid[length - 1] = '\0';
    g_autofree char *upper = g_utf8_strup(valid, -1);
    g_autofree char *folded = g_utf8_casefold(upper, -1);
    return g_utf8_normalize(folded, -1, G_NORMALIZE_DEFAULT);
}

static bool lists_both(const char *folder, const char *a, const char *b)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    int found = 0;
    for (const char *name; listing && found < 2 && (name = g_dir_read_name(listing));)
        found += g_str_equal(name, a) || g_str_equal(name, b);
    return found == 2;
}

/* For resolved paths. FAT and exFAT have no inodes, and a driver may make up a number for each
 * spelling, each time. Two spellings that both open are one entry unless their folder lists both.
 */
static bool is_same_entry(const char *a, const char *b)
{
    if (g_str_equal(a, b))
        return true;
    g_autofree char *name_a = g_path_get_basename(a);
    g_autofree char *name_b = g_path_get_basename(b);
    g_autofree char *folded_a = flx_name_fold(name_a);
    g_autofree char *folded_b = flx_name_fold(name_b);
    if (!g_str_equal(folded_a, folded_b))
        return false;

    g_autofree char *folder_a = g_path_get_dirname(a);
    g_autofree char *folder_b = g_path_get_dirname(b);
    if (g_str_equal(folder_a, a) || g_str_equal(folder_b, b) ||
        !flx_path_is_same(folder_a, folder_b))
        return false;
    return g_str_equal(name_a, name_b) || !lists_both(folder_a, name_a, name_b);
}

bool flx_path_is_same(const char *a, const char *b)
{
    GStatBuf first;
    GStatBuf second;
    if (g_stat(a, &first) != 0 || g_stat(b, &second) != 0 || first.st_dev != second.st_dev)
        return false;
    /* Some drivers give every file the number 0. */
    if (first.st_ino && first.st_ino == second.st_ino)
        return true;

    g_autofree char *real_a = flx_path_resolve(a);
    g_autofree char *real_b = flx_path_resolve(b);
    return is_same_entry(real_a, real_b);
}
