#include "analysis/pattern.h"

#include <fluxlens/explain.h>

enum { MAX_PATTERN = 1024 }; /* bytes */

int32_t flx_disk_byte_of(const FlxDisk *disk, gunichar character)
{
    g_return_val_if_fail(disk != NULL, FLX_NONE);

    for (int32_t byte = 0; character && byte <= UINT8_MAX; byte++) {
        if (flx_disk_character(disk, (uint8_t)byte) == character)
            return byte;
    }
    return FLX_NONE;
}

static bool compile_hex(GArray *pattern, const char *query, GError **error)
{
    g_autoptr(GArray) values = flx_hex_scan(query, true, error);
    for (guint i = 0; values && i < values->len && i <= MAX_PATTERN; i++) {
        const int16_t value = g_array_index(values, int16_t, i);
        FlxPatternByte step;
        for (int byte = 0; byte <= UINT8_MAX; byte++)
            step.accepts[byte] = value == FLX_HEX_ANY || value == byte;
        g_array_append_val(pattern, step);
    }
    return values != NULL;
}

static bool compile_text(GArray *pattern, const FlxDisk *disk, const char *query, bool ignore_case,
                         GError **error)
{
    g_autofree char *valid = g_utf8_make_valid(query, -1);
    g_autofree char *composed = g_utf8_normalize(valid, -1, G_NORMALIZE_NFC);
    for (const char *at = composed; *at && pattern->len <= MAX_PATTERN; at = g_utf8_next_char(at)) {
        const gunichar wanted = g_utf8_get_char(at);
        FlxPatternByte step;
        bool exists = false;
        for (int byte = 0; byte <= UINT8_MAX; byte++) {
            const gunichar character = flx_disk_character(disk, (uint8_t)byte);
            step.accepts[byte] =
                character == wanted ||
                (ignore_case && g_unichar_tolower(character) == g_unichar_tolower(wanted));
            exists |= step.accepts[byte];
        }
        if (!exists) {
            g_autofree char *alone = g_utf8_substring(at, 0, 1);
            g_autofree char *shown = flx_printable(alone);
            g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID,
                        "This disk’s character set has no “%s”. Search for its byte in hex.",
                        shown);
            return false;
        }
        g_array_append_val(pattern, step);
    }
    return true;
}

GArray *flx_pattern_compile(const FlxDisk *disk, const char *query, FlxSearchFlags flags,
                            GError **error)
{
    g_autoptr(GArray) pattern = g_array_new(FALSE, FALSE, sizeof(FlxPatternByte));
    if (flags & FLX_SEARCH_HEX
            ? !compile_hex(pattern, query, error)
            : !compile_text(pattern, disk, query, flags & FLX_SEARCH_IGNORE_CASE, error))
        return NULL;
    if (!pattern->len) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID, "There is nothing to search for.");
        return NULL;
    }
    if (pattern->len > MAX_PATTERN) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID, "A search can be at most %d bytes long.",
                    MAX_PATTERN);
        return NULL;
    }
    return g_steal_pointer(&pattern);
}

bool flx_pattern_check(const char *query, FlxSearchFlags flags, GError **error)
{
    if (*query && !(flags & FLX_SEARCH_HEX))
        return true;
    g_autoptr(GArray) pattern = flx_pattern_compile(NULL, query, flags, error);
    return pattern != NULL;
}
