#include "layout.h"

#include "containers/samples.h"
#include "packing.h"

#include <string.h>
#include <unistd.h>

GBytes *content_for(const char *name)
{
    g_autofree char *lower = g_ascii_strdown(name, -1);
    g_autoptr(FlxFlux) flux = sample_flux(g_str_hash(name), 1, 200);
    if (g_str_has_suffix(lower, ".raw"))
        return flx_kryoflux_write(flux);
    if (g_str_has_suffix(lower, ".scp"))
        return flx_scp_write(&(FlxTrackFlux){0, 0, flux}, 1);
    if (strstr(lower, "c_s"))
        return flx_catweasel_write(flux);
    return g_bytes_new_static("Found in the attic.\n", strlen("Found in the attic.\n"));
}

void write_bytes(const Scratch *scratch, const char *relative, GBytes *bytes)
{
    g_autoptr(GBytes) owned = bytes;
    scratch_write(scratch, relative, g_bytes_get_data(owned, NULL), g_bytes_get_size(owned));
}

void lay_out(const Scratch *scratch, const char *paths)
{
    g_auto(GStrv) list = g_strsplit(paths, ", ", -1);
    for (char **path = list; *path; path++)
        write_bytes(scratch, *path, content_for(*path));
}

GBytes *pack_layout(const char *name, const char *paths)
{
    g_auto(GStrv) list = g_strsplit(paths, ", ", -1);
    g_autoptr(GPtrArray) contents = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    g_autofree Member *members = g_new0(Member, g_strv_length(list) + 1);
    for (size_t i = 0; list[i]; i++) {
        members[i] = (Member){list[i], content_for(list[i])};
        g_ptr_array_add(contents, members[i].bytes);
    }
    return pack(name, members);
}

void make_link(const Scratch *scratch, const char *relative, const char *target)
{
    g_autofree char *path = g_build_filename(scratch, relative, NULL);
    assert_int_equal(symlink(target, path), 0);
}
