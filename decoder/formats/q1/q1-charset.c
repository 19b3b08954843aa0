#include "formats/q1/q1-charset.h"

#include "formats/q1/q1-content.h"

#include <string.h>

enum { NOT_SIGN_BYTE = 0x7f, NOT_SIGN = 0xac, MAX_WORD = 24 };
enum { SWEDISH, DANISH, PLAIN };

static const char national_bytes[] = "[\\]{|}";

static gunichar plain_character(uint8_t byte)
{
    if (byte == NOT_SIGN_BYTE)
        return NOT_SIGN;
    return q1_is_character(byte) ? byte : 0;
}

static gunichar national_character(uint8_t byte, const char *letters)
{
    const char *found = byte ? strchr(national_bytes, byte) : NULL;
    return found ? g_utf8_get_char(g_utf8_offset_to_pointer(letters, found - national_bytes))
                 : plain_character(byte);
}

static gunichar swedish_character(uint8_t byte)
{
    return national_character(byte, "ÄÖÅäöå");
}

static gunichar danish_character(uint8_t byte)
{
    return national_character(byte, "ÆØÅæøå");
}

const FlxCharset q1_charsets[] = {
    [SWEDISH] = {{"swedish", "Swedish"}, swedish_character},
    [DANISH] = {{"danish", "Danish"}, danish_character},
    [PLAIN] = {{"ascii", "Plain ASCII"}, plain_character},
    {{NULL, NULL}, NULL},
};

/* The two languages put their letters on the same bytes, so only spelling tells them apart. These
 * are parts of words, in capitals, that one has and the other lacks; a space is a word's edge. */
static const char *const swedish_spellings[] = {
    " OCH ", " F\\R ", " [R ",  " INTE ", " TILL ", " ATT ",  " AV ",   " EJ ",
    "CK",    " UPP",   "ARNA ", "ORNA ",  "NINGAR", "BELOPP", " FR]N ", NULL,
};
static const char *const danish_spellings[] = {
    " OG ", " IKKE ", " TIL ", " AF ",   " FRA ",  " UD",    " IND ", " EFTER ",
    "EJL",  "\\J",    "ERNE ", "NINGER", "BEL\\B", " DATO ", " NEJ ", NULL,
};

enum { LOWER_CASE = 0x20, REMEMBERED = 1021 };

typedef struct {
    guint seen[REMEMBERED]; /* hashes of words: source code repeats a few of them endlessly */
    size_t swedish;
    size_t danish;
    size_t national; /* words with a national letter between plain ones */
} Evidence;

static bool is_national(uint8_t byte)
{
    const uint8_t capital = byte & (uint8_t)~LOWER_CASE;
    return capital >= '[' && capital <= ']';
}

static bool is_letter(uint8_t byte)
{
    return g_ascii_isalpha(byte) || is_national(byte);
}

static bool has_spelling(const char *word, const char *const *spellings)
{
    while (*spellings && !strstr(word, *spellings))
        spellings++;
    return *spellings != NULL;
}

static void weigh_word(const uint8_t *letters, size_t length, Evidence *evidence)
{
    char word[MAX_WORD + 3] = " ";
    bool is_national_word = false;
    for (size_t i = 0; i < length; i++) {
        word[i + 1] = (char)(letters[i] & ~LOWER_CASE);
        /* A pair of brackets, as in A[I], is no evidence of letters. */
        is_national_word |= i > 0 && i + 1 < length && is_national(letters[i]) &&
                            g_ascii_isalpha(letters[i - 1]) && g_ascii_isalpha(letters[i + 1]) &&
                            !is_national(letters[length - 1]);
    }
    word[length + 1] = ' ';
    const guint hash = g_str_hash(word);
    if (evidence->seen[hash % REMEMBERED] == hash)
        return;
    evidence->seen[hash % REMEMBERED] = hash;
    evidence->national += is_national_word;
    if (is_national_word || length <= 5) {
        evidence->swedish +=
            has_spelling(word, swedish_spellings) && (is_national_word || !strstr(word, "CK"));
        evidence->danish += has_spelling(word, danish_spellings);
    }
}

/* Only words that follow a space or open the record count: machine code makes few of those. */
static void weigh_record(const uint8_t *bytes, size_t size, Evidence *evidence)
{
    for (size_t start = 0; start < size; start++) {
        if (!is_letter(bytes[start]))
            continue;
        size_t end = start;
        while (end < size && is_letter(bytes[end]))
            end++;
        const bool opens = start == 0 || bytes[start - 1] == ' ' || bytes[start - 1] == '\'';
        const bool closes = end == size || q1_is_character(bytes[end]);
        if (opens && closes && end - start >= 2 && end - start <= MAX_WORD)
            weigh_word(bytes + start, end - start, evidence);
        start = end;
    }
}

const FlxCharset *q1_choose_charset(const FlxDisk *disk)
{
    Evidence evidence = {.national = 0};
    for (guint i = 0; i < disk->tracks->len; i++) {
        const GPtrArray *records = ((const FlxTrack *)disk->tracks->pdata[i])->records;
        for (guint j = 0; j < records->len; j++) {
            const FlxRecord *record = records->pdata[j];
            if (flx_record_payload(record) && flx_status_is_sound(record->status))
                weigh_record(flx_record_payload(record), record->size, &evidence);
        }
    }
    if (!evidence.national)
        return &q1_charsets[PLAIN];
    return &q1_charsets[evidence.danish > evidence.swedish ? DANISH : SWEDISH];
}
