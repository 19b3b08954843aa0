#include "show/dump.h"

#include "output.h"

#include <string.h>

enum { LINE_BYTES = 16, HEX_COLUMNS = 3 * LINE_BYTES, LEAST_REPEATS = 2, WIDEST_NUMBER = 4 };

/* A byte as the disk's machine would print it, or a dot. */
static void append_character(GString *text, const FlxDisk *disk, uint8_t byte)
{
    const gunichar character = flx_disk_character(disk, byte);
    const bool fits =
        character && !g_unichar_iswide(character) && !g_unichar_iszerowidth(character);
    g_string_append_unichar(text, fits ? character : '.');
}

static int offset_digits(const CliDump *dump)
{
    return dump->size > UINT16_MAX ? 6 : 4;
}

static bool is_unread(const uint8_t *doubt, size_t offset)
{
    return doubt && doubt[offset] == FLX_DOUBT_UNREAD;
}

static const char *flag_of(const CliDump *dump, size_t offset)
{
    if (is_unread(dump->doubt, offset))
        return NULL;
    if (dump->other && !is_unread(dump->other->doubt, offset) &&
        dump->other->frame[offset] != dump->bytes[offset])
        return "≠≠";
    return dump->doubt && dump->doubt[offset] ? "^^" : NULL;
}

static bool has_flag(const CliDump *dump, size_t offset, size_t length)
{
    for (size_t i = offset; i < offset + length; i++) {
        if (flag_of(dump, i) || is_unread(dump->doubt, i))
            return true;
    }
    return false;
}

static void print_flags(const CliDump *dump, size_t offset, size_t length)
{
    while (length && !flag_of(dump, offset + length - 1))
        length--;
    if (!length)
        return;
    cli_print(CLI_PLAIN, "  %*s ", offset_digits(dump), "");
    for (size_t i = offset; i < offset + length; i++) {
        const char *flag = flag_of(dump, i);
        cli_print(CLI_DOUBTFUL, " %s", flag ? flag : "  ");
    }
    cli_blank_line();
}

static void print_line(const CliDump *dump, size_t offset, size_t length, const FlxSpan *span)
{
    const bool is_content = !span || span->kind == FLX_SPAN_PAYLOAD || span->kind == FLX_SPAN_FIELD;
    const bool is_padding = span && span->kind == FLX_SPAN_PADDING;
    const bool has_text = !span || span->kind == FLX_SPAN_PAYLOAD || span->length > WIDEST_NUMBER;
    g_autoptr(GString) hex = g_string_new(NULL);
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = offset; i < offset + length; i++) {
        if (is_unread(dump->doubt, i)) {
            g_string_append(hex, " ??");
            g_string_append(text, has_text ? "?" : "");
            continue;
        }
        g_string_append_printf(hex, " %02X", dump->bytes[i]);
        if (has_text)
            append_character(text, dump->disk, dump->bytes[i]);
    }

    g_autofree char *label = NULL;
    if (span && span->offset == offset)
        label = g_strdup(span->label);
    else if (span && span->address != FLX_NONE)
        label = g_strdup_printf("  at %04zX", (size_t)span->address + offset - span->offset);

    const CliStyle style = is_padding ? CLI_FAINT : is_content ? CLI_PLAIN : CLI_NOTABLE;
    cli_print(CLI_FAINT, "  %0*zX ", offset_digits(dump), offset);
    cli_print(style, "%-*s  %s", HEX_COLUMNS, hex->str, text->str);
    if (label) {
        cli_print(CLI_PLAIN, "%*s", (int)(LINE_BYTES + 2 - cli_width(text->str)), "");
        cli_paragraph(style, (size_t)offset_digits(dump) + HEX_COLUMNS + LINE_BYTES + 7, "%s",
                      label);
    } else {
        cli_blank_line();
    }
    print_flags(dump, offset, length);
}

/* How many whole, unflagged lines from `offset` on repeat the one before. */
static size_t count_repeats(const CliDump *dump, size_t offset, size_t end)
{
    size_t lines = 0;
    for (; offset + LINE_BYTES <= end && !has_flag(dump, offset - LINE_BYTES, 2 * LINE_BYTES) &&
           memcmp(dump->bytes + offset, dump->bytes + offset - LINE_BYTES, LINE_BYTES) == 0;
         offset += LINE_BYTES)
        lines++;
    return lines;
}

static void print_run(const CliDump *dump, size_t offset, size_t end, const FlxSpan *span)
{
    while (offset < end) {
        const size_t length = MIN(LINE_BYTES, end - offset);
        print_line(dump, offset, length, span);
        offset += length;
        const size_t repeats = count_repeats(dump, offset, end);
        if (repeats >= LEAST_REPEATS) {
            cli_print(CLI_FAINT, "  %*s  … %zu more lines the same", offset_digits(dump), "",
                      repeats);
            cli_blank_line();
            offset += repeats * LINE_BYTES;
        }
    }
}

/* The first span that ends after `offset`. */
static guint find_span(const GArray *spans, size_t offset)
{
    guint low = 0;
    guint high = spans->len;
    while (low < high) {
        const guint middle = (low + high) / 2;
        const FlxSpan *span = &g_array_index(spans, FlxSpan, middle);
        if (span->offset + span->length <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void cli_dump(const CliDump *dump, FlxRange range)
{
    const size_t end = MIN(range.offset + range.length, dump->size);
    size_t offset = range.offset;
    for (guint i = find_span(dump->spans, offset); i < dump->spans->len && offset < end; i++) {
        const FlxSpan *span = &g_array_index(dump->spans, FlxSpan, i);
        const size_t start = CLAMP(span->offset, offset, end);
        print_run(dump, offset, start, NULL);
        offset = MIN(span->offset + span->length, end);
        print_run(dump, start, offset, span);
    }
    print_run(dump, offset, end, NULL);
}
