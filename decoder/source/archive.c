#include "source/archive.h"

#include "formats/catalog.h"
#include "model/bounds.h"
#include "model/fail.h"
#include "source/archive-names.h"
#include "source/content.h"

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
    uint64_t unpacked; /* with what was passed over */
    uint64_t kept;
    bool is_listing;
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

static bool has_room(const Unpacking *unpacking, uint64_t size, GError **error)
{
    return size <= FLX_MAX_DISK_BYTES - unpacking->kept ||
           flx_fail_limit(unpacking->file->path, error, FLX_MAX_DISK_BYTES / FLX_MIB,
                          "MiB for a disk");
}

/* A wrong checksum comes with the last block, which is kept: as a warning, or from libarchive 3.7.3
 * on as the member's failure. */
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
        if (result < ARCHIVE_FAILED || !block || !length || offset < (la_int64_t)buffer->size)
            continue;
        if (!charge(unpacking, (uint64_t)offset - buffer->size + length, error) ||
            !has_room(unpacking, (uint64_t)offset + length, error))
            return false;
        if (!put_block(buffer, (size_t)offset, block, length, declared))
            return flx_fail_errno(member->path, error, ENOMEM);
    }
    return true;
}

static bool read_member(Unpacking *unpacking, FlxNode *member, size_t declared, GError **error)
{
    Buffer buffer = {0};
    const bool is_read = has_room(unpacking, declared, error) &&
                         read_blocks(unpacking, member, &buffer, declared, error);
    g_autoptr(GBytes) bytes = g_bytes_new_take(g_realloc(buffer.bytes, buffer.size), buffer.size);
    member->size = buffer.size;
    if (is_read && (buffer.size || !member->trouble))
        member->member_match = flx_container_match(member->name, bytes, NULL);
    if (member->member_match != FLX_MATCH_NONE &&
        (!unpacking->is_listing || unpacking->kept + buffer.size <= FLX_LISTING_BYTES)) {
        member->bytes = g_steal_pointer(&bytes);
        unpacking->kept += buffer.size;
    }
    return is_read;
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

static bool is_ignored(char *const *parts)
{
    bool ignored = !parts[0];
    for (; *parts; parts++)
        ignored |= flx_name_is_ignored(*parts);
    return ignored;
}

static bool is_link(struct archive_entry *entry)
{
    return archive_entry_filetype(entry) == AE_IFLNK || archive_entry_hardlink(entry);
}

static void note_link(FlxNode *root, const char *path)
{
    if (!root->links)
        root->links = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(root->links, g_strdup(path));
}

static bool add_member(Unpacking *unpacking, struct archive_entry *entry, GError **error)
{
    const char *archive_path = unpacking->file->path;
    g_auto(GStrv) parts = flx_archive_split_path(unpacking->reader, entry, unpacking->file->name);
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
    const bool is_wanted = !is_ignored(parts) && flx_archive_is_wanted(member, unpacking->wanted);
    if (is_wanted && is_link(entry))
        note_link(unpacking->root, inner);
    if (declared > unpacking->limit - unpacking->unpacked || !is_wanted || is_link(entry) ||
        archive_entry_filetype(entry) != AE_IFREG)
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
    static const char *const names[] = {"C.UTF-8", "en_US.UTF-8"};
    locale_t utf8 = (locale_t)0;
    for (size_t i = 0; !utf8 && i < G_N_ELEMENTS(names); i++)
        utf8 = newlocale(LC_CTYPE_MASK, names[i], (locale_t)0);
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

FlxNode *flx_archive_unpack(const FlxNode *file, const char *wanted, FlxPurpose purpose,
                            const FlxOptions *options, GError **error)
{
    const int descriptor = file->bytes ? -1 : flx_content_open(file, error);
    if (!file->bytes && descriptor < 0)
        return NULL;

    g_autoptr(FlxNode) root = flx_node_new_folder(file->path);
    g_autoptr(FlxNode) wanted_node = wanted ? flx_node_new_file(wanted) : NULL;
    g_autoptr(GHashTable) folders = g_hash_table_new(g_str_hash, g_str_equal);
    Unpacking unpacking = {
        .file = file,
        .wanted = wanted_node,
        .options = options,
        .root = root,
        .folders = folders,
        .limit = FLX_UNPACK_ALLOWANCE + FLX_UNPACK_RATIO * file->size,
        .is_listing = purpose == FLX_FOR_LISTING,
    };
    const bool is_done = add_members_in_utf8(&unpacking, descriptor, error);
    if (descriptor >= 0)
        close(descriptor);
    g_hash_table_foreach(folders, sort_folder, NULL);
    flx_node_sort(root);
    return is_done ? g_steal_pointer(&root) : NULL;
}
