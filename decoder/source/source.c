#include "source/source.h"

#include "model/bounds.h"
#include "model/fail.h"
#include "source/load.h"
#include "source/locate.h"
#include "source/names.h"
#include "source/passes.h"

#include <string.h>

typedef struct {
    const FlxOptions *outer;
    FlxOptions options; /* as `outer`, but for progress within one source */
    FlxLoad load;
    GPtrArray *folders; /* what each source's names are relative to */
    guint source_count;
    double reported;
} Reader;

/* An archive's files are gone through twice, so only an advance is passed on. */
static void report_progress(double fraction, const char *activity, void *data)
{
    Reader *reader = data;
    const double overall = (reader->load.source + fraction) / reader->source_count;
    if (reader->outer->progress && overall > reader->reported)
        reader->outer->progress(overall * FLX_PROGRESS_READ, activity,
                                reader->outer->progress_data);
    reader->reported = MAX(reader->reported, overall);
}

static void start_reader(Reader *reader, const FlxOptions *options, guint source_count)
{
    *reader = (Reader){
        .outer = options,
        .options = {.cancellable = options->cancellable,
                    .progress = report_progress,
                    .progress_data = reader},
        .load = {.options = &reader->options,
                 .seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)},
        .folders = g_ptr_array_new_with_free_func(g_free),
        .source_count = source_count,
    };
}

static void clear_reader(Reader *reader)
{
    g_clear_pointer(&reader->load.input, flx_input_unref);
    g_hash_table_unref(reader->load.seen);
    g_ptr_array_unref(reader->folders);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Reader, clear_reader)

static bool check_totals(const FlxInput *input, GError **error)
{
    if (input->transitions > FLX_MAX_DISK_TRANSITIONS)
        return flx_fail_limit(input->name, error, FLX_MAX_DISK_TRANSITIONS,
                              "transitions on a disk");
    if (input->captures->len > FLX_MAX_CAPTURES)
        return flx_fail_limit(input->name, error, FLX_MAX_CAPTURES, "reads of a disk");

    uint32_t reads[FLX_MAX_CYLINDER + 1][2] = {{0}};
    for (guint i = 0; i < input->captures->len; i++) {
        const FlxCapture *capture = input->captures->pdata[i];
        if (++reads[CLAMP(capture->cylinder, 0, FLX_MAX_CYLINDER)][capture->side != 0] >
            FLX_MAX_TRACK_READS)
            return flx_fail_limit(input->name, error, FLX_MAX_TRACK_READS, "reads of one track");
    }
    return true;
}

/* A track's file stands for its set, which goes by its prefix, or else by its folder. */
static FlxInput *new_input(const char *given, const char *root_path)
{
    g_autoptr(FlxNode) file = flx_node_new_file(given);
    g_autofree char *disk = flx_passes_name_disk(file->set_name ? file->set_name : "");
    g_autofree char *name = *disk ? g_strdup(file->set_name) : g_path_get_basename(root_path);
    for (size_t length = strlen(name); *disk && strchr(" _-.", name[length - 1]); length--)
        name[length - 1] = '\0';
    return flx_input_new(name);
}

/* Takes `root`, which is NULL when the source could not be found. */
static bool add_source(Reader *reader, const char *given, FlxNode *root, GError **error)
{
    g_autoptr(FlxNode) owned = root;
    if (!owned)
        return false;
    g_autofree char *path = flx_absolute_path(owned->path);
    if (!reader->load.input) {
        reader->load.input = new_input(given, path);
        reader->load.input->channels = g_strdup(reader->outer->channels);
        reader->load.input->sample_rate = g_strdup(reader->outer->sample_rate);
    }
    g_ptr_array_add(reader->folders, owned->children ? g_strdup(path) : g_path_get_dirname(path));
    if (!flx_load_tree(&reader->load, owned, error) || !check_totals(reader->load.input, error))
        return false;
    reader->load.source++;
    return true;
}

static FlxInput *finish_reader(Reader *reader)
{
    flx_name_captures(reader->load.input, reader->folders);
    return g_steal_pointer(&reader->load.input);
}

FlxInput *flx_source_read(const char *const *paths, const FlxOptions *options, GError **error)
{
    g_return_val_if_fail(paths[0] != NULL, NULL);
    g_auto(Reader) reader = {0};
    start_reader(&reader, options, g_strv_length((char **)paths));
    for (const char *const *path = paths; *path; path++) {
        if (!add_source(&reader, *path, flx_locate(*path, &reader.options, error), error))
            return NULL;
    }
    FlxInput *input = finish_reader(&reader);
    g_strfreev(input->paths);
    input->paths = g_strdupv((char **)paths);
    return input;
}

FlxInput *flx_source_read_bytes(const char *name, GBytes *bytes, const FlxOptions *options,
                                GError **error)
{
    g_auto(Reader) reader = {0};
    start_reader(&reader, options, 1);
    FlxNode *file = flx_node_new_file(name);
    file->bytes = g_bytes_ref(bytes);
    file->size = g_bytes_get_size(bytes);
    if (!add_source(&reader, name, flx_locate_within(file, &reader.options, error), error))
        return NULL;
    return finish_reader(&reader);
}
