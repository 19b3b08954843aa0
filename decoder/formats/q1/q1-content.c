#include "formats/q1/q1-content.h"

#include "formats/content.h"
#include "formats/content/file-bytes.h"
#include "formats/q1/content/library.h"
#include "formats/q1/content/print-file.h"
#include "formats/q1/q1-loader.h"
#include "model/build.h"
#include "model/format.h"
#include "model/plural.h"

#include <string.h>

enum {
    HINT_RECORDS = 40, /* a file that says nothing this far in gets no quotation */
    HINT_ROUTINES = 3,
    MIN_LETTERS = 3,  /* of a line that is worth quoting */
    MIN_PHRASE = 6,   /* letters of a string in a program or in data, where chance makes many */
    GOOD_PHRASE = 16, /* with this many, the first string wins: titles come early */
};

bool q1_is_character(uint8_t byte)
{
    return byte >= ' ' && byte <= 0x7f;
}

bool q1_is_text(const uint8_t *bytes, size_t size)
{
    while (size && !bytes[size - 1])
        size--;
    for (size_t i = 0; i < size; i++) {
        if (!q1_is_character(bytes[i]))
            return false;
    }
    return size > 0;
}

bool q1_is_padding(const FlxRecord *record)
{
    const uint8_t *bytes = flx_record_payload(record);
    return bytes && record->size && (bytes[0] == 0 || bytes[0] == ' ') &&
           memcmp(bytes, bytes + 1, record->size - 1) == 0;
}

static const FlxPiece *piece_at(const FlxFile *file, guint index)
{
    return &g_array_index(file->pieces, FlxPiece, index);
}

/* Damaged records have no say, unless there are no others. Unread bytes are spaces in `data`. */
static bool holds_text(const FlxFile *file, const uint8_t *data)
{
    size_t lines[2] = {0};
    size_t text[2] = {0};
    for (guint i = 0; i < file->pieces->len; i++) {
        const FlxPiece *piece = piece_at(file, i);
        if (!piece->record || !flx_record_payload(piece->record) || q1_is_padding(piece->record))
            continue;
        const bool is_bad = piece->record->status == FLX_STATUS_BAD;
        lines[is_bad]++;
        text[is_bad] += q1_is_text(data + piece->file_offset, piece->length);
    }
    const size_t judge = lines[0] ? 0 : 1;
    return lines[judge] && 4 * text[judge] >= 3 * lines[judge];
}

typedef struct {
    const uint8_t *bytes;
    size_t length;
    size_t letters; /* those that differ from the character before, so that rules do not count */
} Phrase;

static Phrase measure(const uint8_t *bytes, size_t length)
{
    Phrase phrase = {bytes, length, 0};
    for (size_t i = 0; i < length; i++)
        phrase.letters += g_ascii_isalpha(bytes[i]) && (i == 0 || bytes[i] != bytes[i - 1]);
    return phrase;
}

/* Words have vowels and keep to one case, which machine code seldom does by chance. */
static bool reads_as_words(Phrase phrase)
{
    size_t vowels = 0;
    size_t oddities = 0;
    for (size_t i = 0; i < phrase.length; i++) {
        const char c = (char)phrase.bytes[i];
        vowels += strchr("AEIOUYaeiouy", c) != NULL;
        oddities += !g_ascii_isalnum(c) && !strchr(" .,:-/*?'()=[\\]{|}", c);
        oddities += i > 0 && g_ascii_isupper(c) && g_ascii_islower(phrase.bytes[i - 1]);
    }
    return phrase.letters >= MIN_PHRASE && 5 * vowels >= phrase.letters &&
           8 * oddities <= phrase.letters &&
           g_strstr_len((const char *)phrase.bytes, (gssize)phrase.length, "CDEFGH") == NULL;
}

/* A wide gap parts a string from stray bytes before it, and a title from what follows. */
static Phrase trim_at_gaps(Phrase phrase, size_t enough)
{
    const char *text = (const char *)phrase.bytes;
    const char *end = text + phrase.length;
    for (const char *gap = text; (gap = g_strstr_len(gap, end - gap, "    ")); gap += 4) {
        const Phrase head = measure((const uint8_t *)text, (size_t)(gap - text));
        if (head.letters >= enough)
            return head;
        text = head.letters < MIN_LETTERS ? gap : text;
    }
    return measure((const uint8_t *)text, (size_t)(end - text));
}

