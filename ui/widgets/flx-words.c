#include "flx-words.h"

char *flx_count(size_t count, const char *noun)
{
    return g_strdup_printf("%zu %s%s", count, noun, count == 1 ? "" : "s");
}

char *flx_capitalised(const char *text)
{
    char *copy = g_strdup(text);
    copy[0] = g_ascii_toupper(copy[0]);
    return copy;
}

gunichar flx_shown_character(const FlxDisk *disk, uint8_t byte)
{
    enum { MIDDLE_DOT = 0xb7 };
    const gunichar character = flx_disk_character(disk, byte);
    return character && g_unichar_isprint(character) ? character : MIDDLE_DOT;
}

static int compare_with_span(const void *offset, const void *element)
{
    const size_t at = *(const size_t *)offset;
    const FlxSpan *span = element;
    return at < span->offset ? -1 : at >= span->offset + span->length;
}

const FlxSpan *flx_span_at(const GArray *spans, size_t offset)
{
    return spans->len
               ? bsearch(&offset, spans->data, spans->len, sizeof(FlxSpan), compare_with_span)
               : NULL;
}

double flx_rate_and_cell(double either)
{
    return 1e6 / (2 * either);
}

char *flx_rate_text(double cell_ns)
{
    return g_strdup_printf("%.1f kbit/s", flx_rate_and_cell(cell_ns));
}

void flx_append_fact(GString *line, const char *format, ...)
{
    if (line->len)
        g_string_append(line, " · ");
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(line, format, arguments);
    va_end(arguments);
}

void flx_append_status_counts(GString *line, const uint32_t *counts)
{
    for (FlxStatus status = 0; status < FLX_STATUS_COUNT; status++) {
        if (counts[status])
            flx_append_fact(line, "%u %s", counts[status], flx_status_name(status));
    }
}
