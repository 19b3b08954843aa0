#include "analysis/pattern.h"
#include "analysis/soundness.h"
#include "model/build.h"
#include "model/bytes.h"

#include <string.h>

enum { TEXT_CONTEXT = 20, HEX_CONTEXT = 4 }; /* bytes on each side of a match */
enum { DOUBLE_QUESTION_MARK = 0x2047 };

typedef struct {
    const FlxDisk *disk;
    const GArray *pattern;
    bool hex;
    uint32_t limit;
    FlxSearch *result;
    uint16_t shifts[UINT8_MAX + 1]; /* Horspool's: how far to go on, by the last byte tried */
    size_t anchor;                  /* a position at which only `anchor_byte` will do, */
    int32_t anchor_byte;            /* unless that is FLX_NONE */
} Searcher;

/* Bytes to search, each of which is a byte of `file`. */
typedef struct {
    const FlxFile *file;
    bool anonymous; /* `file` only strings records together */
    const uint8_t *bytes;
    const uint8_t *worth; /* FlxByteWorth */
    size_t size;
    const size_t *offsets;  /* where each byte is in the file; NULL when they are in step */
    const uint8_t *unowned; /* when not NULL, a match needs a byte for which this is non-zero */
} Haystack;

static void free_hit(void *data)
{
    FlxHit *hit = data;
    g_free(hit->context);
    g_free(hit);
}

void flx_search_free(FlxSearch *search)
{
    if (!search)
        return;
    g_ptr_array_unref(search->hits);
    g_free(search);
}

static void set_context(FlxHit *hit, const Searcher *searcher, const Haystack *hay, size_t start)
{
    const size_t end = start + searcher->pattern->len;
    const size_t reach = searcher->hex ? HEX_CONTEXT : TEXT_CONTEXT;
    GString *text = g_string_new(NULL);
    for (size_t i = start - MIN(start, reach); i < MIN(end + reach, hay->size); i++) {
        const bool absent = hay->worth[i] == FLX_BYTE_ABSENT;
        const bool unread = hay->worth[i] == FLX_BYTE_UNREAD;
        const gunichar character = unread   ? DOUBLE_QUESTION_MARK
                                   : absent ? 0
                                            : flx_disk_character(searcher->disk, hay->bytes[i]);
        if (searcher->hex && text->len)
            g_string_append_c(text, ' ');
        if (i == start)
            hit->match.offset = text->len;
        if (!searcher->hex)
            g_string_append_unichar(text, g_unichar_isprint(character) ? character : '.');
        else if (absent || unread)
            g_string_append(text, unread ? "??" : "--");
        else
            g_string_append_printf(text, "%02X", hay->bytes[i]);
        if (i + 1 == end)
            hit->match.length = text->len - hit->match.offset;
    }
    hit->context = g_string_free(text, FALSE);
}

static FlxRange file_range(const Haystack *hay, size_t start, size_t length)
{
    if (!hay->offsets)
        return (FlxRange){start, length};
    return (FlxRange){hay->offsets[start],
                      hay->offsets[start + length - 1] + 1 - hay->offsets[start]};
}

static void add_hit(const Searcher *searcher, const Haystack *hay, size_t start)
{
    const size_t length = searcher->pattern->len;
    searcher->result->total++;
    if (searcher->limit && searcher->result->hits->len >= searcher->limit)
        return;

    const FlxRange range = file_range(hay, start, length);
    const FlxPiece *piece = flx_file_piece_at(hay->file, range.offset);
    FlxHit *hit = g_new0(FlxHit, 1);
    hit->record = piece->record;
    hit->record_offset = piece->record_offset + (uint32_t)(range.offset - piece->file_offset);
    hit->file = hay->anonymous ? NULL : hay->file;
    hit->offset = hay->anonymous ? hit->record_offset : range.offset;
    hit->length = range.length;
    hit->sound = !memchr(hay->worth + start, FLX_BYTE_UNSOUND, length);
    set_context(hit, searcher, hay, start);
    g_ptr_array_add(searcher->result->hits, hit);
}

