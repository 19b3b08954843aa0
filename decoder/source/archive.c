#include "source/archive.h"

#include "formats/catalog.h"
#include "model/bounds.h"
#include "model/fail.h"
#include "source/content.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <locale.h>
#include <string.h>
#include <unistd.h>

enum { READ_STEP = 1 << 18 };

typedef struct {
    struct archive *reader;
    const FlxNode *file;
    const FlxNode *wanted;
    const FlxOptions *options;
    FlxNode *root;
    GHashTable *folders; /* path to FlxNode */
    uint64_t limit;
    uint64_t unpacked;
    uint32_t entries;
} Unpacking;

static bool charge(Unpacking *unpacking, uint64_t size, GError **error)
{
    if (size > unpacking->limit - unpacking->unpacked)
        return flx_fail(unpacking->file->path, error, FLX_ERROR_LIMIT,
                        "unpacks to more than %u MiB, the limit for an archive of its size. If it "
                        "is genuine, unpack it and open the folder.",
                        (unsigned)(unpacking->limit / FLX_MIB));
    unpacking->unpacked += size;
    return !g_cancellable_set_error_if_cancelled(unpacking->options->cancellable, error);
}

static bool count_entry(Unpacking *unpacking, const char *path, GError **error)
{
    if (++unpacking->entries > FLX_MAX_ENTRIES)
        return flx_fail_limit(unpacking->file->path, error, FLX_MAX_ENTRIES, "files and folders");
    return charge(unpacking, strlen(path), error);
}

static void note_damage(const Unpacking *unpacking, FlxNode *node)
{
    const char *cause = archive_error_string(unpacking->reader);
    g_autofree char *shown = g_strstrip(g_strdup(cause ? cause : "no cause is known"));
    if (!node->trouble)
        flx_fail(node->path, &node->trouble, FLX_ERROR_CORRUPT, "is truncated or damaged (%s).",
                 shown);
}

typedef struct {
    uint8_t *bytes;
    size_t size;
    size_t capacity;
} Buffer;

/* The blocks of a sparse file leave holes. The declared size is only a first guess. */
static bool put_block(Buffer *buffer, size_t offset, const void *block, size_t length,
                      size_t declared)
{
    const size_t end = offset + length;
    if (end > buffer->capacity) {
        buffer->capacity = end <= declared ? declared : end + end / 2;
        uint8_t *larger = g_try_realloc(buffer->bytes, buffer->capacity);
        if (!larger)
            return false;
        buffer->bytes = larger;
    }
    memset(buffer->bytes + buffer->size, 0, offset - buffer->size);
    memcpy(buffer->bytes + offset, block, length);
    buffer->size = end;
    return true;
}

/* A wrong checksum comes as a warning with the last block, which is kept. */
static bool read_blocks(Unpacking *unpacking, FlxNode *member, Buffer *buffer, size_t declared,
                        GError **error)
{
    for (int result = ARCHIVE_OK; result == ARCHIVE_OK;) {
        const void *block = NULL;
        size_t length = 0;
        la_int64_t offset = 0;
        result = archive_read_data_block(unpacking->reader, &block, &length, &offset);
        if (result < ARCHIVE_OK)
            note_damage(unpacking, member);
        if (result < ARCHIVE_WARN || !block || !length || offset < (la_int64_t)buffer->size)
            continue;
        if (!charge(unpacking, (uint64_t)offset - buffer->size + length, error))
            return false;
        if (!put_block(buffer, (size_t)offset, block, length, declared))
            return flx_fail_errno(member->path, error, ENOMEM);
    }
    return true;
}

static bool read_member(Unpacking *unpacking, FlxNode *member, size_t declared, GError **error)
{
    Buffer buffer = {0};
    const bool is_read = read_blocks(unpacking, member, &buffer, declared, error);
    g_autoptr(GBytes) bytes = g_bytes_new_take(buffer.bytes, buffer.size);
    member->size = buffer.size;
    if (is_read && (buffer.size || !member->trouble) && flx_container_find(member->name, bytes))
        member->bytes = g_steal_pointer(&bytes);
    return is_read;
}

