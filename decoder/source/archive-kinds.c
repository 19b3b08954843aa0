#include "source/archive.h"
#include "source/content.h"

#include <archive.h>
#include <string.h>

enum { SIGNATURE_BYTES = 512 };

typedef struct {
    size_t offset;
    const char *bytes;
    int filter;
} Signature;

int flx_archive_filter(const FlxNode *file)
{
    static const Signature signatures[] = {
        {0, "PK\3\4", ARCHIVE_FILTER_NONE},           {0, "PK\5\6", ARCHIVE_FILTER_NONE},
        {257, "ustar", ARCHIVE_FILTER_NONE},          {0, "\x1f\x8b\x08", ARCHIVE_FILTER_GZIP},
        {4, "1AY&SY", ARCHIVE_FILTER_BZIP2},          {0, "\3757zXZ", ARCHIVE_FILTER_XZ},
        {0, "\x28\xb5\x2f\xfd", ARCHIVE_FILTER_ZSTD},
    };
    g_autoptr(GBytes) head = flx_content_head(file, SIGNATURE_BYTES);
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(head, &size);
    for (const Signature *each = signatures; each < signatures + G_N_ELEMENTS(signatures); each++) {
        const size_t length = strlen(each->bytes);
        if (size >= each->offset + length && memcmp(bytes + each->offset, each->bytes, length) == 0)
            return each->filter;
    }
    return FLX_NONE;
}

bool flx_archive_recognise(const FlxNode *file)
{
    if (file->children || file->is_member || file->set_name)
        return false;
    const int filter = flx_archive_filter(file);
    return filter == ARCHIVE_FILTER_NONE ? flx_content_match(file) != FLX_MATCH_SIGNATURE
                                         : filter != FLX_NONE;
}

bool flx_archive_is_named(const char *name)
{
    static const char *const extensions[] = {".zip", ".tar", ".tgz", ".tbz2", ".txz",
                                             ".gz",  ".bz2", ".xz",  ".zst",  NULL};
    const char *dot = strrchr(name, '.');
    g_autofree char *extension = g_ascii_strdown(dot ? dot : "", -1);
    return g_strv_contains(extensions, extension);
}