static bool matches(const GArray *pattern, const Haystack *hay, size_t start)
{
    for (guint i = 0; i < pattern->len; i++) {
        if (!g_array_index(pattern, FlxPatternByte, i).accepts[hay->bytes[start + i]] ||
            hay->worth[start + i] >= FLX_BYTE_ABSENT)
            return false;
    }
    return true;
}

/* Whether no other haystack yields this match. */
static bool is_new(const Haystack *hay, size_t start, size_t length)
{
    if (hay->unowned)
        return memchr(hay->unowned + start, true, length) != NULL;
    return !hay->offsets || file_range(hay, start, length).length != length;
}

static void scan(const Searcher *searcher, const Haystack *hay)
{
    const size_t length = searcher->pattern->len;
    for (size_t start = 0; start + length <= hay->size;) {
        if (searcher->anchor_byte != FLX_NONE) {
            const uint8_t *from = hay->bytes + searcher->anchor;
            const uint8_t *found =
                memchr(from + start, searcher->anchor_byte, hay->size - length - start + 1);
            if (!found)
                return;
            start = (size_t)(found - from);
        }
        const bool is_hit = matches(searcher->pattern, hay, start) && is_new(hay, start, length);
        if (is_hit)
            add_hit(searcher, hay, start);
        start += is_hit ? length : searcher->shifts[hay->bytes[start + length - 1]];
    }
}

/* Padding would be found everywhere. */
static void choose_anchor(Searcher *searcher)
{
    searcher->anchor_byte = FLX_NONE;
    for (guint i = 0; i < searcher->pattern->len; i++) {
        const bool *accepts = g_array_index(searcher->pattern, FlxPatternByte, i).accepts;
        uint32_t count = 0;
        int32_t value = 0;
        for (int32_t byte = 0; byte <= UINT8_MAX; byte++) {
            count += accepts[byte];
            value = accepts[byte] ? byte : value;
        }
        if (count == 1 && value != 0 && value != ' ') {
            searcher->anchor = i;
            searcher->anchor_byte = value;
        }
    }
}

static void prepare_shifts(Searcher *searcher)
{
    const guint length = searcher->pattern->len;
    for (size_t byte = 0; byte <= UINT8_MAX; byte++) {
        guint shift = 1;
        while (shift < length &&
               !g_array_index(searcher->pattern, FlxPatternByte, length - 1 - shift).accepts[byte])
            shift++;
        searcher->shifts[byte] = (uint16_t)shift;
    }
}

/* Joins blocks that load end to end, from block `first` on, and gives the next one after them. */
static guint scan_blocks(const Searcher *searcher, const Haystack *whole, guint first)
{
    const GArray *blocks = whole->file->program->blocks;
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    g_autoptr(GByteArray) worth = g_byte_array_new();
    g_autoptr(GArray) offsets = g_array_new(FALSE, FALSE, sizeof(size_t));
    const uint32_t origin = g_array_index(blocks, FlxLoadBlock, first).address;
    size_t end = 0;
    guint next = first;
    for (; next < blocks->len; next++) {
        const FlxLoadBlock *block = &g_array_index(blocks, FlxLoadBlock, next);
        if (block->address != origin + bytes->len || block->file_offset < end ||
            !flx_fits(whole->size, block->file_offset, block->length))
            break;
        end = block->file_offset + block->length;
        g_byte_array_append(bytes, whole->bytes + block->file_offset, block->length);
        g_byte_array_append(worth, whole->worth + block->file_offset, block->length);
        g_array_set_size(offsets, bytes->len);
        for (uint32_t i = 0; i < block->length; i++)
            g_array_index(offsets, size_t, bytes->len - block->length + i) = block->file_offset + i;
    }
    scan(searcher, &(Haystack){.file = whole->file,
                               .bytes = bytes->data,
                               .worth = worth->data,
                               .size = bytes->len,
                               .offsets = (const size_t *)(void *)offsets->data});
    return MAX(next, first + 1);
}

