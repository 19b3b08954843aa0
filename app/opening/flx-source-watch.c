#include "flx-source-watch.h"

enum { QUIET_MS = 700, LONGEST_WAIT_US = 5 * G_USEC_PER_SEC, MOST_MONITORS = 256, DEEPEST = 4 };

struct FlxSourceWatch {
    GHashTable *monitors; /* GFileMonitor by path */
    GSourceFunc changed;
    void *data;
    guint timeout;
    int64_t waiting_since;
};

static void watch_tree(FlxSourceWatch *watch, const char *path, int depth);

static gboolean on_quiet(void *data)
{
    FlxSourceWatch *watch = data;
    if (watch->changed(watch->data) == G_SOURCE_CONTINUE)
        return G_SOURCE_CONTINUE;
    watch->timeout = 0;
    return G_SOURCE_REMOVE;
}

static void on_event(GFileMonitor *monitor G_GNUC_UNUSED, GFile *file, GFile *other G_GNUC_UNUSED,
                     GFileMonitorEvent event, FlxSourceWatch *watch)
{
    g_autofree char *name = g_file_get_basename(file);
    if (name[0] == '.' || event == G_FILE_MONITOR_EVENT_ATTRIBUTE_CHANGED)
        return;
    /* Each further pass may get a folder of its own. */
    if (event == G_FILE_MONITOR_EVENT_CREATED &&
        g_file_test(g_file_peek_path(file), G_FILE_TEST_IS_DIR))
        watch_tree(watch, g_file_peek_path(file), 1);

    const int64_t now = g_get_monotonic_time();
    if (!watch->timeout)
        watch->waiting_since = now;
    if (now - watch->waiting_since < LONGEST_WAIT_US) {
        g_clear_handle_id(&watch->timeout, g_source_remove);
        watch->timeout = g_timeout_add(QUIET_MS, on_quiet, watch);
    }
}

static bool watch_path(FlxSourceWatch *watch, const char *path)
{
    if (g_hash_table_size(watch->monitors) >= MOST_MONITORS ||
        g_hash_table_contains(watch->monitors, path))
        return false;
    g_autoptr(GFile) file = g_file_new_for_path(path);
    GFileMonitor *monitor = g_file_monitor(file, G_FILE_MONITOR_NONE, NULL, NULL);
    if (!monitor)
        return false;
    g_signal_connect(monitor, "changed", G_CALLBACK(on_event), watch);
    g_hash_table_insert(watch->monitors, g_strdup(path), monitor);
    return true;
}

static void watch_tree(FlxSourceWatch *watch, const char *path, int depth)
{
    g_autoptr(GDir) folder =
        watch_path(watch, path) && depth < DEEPEST ? g_dir_open(path, 0, NULL) : NULL;
    for (const char *name = NULL; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *child = g_build_filename(path, name, NULL);
        if (name[0] != '.' && g_file_test(child, G_FILE_TEST_IS_DIR))
            watch_tree(watch, child, depth + 1);
    }
}

/* One track file stands for a set, which shows by the others lying beside it. */
static bool is_one_of_a_set(const FlxDisk *disk, guint source, const char *folder)
{
    guint found = 0;
    for (guint i = 0; i < disk->source_files->len && found < 2; i++) {
        const FlxSourceFile *file = disk->source_files->pdata[i];
        g_autofree char *path = g_build_filename(folder, file->name, NULL);
        found += file->source == source && g_file_test(path, G_FILE_TEST_EXISTS);
    }
    return found > 1;
}

void flx_source_watch_extend(FlxSourceWatch *watch, const FlxDisk *disk)
{
    for (guint i = 0; disk->paths && disk->paths[i]; i++) {
        const char *path = disk->paths[i];
        g_autofree char *folder = g_path_get_dirname(path);
        if (g_file_test(path, G_FILE_TEST_IS_DIR))
            watch_tree(watch, path, 0);
        else
            watch_path(watch, is_one_of_a_set(disk, i, folder) ? folder : path);
    }
}

static void drop_monitor(void *monitor)
{
    g_file_monitor_cancel(monitor);
    g_object_unref(monitor);
}

FlxSourceWatch *flx_source_watch_new(const FlxDisk *disk, GSourceFunc changed, void *data)
{
    FlxSourceWatch *watch = g_new(FlxSourceWatch, 1);
    *watch = (FlxSourceWatch){
        .monitors = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, drop_monitor),
        .changed = changed,
        .data = data};
    flx_source_watch_extend(watch, disk);
    return watch;
}

void flx_source_watch_free(FlxSourceWatch *watch)
{
    g_clear_handle_id(&watch->timeout, g_source_remove);
    g_hash_table_unref(watch->monitors);
    g_free(watch);
}
