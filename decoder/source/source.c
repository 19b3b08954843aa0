#include "source/source.h"

static int compare_names(const void *a, const void *b)
{
    return g_strcmp0(*(const char *const *)a, *(const char *const *)b);
}

static bool add_path(FlxInput *input, const char *path, const char *name, uint32_t source,
                     GError **error)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    if (!folder) {
        char *data = NULL;
        size_t size = 0;
        if (!g_file_get_contents(path, &data, &size, error))
            return false;
        g_autoptr(GBytes) bytes = g_bytes_new_take(data, size);
        return flx_input_add_file(input, name, bytes, source, error);
    }

    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (const char *child; (child = g_dir_read_name(folder));)
        g_ptr_array_add(names, g_strdup(child));
    g_ptr_array_sort(names, compare_names);
    for (guint i = 0; i < names->len; i++) {
        g_autofree char *child = g_build_filename(path, names->pdata[i], NULL);
        g_autofree char *child_name = g_build_filename(name, names->pdata[i], NULL);
        add_path(input, child, child_name, source, NULL);
    }
    if (!input->captures->len)
        g_set_error(error, FLX_ERROR, FLX_ERROR_EMPTY, "The folder holds no capture.");
    return input->captures->len > 0;
}

FlxInput *flx_source_read(const char *const *paths, const FlxOptions *options G_GNUC_UNUSED,
                          GError **error)
{
    g_autofree char *disk_name = g_path_get_basename(paths[0]);
    g_autoptr(FlxInput) input = flx_input_new(disk_name);
    g_strfreev(input->paths);
    input->paths = g_strdupv((char **)paths);
    for (uint32_t i = 0; paths[i]; i++) {
        g_autofree char *name = g_file_test(paths[i], G_FILE_TEST_IS_DIR)
                                    ? g_strdup("")
                                    : g_path_get_basename(paths[i]);
        if (!add_path(input, paths[i], name, i, error))
            return NULL;
    }
    return g_steal_pointer(&input);
}

FlxInput *flx_source_read_bytes(const char *name, GBytes *bytes,
                                const FlxOptions *options G_GNUC_UNUSED, GError **error)
{
    g_autoptr(FlxInput) input = flx_input_new(name);
    return flx_input_add_file(input, name, bytes, 0, error) ? g_steal_pointer(&input) : NULL;
}