/* The parts of a member's path, without those that lead nowhere or out of the archive. */
static GStrv split_path(const Unpacking *unpacking, struct archive_entry *entry)
{
    const char *stored = archive_entry_pathname(entry);
    g_autofree char *path = g_strdup(stored ? stored : "unnamed");
    if (archive_format(unpacking->reader) == ARCHIVE_FORMAT_RAW) {
        const char *name = unpacking->file->name;
        const char *dot = strrchr(name, '.');
        g_free(path);
        path = g_strndup(name, dot ? (size_t)(dot - name) : strlen(name));
    }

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

static FlxNode *ensure_folders(Unpacking *unpacking, char *const *parts, GError **error)
{
    FlxNode *folder = unpacking->root;
    for (; parts[1]; parts++) {
        g_autofree char *path = g_build_filename(folder->path, *parts, NULL);
        FlxNode *child = g_hash_table_lookup(unpacking->folders, path);
        if (!child) {
            if (!count_entry(unpacking, path, error))
                return NULL;
            child = flx_node_new_folder(path);
            g_ptr_array_add(folder->children, child);
            g_hash_table_insert(unpacking->folders, child->path, child);
        }
        folder = child;
    }
    return folder;
}

static bool is_wanted(const FlxNode *member, const FlxNode *wanted)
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

static bool is_listed(struct archive_entry *entry, char *const *parts)
{
    bool is_ignored = !parts[0];
    for (; *parts; parts++)
        is_ignored |= flx_name_is_ignored(*parts);
    return !is_ignored && archive_entry_filetype(entry) == AE_IFREG &&
           !archive_entry_hardlink(entry);
}

static bool add_member(Unpacking *unpacking, struct archive_entry *entry, GError **error)
{
    const char *archive_path = unpacking->file->path;
    g_auto(GStrv) parts = split_path(unpacking, entry);
    g_autofree char *inner = g_strjoinv("/", parts);
    g_autofree char *path = g_build_filename(archive_path, inner, NULL);
    const char *stored = archive_entry_pathname(entry);
    if (!count_entry(unpacking, stored ? stored : "", error))
        return false;
    if (g_strv_length(parts) > FLX_MAX_DEPTH + 1)
        return flx_fail_limit(archive_path, error, FLX_MAX_DEPTH, "levels of folders");

    /* Passing over a member unpacks it too, and one that is too large need not be started. */
    const uint64_t declared = (uint64_t)MAX(archive_entry_size(entry), 0);
    g_autoptr(FlxNode) member = flx_node_new_file(path);
    if (declared > unpacking->limit - unpacking->unpacked || !is_listed(entry, parts) ||
        !is_wanted(member, unpacking->wanted))
        return charge(unpacking, declared, error);
    if (archive_entry_is_encrypted(entry))
        return flx_fail(archive_path, error, FLX_ERROR_UNSUPPORTED,
                        "is encrypted. Unpack it with its password and open the folder.");

    member->is_member = true;
    FlxNode *folder = ensure_folders(unpacking, parts, error);
    if (!folder || !read_member(unpacking, member, (size_t)declared, error))
        return false;
    g_ptr_array_add(folder->children, g_steal_pointer(&member));
    return true;
}

static void report_progress(const Unpacking *unpacking)
{
    const FlxOptions *options = unpacking->options;
    const double done = (double)archive_filter_bytes(unpacking->reader, -1);
    if (options->progress)
        options->progress(CLAMP(done / (double)unpacking->file->size, 0, 1), "Unpacking",
                          options->progress_data);
}

/* Only the one filter is set up, so that layers of compression cannot multiply. */
static bool open_reader(const Unpacking *unpacking, int descriptor)
{
    struct archive *reader = unpacking->reader;
    const int filter = flx_archive_filter(unpacking->file);
    archive_read_support_format_tar(reader);
    if (filter <= ARCHIVE_FILTER_NONE)
        archive_read_support_format_zip(reader);
    else if (archive_read_append_filter(reader, filter) == ARCHIVE_OK)
        archive_read_support_format_raw(reader);

    GBytes *bytes = unpacking->file->bytes;
    const int result = bytes ? archive_read_open_memory(reader, g_bytes_get_data(bytes, NULL),
                                                        g_bytes_get_size(bytes))
                             : archive_read_open_fd(reader, descriptor, READ_STEP);
    return result == ARCHIVE_OK;
}

static bool add_members(Unpacking *unpacking, int descriptor, GError **error)
{
    int result = open_reader(unpacking, descriptor) ? ARCHIVE_OK : ARCHIVE_FATAL;
    while (result >= ARCHIVE_WARN && result != ARCHIVE_EOF) {
        struct archive_entry *entry = NULL;
        result = archive_read_next_header(unpacking->reader, &entry);
        if ((result == ARCHIVE_OK || result == ARCHIVE_WARN) &&
            !add_member(unpacking, entry, error))
            return false;
        report_progress(unpacking);
    }
    if (result != ARCHIVE_EOF)
        note_damage(unpacking, unpacking->root);
    return true;
}

/* libarchive drops the names that the thread's locale cannot spell. */
static bool add_members_in_utf8(Unpacking *unpacking, int descriptor, GError **error)
{
    const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    const locale_t previous = uselocale(utf8);
    unpacking->reader = archive_read_new();
    const bool is_done = add_members(unpacking, descriptor, error);
    archive_read_free(unpacking->reader);
    uselocale(previous);
    if (utf8)
        freelocale(utf8);
    return is_done;
}

static void sort_folder(void *path G_GNUC_UNUSED, void *folder, void *data G_GNUC_UNUSED)
{
    flx_node_sort(folder);
}

FlxNode *flx_archive_unpack(const FlxNode *file, const char *wanted, const FlxOptions *options,
                            GError **error)
{
    const int descriptor = file->bytes ? -1 : flx_content_open(file, error);
    if (!file->bytes && descriptor < 0)
        return NULL;

    g_autoptr(FlxNode) root = flx_node_new_folder(file->path);
    g_autoptr(FlxNode) wanted_node = wanted ? flx_node_new_file(wanted) : NULL;
    g_autoptr(GHashTable) folders = g_hash_table_new(g_str_hash, g_str_equal);
    const uint64_t allowed = FLX_UNPACK_ALLOWANCE + FLX_UNPACK_RATIO * MIN(file->size, UINT32_MAX);
    Unpacking unpacking = {
        .file = file,
        .wanted = wanted_node,
        .options = options,
        .root = root,
        .folders = folders,
        .limit = MIN(allowed, FLX_MAX_DISK_BYTES),
    };
    const bool is_done = add_members_in_utf8(&unpacking, descriptor, error);
    if (descriptor >= 0)
        close(descriptor);
    g_hash_table_foreach(folders, sort_folder, NULL);
    flx_node_sort(root);
    return is_done ? g_steal_pointer(&root) : NULL;
}