static void find_phrase(const uint8_t *bytes, size_t size, size_t enough, Phrase *best)
{
    for (size_t start = 0; start < size && best->letters < enough; start++) {
        size_t end = start;
        while (end < size && g_ascii_isprint(bytes[end]))
            end++;
        if (end - start >= MIN_PHRASE) {
            const Phrase phrase = trim_at_gaps((Phrase){bytes + start, end - start, 0}, enough);
            if (phrase.letters > best->letters && reads_as_words(phrase))
                *best = phrase;
        }
        start = end;
    }
}

/* Unread bytes are zeros in `data`, and a line that has any is not quoted. */
static Phrase telling_phrase(const FlxFile *file, const uint8_t *data, const uint8_t *states)
{
    Phrase best = {0};
    for (guint i = 0; file->program && i < file->program->blocks->len; i++) {
        const FlxLoadBlock *block = &g_array_index(file->program->blocks, FlxLoadBlock, i);
        find_phrase(data + block->file_offset, block->length, GOOD_PHRASE, &best);
    }
    for (guint i = 0; !file->program && i < MIN(file->pieces->len, HINT_RECORDS); i++) {
        const FlxPiece *piece = piece_at(file, i);
        const Phrase line = measure(data + piece->file_offset, piece->length);
        if (file->kind == FLX_KIND_TEXT && line.letters >= MIN_LETTERS &&
            flx_worst_state(states + piece->file_offset, piece->length) != FLX_STATE_UNREAD)
            return line;
        find_phrase(line.bytes, line.length, MIN_PHRASE, &best);
    }
    return best;
}

static char *describe_library(const GPtrArray *routines)
{
    GString *hint = g_string_new(NULL);
    g_string_printf(hint, "Library of %u routine%s", routines->len, flx_plural(routines->len));
    for (guint i = 0; i < MIN(routines->len, HINT_ROUTINES); i++)
        g_string_append_printf(hint, "%s %s", i ? "," : ":",
                               ((const FlxRoutine *)routines->pdata[i])->name);
    g_string_append(hint, routines->len > HINT_ROUTINES ? "…" : "");
    return g_string_free(hint, FALSE);
}

static char *make_hint(const FlxDisk *disk, const FlxFile *file, const uint8_t *states)
{
    const uint32_t record_size = flx_file_record_size(file);
    if (file->coding)
        return g_strdup_printf("%s, %u columns", file->coding->description, record_size - 1);

    g_autoptr(GBytes) read = flx_file_with_unread_as(file, states, 0);
    const Phrase phrase = telling_phrase(file, g_bytes_get_data(read, NULL), states);
    g_autofree char *words = flx_content_quote(disk, phrase.bytes, phrase.length);
    if (words && file->kind == FLX_KIND_TEXT)
        return g_steal_pointer(&words);
    if (!record_size)
        return NULL;

    g_autofree char *start = file->program ? flx_program_describe_start(file->program)
                                           : g_strdup_printf("%u-byte records", record_size);
    GString *hint = g_string_new(start);
    hint->str[0] = g_ascii_toupper(hint->str[0]);
    if (words)
        g_string_append_printf(hint, ", “%s”", words);
    return g_string_free(hint, FALSE);
}

void q1_classify(const FlxDisk *disk, FlxFile *file)
{
    const uint32_t record_size = flx_file_record_size(file);
    g_autofree uint8_t *states = flx_file_byte_states(file);
    g_autoptr(GBytes) read = flx_file_with_unread_as(file, states, ' ');

    g_clear_pointer(&file->program, flx_program_free);
    file->kind = holds_text(file, g_bytes_get_data(read, NULL)) ? FLX_KIND_TEXT : FLX_KIND_DATA;
    file->line_length = file->kind == FLX_KIND_TEXT ? record_size : 0;
    file->coding = NULL;
    g_autoptr(GPtrArray) routines = q1_library_read(disk, file);
    if (file->kind == FLX_KIND_DATA && record_size == Q1_PROGRAM_RECORD_SIZE && !routines &&
        q1_is_program(file, states)) {
        file->kind = FLX_KIND_PROGRAM;
        file->program = q1_program_parse(file, states, 0, file->pieces->len);
    } else if (file->kind == FLX_KIND_DATA && q1_is_print_file(file)) {
        file->kind = FLX_KIND_TEXT;
        file->coding = &q1_print_coding;
    }
    g_free(file->hint);
    file->hint = routines ? describe_library(routines) : make_hint(disk, file, states);
}
