#include "formats/q1/content/pl1-number.h"

#include <glib.h>
#include <stdbool.h>
#include <string.h>

enum { MINUS = 0x80, EXPONENT_BIAS = 0x40 };

static bool append_digits(GString *digits, const uint8_t *bytes, uint32_t size)
{
    for (uint32_t i = 0; i < size; i++) {
        if (bytes[i] >> 4 > 9 || (bytes[i] & 0xf) > 9)
            return false;
        g_string_append_printf(digits, "%02X", bytes[i]);
    }
    return true;
}

/* `whole` of the digits lie before the point. Zero has no sign. */
static char *with_point(const char *digits, size_t whole, bool is_negative)
{
    const size_t zeros = strspn(digits, "0");
    const size_t skipped = MIN(zeros, whole);
    return g_strdup_printf("%s%s%.*s%s%s", is_negative && digits[zeros] ? "-" : "",
                           skipped == whole ? "0" : "", (int)(whole - skipped), digits + skipped,
                           digits[whole] ? "." : "", digits + whole);
}

char *pl1_fixed_text(const uint8_t *bytes, uint32_t size, uint32_t whole, uint32_t places)
{
    g_autoptr(GString) digits = g_string_new(NULL);
    if (!whole || whole > size || bytes[0] & 0x70 || !append_digits(digits, bytes, size))
        return NULL;
    const size_t shown = MIN(2 * (size_t)whole + places, digits->len);
    if (digits->str[shown + strspn(digits->str + shown, "0")])
        return NULL;
    g_string_truncate(digits, shown);
    return with_point(digits->str + 1, 2 * (size_t)whole - 1, bytes[0] & MINUS);
}

/* The machine normalises what it stores, so only zero starts with a zero byte. Spaces would pass
 * for a number near 1e-65, but are a field that was never filled in. */
char *pl1_float_text(const uint8_t *bytes, uint32_t size)
{
    g_autoptr(GString) digits = g_string_new(NULL);
    if (size < 2 || !append_digits(digits, bytes + 1, size - 1))
        return NULL;
    if (strspn(digits->str, "0") == digits->len)
        return g_strdup("0");
    if (!bytes[1] || (bytes[0] == ' ' && memcmp(bytes, bytes + 1, size - 1) == 0))
        return NULL;

    const int power = (bytes[0] & ~MINUS) - EXPONENT_BIAS; /* of 100 */
    const size_t whole = 2 * (size_t)MAX(power, 0);
    for (int i = power; i < 0; i++)
        g_string_prepend(digits, "00");
    while (digits->len < whole)
        g_string_append_c(digits, '0');
    while (digits->len > whole && digits->str[digits->len - 1] == '0')
        g_string_truncate(digits, digits->len - 1);
    return with_point(digits->str, whole, bytes[0] & MINUS);
}
