#include "containers/floppytools.h"

#include "model/build.h"
#include "model/bytes.h"
#include "model/fail.h"
#include "model/plural.h"

#include <string.h>

enum {
    PROBE_SIZE = 1 << 16,
    PROBED_LINES = 8,
    MAX_SECTOR_SIZE = 8192,
    MAX_LINES = 2000000, /* a hundred reads of every record of the fullest disk */
    MAX_READINGS = 1000, /* of one record */
};

/* Part of the text, taken from its front. */
typedef struct {
    const char *at;
    const char *end;
} Text;

/* An editor may have saved the file with a byte-order mark, or as UTF-16. Only ASCII has any
 * meaning, so that is narrowed into `copy`, which the caller frees. */
static Text start_text(const uint8_t *bytes, size_t size, char **copy)
{
    const uint16_t first = size >= 2 ? flx_le16(bytes) : 0;
    if (first == 0xfeff || first == 0xfffe) {
        const size_t count = size / 2 - 1;
        *copy = g_malloc(count + 1);
        for (size_t i = 0; i < count; i++) {
            const uint8_t *unit = bytes + 2 * (i + 1);
            const uint16_t character = first == 0xfeff ? flx_le16(unit) : flx_be16(unit);
            (*copy)[i] = (char)(character < 0x80 ? character : '?');
        }
        return (Text){*copy, *copy + count};
    }
    const size_t mark = size >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    return (Text){(const char *)bytes + mark, (const char *)bytes + size};
}

static Text take_line(Text *text)
{
    Text line = {text->at, text->at};
    while (line.end < text->end && *line.end != '\n' && *line.end != '\r')
        line.end++;
    text->at = line.end + (line.end < text->end);
    if (text->at < text->end && *line.end == '\r' && *text->at == '\n')
        text->at++;
    return line;
}

static Text take_word(Text *line)
{
    while (line->at < line->end && g_ascii_isspace(*line->at))
        line->at++;
    Text word = {line->at, line->at};
    while (word.end < line->end && !g_ascii_isspace(*word.end))
        word.end++;
    line->at = word.end;
    return word;
}

static bool is_word(Text word, const char *expected)
{
    const size_t length = strlen(expected);
    return (size_t)(word.end - word.at) == length &&
           g_ascii_strncasecmp(word.at, expected, length) == 0;
}

static bool parse_address(Text word, FlxCacheAddress *address)
{
    int32_t *const fields[] = {&address->cylinder, &address->head, &address->sector};
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        if (i && (word.at == word.end || *word.at++ != ','))
            return false;
        const char *start = word.at;
        for (*fields[i] = 0; word.at < word.end && g_ascii_isdigit(*word.at); word.at++)
            *fields[i] = MIN(*fields[i] * 10 + (*word.at - '0'), UINT8_MAX + 1);
        if (word.at == start || *fields[i] > UINT8_MAX)
            return false;
    }
    return word.at == word.end;
}

static GBytes *parse_hex(Text word)
{
    const size_t size = (size_t)(word.end - word.at) / 2;
    if (!size || size > MAX_SECTOR_SIZE || (word.end - word.at) % 2)
        return NULL;
    g_autofree uint8_t *bytes = g_malloc(size);
    for (size_t i = 0; i < size; i++) {
        const int high = g_ascii_xdigit_value(word.at[2 * i]);
        const int low = g_ascii_xdigit_value(word.at[2 * i + 1]);
        if (high < 0 || low < 0)
            return NULL;
        bytes[i] = (uint8_t)(high << 4 | low);
    }
    return g_bytes_new_take(g_steal_pointer(&bytes), size);
}

