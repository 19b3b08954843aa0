/* A line is its length (2), its number (2), its text and a terminator. A length of 0 ends them. */
#include "formats/sharp/mz-basic.h"

#include "formats/content/file-bytes.h"
#include "formats/sharp/mz-basic-tokens.h"
#include "formats/sharp/mz-characters.h"
#include "model/bytes.h"

#include <fluxlens/explain.h>
#include <math.h>
#include <string.h>

enum {
    LINE_HEADER_SIZE = 4,
    MAX_LINE_SIZE = 512,
    HINT_CHARACTERS = 40,

    SBASIC_LINE_END = 0x00,
    SBASIC_LINE_NUMBER = 0x0b,
    SBASIC_LINE_ADDRESS = 0x0c,
    SBASIC_HEX_NUMBER = 0x11,
    SBASIC_FLOAT = 0x15,
    SBASIC_EXPONENT_BIAS = 160,
};

typedef struct {
    const uint8_t *bytes;
    const uint8_t *states;
    size_t size;
    uint8_t line_end; /* which tells the dialect */
} Program;

static bool is_read(const Program *program, size_t at, size_t count)
{
    return flx_fits(program->size, at, count) &&
           flx_worst_state(program->states + at, count) != FLX_STATE_UNREAD;
}

/* The size of the line that starts at `at`, or 0 if none does. */
static size_t line_size(const Program *program, size_t at)
{
    const size_t size = is_read(program, at, LINE_HEADER_SIZE) ? flx_le16(program->bytes + at) : 0;
    if (size <= LINE_HEADER_SIZE || size > MAX_LINE_SIZE || !flx_fits(program->size, at, size))
        return 0;
    const size_t last = at + size - 1;
    return program->bytes[last] == program->line_end || program->states[last] ? size : 0;
}

static bool is_end(const Program *program, size_t at)
{
    return at == program->size || (is_read(program, at, 2) && !flx_le16(program->bytes + at));
}

/* After damage, a line is believed when the next one, or the end, follows from it. */
static size_t find_next_line(const Program *program, size_t at)
{
    for (; at < program->size; at++) {
        const size_t size = line_size(program, at);
        if (!size || program->bytes[at + size - 1] != program->line_end)
            continue;
        const size_t next = at + size;
        if ((is_end(program, next) && next + 2 >= program->size) ||
            (line_size(program, next) &&
             flx_le16(program->bytes + next + 2) > flx_le16(program->bytes + at + 2)))
            return at;
    }
    return program->size;
}

/* The bytes in lines whose numbers ascend; 0 if sound bytes break the chain early. */
static size_t measure(const Program *program)
{
    size_t in_lines = 0;
    int32_t number = FLX_NONE;
    for (size_t at = 0; !is_end(program, at);) {
        const size_t size = line_size(program, at);
        if (size && flx_le16(program->bytes + at + 2) > number) {
            number = flx_le16(program->bytes + at + 2);
            in_lines += size;
            at += size;
            continue;
        }
        const size_t next = find_next_line(program, at + 1);
        if (flx_worst_state(program->states + at, next - at) == FLX_STATE_SOUND &&
            2 * in_lines < program->size)
            return 0;
        number = FLX_NONE;
        at = next;
    }
    return in_lines;
}

static void put_hex(FlxTextWriter *writer, size_t at, size_t count)
{
    char text[8];
    g_snprintf(text, sizeof text, count == 1 ? "{%02X}" : "{%04X}",
               count == 1 ? writer->bytes[at] : flx_be16(writer->bytes + at));
    flx_text_put_words(writer, at, text);
}

/* Graphics have no characters, and in a listing their codes say more than a blank would. */
static void put_character(FlxTextWriter *writer, size_t at)
{
    static const char *const controls[] = {"{DOWN}", "{UP}",   "{RIGHT}",
                                           "{LEFT}", "{HOME}", "{CLR}"};
    const size_t control = (size_t)writer->bytes[at] - 0x11;
    const gunichar character = flx_disk_character(writer->disk, writer->bytes[at]);
    if (character || writer->states[at] == FLX_STATE_UNREAD)
        flx_text_put(writer, at, character);
    else if (control < G_N_ELEMENTS(controls))
        flx_text_put_words(writer, at, controls[control]);
    else
        put_hex(writer, at, 1);
}

/* As the machine lists it: to 8 digits, and with no zero before the point. */
static void put_float(FlxTextWriter *writer, size_t at)
{
    const uint8_t *bytes = writer->bytes + at + 1;
    const double value =
        bytes[0] ? ldexp(flx_be32(bytes + 1) | 0x80000000U, bytes[0] - SBASIC_EXPONENT_BIAS) : 0;
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(text, sizeof text, "%.8G", value);
    flx_text_put_words(writer, at, text + g_str_has_prefix(text, "0."));
}

static size_t sbasic_item_size(uint8_t first)
{
    if (first == SBASIC_FLOAT)
        return 6;
    if (first == SBASIC_LINE_NUMBER || first == SBASIC_LINE_ADDRESS || first == SBASIC_HEX_NUMBER)
        return 3;
    return first >= MZ_SBASIC_STATEMENTS ? 2 : 1;
}

