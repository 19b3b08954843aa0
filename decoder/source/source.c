#include "source/source.h"

static bool add_path(FlxInput *input, const char *path, const char *name, uint32_t source,
                     GError **error)
{
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, error);
    g_autoptr(GBytes) bytes = file ? g_mapped_file_get_bytes(file) : NULL;
    return bytes && flx_input_add_file(input, name, bytes, source, error);
}

FlxInput *flx_source_read(const char *const *paths, const FlxOptions *options G_GNUC_UNUSED,
                          GError **error)
{
    g_autofree char *disk_name = g_path_get_basename(paths[0]);
    g_autoptr(FlxInput) input = flx_input_new(disk_name);
    g_strfreev(input->paths);
    input->paths = g_strdupv((char **)paths);
    for (uint32_t i = 0; paths[i]; i++) {
        g_autofree char *name = g_path_get_basename(paths[i]);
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
