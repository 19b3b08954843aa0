#include "formats/microdrive/signal/mdv-session.h"

#include "model/bounds.h"
#include "model/fail.h"

#include <archive.h>
#include <archive_entry.h>
#include <string.h>

enum {
    BLOCK_SIZE = 1 << 17,
    MOST_METADATA = 1 << 16,
    MOST_REWINDS = 512, /* for chunks that are stored out of order */
};

static const char CHUNK_PREFIX[] = "logic-1";

typedef struct {
    uint64_t number;
    uint32_t entry; /* its place in the zip */
} Chunk;

typedef struct {
    struct archive *archive;
    struct archive_entry *entry;
    uint32_t passed;   /* entries, with that one */
    uint64_t unpacked; /* bytes */
    uint8_t *buffer;
} Reader;

static void clear_reader(Reader *reader)
{
    archive_read_free(reader->archive);
    g_free(reader->buffer);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Reader, clear_reader)

static void rewind_reader(Reader *reader, GBytes *bytes)
{
    archive_read_free(reader->archive);
    reader->archive = archive_read_new();
    reader->passed = 0;
    if (!reader->buffer)
        reader->buffer = g_malloc(BLOCK_SIZE + 2 * MDV_MOST_UNIT_SIZE);
    archive_read_support_format_zip(reader->archive);
    archive_read_open_memory(reader->archive, g_bytes_get_data(bytes, NULL),
                             g_bytes_get_size(bytes));
}

static bool next_entry(Reader *reader)
{
    const int result = archive_read_next_header(reader->archive, &reader->entry);
    reader->passed++;
    return result == ARCHIVE_OK || result == ARCHIVE_WARN;
}

static bool charge(const MdvSession *session, Reader *reader, uint64_t size, GError **error)
{
    const uint64_t stored = g_bytes_get_size(session->file->bytes);
    const uint64_t limit =
        MIN(FLX_UNPACK_ALLOWANCE + FLX_SAMPLE_UNPACK_RATIO * stored, FLX_MAX_SAMPLE_BYTES);
    if (size > limit - reader->unpacked) {
        return flx_fail(session->file->name, error, FLX_ERROR_LIMIT,
                        "unpacks to more than %u MiB, the limit for a sigrok capture of its size. "
                        "Samples that pack so well hold next to no signal.",
                        (unsigned)(limit / FLX_MIB));
    }
    reader->unpacked += size;
    return true;
}

static void note_damage(MdvSession *session, const char *clause)
{
    if (!session->damage)
        session->damage = g_strdup(clause);
}

/* Unpacks the entry, into `samples` unless that is NULL. */
static bool read_entry(MdvSession *session, Reader *reader, MdvSamples *samples, GError **error)
{
    uint8_t *block = reader->buffer + MDV_MOST_UNIT_SIZE;
    for (;;) {
        const la_ssize_t size = archive_read_data(reader->archive, block, BLOCK_SIZE);
        if (size < 0)
            note_damage(session, "is truncated or damaged");
        if (size <= 0)
            return true;
        if (!charge(session, reader, (uint64_t)size, error))
            return false;
        if (samples)
            mdv_samples_add(samples, block, (size_t)size);
    }
}

static void read_metadata(MdvSession *session, const Reader *reader)
{
    char *text = (char *)reader->buffer;
    const la_ssize_t size = archive_read_data(reader->archive, text, MOST_METADATA);
    text[MAX(size, 0)] = '\0';
    const char *start = g_str_has_prefix(text, "\xef\xbb\xbf") ? text + 3 : text;
    g_autofree char *valid = g_utf8_make_valid(start, -1);
    if (session->device ||
        !g_key_file_load_from_data(session->metadata, valid, strlen(valid), 0, NULL))
        return;
    g_auto(GStrv) groups = g_key_file_get_groups(session->metadata, NULL);
    for (char **group = groups; *group && !session->device; group++)
        session->device = g_str_has_prefix(*group, "device") ? g_strdup(*group) : NULL;
}

/* The oldest files have one chunk, without a number. */
static void add_chunk(MdvSession *session, const char *name, uint32_t entry)
{
    Chunk chunk = {1, entry};
    const char *rest = name + strlen(CHUNK_PREFIX);
    guint64 number = 1;
    if (*rest &&
        (*rest != '-' || !g_ascii_string_to_unsigned(rest + 1, 10, 1, UINT32_MAX, &number, NULL)))
        return;
    chunk.number = number;
    g_array_append_val(session->chunks, chunk);
}

