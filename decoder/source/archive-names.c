#include "source/archive-names.h"

#include "model/bounds.h"

#include <string.h>

/* A zip's names are in code page 437 unless they are flagged as UTF-8, but many programs write
 * UTF-8 without the flag. A name in the one is hardly ever valid in the other. */
static char *stored_path(struct archive *reader, struct archive_entry *entry, const char *archive)
{
    const int format = archive_format(reader) & ARCHIVE_FORMAT_BASE_MASK;
    if (format == ARCHIVE_FORMAT_RAW) {
        const char *dot = strrchr(archive, '.');
        return g_strndup(archive, dot ? (size_t)(dot - archive) : strlen(archive));
    }
    const char *stored = archive_entry_pathname(entry);
    if (!stored)
        return g_strdup("unnamed");
    char *decoded = format == ARCHIVE_FORMAT_ZIP && !g_utf8_validate(stored, -1, NULL)
                        ? g_convert(stored, -1, "UTF-8", "CP437", NULL, NULL, NULL)
                        : NULL;
    return decoded ? decoded : g_strdup(stored);
}

GStrv flx_archive_split_path(struct archive *reader, struct archive_entry *entry,
                             const char *archive)
{
    g_autofree char *path = stored_path(reader, entry, archive);
    GStrv parts = g_strsplit_set(path, "/\\", 4 * FLX_MAX_DEPTH);
    size_t kept = 0;
    for (size_t i = 0; parts[i]; i++) {
        char *part = g_steal_pointer(&parts[i]);
        if (strspn(part, ".") == strlen(part))
            g_free(part);
        else
            parts[kept++] = part;
    }
    return parts;
}

bool flx_archive_is_wanted(const FlxNode *member, const FlxNode *wanted)
{
    if (!wanted)
        return true;
    const size_t length = strlen(wanted->path);
    if (g_str_has_prefix(member->path, wanted->path) &&
        (!member->path[length] || member->path[length] == '/'))
        return true;
    const ptrdiff_t folder_length = wanted->name - wanted->path;
    return member->name - member->path == folder_length &&
           memcmp(member->path, wanted->path, (size_t)folder_length) == 0 &&
           flx_node_in_same_set(member, wanted);
}
