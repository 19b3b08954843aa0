/* Bytes as people type and read them. */
#include "analysis/pattern.h"

static bool is_separator(char character)
{
    return g_ascii_isspace(character) || character == ',' || character == ':' || character == '$';
}

static void refuse(const char *at, GError **error)
{
    if (!*at || is_separator(*at) || *at == '?') {
        g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID,
                    "Each byte takes two hex digits, such as 0D or C3.");
        return;
    }
    g_autofree char *shown = flx_printable(at);
    *g_utf8_offset_to_pointer(shown, 1) = '\0';
    g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID, "“%s” is not a hex digit.", shown);
}

GArray *flx_hex_scan(const char *text, bool wildcards, GError **error)
{
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(int16_t));
    for (const char *at = text; *at; at++) {
        if (is_separator(*at))
            continue;
        if (at[0] == '0' && g_ascii_tolower(at[1]) == 'x') {
            at++;
            continue;
        }
        int16_t value = FLX_HEX_ANY;
        if (g_ascii_isxdigit(at[0]) && g_ascii_isxdigit(at[1])) {
            value = (int16_t)(g_ascii_xdigit_value(at[0]) * 16 + g_ascii_xdigit_value(at[1]));
        } else if (!wildcards || !g_str_has_prefix(at, "??")) {
            refuse(g_ascii_isxdigit(*at) ? at + 1 : at, error);
            return NULL;
        }
        g_array_append_val(values, value);
        at++;
    }
    return g_steal_pointer(&values);
}

GBytes *flx_hex_parse(const char *text, GError **error)
{
    g_return_val_if_fail(text != NULL, NULL);

    g_autoptr(GArray) values = flx_hex_scan(text, false, error);
    if (!values)
        return NULL;
    uint8_t *bytes = g_malloc(values->len);
    for (guint i = 0; i < values->len; i++)
        bytes[i] = (uint8_t)g_array_index(values, int16_t, i);
    return g_bytes_new_take(bytes, values->len);
}

char *flx_hex_format(const uint8_t *bytes, size_t size)
{
    static const char digits[] = "0123456789ABCDEF";
    char *text = g_malloc0(3 * size + 1);
    for (size_t i = 0; i < size; i++) {
        text[3 * i] = digits[bytes[i] >> 4];
        text[3 * i + 1] = digits[bytes[i] & 0xf];
        text[3 * i + 2] = i + 1 < size ? ' ' : '\0';
    }
    return text;
}
