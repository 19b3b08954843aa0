#include "formats/q1/q1-scanner.h"

#include <string.h>

enum {
    BYTE_ORDER_MARK = 0xfeff,
    DOS_END = 0x1a,
    NOT_ASCII = 0x80,
    MAX_QUOTED = 20,
    MAX_STATEMENT = 500
};

static int32_t unit_at(const Q1Scanner *scanner, size_t ahead)
{
    if (scanner->at + ahead >= scanner->count)
        return Q1_SCAN_END;
    const uint8_t *bytes = scanner->bytes + (scanner->at + ahead) * scanner->width;
    uint32_t unit = 0;
    for (uint8_t i = 0; i < scanner->width; i++)
        unit = unit << 8 | bytes[scanner->is_big_endian ? i : scanner->width - 1 - i];
    return (int32_t)MIN(unit, UINT16_MAX);
}

/* Without a mark, the first character is ASCII, and its zeros show the width. */
Q1Scanner q1_scanner_start(const uint8_t *bytes, size_t size)
{
    for (uint8_t width = 4; width > 1; width /= 2) {
        for (int big = 0; big < 2; big++) {
            Q1Scanner scanner = {bytes, size / width, 0, width, big, 1};
            const int32_t first = unit_at(&scanner, 0);
            scanner.at = first == BYTE_ORDER_MARK;
            if (scanner.at || (first > 0 && first < NOT_ASCII))
                return scanner;
        }
    }
    const bool has_mark = size >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0;
    return (Q1Scanner){bytes, size, has_mark ? 3 : 0, 1, false, 1};
}

static bool ends_line(int32_t unit)
{
    return unit == '\n' || unit == '\r' || unit == Q1_SCAN_END;
}

static bool is_word(int32_t unit)
{
    return unit >= 0 && unit < NOT_ASCII && (g_ascii_isalnum(unit) || unit == '_' || unit == '.');
}

static void advance(Q1Scanner *scanner)
{
    const int32_t unit = unit_at(scanner, 0);
    scanner->line += unit == '\n' || (unit == '\r' && unit_at(scanner, 1) != '\n');
    scanner->at++;
}

static void skip_line(Q1Scanner *scanner)
{
    while (!ends_line(unit_at(scanner, 0)))
        scanner->at++;
}

static void skip_spaces(Q1Scanner *scanner)
{
    while (unit_at(scanner, 0) == ' ' || unit_at(scanner, 0) == '\t')
        scanner->at++;
}

int32_t q1_scanner_peek(Q1Scanner *scanner)
{
    for (;;) {
        const int32_t unit = unit_at(scanner, 0);
        if (unit == '#')
            skip_line(scanner);
        else if (unit == ' ' || (unit >= '\t' && unit <= '\r') || unit == DOS_END ||
                 (unit == '\\' && ends_line(unit_at(scanner, 1))))
            advance(scanner);
        else
            return unit;
    }
}

static bool take_text(Q1Scanner *scanner, const char *text)
{
    for (size_t i = 0; text[i]; i++) {
        if (unit_at(scanner, i) != text[i])
            return false;
    }
    scanner->at += strlen(text);
    return true;
}

bool q1_scanner_take(Q1Scanner *scanner, char character)
{
    const bool matches = q1_scanner_peek(scanner) == character;
    scanner->at += matches;
    return matches;
}

static void skip_long_string(Q1Scanner *scanner, const char *quotes)
{
    if (!take_text(scanner, quotes))
        return;
    while (unit_at(scanner, 0) != Q1_SCAN_END && !take_text(scanner, quotes))
        advance(scanner);
}

bool q1_scanner_find_assignment(Q1Scanner *scanner, const char *name)
{
    /* Every file is probed, and flux can pass for one endless line: give up at once on that. */
    while (q1_scanner_peek(scanner) > ' ' && unit_at(scanner, 0) < NOT_ASCII) {
        if (take_text(scanner, name) && q1_scanner_take(scanner, '='))
            return true;
        skip_long_string(scanner, "\"\"\"");
        skip_long_string(scanner, "'''");
        for (size_t length = 0; !ends_line(unit_at(scanner, 0)); length++, scanner->at++) {
            if (length > MAX_STATEMENT)
                return false;
        }
    }
    return false;
}

bool q1_scanner_take_byte(Q1Scanner *scanner, uint8_t *byte)
{
    char word[MAX_QUOTED + 1];
    size_t length = 0;
    q1_scanner_peek(scanner);
    for (; length < MAX_QUOTED && is_word(unit_at(scanner, length)); length++)
        word[length] = g_ascii_tolower((char)unit_at(scanner, length));
    word[length] = '\0';

    /* Python refuses a leading zero too: 010 could mean 8, 10 or 16. */
    guint base = 10;
    if (length > 1 && word[0] == '0' && word[strspn(word, "0")])
        base = word[1] == 'x' ? 16 : word[1] == 'o' ? 8 : word[1] == 'b' ? 2 : 0;
    const char *digit = base == 10 || !base ? word : word + 2;
    uint32_t value = *digit && base ? 0 : UINT32_MAX;
    for (; *digit && value <= UINT8_MAX; digit++) {
        const guint worth = (guint)g_ascii_xdigit_value(*digit);
        value = worth < base ? value * base + worth : UINT32_MAX;
    }
    if (value > UINT8_MAX || is_word(unit_at(scanner, length)))
        return false;
    *byte = (uint8_t)value;
    scanner->at += length;
    return true;
}

bool q1_scanner_comment_is(const Q1Scanner *scanner, const char *word)
{
    Q1Scanner rest = *scanner;
    skip_spaces(&rest);
    take_text(&rest, ",");
    skip_spaces(&rest);
    if (!take_text(&rest, "#"))
        return false;
    skip_spaces(&rest);
    const bool matches = take_text(&rest, word);
    skip_spaces(&rest);
    return matches && ends_line(unit_at(&rest, 0));
}

char *q1_scanner_describe(Q1Scanner *scanner)
{
    const int32_t first = q1_scanner_peek(scanner);
    if (first == Q1_SCAN_END)
        return g_strdup("the end of the file");
    if (first >= NOT_ASCII || !g_ascii_isprint(first))
        return g_strdup("a character that is not plain ASCII");

    GString *text = g_string_new("“");
    g_string_append_c(text, (char)first);
    for (size_t i = 1; is_word(first) && i < MAX_QUOTED && is_word(unit_at(scanner, i)); i++)
        g_string_append_c(text, (char)unit_at(scanner, i));
    return g_string_free(g_string_append(text, "”"), FALSE);
}
