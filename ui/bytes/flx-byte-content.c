#include "flx-byte-content.h"

#include "flx-piece.h"
#include "flx-words.h"

#include <fluxlens/lanes.h>
#include <string.h>

static bool was_captured(const FlxRecord *record, size_t payload_index, uint8_t value)
{
    for (guint i = 0; i < record->readings->len; i++) {
        const FlxReading *other = record->readings->pdata[i];
        if (!(other->method & FLX_METHOD_EDIT) && payload_index < other->payload_size &&
            other->frame[other->payload_offset + payload_index] == value &&
            !flx_reading_is_unread(other, other->payload_offset + payload_index, 1))
            return true;
    }
    return false;
}

static guint doubt_mark(const FlxReading *reading, size_t at)
{
    const FlxDoubt doubt = reading->doubt ? reading->doubt[at] : FLX_DOUBT_NONE;
    return doubt == FLX_DOUBT_UNREAD ? FLX_BYTE_UNREAD : doubt ? FLX_BYTE_DOUBTFUL : 0;
}

static uint8_t mark_of(const FlxRecord *record, const FlxReading *reading, FlxStatus worth,
                       size_t at)
{
    const size_t index = at - reading->payload_offset;
    guint mark = doubt_mark(reading, at);
    if (at < reading->payload_offset || index >= reading->payload_size)
        return (uint8_t)mark;
    if (!flx_status_is_sound(worth))
        mark |= FLX_BYTE_UNSOUND;
    if (reading->method & FLX_METHOD_EDIT && !(mark & FLX_BYTE_UNREAD)) {
        mark |= FLX_BYTE_EDITED;
        mark |= was_captured(record, index, reading->frame[at]) ? 0 : FLX_BYTE_CHANGED;
    }
    return (uint8_t)mark;
}

static void mark_piece(FlxByteContent *content, const FlxPiece *piece)
{
    const FlxRecord *record = piece->record;
    const FlxStatus worth = flx_piece_worth(piece);
    for (size_t i = 0; i < piece->length; i++) {
        content->marks[piece->file_offset + i] =
            worth == FLX_STATUS_MISSING
                ? FLX_BYTE_UNREAD | FLX_BYTE_UNSOUND
                : mark_of(record, record->best, worth,
                          record->best->payload_offset + piece->record_offset + i);
    }
}

static void mark_line_ends(FlxByteContent *content)
{
    if (content->line_length) {
        for (size_t end = content->line_length; end <= content->size; end += content->line_length)
            content->marks[end - 1] |= FLX_BYTE_ENDS_LINE;
        return;
    }
    /* Only the format knows which byte ends a line; its text has one character for each byte. */
    g_autofree char *text = flx_file_text(content->disk, content->file);
    const char *at = text;
    for (size_t i = 0; i < content->size && *at; i++, at = g_utf8_next_char(at))
        content->marks[i] |= *at == '\n' ? FLX_BYTE_ENDS_LINE : 0;
}

static FlxByteContent *content_new(const FlxDisk *disk, const uint8_t *bytes, size_t size)
{
    FlxByteContent *content = g_new(FlxByteContent, 1);
    *content = (FlxByteContent){.disk = flx_disk_ref(disk),
                                .bytes = bytes,
                                .size = size,
                                .payload = {0, size},
                                .marks = g_malloc0(size)};
    return content;
}

/* The end of the run of bytes from `at` that all have `mark`. */
static size_t end_of_run(const FlxByteContent *content, size_t at, guint mark)
{
    while (at < content->payload.offset + content->payload.length && content->marks[at] & mark)
        at++;
    return at;
}

static void list_doubts(FlxByteContent *content, size_t from, size_t to)
{
    for (size_t at = from; at < to; at++) {
        const FlxRange run = {at,
                              end_of_run(content, at, FLX_BYTE_DOUBTFUL | FLX_BYTE_UNREAD) - at};
        if (run.length)
            g_array_append_val(content->trouble, run);
        at += run.length;
    }
}

