#include "source/locate.h"

#include "model/fail.h"
#include "source/archive.h"
#include "source/folder.h"

#include <errno.h>
#include <string.h>

/* The part of a path that names a file, when the path goes on past it. */
static char *find_enclosing_file(const char *path)
{
    g_autofree char *outer = g_strdup(path);
    for (char *slash; (slash = strrchr(outer, '/')) && !g_file_test(outer, G_FILE_TEST_EXISTS);)
        *slash = '\0';
    const bool encloses = !g_str_equal(outer, path) && g_file_test(outer, G_FILE_TEST_IS_REGULAR);
    return encloses ? g_steal_pointer(&outer) : NULL;
}

/* Only what was wanted has been unpacked, so the way to it has no forks. */
static FlxNode *descend(FlxNode *root, const char *path)
{
    g_autoptr(FlxNode) node = root;
    while (node->children && node->children->len == 1 && !g_str_equal(node->path, path)) {
        FlxNode *child = g_ptr_array_steal_index(node->children, 0);
        child->links = g_steal_pointer(&node->links);
        flx_node_free(node);
        node = child;
    }
    return g_steal_pointer(&node);
}

static FlxNode *locate_member(const char *archive, const char *path, FlxPurpose purpose,
                              const FlxOptions *options, GError **error)
{
    g_autoptr(FlxNode) file = flx_folder_gather(archive, error);
    if (!file)
        return NULL;
    if (!flx_archive_recognise(file)) {
        flx_fail_errno(path, error, ENOTDIR);
        return NULL;
    }
    g_autoptr(FlxNode) root = flx_archive_unpack(file, path, purpose, options, error);
    if (root && !root->children->len && !root->links) {
        flx_fail_errno(path, error, ENOENT);
        return NULL;
    }
    return root ? descend(g_steal_pointer(&root), path) : NULL;
}

static FlxNode *enter(FlxNode *node, FlxPurpose purpose, const FlxOptions *options, GError **error)
{
    g_autoptr(FlxNode) owned = node;
    if (owned && flx_archive_recognise(owned))
        return flx_archive_unpack(owned, NULL, purpose, options, error);
    return g_steal_pointer(&owned);
}

static FlxNode *locate(const char *path, FlxPurpose purpose, const FlxOptions *options,
                       GError **error)
{
    g_autofree char *trimmed = g_strdup(path);
    for (size_t length = strlen(trimmed); length > 1 && trimmed[length - 1] == '/'; length--)
        trimmed[length - 1] = '\0';

    if (g_file_test(trimmed, G_FILE_TEST_IS_DIR))
        return flx_folder_walk(trimmed, options->cancellable, error);
    g_autofree char *archive = find_enclosing_file(trimmed);
    if (archive)
        return locate_member(archive, trimmed, purpose, options, error);
    return enter(flx_folder_gather(trimmed, error), purpose, options, error);
}

FlxNode *flx_locate(const char *path, const FlxOptions *options, GError **error)
{
    return locate(path, FLX_FOR_READING, options, error);
}

FlxNode *flx_locate_for_listing(const char *path, const FlxOptions *options, GError **error)
{
    return locate(path, FLX_FOR_LISTING, options, error);
}

FlxNode *flx_locate_within(FlxNode *node, const FlxOptions *options, GError **error)
{
    return enter(node, FLX_FOR_READING, options, error);
}