static int compare_offsets(const void *a, const void *b)
{
    const size_t first = (*(const FlxHit *const *)a)->offset;
    const size_t second = (*(const FlxHit *const *)b)->offset;
    return (first > second) - (first < second);
}

/* With `unowned`, the file is only a string of records. */
static void scan_file(const Searcher *searcher, const FlxFile *file, const uint8_t *unowned)
{
    g_autofree uint8_t *worth = flx_file_byte_worth(file);
    Haystack hay = {.file = file, .anonymous = unowned != NULL, .worth = worth, .unowned = unowned};
    hay.bytes = g_bytes_get_data(file->data, &hay.size);
    GPtrArray *hits = searcher->result->hits;
    const guint earlier = hits->len;
    scan(searcher, &hay);
    if (!file->program)
        return;
    for (guint block = 0; block < file->program->blocks->len;)
        block = scan_blocks(searcher, &hay, block);
    if (hits->len > earlier)
        qsort(hits->pdata + earlier, hits->len - earlier, sizeof(void *), compare_offsets);
}

/* Notes in `starts` where each record begins, plus one. */
static FlxFile *string_records(const FlxDisk *disk, GHashTable *starts)
{
    FlxFile *all = flx_file_new("");
    size_t size = 0;
    for (int32_t side = 0; side < (int32_t)disk->n_sides; side++) {
        for (guint i = 0; i < disk->tracks->len; i++) {
            const FlxTrack *track = disk->tracks->pdata[i];
            for (guint j = 0; track->side == side && j < track->records->len; j++) {
                FlxRecord *record = track->records->pdata[j];
                const bool written = flx_record_payload(record) != NULL;
                const uint32_t length = written ? record->size : 1; /* one absent byte parts */
                if (written)
                    g_hash_table_insert(starts, record, GSIZE_TO_POINTER(size + 1));
                flx_file_append(all, written ? record : NULL, 0, length);
                size += length;
            }
        }
    }
    flx_file_assemble(all);
    return all;
}

static void clear_owned(uint8_t *unowned, const FlxFile *file, GHashTable *starts)
{
    for (guint i = 0; i < file->pieces->len; i++) {
        const FlxPiece *piece = &g_array_index(file->pieces, FlxPiece, i);
        const size_t start = GPOINTER_TO_SIZE(g_hash_table_lookup(starts, piece->record));
        if (start && flx_fits(piece->record->size, piece->record_offset, piece->length))
            memset(unowned + start - 1 + piece->record_offset, false, piece->length);
    }
}

FlxSearch *flx_search(const FlxDisk *disk, const char *query, FlxSearchFlags flags, uint32_t limit,
                      GError **error)
{
    g_return_val_if_fail(disk != NULL && query != NULL, NULL);

    g_autoptr(GArray) pattern = flx_pattern_compile(disk, query, flags, error);
    if (!pattern)
        return NULL;
    FlxSearch *result = g_new0(FlxSearch, 1);
    result->hits = g_ptr_array_new_with_free_func(free_hit);
    Searcher searcher = {disk, pattern, flags & FLX_SEARCH_HEX, limit, result, {0}, 0, 0};
    choose_anchor(&searcher);
    prepare_shifts(&searcher);

    g_autoptr(GHashTable) starts = g_hash_table_new(NULL, NULL);
    g_autoptr(FlxFile) all = string_records(disk, starts);
    const size_t size = g_bytes_get_size(all->data);
    g_autofree uint8_t *unowned = memset(g_malloc(size + 1), true, size);
    const GPtrArray *const lists[] = {disk->files, disk->remnants};
    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
        for (guint i = 0; i < lists[list]->len; i++) {
            scan_file(&searcher, lists[list]->pdata[i], NULL);
            clear_owned(unowned, lists[list]->pdata[i], starts);
        }
    }
    scan_file(&searcher, all, unowned);
    return result;
}
