/* Lists a disk's files, and the bytes in them that cannot be relied on.
 *
 *     cc example.c -o example $(pkg-config --cflags --libs fluxlens)
 *     ./example [SOURCE...]
 */
#include <fluxlens/fluxlens.h>
#include <stdio.h>

static void print_file(const FlxFile *file)
{
    g_autofree char *name = flx_printable(file->name);
    printf("%-16s %7zu  %s\n", name, g_bytes_get_size(file->data),
           flx_file_status_name(file->status));

    g_autoptr(GArray) unsound = flx_file_unsound_ranges(file);
    for (guint i = 0; i < unsound->len; i++) {
        const FlxRange *range = &g_array_index(unsound, FlxRange, i);
        printf("    %zu unsound bytes at %zu\n", range->length, range->offset);
    }
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(FlxDisk) disk = argc > 1 ? flx_disk_open((const char *const *)argv + 1, NULL, &error)
                                       : flx_disk_open_demo(NULL, NULL, &error);
    if (!disk || !flx_disk_check_recognised(disk, &error)) {
        fprintf(stderr, "%s\n", error->message);
        return 2;
    }

    for (guint i = 0; i < disk->files->len; i++)
        print_file(disk->files->pdata[i]);
    return 0;
}
