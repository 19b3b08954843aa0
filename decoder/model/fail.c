#include "model/fail.h"

bool flx_fail(const char *name, GError **error, FlxError code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *trouble = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *message = g_strdup_printf("“%s” %s", name, trouble);
    g_autofree char *shown = flx_printable(message);
    g_set_error_literal(error, FLX_ERROR, (int)code, shown);
    return false;
}

bool flx_fail_foreign(const char *name, GError **error)
{
    return flx_fail(name, error, FLX_ERROR_FOREIGN,
                    "is not a capture or an image of a kind that Fluxlens reads.");
}

bool flx_fail_errno(const char *name, GError **error, int number)
{
    g_autofree char *shown = flx_printable(name);
    g_set_error(error, G_IO_ERROR, (int)g_io_error_from_errno(number), "“%s” cannot be read: %s.",
                shown, g_strerror(number));
    return false;
}

bool flx_fail_limit(const char *name, GError **error, uint64_t limit, const char *unit)
{
    return flx_fail(name, error, FLX_ERROR_LIMIT, "is past the limit of %" G_GUINT64_FORMAT " %s.",
                    limit, unit);
}
