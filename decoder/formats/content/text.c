/* A file as text. */
#include "formats/content/content-hooks.h"
#include "formats/content/file-bytes.h"
#include "formats/content/text-writer.h"
#include "model/build.h"
#include "model/format.h"

enum { REPLACEMENT = 0xfffd, MIDDLE_DOT = 0xb7, LONGEST_SCREEN_LINE = 512, END_OF_TEXT = 0x1a };

static void append(FlxTextWriter *writer, size_t offset, gunichar character)
{
    const uint32_t source = (uint32_t)offset;
    g_string_append_unichar(writer->characters, character);
    g_array_append_val(writer->text->offsets, source);
}

/* A lone question mark would pass for one that was read. */
static void close_unread_run(FlxTextWriter *writer)
{
    const FlxText *text = writer->text;
    FlxRange *run =
        text->unread->len ? &g_array_index(text->unread, FlxRange, text->unread->len - 1) : NULL;
    if (run && run->length == 1 && run->offset + 1 == text->offsets->len) {
        append(writer, g_array_index(text->offsets, uint32_t, run->offset), '?');
        run->length++;
    }
}

void flx_text_put(FlxTextWriter *writer, size_t offset, gunichar character)
{
    const bool is_unread = writer->states[offset] == FLX_STATE_UNREAD;
    if (is_unread && writer->use != FLX_TEXT_EXPORTED) {
        flx_ranges_add(writer->text->unread, writer->text->offsets->len, 1);
        append(writer, offset, '?');
        return;
    }
    close_unread_run(writer);
    const gunichar stand_in = writer->use == FLX_TEXT_ON_SCREEN ? MIDDLE_DOT : REPLACEMENT;
    append(writer, offset, character && !is_unread ? character : stand_in);
}

void flx_text_put_words(FlxTextWriter *writer, size_t offset, const char *words)
{
    close_unread_run(writer);
    for (; *words; words = g_utf8_next_char(words))
        append(writer, offset, g_utf8_get_char(words));
}

static FlxStatus least_sound(const FlxFile *file, FlxRange bytes)
{
    FlxStatus status = FLX_STATUS_GOOD;
    for (const FlxPiece *piece = flx_file_piece_at(file, bytes.offset);
         piece && piece->file_offset < bytes.offset + bytes.length;
         piece = flx_file_piece_at(file, piece->file_offset + piece->length)) {
        if (flx_status_rank(flx_piece_status(piece)) > flx_status_rank(status))
            status = flx_piece_status(piece);
    }
    return status;
}

static void add_line(FlxTextWriter *writer, size_t end)
{
    close_unread_run(writer);
    const FlxRange bytes = {writer->line_start, end - writer->line_start};
    const FlxTextLine line = {
        {writer->line_offset, writer->text->offsets->len - writer->line_offset},
        bytes,
        least_sound(writer->file, bytes)};
    g_array_append_val(writer->text->lines, line);
}

void flx_text_end_line(FlxTextWriter *writer, size_t end)
{
    add_line(writer, end);
    append(writer, end > writer->line_start ? end - 1 : MIN(end, writer->size - 1), '\n');
    writer->line_start = end;
    writer->line_offset = writer->text->offsets->len;
}

/* Unlike flx_disk_character(), it keeps tabs and line ends. */
static gunichar character_of(const FlxDisk *disk, uint8_t byte)
{
    if (disk->characters)
        return disk->characters->character(byte);
    return g_ascii_isprint(byte) || byte == '\n' || byte == '\t' ? byte : 0;
}

static gunichar character_at(const FlxTextWriter *writer, size_t offset)
{
    return offset < writer->size && writer->states[offset] != FLX_STATE_UNREAD
               ? character_of(writer->disk, writer->bytes[offset])
               : 0;
}

static bool is_screen_line_full(const FlxTextWriter *writer, size_t offset)
{
    if (writer->use != FLX_TEXT_ON_SCREEN || offset == writer->line_start)
        return false;
    return offset - writer->line_start >= LONGEST_SCREEN_LINE ||
           (writer->file->kind != FLX_KIND_TEXT &&
            flx_file_piece_at(writer->file, offset)->file_offset == offset);
}

static void write_stream(FlxTextWriter *writer)
{
    size_t size = writer->size;
    while (size && writer->bytes[size - 1] == END_OF_TEXT &&
           writer->states[size - 1] != FLX_STATE_UNREAD)
        size--;
    for (size_t i = 0; i < size; i++) {
        const gunichar character = character_at(writer, i);
        if (is_screen_line_full(writer, i))
            flx_text_end_line(writer, i);
        if (character == '\r' && character_at(writer, i + 1) == '\n')
            continue;
        if (character == '\n' || character == '\r')
            flx_text_end_line(writer, i + 1);
        else
            flx_text_put(writer, i, character);
    }
}

/* An export leaves the line of a missing record empty. */
static bool is_padding(const FlxTextWriter *writer, size_t offset)
{
    if (writer->states[offset] == FLX_STATE_UNREAD)
        return writer->use == FLX_TEXT_EXPORTED &&
               !flx_piece_bytes(flx_file_piece_at(writer->file, offset));
    return writer->bytes[offset] == ' ' || !writer->bytes[offset];
}

