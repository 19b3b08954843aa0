#include "formats/q1/content/form.h"

#include "formats/content/file-bytes.h"
#include "formats/q1/content/pl1-declare.h"

#include <fluxlens/explain.h>
#include <string.h>

enum { FORM_LINE = 47, MAX_FORM_SIZE = 200 * FORM_LINE, MAX_FIXED_DIGITS = 31, BINARY_WIDTH = 5 };

typedef struct {
    const FlxDisk *disk;
    const uint8_t *bytes;
    uint32_t line_length;
    GStringChunk *names;
    GHashTable *taken;
    const char *last_label;
} Form;

/* A PL/1 name from a label such as "AB-NR:", or NULL if it has no letter or digit. */
static const char *name_of(Form *form, size_t start, size_t end)
{
    g_autoptr(GString) name = g_string_new(NULL);
    bool has_gap = false;
    for (size_t at = start; at < end; at++) {
        const gunichar character = flx_disk_character(form->disk, form->bytes[at]);
        if (!pl1_is_name_character(character) || character == '_') {
            has_gap = name->len > 0;
            continue;
        }
        g_string_append(name, has_gap                                      ? "_"
                              : !name->len && g_unichar_isdigit(character) ? "F"
                                                                           : "");
        g_string_append_unichar(name, character);
        has_gap = false;
    }
    return name->len ? g_string_chunk_insert(form->names, name->str) : NULL;
}

/* The word that stands over a field, as in a table. */
static const char *heading_of(Form *form, size_t start, size_t end)
{
    if (start < form->line_length)
        return NULL;
    const size_t line_start = start - start % form->line_length - form->line_length;
    const size_t line_end = line_start + form->line_length;
    start -= form->line_length;
    end = MIN(end - form->line_length, line_end);
    while (start > line_start && form->bytes[start] > ' ' && form->bytes[start - 1] > ' ')
        start--;
    while (end < line_end && form->bytes[end - 1] > ' ' && form->bytes[end] > ' ')
        end++;
    for (size_t at = start; at < end; at++) {
        if (g_ascii_islower(form->bytes[at]))
            return NULL;
    }
    return name_of(form, start, end);
}

/* A label stands before its field or over it. A field that has neither goes on from the last. */
static const char *label_field(Form *form, size_t last_end, size_t start, size_t end)
{
    const char *label = name_of(form, MAX(last_end, start - start % form->line_length), start);
    label = label ? label : heading_of(form, start, end);
    form->last_label = label ? label : form->last_label;
    g_autofree char *name = g_strdup(form->last_label);
    for (guint number = 2; g_hash_table_contains(form->taken, name); number++) {
        g_free(name);
        name = g_strdup_printf("%s_%u", form->last_label, number);
    }
    char *kept = g_string_chunk_insert(form->names, name);
    g_hash_table_add(form->taken, kept);
    return kept;
}

static bool type_field(Pl1Item *field, uint8_t letter, size_t width)
{
    field->type = letter == 'c' ? PL1_TYPE_CHAR : letter == 'x' ? PL1_TYPE_FIXED : PL1_TYPE_BINARY;
    field->precision = (uint32_t)width;
    return letter == 'c' || (letter == 'x' && width <= MAX_FIXED_DIGITS) ||
           (letter == 'b' && width <= BINARY_WIDTH);
}

static bool is_name(const char *text)
{
    const char *at = text;
    while (pl1_is_name_character(g_utf8_get_char(at)))
        at = g_utf8_next_char(at);
    return !*at && g_unichar_isalpha(g_utf8_get_char(text));
}

static bool may_be_form(const FlxFile *file, const uint8_t *bytes, size_t size)
{
    if (size > MAX_FORM_SIZE || !file->line_length ||
        (file->line_length != FORM_LINE && !strstr(file->name, "FORM")))
        return false;
    /* 7F marks the fields of another kind of form, whose types are not known. */
    g_autofree uint8_t *states = flx_file_byte_states(file);
    return flx_worst_state(states, size) != FLX_STATE_UNREAD && !memchr(bytes, 0x7f, size);
}

char *q1_form_declaration(const FlxDisk *disk, const FlxFile *file)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file->data, &size);
    if (!may_be_form(file, bytes, size))
        return NULL;

    g_autoptr(GStringChunk) names = g_string_chunk_new(256);
    g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(Pl1Item));
    Form form = {disk, bytes, file->line_length, names, taken, "FIELD"};
    g_array_append_vals(
        items, &(Pl1Item){.name = is_name(file->name) ? file->name : "FORM", .level = 1}, 1);
    for (size_t start = 0, last_end = 0; start < size; start = MAX(start + 1, last_end)) {
        if (!g_ascii_islower(bytes[start]))
            continue;
        size_t end = start;
        while (end < size && bytes[end] == bytes[start])
            end++;
        Pl1Item field = {.name = label_field(&form, last_end, start, end), .level = 2};
        if (!type_field(&field, bytes[start], end - start))
            return NULL;
        g_array_append_val(items, field);
        last_end = end;
    }
    return items->len > 1 ? pl1_declaration_text(&g_array_index(items, Pl1Item, 0), items->len)
                          : NULL;
}
