#include "flx-state.h"

#include <fluxlens/open.h>

enum { MOST_RECENT = 8, PRIVATE_FOLDER_MODE = 0700 };

static const char window_group[] = "Window";
static const char recent_prefix[] = "Recent ";

static char *state_path(void)
{
    return g_build_filename(g_get_user_state_dir(), "fluxlens", "state.ini", NULL);
}

static GKeyFile *load(void)
{
    g_autofree char *path = state_path();
    GKeyFile *state = g_key_file_new();
    g_key_file_load_from_file(state, path, G_KEY_FILE_NONE, NULL);
    return state;
}

/* Not worth the wait for the disk that g_key_file_save_to_file() makes. */
static void save(GKeyFile *state)
{
    g_autofree char *path = state_path();
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *text = g_key_file_to_data(state, NULL, NULL);
    g_mkdir_with_parents(folder, PRIVATE_FOLDER_MODE);
    g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL);
}

int flx_state_get_number(const char *key, int fallback)
{
    g_autoptr(GKeyFile) state = load();
    g_autoptr(GError) error = NULL;
    const int value = g_key_file_get_integer(state, window_group, key, &error);
    return error || value < 0 || value > G_MAXINT16 ? fallback : value;
}

void flx_state_set_number(const char *key, int value)
{
    g_autoptr(GKeyFile) state = load();
    g_key_file_set_integer(state, window_group, key, value);
    save(state);
}

/* Paths are kept as URIs, since they need not be UTF-8. NULL when there are none. */
static GStrv get_paths(GKeyFile *state, const char *group, const char *key)
{
    g_auto(GStrv) uris = g_key_file_get_string_list(state, group, key, NULL, NULL);
    g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
    for (char **uri = uris; uri && *uri; uri++) {
        g_autofree char *path = g_filename_from_uri(*uri, NULL, NULL);
        if (!path || !g_file_test(path, G_FILE_TEST_EXISTS))
            return NULL;
        g_strv_builder_add(paths, path);
    }
    return uris && *uris ? g_strv_builder_end(paths) : NULL;
}

static void set_paths(GKeyFile *state, const char *group, const char *key, const char *const *paths)
{
    g_autoptr(GPtrArray) uris = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    for (; *paths; paths++) {
        g_autofree char *absolute = flx_absolute_path(*paths);
        g_ptr_array_add(uris, g_filename_to_uri(absolute, NULL, NULL));
    }
    if (uris->len)
        g_key_file_set_string_list(state, group, key, (const char *const *)uris->pdata, uris->len);
}

static char *get_path(GKeyFile *state, const char *group, const char *key)
{
    g_auto(GStrv) paths = get_paths(state, group, key);
    return paths ? g_strdup(paths[0]) : NULL;
}

char *flx_state_get_path(const char *key)
{
    g_autoptr(GKeyFile) state = load();
    return get_path(state, window_group, key);
}

void flx_state_set_path(const char *key, const char *path)
{
    g_autoptr(GKeyFile) state = load();
    set_paths(state, window_group, key, (const char *[]){path, NULL});
    save(state);
}

static void free_recent(void *data)
{
    FlxRecent *recent = data;
    g_strfreev(recent->paths);
    g_free(recent->audit_path);
    g_free(recent->name);
    g_free(recent->summary);
    g_free(recent);
}

GPtrArray *flx_state_get_recent(void)
{
    g_autoptr(GKeyFile) state = load();
    GPtrArray *list = g_ptr_array_new_with_free_func(free_recent);
    for (guint i = 0; i < MOST_RECENT; i++) {
        g_autofree char *group = g_strdup_printf("%s%u", recent_prefix, i);
        FlxRecent *recent = g_new(FlxRecent, 1);
        *recent = (FlxRecent){get_paths(state, group, "sources"), get_path(state, group, "audit"),
                              g_key_file_get_string(state, group, "name", NULL),
                              g_key_file_get_string(state, group, "summary", NULL)};
        if (recent->paths && recent->name && recent->summary)
            g_ptr_array_add(list, recent);
        else
            free_recent(recent);
    }
    return list;
}

static void save_recent(const GPtrArray *list)
{
    g_autoptr(GKeyFile) state = load();
    for (guint i = 0; i < MOST_RECENT; i++) {
        g_autofree char *group = g_strdup_printf("%s%u", recent_prefix, i);
        g_key_file_remove_group(state, group, NULL);
        if (i >= list->len)
            continue;
        const FlxRecent *recent = list->pdata[i];
        set_paths(state, group, "sources", (const char *const *)recent->paths);
        set_paths(state, group, "audit", (const char *[]){recent->audit_path, NULL});
        g_key_file_set_string(state, group, "name", recent->name);
        g_key_file_set_string(state, group, "summary", recent->summary);
    }
    save(state);
}

void flx_state_add_recent(const FlxDisk *disk, const char *audit_path)
{
    if (!disk->paths || !disk->paths[0])
        return;
    g_autoptr(GPtrArray) list = flx_state_get_recent();
    for (guint i = list->len; i-- > 0;) {
        if (g_str_equal(((FlxRecent *)list->pdata[i])->paths[0], disk->paths[0]))
            g_ptr_array_remove_index(list, i);
    }
    g_autofree char *summary = flx_disk_summary(disk);
    FlxRecent *recent = g_new(FlxRecent, 1);
    *recent = (FlxRecent){g_strdupv(disk->paths), g_strdup(audit_path), flx_printable(disk->name),
                          g_strjoin(" · ", disk->medium->name, summary, NULL)};
    g_ptr_array_insert(list, 0, recent);
    save_recent(list);
}

void flx_state_clear_recent(void)
{
    g_autoptr(GPtrArray) none = g_ptr_array_new();
    save_recent(none);
}