/* Puts a token or a number of `size` bytes, and gives its keyword if it has one. */
static const char *put_item(FlxTextWriter *writer, const Program *program, size_t at, size_t size)
{
    const uint8_t *bytes = writer->bytes + at;
    if (size > 2) {
        char text[8];
        g_snprintf(text, sizeof text, bytes[0] == SBASIC_HEX_NUMBER ? "$%X" : "%u",
                   flx_le16(bytes + 1));
        if (bytes[0] == SBASIC_FLOAT)
            put_float(writer, at);
        else
            flx_text_put_words(writer, at, text);
        return NULL;
    }
    const char *keyword = program->line_end == MZ_LINE_END
                              ? mz_sp5025_keyword(bytes[0])
                              : mz_sbasic_keyword(size == 2 ? bytes[0] : 0, bytes[size - 1]);
    if (keyword)
        flx_text_put_words(writer, at, keyword);
    else
        put_hex(writer, at, size);
    return keyword;
}

static void put_raw(FlxTextWriter *writer, size_t at, size_t end)
{
    for (; at < end; at++) {
        if (writer->states[at] == FLX_STATE_UNREAD)
            flx_text_put(writer, at, 0);
        else
            put_hex(writer, at, 1);
    }
}

/* An unread byte may have been a quote, or the start of a number. So nothing after one is known to
 * be a token, and only what means the same either way is shown as a character. */
static void put_after_unread(FlxTextWriter *writer, size_t at, size_t end)
{
    for (; at < end; at++) {
        if (writer->bytes[at] < MZ_FIRST_TOKEN && writer->bytes[at] >= ' ')
            put_character(writer, at);
        else
            put_raw(writer, at, at + 1);
    }
}

static void put_statements(FlxTextWriter *writer, const Program *program, size_t at, size_t end)
{
    const bool is_sbasic = program->line_end == SBASIC_LINE_END;
    bool in_quotes = false;
    bool in_data = false;
    bool in_remark = false;
    for (size_t size = 1; at < end; at += size) {
        const uint8_t byte = writer->bytes[at];
        const bool is_literal = in_quotes || in_data || in_remark;
        size = is_sbasic && !is_literal ? sbasic_item_size(byte) : 1;
        if (!in_remark && (at + size > end || !is_read(program, at, size))) {
            put_after_unread(writer, at, end);
            return;
        }
        if (is_literal || (size == 1 && byte < MZ_FIRST_TOKEN)) {
            put_character(writer, at);
            in_remark |= is_sbasic && !is_literal && byte == '\'';
            in_quotes ^= byte == '"';
            in_data &= in_quotes || byte != ':';
            continue;
        }
        const char *keyword = put_item(writer, program, at, size);
        in_remark = g_strcmp0(keyword, "REM") == 0;
        in_data = g_strcmp0(keyword, "DATA") == 0;
    }
}

static void write_program(FlxTextWriter *writer, uint8_t line_end)
{
    const Program program = {writer->bytes, writer->states, writer->size, line_end};
    for (size_t at = 0, end = 0; at < program.size; at = end) {
        const size_t size = line_size(&program, at);
        end = size ? at + size : find_next_line(&program, at + 1);
        if (is_end(&program, at) && (!program.states[at] || at + 2 == program.size))
            break;
        if (size) {
            char number[8];
            g_snprintf(number, sizeof number, "%u ", flx_le16(program.bytes + at + 2));
            flx_text_put_words(writer, at + 2, number);
            put_statements(writer, &program, at + LINE_HEADER_SIZE, end - 1);
        } else {
            put_raw(writer, at, end);
        }
        flx_text_end_line(writer, end);
    }
}

static void write_sp5025(FlxTextWriter *writer)
{
    write_program(writer, MZ_LINE_END);
}

static void write_sbasic(FlxTextWriter *writer)
{
    write_program(writer, SBASIC_LINE_END);
}

const FlxTextCoding *mz_basic_find(const FlxFile *file, const uint8_t *states)
{
    static const FlxTextCoding sp5025 = {"SP-5025 BASIC program", "basic", write_sp5025};
    static const FlxTextCoding sbasic = {"S-BASIC program", "basic", write_sbasic};
    Program program = {.states = states, .line_end = MZ_LINE_END};
    program.bytes = g_bytes_get_data(file->data, &program.size);
    size_t sound = 0;
    for (size_t i = 0; i < program.size; i++)
        sound += states[i] == FLX_STATE_SOUND;
    const size_t as_sp5025 = measure(&program);
    program.line_end = SBASIC_LINE_END;
    const size_t as_sbasic = measure(&program);
    const size_t in_lines = MAX(as_sp5025, as_sbasic);
    if (!in_lines || 2 * in_lines < sound || 8 * in_lines < program.size)
        return NULL;
    return as_sbasic > as_sp5025 ? &sbasic : &sp5025;
}

char *mz_basic_hint(const FlxDisk *disk, const FlxFile *file)
{
    g_autoptr(FlxText) text = flx_text_new(disk, file);
    const glong length =
        text->lines->len ? (glong)g_array_index(text->lines, FlxTextLine, 0).characters.length : 0;
    g_autofree char *start = g_utf8_substring(text->text, 0, MIN(length, HINT_CHARACTERS));
    if (!length ||
        (text->unread->len && g_array_index(text->unread, FlxRange, 0).offset < (size_t)length))
        return g_strdup(text->description);
    return g_strdup_printf("%s, “%s%s”", text->description, start,
                           length > HINT_CHARACTERS ? "…" : "");
}
