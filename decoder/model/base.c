#include "config.h"
#include "model/build.h"

G_DEFINE_QUARK(flx_error, flx_error)

const char *flx_version(void)
{
    return FLX_VERSION;
}

static bool steers_text(gunichar character)
{
    const GUnicodeType type = g_unichar_type(character);
    return type == G_UNICODE_CONTROL || type == G_UNICODE_FORMAT ||
           type == G_UNICODE_LINE_SEPARATOR || type == G_UNICODE_PARAGRAPH_SEPARATOR;
}

char *flx_printable(const char *text)
{
    enum { CONTROL_PICTURES = 0x2400, DELETE_PICTURE = 0x2421, REPLACEMENT = 0xfffd };
    g_return_val_if_fail(text != NULL, NULL);

    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *result = g_string_new(NULL);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (character < ' ')
            character += CONTROL_PICTURES;
        else if (character == 0x7f)
            character = DELETE_PICTURE;
        else if (steers_text(character))
            character = REPLACEMENT;
        g_string_append_unichar(result, character);
    }
    return g_string_free(result, FALSE);
}

static void free_property(void *data)
{
    FlxProperty *property = data;
    g_free(property->label);
    g_free(property->value);
    g_free(property);
}

GPtrArray *flx_properties_new(void)
{
    return g_ptr_array_new_with_free_func(free_property);
}

void flx_properties_add(GPtrArray *properties, const char *label, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    FlxProperty *property = g_new(FlxProperty, 1);
    *property = (FlxProperty){g_strdup(label), g_strdup_vprintf(format, arguments)};
    va_end(arguments);
    g_ptr_array_add(properties, property);
}

void flx_ranges_add(GArray *ranges, size_t offset, size_t length)
{
    FlxRange *last = ranges->len ? &g_array_index(ranges, FlxRange, ranges->len - 1) : NULL;
    const FlxRange range = {offset, length};
    if (last && last->offset + last->length == offset)
        last->length += length;
    else if (length)
        g_array_append_val(ranges, range);
}
