#include "source/node.h"

#include "formats/catalog.h"

#include <string.h>

static FlxNode *new_node(const char *path)
{
    FlxNode *node = g_new0(FlxNode, 1);
    node->path = g_strdup(path);
    const char *slash = strrchr(node->path, '/');
    node->name = slash ? slash + 1 : node->path;
    return node;
}

FlxNode *flx_node_new_file(const char *path)
{
    FlxNode *node = new_node(path);
    for (const FlxContainer *const *each = flx_container_table; *each && !node->set_name; each++) {
        node->set_name = (*each)->set_name ? (*each)->set_name(node->name) : NULL;
        node->set_container = node->set_name ? *each : NULL;
    }
    return node;
}

FlxNode *flx_node_new_folder(const char *path)
{
    FlxNode *node = new_node(path);
    node->children = g_ptr_array_new_with_free_func((GDestroyNotify)flx_node_free);
    return node;
}

void flx_node_free(FlxNode *node)
{
    g_clear_pointer(&node->children, g_ptr_array_unref);
    g_clear_pointer(&node->bytes, g_bytes_unref);
    g_clear_pointer(&node->links, g_ptr_array_unref);
    g_clear_error(&node->trouble);
    g_free(node->set_name);
    g_free(node->path);
    g_free(node);
}

static int compare_nodes(const void *a, const void *b)
{
    const char *first = (*(const FlxNode *const *)a)->name;
    const char *second = (*(const FlxNode *const *)b)->name;
    const int order = g_ascii_strcasecmp(first, second);
    return order ? order : strcmp(first, second);
}

void flx_node_sort(FlxNode *folder)
{
    g_ptr_array_sort(folder->children, compare_nodes);
}

bool flx_node_in_same_set(const FlxNode *a, const FlxNode *b)
{
    return a->set_container && a->set_container == b->set_container &&
           g_ascii_strcasecmp(a->set_name, b->set_name) == 0;
}

bool flx_name_is_ignored(const char *name)
{
    return name[0] == '.' || g_str_equal(name, "__MACOSX") || g_str_equal(name, "lost+found") ||
           strstr(name, ".fluxlens.json");
}
