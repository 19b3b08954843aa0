/* Taking the matchers of files and of records through a disk and its shelf. */
#include "shelf/twins-files.h"
#include "shelf/twins-records.h"

typedef struct {
    const FlxShelf *shelf;
    int32_t own_index;
    FlxFileMatcher *files;
    FlxRecordMatcher *records; /* or NULL */
} Search;

static void visit_donor(const Search *search, const FlxDonor *donor)
{
    flx_file_matcher_visit(search->files, donor);
    if (search->records)
        flx_record_matcher_visit(search->records, donor);
}

static void visit_shelved(uint32_t index, const FlxDisk *disk, void *data)
{
    const Search *search = data;
    if ((int32_t)index != search->own_index)
        visit_donor(search,
                    &(FlxDonor){disk, (int32_t)index, flx_shelf_name(search->shelf, index)});
}

/* The disk stands in for its own entry on the shelf, which may lack its latest edits. */
static GPtrArray *visit_all(Search search, const FlxDisk *disk, const FlxOptions *options,
                            GError **error)
{
    search.own_index =
        search.shelf && disk->paths ? flx_shelf_find(search.shelf, disk->paths[0]) : FLX_NONE;
    visit_donor(&search, &(FlxDonor){disk, FLX_NONE, disk->name});
    return search.shelf ? flx_shelf_visit(search.shelf, options, visit_shelved, &search, error)
                        : g_ptr_array_new();
}

static void add_nameless(GPtrArray *nameless, const FlxDisk *disk, const GPtrArray *files)
{
    for (guint i = 0; i < files->len; i++) {
        FlxFile *file = files->pdata[i];
        if (file->inferred && g_str_equal(file->name, flx_edit_file_name(disk, file)))
            g_ptr_array_add(nameless, file);
    }
}

FlxTwins *flx_twins_find(const FlxDisk *disk, const FlxShelf *shelf, const FlxOptions *options,
                         GError **error)
{
    g_return_val_if_fail(disk != NULL, NULL);

    g_autoptr(GPtrArray) nameless = g_ptr_array_new();
    add_nameless(nameless, disk, disk->files);
    add_nameless(nameless, disk, disk->remnants);
    g_autoptr(FlxFileMatcher) files = flx_file_matcher_new(nameless, FLX_WANT_NAMES);
    g_autoptr(FlxRecordMatcher) records = flx_record_matcher_new(disk);
    GPtrArray *failures =
        visit_all((Search){shelf, FLX_NONE, files, records}, disk, options, error);
    if (!failures)
        return NULL;
    FlxTwins *twins = g_new(FlxTwins, 1);
    *twins = (FlxTwins){flx_disk_ref(disk), flx_file_matcher_finish(files),
                        flx_record_matcher_finish(records), failures};
    return twins;
}

void flx_twins_free(FlxTwins *twins)
{
    if (!twins)
        return;
    g_ptr_array_unref(twins->names);
    g_ptr_array_unref(twins->repairs);
    g_ptr_array_unref(twins->failures);
    flx_disk_unref(twins->disk);
    g_free(twins);
}

GPtrArray *flx_twins_find_versions(const FlxDisk *disk, const FlxFile *file, const FlxShelf *shelf,
                                   const FlxOptions *options, GPtrArray **failures, GError **error)
{
    g_return_val_if_fail(disk != NULL && file != NULL, NULL);

    g_autoptr(GPtrArray) subjects = g_ptr_array_new();
    g_ptr_array_add(subjects, (void *)file);
    g_autoptr(FlxFileMatcher) files = flx_file_matcher_new(subjects, FLX_WANT_VERSIONS);
    g_autoptr(GPtrArray) unread =
        visit_all((Search){shelf, FLX_NONE, files, NULL}, disk, options, error);
    if (unread && failures)
        *failures = g_ptr_array_ref(unread);
    return unread ? flx_file_matcher_finish(files) : NULL;
}
