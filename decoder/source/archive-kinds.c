#include "source/archive.h"

#include "model/bytes.h"
#include "source/content.h"

#include <archive.h>
#include <string.h>

enum {
    TAR_HEADER_SIZE = 512,
    TAR_SUM_AT = 148,
    TAR_SUM_SIZE = 8,
    ZSTD_SKIPPABLE = 0x184d2a50, /* the magic number of such a frame, less its last four bits */
};

typedef struct {
    size_t offset;
    const char *bytes;
    int filter;
} Signature;

/* A tar from before POSIX has no signature, only each header's sum in octal, which counts its own
 * field as spaces. Some programs summed signed bytes. */
static bool is_tar_header(const uint8_t *bytes)
{
    int64_t sum = 0;
    int64_t signed_sum = 0;
    for (size_t i = 0; i < TAR_HEADER_SIZE; i++) {
        const uint8_t byte = i >= TAR_SUM_AT && i < TAR_SUM_AT + TAR_SUM_SIZE ? ' ' : bytes[i];
        sum += byte;
        signed_sum += (int8_t)byte;
    }
    g_autofree char *field = g_strstrip(g_strndup((const char *)bytes + TAR_SUM_AT, TAR_SUM_SIZE));
    gint64 stored = 0;
    return bytes[0] && g_ascii_string_to_signed(field, 8, 0, G_MAXINT32, &stored, NULL) &&
           (stored == sum || stored == signed_sum);
}

int flx_archive_filter(const FlxNode *file)
{
    static const Signature signatures[] = {
        {0, "PK\3\4", ARCHIVE_FILTER_NONE},           {0, "PK\5\6", ARCHIVE_FILTER_NONE},
        {257, "ustar", ARCHIVE_FILTER_NONE},          {0, "\x1f\x8b\x08", ARCHIVE_FILTER_GZIP},
        {4, "1AY&SY", ARCHIVE_FILTER_BZIP2},          {0, "\3757zXZ", ARCHIVE_FILTER_XZ},
        {0, "\x28\xb5\x2f\xfd", ARCHIVE_FILTER_ZSTD},
    };
    g_autoptr(GBytes) head = flx_content_head(file, TAR_HEADER_SIZE);
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(head, &size);
    for (const Signature *each = signatures; each < signatures + G_N_ELEMENTS(signatures); each++) {
        const size_t length = strlen(each->bytes);
        if (size >= each->offset + length && memcmp(bytes + each->offset, each->bytes, length) == 0)
            return each->filter;
    }
    /* pzstd starts with a frame that tells the size of the next. */
    if (size >= sizeof(uint32_t) && (flx_le32(bytes) & ~0xfU) == ZSTD_SKIPPABLE)
        return ARCHIVE_FILTER_ZSTD;
    return size == TAR_HEADER_SIZE && is_tar_header(bytes) ? ARCHIVE_FILTER_NONE : FLX_NONE;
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
    static const char *const extensions[] = {".zip",  ".tar", ".tgz", ".tbz2", ".txz", ".tbz",
                                             ".tzst", ".gz",  ".bz2", ".xz",   ".zst", NULL};
    const char *dot = strrchr(name, '.');
    g_autofree char *extension = g_ascii_strdown(dot ? dot : "", -1);
    return g_strv_contains(extensions, extension);
}