static int compare_chunks(const void *a, const void *b)
{
    const uint64_t first = ((const Chunk *)a)->number;
    const uint64_t second = ((const Chunk *)b)->number;
    return (first > second) - (first < second);
}

/* Sizes are charged as declared, so that a bomb is refused before any of it is unpacked. A zip
 * without its directory may declare none, and passing over a member then unpacks it. */
static bool list_entries(MdvSession *session, GError **error)
{
    g_auto(Reader) reader = {0};
    rewind_reader(&reader, session->file->bytes);
    while (next_entry(&reader)) {
        const char *name = archive_entry_pathname(reader.entry);
        if (reader.passed > FLX_MAX_ENTRIES)
            return flx_fail_limit(session->file->name, error, FLX_MAX_ENTRIES, "files and folders");
        if (g_strcmp0(name, "metadata") == 0)
            read_metadata(session, &reader);
        else if (name && g_str_has_prefix(name, CHUNK_PREFIX))
            add_chunk(session, name, reader.passed);
        const la_int64_t declared = archive_entry_size(reader.entry);
        if (declared > 0 ? !charge(session, &reader, (uint64_t)declared, error)
                         : !read_entry(session, &reader, NULL, error))
            return false;
    }
    g_array_sort(session->chunks, compare_chunks);
    return true;
}

MdvSession *mdv_session_open(const FlxSourceFile *file, GError **error)
{
    g_autoptr(MdvSession) session = g_new(MdvSession, 1);
    *session = (MdvSession){.file = file,
                            .metadata = g_key_file_new(),
                            .chunks = g_array_new(FALSE, FALSE, sizeof(Chunk))};
    if (!list_entries(session, error))
        return NULL;
    if (!session->device) {
        flx_fail(file->name, error, FLX_ERROR_CORRUPT,
                 "is a sigrok capture whose metadata is lost or damaged.");
        return NULL;
    }
    if (!session->chunks->len) {
        flx_fail(file->name, error, FLX_ERROR_EMPTY, "is a sigrok capture without logic samples.");
        return NULL;
    }
    return g_steal_pointer(&session);
}

void mdv_session_free(MdvSession *session)
{
    g_key_file_unref(session->metadata);
    g_array_unref(session->chunks);
    g_free(session->device);
    g_free(session->damage);
    g_free(session);
}

char *mdv_session_value(const MdvSession *session, const char *key)
{
    char *value = g_key_file_get_value(session->metadata, session->device, key, NULL);
    return value ? g_strstrip(value) : NULL;
}

bool mdv_session_read(MdvSession *session, MdvSamples *samples, GError **error)
{
    g_auto(Reader) reader = {0};
    uint32_t rewinds = 0;
    uint64_t expected = 1;
    uint64_t fullest = 0;
    for (guint i = 0; i < session->chunks->len; i++) {
        const Chunk *chunk = &g_array_index(session->chunks, Chunk, i);
        if (chunk->number < expected)
            continue;
        if (!reader.archive || reader.passed >= chunk->entry) {
            if (rewinds++ * (uint64_t)session->chunks->len > (uint64_t)MOST_REWINDS * MOST_REWINDS)
                return flx_fail(session->file->name, error, FLX_ERROR_LIMIT,
                                "has too many chunks of samples that are out of order.");
            rewind_reader(&reader, session->file->bytes);
        }
        bool is_found = true;
        while (is_found && reader.passed < chunk->entry)
            is_found = next_entry(&reader);
        if (chunk->number > expected || !is_found)
            note_damage(session, "lacks some of its chunks of samples");
        if (!is_found)
            break;

        /* What is lost becomes a silence of the usual length, so that what follows keeps its time.
         */
        const uint64_t lost = MIN(chunk->number - expected, 64) * fullest;
        if (!charge(session, &reader, lost, error))
            return false;
        samples->position += lost - lost % samples->unit_size;
        const uint64_t before = samples->position;
        if (!read_entry(session, &reader, samples, error))
            return false;
        fullest = MAX(fullest, samples->position - before);
        expected = chunk->number + 1;
    }
    return true;
}
