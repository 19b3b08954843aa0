#include "packing.h"

#include <archive.h>
#include <archive_entry.h>
#include <locale.h>
#include <stdbool.h>
#include <string.h>

static la_ssize_t append(struct archive *writer G_GNUC_UNUSED, void *packed, const void *bytes,
                         size_t size)
{
    g_byte_array_append(packed, bytes, (guint)size);
    return (la_ssize_t)size;
}

static GBytes *write_members(struct archive *writer, const Member *members)
{
    const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    const locale_t previous = uselocale(utf8);
    GByteArray *packed = g_byte_array_new();
    archive_write_set_bytes_in_last_block(writer, 1);
    archive_write_set_options(writer, "gzip:!timestamp");
    archive_write_open(writer, packed, NULL, append, NULL);
    for (const Member *member = members; member->path; member++) {
        size_t size = 0;
        const void *bytes = g_bytes_get_data(member->bytes, &size);
        const bool is_symbolic = size > 3 && memcmp(bytes, "-> ", 3) == 0;
        const bool is_hard = size > 3 && memcmp(bytes, "=> ", 3) == 0;
        struct archive_entry *entry = archive_entry_new();
        archive_entry_set_pathname(entry, member->path);
        archive_entry_set_mode(entry, (is_symbolic ? AE_IFLNK : AE_IFREG) | 0644);
        if (is_symbolic || is_hard) {
            g_autofree char *target = g_strndup((const char *)bytes + 3, size - 3);
            (is_hard ? archive_entry_set_hardlink : archive_entry_set_symlink)(entry, target);
            size = 0;
        }
        archive_entry_set_size(entry, (la_int64_t)size);
        archive_write_header(writer, entry);
        archive_write_data(writer, bytes, size);
        archive_entry_free(entry);
    }
    archive_write_free(writer);
    uselocale(previous);
    freelocale(utf8);
    return g_byte_array_free_to_bytes(packed);
}

GBytes *pack(const char *name, const Member *members)
{
    struct archive *writer = archive_write_new();
    if (g_str_has_suffix(name, ".zst")) {
        archive_write_set_format_pax_restricted(writer);
        archive_write_add_filter_zstd(writer);
    } else if (g_str_has_suffix(name, ".v7.tar")) {
        archive_write_set_format_v7tar(writer);
    } else {
        archive_write_set_format_filter_by_ext(writer, name);
    }
    return write_members(writer, members);
}

GBytes *pack_raw(GBytes *bytes)
{
    struct archive *writer = archive_write_new();
    archive_write_set_format_raw(writer);
    archive_write_add_filter_gzip(writer);
    return write_members(writer, (Member[]){{"raw", bytes}, {0}});
}