static void write_padded_lines(FlxTextWriter *writer)
{
    for (size_t start = 0; start < writer->size; start += writer->file->line_length) {
        const size_t end = MIN(start + writer->file->line_length, writer->size);
        size_t used = end;
        while (used > start && is_padding(writer, used - 1))
            used--;
        for (size_t i = start; i < used; i++) {
            const gunichar character = character_at(writer, i);
            flx_text_put(writer, i, character == '\n' || character == '\r' ? 0 : character);
        }
        flx_text_end_line(writer, end);
    }
}

static FlxText *make_text(const FlxDisk *disk, const FlxFile *file, FlxTextUse use)
{
    FlxText *text = g_new0(FlxText, 1);
    g_autofree uint8_t *states = flx_file_byte_states(file);
    FlxTextWriter writer = {disk, file, .states = states, .text = text, .use = use};
    writer.bytes = g_bytes_get_data(file->data, &writer.size);
    writer.characters = g_string_sized_new(writer.size);
    text->offsets = g_array_sized_new(FALSE, FALSE, sizeof(uint32_t), (guint)writer.size);
    text->lines = g_array_new(FALSE, FALSE, sizeof(FlxTextLine));
    text->unread = g_array_new(FALSE, FALSE, sizeof(FlxRange));
    if (file->coding)
        file->coding->write(&writer);
    else if (file->line_length)
        write_padded_lines(&writer);
    else
        write_stream(&writer);
    if (writer.line_offset < text->offsets->len)
        add_line(&writer, writer.size);
    text->text = g_string_free(writer.characters, FALSE);
    return text;
}

static FlxText *make_described_text(const FlxDisk *disk, const FlxFile *file, FlxTextUse use)
{
    const FlxContentHooks *hooks = disk->format->content;
    FlxText *text = make_text(disk, file, use);
    if (file->coding) {
        text->description = file->coding->description;
        text->syntax = file->coding->syntax;
    } else if (file->kind == FLX_KIND_TEXT && hooks && hooks->find_language) {
        hooks->find_language(disk, file, &text->description, &text->syntax);
    }
    return text;
}

FlxText *flx_text_new(const FlxDisk *disk, const FlxFile *file)
{
    g_return_val_if_fail(disk != NULL && file != NULL, NULL);
    return make_described_text(disk, file, FLX_TEXT_PRINTED);
}

FlxText *flx_text_for_screen(const FlxDisk *disk, const FlxFile *file)
{
    g_return_val_if_fail(disk != NULL && file != NULL, NULL);
    return make_described_text(disk, file, FLX_TEXT_ON_SCREEN);
}

FlxText *flx_text_of_record(const FlxDisk *disk, const FlxRecord *record)
{
    g_return_val_if_fail(disk != NULL && record != NULL, NULL);

    g_autoptr(FlxFile) file = flx_file_new("");
    flx_file_append(file, record, 0, record->size);
    flx_file_assemble(file);
    return make_text(disk, file, FLX_TEXT_ON_SCREEN);
}

void flx_text_free(FlxText *text)
{
    if (!text)
        return;
    g_free(text->text);
    g_array_unref(text->offsets);
    g_array_unref(text->lines);
    g_array_unref(text->unread);
    g_free(text);
}

char *flx_file_text(const FlxDisk *disk, const FlxFile *file)
{
    g_return_val_if_fail(disk != NULL && file != NULL, NULL);

    g_autoptr(FlxText) text = make_text(disk, file, FLX_TEXT_EXPORTED);
    return g_steal_pointer(&text->text);
}

/* How many lines end at or before a byte. */
static guint count_lines_before(const FlxText *text, size_t offset)
{
    guint low = 0;
    guint high = text->lines->len;
    while (low < high) {
        const guint middle = (low + high) / 2;
        const FlxRange bytes = g_array_index(text->lines, FlxTextLine, middle).bytes;
        if (bytes.offset + bytes.length <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

FlxRange flx_text_lines_of(const FlxText *text, FlxRange bytes)
{
    g_return_val_if_fail(text != NULL, (FlxRange){0});

    const guint first = count_lines_before(text, bytes.offset);
    if (!bytes.length)
        return (FlxRange){first, 0};
    const guint last = count_lines_before(text, bytes.offset + bytes.length - 1);
    return (FlxRange){first, MIN(last + 1, text->lines->len) - first};
}

FlxRange flx_text_characters_of(const FlxText *text, FlxRange bytes)
{
    g_return_val_if_fail(text != NULL, (FlxRange){0});

    const FlxRange lines = flx_text_lines_of(text, bytes);
    FlxRange found = {0};
    for (size_t i = lines.offset; i < lines.offset + lines.length; i++) {
        const FlxRange own = g_array_index(text->lines, FlxTextLine, i).characters;
        for (size_t at = own.offset; at < own.offset + own.length; at++) {
            if (g_array_index(text->offsets, uint32_t, at) - bytes.offset >= bytes.length)
                continue;
            found.offset = found.length ? found.offset : at;
            found.length = at + 1 - found.offset;
        }
    }
    return found;
}

FlxRange flx_text_bytes_of(const FlxText *text, FlxRange characters)
{
    g_return_val_if_fail(text != NULL, (FlxRange){0});

    uint32_t low = UINT32_MAX;
    uint32_t high = 0;
    for (size_t at = characters.offset;
         at < text->offsets->len && at - characters.offset < characters.length; at++) {
        low = MIN(low, g_array_index(text->offsets, uint32_t, at));
        high = MAX(high, g_array_index(text->offsets, uint32_t, at));
    }
    return low > high ? (FlxRange){0} : (FlxRange){low, high + 1 - low};
}