static void list_trouble(FlxByteContent *content)
{
    const FlxRange payload = content->payload;
    content->trouble = g_array_new(FALSE, FALSE, sizeof(FlxRange));
    for (size_t at = payload.offset; at < payload.offset + payload.length; at++) {
        const FlxRange run = {at,
                              end_of_run(content, at, FLX_BYTE_UNSOUND | FLX_BYTE_DOUBTFUL) - at};
        const guint before = content->trouble->len;
        list_doubts(content, at, at + run.length);
        if (run.length && content->trouble->len == before)
            g_array_append_val(content->trouble, run);
        at += run.length;
    }
}

/* `reading` is NULL for a file. */
static FlxByteContent *sum_up(FlxByteContent *content, const FlxReading *reading)
{
    const FlxDisk *disk = content->disk;
    for (size_t i = 0; flx_disk_count_lanes(disk) > 1 && i < content->size; i++) {
        if (reading ? flx_reading_lane(disk, reading, i) : flx_file_lane(disk, content->file, i))
            content->marks[i] |= FLX_BYTE_SECOND_LANE;
    }
    list_trouble(content);
    for (size_t i = 0; i < content->size; i++)
        content->all_marks |= content->marks[i];
    return content;
}

FlxByteContent *flx_byte_content_of_file(const FlxSelection *selection)
{
    const FlxFile *file = flx_selection_get_file(selection);
    if (!file || !g_bytes_get_size(file->data))
        return NULL;

    FlxByteContent *content =
        content_new(flx_selection_get_disk(selection), g_bytes_get_data(file->data, NULL),
                    g_bytes_get_size(file->data));
    content->file = file;
    content->line_length = file->line_length;
    content->spans = flx_explain_file(content->disk, file);
    for (guint i = 0; i < file->pieces->len; i++)
        mark_piece(content, &g_array_index(file->pieces, FlxPiece, i));
    if (file->kind == FLX_KIND_TEXT)
        mark_line_ends(content);
    return sum_up(content, NULL);
}

FlxByteContent *flx_byte_content_of_reading(const FlxSelection *selection)
{
    const FlxRecord *record = flx_selection_get_record(selection);
    const FlxReading *reading = flx_selection_get_reading(selection);
    if (!record || !reading || !reading->frame_size)
        return NULL;

    FlxByteContent *content =
        content_new(flx_selection_get_disk(selection), reading->frame, reading->frame_size);
    content->payload = (FlxRange){reading->payload_offset, reading->payload_size};
    content->spans = flx_explain_reading(content->disk, record, reading);
    const FlxStatus worth = flx_reading_worth(record, reading);
    for (size_t i = 0; i < content->size; i++)
        content->marks[i] = mark_of(record, reading, worth, i);
    const FlxFile *file = flx_selection_get_file(selection);
    if (file && file->line_length && file->line_length == reading->payload_size) {
        content->line_length = file->line_length;
        content->marks[reading->payload_offset + file->line_length - 1] |= FLX_BYTE_ENDS_LINE;
    }
    return sum_up(content, reading);
}

FlxByteContent *flx_byte_content_of_draft(const FlxDisk *disk, const FlxRecord *record,
                                          const FlxReading *draft)
{
    FlxByteContent *content = content_new(disk, draft->frame, draft->frame_size);
    content->payload = (FlxRange){draft->payload_offset, draft->payload_size};
    content->spans = flx_explain_reading(disk, record, draft);
    for (size_t i = 0; i < content->size; i++)
        content->marks[i] = (uint8_t)doubt_mark(draft, i);
    const uint8_t *used = flx_record_payload(record);
    for (size_t i = 0; i < draft->payload_size; i++) {
        const size_t at = draft->payload_offset + i;
        const bool is_kept =
            used && used[i] == draft->frame[at] &&
            !flx_reading_is_unread(record->best, record->best->payload_offset + i, 1);
        if (!is_kept && !(content->marks[at] & FLX_BYTE_UNREAD))
            content->marks[at] = FLX_BYTE_CHANGED;
    }
    return sum_up(content, draft);
}

