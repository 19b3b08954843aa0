#include "model/build.h"

const char *flx_severity_name(FlxSeverity severity)
{
    static const char *const names[] = {"note", "warning", "error"};
    g_return_val_if_fail(severity < G_N_ELEMENTS(names), NULL);
    return names[severity];
}

static void free_finding(void *data)
{
    FlxFinding *finding = data;
    g_free(finding->message);
    g_free(finding);
}

GPtrArray *flx_findings_new(void)
{
    return g_ptr_array_new_with_free_func(free_finding);
}

void flx_findings_add(GPtrArray *findings, FlxSeverity severity, const char *code, FlxPlace place,
                      const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    FlxFinding *finding = g_new(FlxFinding, 1);
    *finding = (FlxFinding){severity, code, place, flx_printable(message)};
    g_ptr_array_add(findings, finding);
}

static int compare_findings(const void *a, const void *b)
{
    const FlxFinding *first = *(const FlxFinding *const *)a;
    const FlxFinding *second = *(const FlxFinding *const *)b;
    if (first->severity != second->severity)
        return (int)second->severity - (int)first->severity;
    return flx_place_compare(first->place, second->place);
}

void flx_findings_sort(GPtrArray *findings)
{
    g_ptr_array_sort(findings, compare_findings);
}