/* After the word "sector". The source's name may have spaces, so the addresses are searched for. */
static bool parse_sector(Text text, FlxCacheLine *line)
{
    *line = (FlxCacheLine){0};
    while (text.at < text.end && !parse_address(take_word(&text), &line->physical))
        continue;
    if (!parse_address(take_word(&text), &line->id) || line->physical.head > 1)
        return false;
    line->bytes = parse_hex(take_word(&text));
    for (Text flag = take_word(&text); flag.at < flag.end; flag = take_word(&text)) {
        line->is_short |= is_word(flag, "Short");
        line->failed |= line->is_short || is_word(flag, "SumError");
        line->is_unused |= is_word(flag, "unused");
        line->is_fm |= is_word(flag, "FM") || is_word(flag, "mode=FM");
    }
    return line->bytes != NULL;
}

static bool holds_no_data(Text first_word)
{
    return first_word.at == first_word.end || *first_word.at == '#' || is_word(first_word, "file");
}

FlxCacheKind flx_cache_probe(const uint8_t *bytes, size_t size)
{
    g_autofree char *copy = NULL;
    Text text = start_text(bytes, MIN(size, PROBE_SIZE), &copy);
    FlxCacheKind kind = FLX_CACHE_NONE;
    for (uint32_t seen = 0; text.at < text.end && seen < PROBED_LINES;) {
        if (*text.at & 0x80 || (*text.at < ' ' && !g_ascii_isspace(*text.at)))
            break;
        Text rest = take_line(&text);
        const Text word = take_word(&rest);
        FlxCacheLine line;
        if (holds_no_data(word))
            continue;
        if (!is_word(word, "sector"))
            break;
        seen++;
        if (!parse_sector(rest, &line))
            continue;
        const size_t length = g_bytes_get_size(line.bytes);
        g_bytes_unref(line.bytes);
        if (line.is_unused || (!line.is_short && (length < 128 || length & (length - 1))))
            return FLX_CACHE_Q1;
        kind = FLX_CACHE_IBM;
    }
    return kind;
}

static void clear_line(void *line)
{
    g_bytes_unref(((FlxCacheLine *)line)->bytes);
}

GArray *flx_cache_read(const FlxCapture *capture, GPtrArray *findings, GError **error)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(capture->file->bytes, &size);
    g_autoptr(GArray) lines = g_array_new(FALSE, FALSE, sizeof(FlxCacheLine));
    g_array_set_clear_func(lines, clear_line);
    uint32_t senseless = 0;
    uint32_t first_senseless = 0;
    g_autofree char *copy = NULL;
    Text text = start_text(bytes, size, &copy);
    for (uint32_t number = 1; text.at < text.end; number++) {
        Text rest = take_line(&text);
        const Text word = take_word(&rest);
        FlxCacheLine line;
        if (holds_no_data(word))
            continue;
        if (lines->len == MAX_LINES) {
            flx_fail_limit(capture->name, error, MAX_LINES, "readings in a cache");
            return NULL;
        }
        if (!is_word(word, "sector") || !parse_sector(rest, &line)) {
            first_senseless = senseless++ ? first_senseless : number;
            continue;
        }
        /* FloppyTools ends every line, so one that is not ended may have lost bytes or flags. */
        const FlxCacheLine *last =
            lines->len ? &g_array_index(lines, FlxCacheLine, lines->len - 1) : NULL;
        if (rest.end == text.end && last && last->id.cylinder == line.id.cylinder &&
            g_bytes_get_size(line.bytes) < g_bytes_get_size(last->bytes))
            line.failed = line.is_short = true;
        g_array_append_val(lines, line);
    }
    if (senseless) {
        flx_findings_add(findings, FLX_SEVERITY_WARNING, "stray-field", flx_place_of_disk(),
                         "“%s” has %u line%s that cannot be read, from line %u on. The rest was "
                         "read.",
                         capture->name, senseless, flx_plural(senseless), first_senseless);
    }
    return g_steal_pointer(&lines);
}

GHashTable *flx_cache_groups_new(void)
{
    return g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
}

