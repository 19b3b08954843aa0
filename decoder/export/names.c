#include "export/names.h"

#include "export/forms.h"
#include "model/format.h"
#include "system/identity.h"

#include <string.h>

/* Leaves room within 255 bytes for a number, an extension and the account's suffix. */
enum { MAX_NAME_BYTES = 180, REPLACEMENT = 0xfffd };

static bool is_safe(gunichar character)
{
    if (character < 0x80)
        return g_ascii_isprint(character) && !strchr("/\\:*?\"<>|", (int)character);
    return g_unichar_isgraph(character) && character != REPLACEMENT;
}

/* Exports get copied to Windows, where these are devices whatever follows the dot. */
static bool names_device(const char *name)
{
    return g_regex_match_simple("^(CON|PRN|AUX|NUL|COM[0-9]|LPT[0-9]) *(\\.|$)", name,
                                G_REGEX_CASELESS, 0);
}

char *flx_export_safe_name(const char *name)
{
    g_return_val_if_fail(name != NULL, NULL);

    g_autofree char *valid = g_strstrip(g_utf8_make_valid(name, -1));
    GString *safe = g_string_new(NULL);
    for (const char *at = valid; *at && safe->len < MAX_NAME_BYTES; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        g_string_append_unichar(safe, is_safe(character) ? character : '_');
    }
    if (!safe->len)
        g_string_assign(safe, "unnamed");
    if (strchr(".-~", safe->str[0])) /* hidden, or special to a shell command */
        safe->str[0] = '_';
    if (strchr(". ", safe->str[safe->len - 1]))
        safe->str[safe->len - 1] = '_';
    if (names_device(safe->str))
        g_string_prepend_c(safe, '_');
    return g_string_free(safe, FALSE);
}

/* Claims a name and its account's, if both are free. */
static bool claim(GHashTable *taken, const char *name)
{
    g_autofree char *key = flx_name_fold(name);
    g_autofree char *account_key = g_strconcat(key, FLX_ACCOUNT_SUFFIX, NULL);
    if (g_hash_table_contains(taken, key) || g_hash_table_contains(taken, account_key))
        return false;
    g_hash_table_add(taken, g_steal_pointer(&key));
    g_hash_table_add(taken, g_steal_pointer(&account_key));
    return true;
}

/* `number` is the file's place on the disk, which no namesake shares. */
static char *claim_name(GHashTable *taken, const char *stem, const char *extension, guint number)
{
    char *name = g_strconcat(stem, extension, NULL);
    for (; !claim(taken, name); number++) {
        g_free(name);
        name = g_strdup_printf("%s~%u%s", stem, number, extension);
    }
    return name;
}

typedef struct {
    GHashTable *taken;   /* folded paths */
    GHashTable *folders; /* from a folder's path on the disk to its exported one */
} Claims;

static const char *own_name(const FlxDisk *disk, const FlxFile *file)
{
    const char *slash = disk->format->has_folders ? strrchr(file->name, '/') : NULL;
    return slash ? slash + 1 : file->name;
}

/* The exported path, with its final slash, of the folders in the first `length` bytes of `path`. */
static char *claim_folders(Claims *claims, const char *path, size_t length, guint number)
{
    char *exported = g_strdup("");
    for (size_t start = 0, end; start < length; start = end + 1) {
        end = start + strcspn(path + start, "/");
        g_autofree char *key = g_strndup(path, end);
        char *folder = g_hash_table_lookup(claims->folders, key);
        if (!folder) {
            g_autofree char *safe = flx_export_safe_name(key + start);
            g_autofree char *stem = g_strconcat(exported, safe, NULL);
            folder = claim_name(claims->taken, stem, "", number);
            g_hash_table_insert(claims->folders, g_steal_pointer(&key), folder);
        }
        g_free(exported);
        exported = g_strconcat(folder, "/", NULL);
    }
    return exported;
}

GHashTable *flx_export_names(const FlxDisk *disk, const char *form)
{
    GHashTable *names = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) folders = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    Claims claims = {taken, folders};
    g_autoptr(GPtrArray) files = g_ptr_array_new();
    g_ptr_array_extend(files, disk->files, NULL, NULL);
    g_ptr_array_extend(files, disk->remnants, NULL, NULL);

    /* A name that is safe as it stands has first call on itself. */
    for (int altered = 0; altered <= 1; altered++) {
        for (guint i = 0; i < files->len; i++) {
            const FlxFile *file = files->pdata[i];
            const char *own = own_name(disk, file);
            g_autofree char *safe = flx_export_safe_name(own);
            if (altered == g_str_equal(safe, own))
                continue;
            g_autofree char *folder =
                claim_folders(&claims, file->name, (size_t)(own - file->name), i + 1);
            g_autofree char *stem = g_strconcat(folder, safe, NULL);
            const FlxForm *suited = flx_find_file_form(disk, file, form, NULL);
            g_hash_table_insert(names, (void *)file,
                                claim_name(taken, stem, suited ? suited->extension : "", i + 1));
        }
    }
    return names;
}

static char *name_of_disk(const FlxDisk *disk, const char *form)
{
    enum { MAX_EXTENSION = 5 }; /* with its dot */
    const FlxForm *found = flx_find_disk_form(disk, form, NULL);
    g_autofree char *stem = flx_export_safe_name(disk->name);
    char *dot = strrchr(stem, '.');
    if (dot && strlen(dot) <= MAX_EXTENSION)
        *dot = '\0';
    return g_strconcat(stem, found ? found->extension : "", NULL);
}

char *flx_export_name(const FlxDisk *disk, const FlxFile *file, const char *form)
{
    g_return_val_if_fail(disk != NULL, NULL);

    form = form ? form : "raw";
    if (!file)
        return name_of_disk(disk, form);
    g_autoptr(GHashTable) names = flx_export_names(disk, form);
    const char *path = g_hash_table_lookup(names, file);
    return path ? g_path_get_basename(path) : NULL;
}
