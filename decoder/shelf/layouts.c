/* Looking for data files' layouts on the other disks of a shelf. */
#include <fluxlens/shelf.h>
#include <fluxlens/table.h>

typedef struct {
    const FlxDisk *disk;
    const GPtrArray *files;
    int32_t own;       /* the disk's index on the shelf, or FLX_NONE */
    GPtrArray **found; /* for each disk of the shelf, what it has for each file */
} Search;

static GPtrArray *lists_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
}

static void search_disk(uint32_t index, const FlxDisk *other, void *data)
{
    const Search *search = data;
    if ((int32_t)index == search->own)
        return;
    search->found[index] = lists_new();
    for (guint i = 0; i < search->files->len; i++) {
        g_ptr_array_add(search->found[index],
                        flx_file_find_layouts(search->disk, search->files->pdata[i], other));
    }
}

/* Merging in the shelf's order makes the result the same however the threads ran. */
GPtrArray *flx_shelf_find_layouts(const FlxShelf *shelf, const FlxDisk *disk,
                                  const GPtrArray *files, const FlxOptions *options, GError **error)
{
    g_return_val_if_fail(shelf != NULL && disk != NULL && files != NULL, NULL);

    g_autofree GPtrArray **found = g_new0(GPtrArray *, flx_shelf_count(shelf));
    const char *source = disk->paths ? disk->paths[0] : NULL;
    Search search = {disk, files, source ? flx_shelf_find(shelf, source) : FLX_NONE, found};
    g_autoptr(GPtrArray) failures = flx_shelf_visit(shelf, options, search_disk, &search, error);

    g_autoptr(GPtrArray) lists = lists_new();
    for (guint i = 0; i < files->len; i++)
        g_ptr_array_add(lists, g_ptr_array_new_with_free_func((GDestroyNotify)flx_layout_free));
    for (uint32_t index = 0; index < flx_shelf_count(shelf); index++) {
        g_autoptr(GPtrArray) of_disk = found[index];
        for (guint i = 0; of_disk && i < files->len; i++)
            flx_layouts_merge(lists->pdata[i], of_disk->pdata[i]);
    }
    return failures ? g_steal_pointer(&lists) : NULL;
}