void flx_cache_groups_add(GHashTable *groups, FlxRecord *record, FlxCacheLine *line)
{
    if (!g_hash_table_contains(groups, record))
        g_hash_table_insert(groups, record, g_ptr_array_new());
    GPtrArray *lines = g_hash_table_lookup(groups, record);
    if (lines->len < MAX_READINGS)
        g_ptr_array_add(lines, line);
}

typedef struct {
    const FlxCacheLine *line; /* the first with the commonest bytes; NULL if all failed */
    guint agreeing;
    guint passing;
} Majority;

static Majority find_majority(const GPtrArray *lines, guint count)
{
    Majority majority = {0};
    for (guint i = 0; i < count; i++) {
        const FlxCacheLine *line = lines->pdata[i];
        guint agreeing = 0;
        majority.passing += !line->failed;
        for (guint j = i; !line->failed && j < count && 2 * majority.agreeing <= count; j++) {
            const FlxCacheLine *other = lines->pdata[j];
            agreeing += !other->failed && g_bytes_equal(line->bytes, other->bytes);
        }
        if (agreeing > majority.agreeing)
            majority = (Majority){line, agreeing, majority.passing};
    }
    return majority;
}

static FlxReading *reading_of(const FlxCacheLine *line, const FlxCapture *capture, uint32_t size)
{
    size_t stored = 0;
    const uint8_t *bytes = g_bytes_get_data(line->bytes, &stored);
    size = line->is_short ? MAX(size, (uint32_t)stored) : (uint32_t)stored;
    FlxReading *reading = flx_reading_new(capture, NULL, size, (FlxRange){0, size});
    memcpy(reading->frame, bytes, stored);
    if (size > stored)
        flx_reading_add_unread(reading, (uint32_t)stored, size - (uint32_t)stored);
    if (line->failed)
        reading->status = FLX_STATUS_BAD;
    return reading;
}

static void add_readings(FlxRecord *record, const GPtrArray *lines, const FlxCapture *capture,
                         GPtrArray *findings)
{
    const guint votes_per_fluke = 4; /* one wrong reading in 256 passes a sum of eight bits */
    const guint count = lines->len;
    const Majority majority = find_majority(lines, count);
    const guint rivals = majority.passing - majority.agreeing;
    const bool is_settled = majority.agreeing >= votes_per_fluke * rivals;
    const FlxCacheLine *first = majority.line ? majority.line : lines->pdata[0];
    const uint32_t size = record->size;

    FlxReading *best = reading_of(first, capture, size);
    best->status = is_settled ? best->status : FLX_STATUS_GUESSED;
    flx_record_add_reading(record, best);
    for (guint i = 0; i < count; i++) {
        const FlxCacheLine *line = lines->pdata[i];
        if (line == first)
            continue;
        FlxReading *reading = reading_of(line, capture, size);
        if (!line->failed)
            reading->status =
                g_bytes_equal(line->bytes, first->bytes) ? best->status : FLX_STATUS_GUESSED;
        g_ptr_array_add(record->readings, reading);
    }

    if (record->best == best && !majority.line) {
        flx_findings_add(findings, FLX_SEVERITY_ERROR, "bad-sum", flx_place_of_record(record),
                         "FloppyTools marked every reading of it as failed.");
    } else if (record->best == best && !is_settled) {
        flx_findings_add(findings, FLX_SEVERITY_ERROR, "rival-readings",
                         flx_place_of_record(record),
                         "Only %u of FloppyTools' %u readings of it have the bytes shown.",
                         majority.agreeing, majority.passing);
    }
}

void flx_cache_add_readings(GHashTable *groups, const FlxCapture *capture, GPtrArray *findings)
{
    GHashTableIter iter;
    void *record = NULL;
    void *lines = NULL;
    g_hash_table_iter_init(&iter, groups);
    while (g_hash_table_iter_next(&iter, &record, &lines))
        add_readings(record, lines, capture, findings);
}
