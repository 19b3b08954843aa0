#include "formats/q1/content/pl1-layout.h"

#include "formats/q1/content/pl1-declare.h"
#include "formats/q1/content/pl1-number.h"
#include "model/bytes.h"

#include <string.h>

enum {
    PLAIN_FIXED_SIZE = 5, /* bytes, without a precision */
    PLAIN_FLOAT_SIZE = 6,
    MAX_SIZE = 1 << 24, /* at which sizes stop counting */
};

static char *decode_binary(const FlxDisk *disk G_GNUC_UNUSED, const FlxColumn *column G_GNUC_UNUSED,
                           const uint8_t *bytes)
{
    return g_strdup_printf("%d", (int16_t)flx_le16(bytes));
}

static char *decode_pointer(const FlxDisk *disk G_GNUC_UNUSED,
                            const FlxColumn *column G_GNUC_UNUSED, const uint8_t *bytes)
{
    return g_strdup_printf("%04Xh", flx_le16(bytes));
}

static char *decode_fixed(const FlxDisk *disk G_GNUC_UNUSED, const FlxColumn *column,
                          const uint8_t *bytes)
{
    return pl1_fixed_text(bytes, column->size, column->size - (column->places + 1) / 2,
                          column->places);
}

static char *decode_float(const FlxDisk *disk G_GNUC_UNUSED, const FlxColumn *column,
                          const uint8_t *bytes)
{
    return pl1_float_text(bytes, column->size);
}

/* Without a type, a name from I to N is BINARY and any other FLOAT. */
static Pl1Item with_type(Pl1Item item)
{
    if (!item.type)
        item.type = *item.name >= 'I' && *item.name <= 'N' ? PL1_TYPE_BINARY : PL1_TYPE_FLOAT;
    return item;
}

/* It has no name, type or offset yet. */
static FlxColumn column_of(const Pl1Item *item)
{
    const uint32_t digits = item->precision;
    switch (item->type) {
    case PL1_TYPE_CHAR:
        return (FlxColumn){.size = MAX(digits, 1), .decode = flx_decode_characters};
    case PL1_TYPE_BINARY:
        return (FlxColumn){.size = 2, .is_number = true, .decode = decode_binary};
    case PL1_TYPE_FIXED:
        return (FlxColumn){.size = digits ? (digits - item->scale) / 2 + 1 + (item->scale + 1) / 2
                                          : PLAIN_FIXED_SIZE,
                           .is_number = true,
                           .decode = decode_fixed,
                           .places = item->scale,
                           .is_decimal = true};
    case PL1_TYPE_FLOAT:
        return (FlxColumn){.size = digits ? digits / 2 + 2 : PLAIN_FLOAT_SIZE,
                           .is_number = true,
                           .decode = decode_float,
                           .is_decimal = true};
    default:
        return (FlxColumn){.size = 2, .decode = decode_pointer};
    }
}

static uint32_t count_elements(const Pl1Item *item)
{
    uint64_t count = 1;
    for (uint32_t i = 0; i < item->n_dimensions; i++)
        count = MIN(count * (uint64_t)(item->high[i] - item->low[i] + 1), MAX_SIZE);
    return (uint32_t)count;
}

/* The last subscript runs fastest. */
static char *add_subscripts(const char *outer, const Pl1Item *item, uint32_t element)
{
    GString *text = g_string_new(NULL);
    for (uint32_t i = item->n_dimensions; i-- > 0;) {
        const uint32_t extent = (uint32_t)(item->high[i] - item->low[i] + 1);
        g_autofree char *one = g_strdup_printf(",%d", item->low[i] + (int32_t)(element % extent));
        g_string_prepend(text, one);
        element /= extent;
    }
    return g_string_free(g_string_prepend(text, outer), FALSE);
}

static bool has_column(const FlxFileLayout *layout, const char *name)
{
    for (guint i = 0; i < layout->columns->len; i++) {
        if (g_str_equal(((const FlxColumn *)layout->columns->pdata[i])->name, name))
            return true;
    }
    return false;
}

static void add_column(FlxFileLayout *layout, const Pl1Item *item, const char *subscripts)
{
    const Pl1Item typed = with_type(*item);
    FlxColumn column = column_of(&typed);
    column.offset = layout->size;
    layout->size = MIN(layout->size + column.size, MAX_SIZE);
    if (column.offset >= layout->record_size)
        return;
    g_autofree char *name =
        *subscripts ? g_strdup_printf("%s(%s)", item->name, subscripts + 1) : g_strdup(item->name);
    column.name = has_column(layout, name) ? g_strdup_printf("%s at %u", name, column.offset)
                                           : g_steal_pointer(&name);
    column.type = pl1_type_text(&typed);
    g_ptr_array_add(layout->columns, g_memdup2(&column, sizeof column));
}

/* Elements past the record's end add only to the size, and are all as long as the one before. */
static void add_items(FlxFileLayout *layout, const Pl1Item *items, guint count, const char *outer)
{
    for (guint i = 0, members = 0; i < count; i += members) {
        members = pl1_count_members(items + i, count - i);
        const uint32_t elements = items[i].type == PL1_TYPE_OTHER ? 0 : count_elements(&items[i]);
        for (uint32_t element = 0; element < elements; element++) {
            g_autofree char *subscripts = add_subscripts(outer, &items[i], element);
            const uint32_t before = layout->size;
            if (members > 1)
                add_items(layout, items + i + 1, members - 1, subscripts);
            else
                add_column(layout, &items[i], subscripts);
            if (layout->size >= layout->record_size || layout->size == before) {
                const uint64_t rest = (uint64_t)(layout->size - before) * (elements - 1 - element);
                layout->size = (uint32_t)MIN(layout->size + rest, MAX_SIZE);
                break;
            }
        }
    }
}

static char *origin_of(const char *text)
{
    const char *end = g_str_has_prefix(text, FLX_ORIGIN_OPENING) ? strstr(text, "*/") : NULL;
    if (!end)
        return NULL;
    text += strlen(FLX_ORIGIN_OPENING);
    g_autofree char *origin = g_strndup(text, (size_t)(end - text));
    return flx_printable(g_strstrip(origin));
}

bool pl1_parse_layout(const char *text, FlxFileLayout *layout, GError **error)
{
    g_autoptr(Pl1Source) source = pl1_source_of_text(text);
    g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(Pl1Item));
    const Pl1Token *token = pl1_first_token(source);
    do {
        if (!pl1_accept(&token, "DCL"))
            pl1_accept(&token, "DECLARE");
        if (!pl1_parse_items(&token, items, error))
            return false;
    } while (token->kind != PL1_TOKEN_END);

    const Pl1Item *first = &g_array_index(items, Pl1Item, 0);
    add_items(layout, first, items->len, "");
    if (!layout->size) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID, "The declaration has no fields.");
        return false;
    }
    layout->name =
        g_strdup(pl1_count_members(first, items->len) == items->len ? first->name : "RECORD");
    layout->origin = origin_of(text);
    return true;
}

char *pl1_layout_template(uint32_t record_size)
{
    return g_strdup_printf(
        "/* The types are CHAR(n), BINARY, FIXED(p,q), FLOAT(p) and POINTER. */\n"
        "DCL 1 RECORD,\n      2 TEXT CHAR(%u);\n",
        record_size);
}
