#include "model/build.h"
#include "model/format.h"

#include <string.h>

const char *flx_span_kind_name(FlxSpanKind kind)
{
    static const char *const names[] = {"mark",   "id",      "field",    "address",
                                        "length", "payload", "checksum", "padding"};
    g_return_val_if_fail(kind < G_N_ELEMENTS(names), NULL);
    return names[kind];
}

static void clear_span(void *span)
{
    g_free(((FlxSpan *)span)->label);
}

GArray *flx_spans_new(void)
{
    GArray *spans = g_array_new(FALSE, FALSE, sizeof(FlxSpan));
    g_array_set_clear_func(spans, clear_span);
    return spans;
}

FlxSpan *flx_spans_add(GArray *spans, size_t offset, size_t length, FlxSpanKind kind,
                       const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *label = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    const FlxSpan span = {offset, length, kind, flx_printable(label), FLX_NONE};
    g_array_append_val(spans, span);
    return &g_array_index(spans, FlxSpan, spans->len - 1);
}

void flx_spans_add_check(GArray *spans, size_t offset, const FlxCheck *check)
{
    const int digits = check->bits / 4;
    if (check->stored == check->computed) {
        flx_spans_add(spans, offset, check->bits / 8U, FLX_SPAN_CHECKSUM, "%s %0*X", check->label,
                      digits, check->stored);
    } else {
        flx_spans_add(spans, offset, check->bits / 8U, FLX_SPAN_CHECKSUM, "%s %0*X, should be %0*X",
                      check->label, digits, check->stored, digits, check->computed);
    }
}

static int compare_offsets(const void *a, const void *b)
{
    const size_t first = ((const FlxSpan *)a)->offset;
    const size_t second = ((const FlxSpan *)b)->offset;
    return (first > second) - (first < second);
}

/* Takes `spans`, and gives those that ascend without overlap within `size` bytes. */
static GArray *tidy(GArray *spans, size_t size)
{
    GArray *kept = flx_spans_new();
    size_t covered = 0;
    g_array_sort(spans, compare_offsets);
    for (guint i = 0; i < spans->len; i++) {
        FlxSpan *span = &g_array_index(spans, FlxSpan, i);
        if (span->offset < covered || span->offset >= size || !span->length)
            continue;
        span->length = MIN(span->length, size - span->offset);
        covered = span->offset + span->length;
        g_array_append_val(kept, *span);
        span->label = NULL;
    }
    g_array_unref(spans);
    return kept;
}

/* Formats quote the values of fields in their labels. Content is only ever named. */
static void hide_value(FlxSpan *span)
{
    static const char *const names[] = {
        [FLX_SPAN_MARK] = "Mark",     [FLX_SPAN_ID] = "ID",
        [FLX_SPAN_FIELD] = "Field",   [FLX_SPAN_ADDRESS] = "Address",
        [FLX_SPAN_LENGTH] = "Length", [FLX_SPAN_CHECKSUM] = "Checksum"};
    if (span->kind == FLX_SPAN_PAYLOAD || span->kind == FLX_SPAN_PADDING ||
        strstr(span->label, "not read"))
        return;
    g_free(span->label);
    span->label = g_strdup_printf("%s ??, not read", names[span->kind]);
}

/* What follows the comma in a checksum's label is a verdict on the bytes that it covers. */
static void hide_verdict(FlxSpan *span)
{
    g_autofree char *label = span->label;
    span->label =
        g_strdup_printf("%.*s, of bytes that were not all read", (int)strcspn(label, ","), label);
}

static GArray *hide_unread_in_frame(GArray *spans, const FlxReading *reading)
{
    size_t checked = 0;
    for (guint i = 0; reading->doubt && i < spans->len; i++) {
        FlxSpan *span = &g_array_index(spans, FlxSpan, i);
        const size_t from = span->offset < reading->payload_offset
                                ? checked
                                : MAX(checked, reading->payload_offset);
        if (flx_reading_is_unread(reading, span->offset, span->length))
            hide_value(span);
        else if (span->kind == FLX_SPAN_CHECKSUM &&
                 flx_reading_is_unread(reading, from, span->offset - from))
            hide_verdict(span);
        checked = span->kind == FLX_SPAN_CHECKSUM ? span->offset + span->length : checked;
    }
    return spans;
}

static GArray *hide_unread_in_file(GArray *spans, const FlxFile *file)
{
    g_autoptr(GArray) unread = flx_file_unread_ranges(file);
    for (guint i = 0, next = 0; i < spans->len && next < unread->len;) {
        FlxSpan *span = &g_array_index(spans, FlxSpan, i);
        const FlxRange run = g_array_index(unread, FlxRange, next);
        if (run.offset + run.length <= span->offset) {
            next++;
            continue;
        }
        if (run.offset < span->offset + span->length)
            hide_value(span);
        i++;
    }
    return spans;
}

GArray *flx_explain_reading(const FlxDisk *disk, const FlxRecord *record, const FlxReading *reading)
{
    g_return_val_if_fail(disk != NULL && record != NULL && reading != NULL, NULL);

    GArray *spans = flx_spans_new();
    /* It comes first, so it hides the format's account of fields that were only worked out. */
    if (reading->method & FLX_METHOD_POSITION && !reading->id.length && reading->data.length) {
        flx_spans_add(spans, 0, reading->data.offset, FLX_SPAN_ID,
                      "ID not read: %s %d by its place", disk->medium->record_word, record->number);
    }
    if (disk->format->explain_reading)
        disk->format->explain_reading(disk, record, reading, spans);
    return hide_unread_in_frame(tidy(spans, reading->frame_size), reading);
}

GArray *flx_explain_file(const FlxDisk *disk, const FlxFile *file)
{
    g_return_val_if_fail(disk != NULL && file != NULL, NULL);

    GArray *spans = flx_spans_new();
    if (disk->format->explain_file)
        disk->format->explain_file(disk, file, spans);
    return hide_unread_in_file(tidy(spans, g_bytes_get_size(file->data)), file);
}
