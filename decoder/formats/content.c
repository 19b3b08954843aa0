#include "formats/content.h"

#include "formats/content/file-bytes.h"

#include <fluxlens/explain.h>

enum {
    MIN_TEXT_PERCENT = 95,
    MAX_LINE_LENGTH = 256, /* on average */
    QUOTE_LENGTH = 48,     /* characters */
};

bool flx_content_is_text(const FlxDisk *disk, const FlxFile *file)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file->data, &size);
    g_autofree uint8_t *states = flx_file_byte_states(file);
    size_t total = 0;
    size_t plain = 0;
    size_t special = 0;
    size_t line_ends = 0;
    for (size_t i = 0; i < size; i++) {
        if (states[i] == FLX_STATE_UNREAD)
            continue;
        const gunichar character = flx_disk_character(disk, bytes[i]);
        special += character > '~';
        plain += character ? character <= '~' : g_ascii_isspace(bytes[i]);
        line_ends += bytes[i] == '\n' || bytes[i] == '\r';
        total++;
    }

    /* Many bytes of a binary file print as accents or kana. Text that is full of them has lines. */
    return total && (plain + special) * 100 >= total * MIN_TEXT_PERCENT &&
           (plain > 2 * special || line_ends * MAX_LINE_LENGTH >= total);
}

char *flx_content_quote(const FlxDisk *disk, const uint8_t *bytes, size_t size)
{
    GString *text = g_string_new(NULL);
    size_t characters = 0;
    bool gap = false;
    for (size_t i = 0; i < size; i++) {
        const gunichar character = flx_disk_character(disk, bytes[i]);
        if (!character || character == ' ') {
            gap = characters > 0;
            continue;
        }
        if (characters >= QUOTE_LENGTH) {
            g_string_append(text, "…");
            break;
        }
        g_string_append(text, gap ? " " : "");
        g_string_append_unichar(text, character);
        characters += 1 + gap;
        gap = false;
    }
    return g_string_free(text, !characters);
}

char *flx_content_first_line(const FlxDisk *disk, const uint8_t *bytes, size_t size)
{
    char *line = NULL;
    for (size_t start = 0, end = 0; !line && start < size; start = ++end) {
        while (end < size && flx_disk_character(disk, bytes[end]))
            end++;
        line = flx_content_quote(disk, bytes + start, end - start);
    }
    return line;
}
