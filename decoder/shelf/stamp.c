#include "shelf/stamp.h"

#include "model/bounds.h"
#include "source/node.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* A file may change again within the same tick of its file system's clock. */
enum { FINE_TICK_US = 20000, COARSE_TICK_US = 2 * G_USEC_PER_SEC };

typedef struct {
    char *path;
    uint64_t facts[5];
    uint64_t size;
    bool is_fresh;
} Leaf;

struct FlxTree {
    GArray *leaves; /* Leaf, by path without regard to case */
    bool is_whole;
    int64_t listed_us;
};

static void clear_leaf(void *leaf)
{
    g_free(((Leaf *)leaf)->path);
}

static uint64_t nanoseconds(struct timespec time)
{
    return (uint64_t)time.tv_sec * 1000000000U + (uint64_t)time.tv_nsec;
}

/* `status` is NULL for a link that leads nowhere. A folder's times also change with what is
 * ignored in it, such as an audit, so they are left out. */
static Leaf describe(const FlxTree *tree, char *path, const struct stat *status)
{
    Leaf leaf = {.facts = {status ? status->st_mode : 0}};
    leaf.path = path;
    if (!status || S_ISDIR(status->st_mode))
        return leaf;
    leaf.facts[1] = leaf.size = (uint64_t)status->st_size;
    leaf.facts[2] = status->st_ino;
    leaf.facts[3] = nanoseconds(status->st_mtim);
    leaf.facts[4] = nanoseconds(status->st_ctim);
    const int64_t changed_us = (int64_t)(leaf.facts[4] / 1000);
    const int64_t tick_us = status->st_ctim.tv_nsec ? FINE_TICK_US : COARSE_TICK_US;
    leaf.is_fresh =
        changed_us > tree->listed_us - tick_us && changed_us < g_get_real_time() + COARSE_TICK_US;
    return leaf;
}

/* Opening a source does not follow such a link either. */
static bool leads_up(const char *folder, const char *path)
{
    if (!g_file_test(path, G_FILE_TEST_IS_SYMLINK))
        return false;
    g_autofree char *target = realpath(path, NULL);
    g_autofree char *here = realpath(folder, NULL);
    const size_t length = target ? strlen(target) : 0;
    return !target || !here ||
           (g_str_has_prefix(here, target) && (length == 1 || strchr("/", here[length])));
}

/* Goes down `levels` of folders. */
static void add_folder(FlxTree *tree, const char *folder, int levels, GCancellable *cancellable)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && tree->is_whole && (name = g_dir_read_name(listing));) {
        if (flx_name_is_ignored(name))
            continue;
        struct stat status;
        char *path = g_build_filename(folder, name, NULL);
        const bool exists = stat(path, &status) == 0;
        const Leaf leaf = describe(tree, path, exists ? &status : NULL);
        g_array_append_val(tree->leaves, leaf);
        tree->is_whole =
            tree->leaves->len <= 2 * FLX_MAX_ENTRIES && !g_cancellable_is_cancelled(cancellable);
        if (levels && exists && S_ISDIR(status.st_mode) && !leads_up(folder, path))
            add_folder(tree, path, levels - 1, cancellable);
    }
}

/* The source itself, or the archive that its path runs through. */
static char *find_holder(const char *source, struct stat *status)
{
    char *holder = g_strdup(source);
    while (stat(holder, status) != 0 && strlen(holder) > 1) {
        g_autofree char *inner = holder;
        holder = g_path_get_dirname(inner);
    }
    return holder;
}

/* How the paths of all the files that a holder stands for begin; NULL if it stands for itself. */
static char *find_prefix(const char *holder, const struct stat *status)
{
    if (S_ISDIR(status->st_mode))
        return g_strconcat(holder, holder[1] ? "/" : "", NULL);
    g_autoptr(FlxNode) file = flx_node_new_file(holder);
    return file->set_name
               ? g_strdup_printf("%.*s%s", (int)(file->name - file->path), holder, file->set_name)
               : NULL;
}

static int compare_leaves(const void *a, const void *b)
{
    const char *first = ((const Leaf *)a)->path;
    const char *second = ((const Leaf *)b)->path;
    const int order = g_ascii_strcasecmp(first, second);
    return order ? order : strcmp(first, second);
}

FlxTree *flx_tree_new(const char *path, GCancellable *cancellable)
{
    FlxTree *tree = g_new(FlxTree, 1);
    *tree = (FlxTree){g_array_new(FALSE, FALSE, sizeof(Leaf)), true, g_get_real_time()};
    g_array_set_clear_func(tree->leaves, clear_leaf);

    struct stat status = {0};
    g_autofree char *holder = find_holder(path, &status);
    g_autofree char *prefix = find_prefix(holder, &status);
    g_autofree char *folder = g_path_get_dirname(holder);
    if (S_ISDIR(status.st_mode) && g_str_equal(holder, path))
        add_folder(tree, holder, 2 * FLX_MAX_DEPTH, cancellable);
    else if (S_ISDIR(status.st_mode))
        tree->is_whole = false;
    else if (prefix)
        add_folder(tree, folder, 0, cancellable);
    g_array_sort(tree->leaves, compare_leaves);
    return tree;
}

void flx_tree_free(FlxTree *tree)
{
    g_array_unref(tree->leaves);
    g_free(tree);
}

static guint find_first(const FlxTree *tree, const char *prefix)
{
    guint low = 0;
    for (guint high = tree->leaves->len; low < high;) {
        const guint middle = (low + high) / 2;
        if (g_ascii_strcasecmp(g_array_index(tree->leaves, Leaf, middle).path, prefix) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

typedef struct {
    GChecksum *digest;
    uint64_t size;
    bool is_fresh;
} Sum;

static void add_leaf(Sum *sum, Leaf leaf)
{
    g_checksum_update(sum->digest, (const guchar *)leaf.path, (gssize)strlen(leaf.path) + 1);
    g_checksum_update(sum->digest, (const guchar *)leaf.facts, sizeof leaf.facts);
    sum->size += leaf.size;
    sum->is_fresh |= leaf.is_fresh;
}

char *flx_tree_stamp(const FlxTree *tree, const char *source, const char *extra, uint64_t *size)
{
    g_autoptr(GChecksum) digest = g_checksum_new(G_CHECKSUM_SHA1);
    Sum sum = {digest, 0, false};
    struct stat status = {0};
    g_autofree char *holder = find_holder(source, &status);
    g_autofree char *prefix = find_prefix(holder, &status);
    add_leaf(&sum, describe(tree, holder, &status));
    const size_t length = prefix ? strlen(prefix) : 0;
    for (guint i = prefix ? find_first(tree, prefix) : 0; prefix && i < tree->leaves->len; i++) {
        const Leaf leaf = g_array_index(tree->leaves, Leaf, i);
        if (g_ascii_strncasecmp(leaf.path, prefix, length) != 0)
            break;
        add_leaf(&sum, leaf);
    }
    if (size)
        *size = sum.size;
    if (extra && stat(extra, &status) == 0)
        add_leaf(&sum, describe(tree, (char *)extra, &status));
    return tree->is_whole && !sum.is_fresh ? g_strdup(g_checksum_get_string(digest)) : NULL;
}