void flx_byte_content_free(FlxByteContent *content)
{
    if (!content)
        return;
    g_array_unref(content->spans);
    g_array_unref(content->trouble);
    g_free(content->marks);
    flx_disk_unref(content->disk);
    g_free(content);
}

void flx_byte_content_select(const FlxByteContent *content, FlxSelection *selection, FlxRange range)
{
    if (content->file)
        flx_selection_select_file_bytes(selection, content->file, range);
    else
        flx_selection_select_bytes(selection, range);
}

char *flx_byte_content_hex(const FlxByteContent *content, FlxRange range)
{
    GString *text = g_string_sized_new(range.length * 3);
    for (size_t i = range.offset; i < range.offset + range.length; i++) {
        if (text->len)
            g_string_append_c(text, ' ');
        if (content->marks[i] & FLX_BYTE_UNREAD)
            g_string_append(text, "??");
        else
            g_string_append_printf(text, "%02X", content->bytes[i]);
    }
    return g_string_free(text, FALSE);
}

gunichar flx_byte_content_character(const FlxByteContent *content, size_t offset)
{
    return content->marks[offset] & FLX_BYTE_UNREAD
               ? '?'
               : flx_shown_character(content->disk, content->bytes[offset]);
}

char *flx_byte_content_text(const FlxByteContent *content, FlxRange range)
{
    GString *text = g_string_sized_new(range.length);
    for (size_t i = range.offset; i < range.offset + range.length; i++) {
        const bool ends_line = content->marks[i] & FLX_BYTE_ENDS_LINE;
        if (!ends_line || content->line_length)
            g_string_append_unichar(text, flx_byte_content_character(content, i));
        if (!ends_line)
            continue;
        while (content->line_length && text->len && text->str[text->len - 1] == ' ')
            g_string_truncate(text, text->len - 1);
        g_string_append_c(text, '\n');
    }
    return g_string_free(text, FALSE);
}

static const char *describe_worth(guint mark)
{
    if (mark & FLX_BYTE_UNREAD)
        return "Unread: nothing is known of this byte";
    if (mark & FLX_BYTE_CHANGED)
        return "Edited: no capture gave this value";
    if (mark & FLX_BYTE_EDITED)
        return "Part of an edit";
    if (mark & FLX_BYTE_DOUBTFUL)
        return "Doubtful: its timing or its readings disagree";
    return mark & FLX_BYTE_UNSOUND ? "Unsound: nothing vouches for this byte" : NULL;
}

char *flx_byte_content_describe(const FlxByteContent *content, size_t offset)
{
    const FlxSpan *span = flx_span_at(content->spans, offset);
    const FlxPiece *piece = content->file ? flx_file_piece_at(content->file, offset) : NULL;
    const char *worth = describe_worth(content->marks[offset]);
    GString *text = g_string_new(NULL);
    if (span)
        g_string_append_printf(text, "%s\n", span->label);
    const size_t index = offset - content->payload.offset;
    if (index < content->payload.length)
        g_string_append_printf(text, "Offset %04zX (%zu)\n", index, index);
    if (span && span->address != FLX_NONE)
        g_string_append_printf(text, "Loaded at %04zX\n",
                               (size_t)span->address + offset - span->offset);
    if (piece && piece->record) {
        g_autofree char *place =
            flx_place_describe(content->disk, flx_place_of_record(piece->record));
        g_string_append_printf(text, "%s: %s%s\n", place, flx_status_name(piece->record->status),
                               piece->guessed ? ", but it may not belong here" : "");
    }
    if (content->all_marks & FLX_BYTE_SECOND_LANE)
        g_string_append_printf(text, "On track %d of the tape\n",
                               content->marks[offset] & FLX_BYTE_SECOND_LANE ? 2 : 1);
    if (worth)
        g_string_append(text, worth);
    return g_strchomp(g_string_free(text, FALSE));
}
