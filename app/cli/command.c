#include "command.h"

bool cli_misuse(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error,
                      g_error_new_valist(G_OPTION_ERROR, G_OPTION_ERROR_FAILED, format, arguments));
    va_end(arguments);
    return false;
}

const char *cli_take_operand(CliRequest *request)
{
    return *request->operands ? *request->operands++ : NULL;
}

bool cli_check_no_operands(const CliRequest *request, GError **error)
{
    return !*request->operands ||
           cli_misuse(error, "“%s” is one argument too many.", *request->operands);
}

const char *cli_take_last_operand(CliRequest *request, const char *complaint, GError **error)
{
    const char *operand = cli_take_operand(request);
    if (!operand)
        cli_misuse(error, "%s", complaint);
    return operand && cli_check_no_operands(request, error) ? operand : NULL;
}

bool cli_parse_number(const char *option, const char *text, uint32_t least, uint32_t most,
                      uint32_t *number, GError **error)
{
    guint64 value = *number;
    if (text && !g_ascii_string_to_unsigned(text, 10, least, most, &value, NULL))
        return cli_misuse(error, "%s takes a whole number from %u to %u, not “%s”.", option, least,
                          most, text);
    *number = (uint32_t)value;
    return true;
}
