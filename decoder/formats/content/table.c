/* The values in a table, and their order. */
#include "formats/content/content-hooks.h"
#include "formats/content/file-bytes.h"
#include "model/build.h"

#include <string.h>

const char *flx_value_state_name(FlxValueState state)
{
    static const char *const names[] = {"valid", "invalid", "unread"};
    g_return_val_if_fail(state < G_N_ELEMENTS(names), NULL);
    return names[state];
}

char *flx_decode_characters(const FlxDisk *disk, const FlxColumn *column, const uint8_t *bytes)
{
    g_autoptr(GString) text = g_string_sized_new(column->size);
    for (uint32_t i = 0; i < column->size; i++) {
        const gunichar character = bytes[i] ? flx_disk_character(disk, bytes[i]) : ' ';
        if (!character)
            return NULL;
        g_string_append_unichar(text, character);
    }
    return g_strchomp(g_string_free(g_steal_pointer(&text), FALSE));
}

static char *decode_field(const FlxDisk *disk, const FlxColumn *column, const uint8_t *record,
                          bool is_unread, FlxValueState *state)
{
    *state = is_unread || !record ? FLX_VALUE_UNREAD : FLX_VALUE_VALID;
    if (is_unread || !record)
        return g_strdup("??");
    char *value = column->decode(disk, column, record + column->offset);
    if (value)
        return value;

    /* Bytes that nothing declares break no rule. */
    *state = column->is_undeclared ? FLX_VALUE_VALID : FLX_VALUE_INVALID;
    GString *text = g_string_new(column->is_undeclared ? "hex:" : "invalid:");
    for (uint32_t i = 0; i < column->size; i++)
        g_string_append_printf(text, " %02X", record[column->offset + i]);
    return g_string_free(text, FALSE);
}

char *flx_table_value(const FlxDisk *disk, const FlxFile *file, const FlxColumn *column,
                      uint32_t row, FlxValueState *state)
{
    g_return_val_if_fail(disk != NULL && file != NULL && column != NULL, NULL);
    g_return_val_if_fail(row < file->pieces->len, NULL);

    const FlxPiece *piece = &g_array_index(file->pieces, FlxPiece, row);
    const uint8_t *bytes = flx_piece_bytes(piece);
    const FlxReading *best = bytes ? piece->record->best : NULL;
    const bool is_unread =
        !best || column->offset + column->size > piece->length ||
        flx_reading_is_unread(best, best->payload_offset + piece->record_offset + column->offset,
                              column->size);
    FlxValueState ignored;
    return decode_field(disk, column, bytes, is_unread, state ? state : &ignored);
}

FlxStatus flx_table_status(const FlxFile *file, uint32_t row)
{
    g_return_val_if_fail(file != NULL && row < file->pieces->len, FLX_STATUS_MISSING);
    return flx_piece_status(&g_array_index(file->pieces, FlxPiece, row));
}

void flx_layout_explain(const FlxDisk *disk, const FlxFileLayout *layout, const uint8_t *bytes,
                        const uint8_t *states, size_t base, GArray *spans)
{
    size_t end = 0;
    for (guint i = 0; i < layout->columns->len; i++) {
        const FlxColumn *column = layout->columns->pdata[i];
        const bool is_unread =
            flx_worst_state(states + column->offset, column->size) == FLX_STATE_UNREAD;
        FlxValueState state;
        g_autofree char *value = decode_field(disk, column, bytes, is_unread, &state);
        const size_t offset = base + column->offset;
        end = column->offset + column->size;
        if (column->is_undeclared)
            flx_spans_add(spans, offset, column->size, FLX_SPAN_PAYLOAD, "Not in the layout");
        else if (state != FLX_VALUE_VALID)
            flx_spans_add(spans, offset, column->size, FLX_SPAN_FIELD,
                          is_unread ? "%s ??, not read%.0s" : "%s, not a valid %s", column->name,
                          column->type);
        else
            flx_spans_add(spans, offset, column->size, FLX_SPAN_FIELD,
                          column->is_number ? "%s %s" : "%s “%s”", column->name, g_strchug(value));
    }
    flx_spans_add(spans, base + end, layout->record_size - end, FLX_SPAN_PADDING,
                  "Not in the layout");
}

typedef struct {
    uint32_t row;
    char *key;
    FlxValueState state;
} SortKey;

typedef struct {
    bool is_number;
    bool descending;
} Sorting;

/* Decimals may have more digits than a double. They have no leading zeros but the one of "0.5". */
static int compare_magnitudes(const char *a, const char *b)
{
    const size_t whole_a = strcspn(a, ".");
    const size_t whole_b = strcspn(b, ".");
    return whole_a != whole_b ? (whole_a > whole_b) - (whole_a < whole_b) : strcmp(a, b);
}

static int compare_numbers(const char *a, const char *b)
{
    if ((*a == '-') != (*b == '-'))
        return *a == '-' ? -1 : 1;
    return *a == '-' ? compare_magnitudes(b + 1, a + 1) : compare_magnitudes(a, b);
}

static int compare_keys(const void *a, const void *b, void *data)
{
    const SortKey *first = a;
    const SortKey *second = b;
    const Sorting *sorting = data;
    if (first->state != FLX_VALUE_VALID || second->state != FLX_VALUE_VALID)
        return (int)first->state - (int)second->state;
    const char *low = sorting->descending ? second->key : first->key;
    const char *high = sorting->descending ? first->key : second->key;
    return sorting->is_number ? compare_numbers(low, high) : strcmp(low, high);
}

static SortKey make_key(const FlxDisk *disk, const FlxFile *file, const FlxColumn *column,
                        uint32_t row)
{
    SortKey key = {.row = row};
    if (!column) {
        key.key =
            g_strdup_printf("%d", FLX_STATUS_COUNT - flx_status_rank(flx_table_status(file, row)));
        return key;
    }
    g_autofree char *value = flx_table_value(disk, file, column, row, &key.state);
    key.key =
        column->is_number ? g_steal_pointer(&value) : g_utf8_collate_key(g_strchug(value), -1);
    return key;
}

GArray *flx_table_sort(const FlxDisk *disk, const FlxFile *file, const FlxColumn *column,
                       bool descending)
{
    g_return_val_if_fail(disk != NULL && file != NULL, NULL);

    const guint count = file->pieces->len;
    g_autoptr(GArray) keys = g_array_sized_new(FALSE, FALSE, sizeof(SortKey), count);
    for (uint32_t row = 0; row < count; row++) {
        const SortKey key = make_key(disk, file, column, row);
        g_array_append_val(keys, key);
    }
    g_array_sort_with_data(keys, compare_keys,
                           &(Sorting){!column || column->is_number, descending});

    GArray *rows = g_array_sized_new(FALSE, FALSE, sizeof(uint32_t), count);
    for (guint i = 0; i < count; i++) {
        g_array_append_val(rows, g_array_index(keys, SortKey, i).row);
        g_free(g_array_index(keys, SortKey, i).key);
    }
    return rows;
}
