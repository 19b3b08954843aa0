#include "formats/q1/content/print-file.h"

#include "formats/content/file-bytes.h"

#include <string.h>

enum {
    MIN_RECORD_SIZE = 40,
    MAX_RECORD_SIZE = 256,
    MIN_PERCENT = 90,
    SAMPLE_RECORDS = 60,
    FIRST_GRAPHIC = 0x40
};

/* The characters of a printer's chain, as in code page 037. */
static gunichar ebcdic_character(uint8_t byte)
{
    static const uint16_t graphics[] = u" \0\0\0\0\0\0\0\0\0¢.<(+|"
                                       u"&\0\0\0\0\0\0\0\0\0!$*);¬"
                                       u"-/\0\0\0\0\0\0\0\0¦,%_>?"
                                       u"\0\0\0\0\0\0\0\0\0`:#@'=\""
                                       u"\0abcdefghi\0\0\0\0\0\0"
                                       u"\0jklmnopqr\0\0\0\0\0\0"
                                       u"\0~stuvwxyz\0\0\0\0\0\0"
                                       u"^\0\0\0\0\0\0\0\0\0[]\0\0\0\0"
                                       u"{ABCDEFGHI\0\0\0\0\0\0"
                                       u"}JKLMNOPQR\0\0\0\0\0\0"
                                       u"\\\0STUVWXYZ\0\0\0\0\0\0"
                                       u"0123456789\0\0\0\0\0\0";
    return byte < FIRST_GRAPHIC ? 0 : graphics[byte - FIRST_GRAPHIC];
}

static uint8_t reversed(uint8_t byte)
{
    uint8_t result = 0;
    for (int bit = 0; bit < 8; bit++)
        result = (uint8_t)(result << 1 | (byte >> bit & 1));
    return result;
}

typedef struct {
    const uint8_t *bytes;
    bool is_reversed; /* the bits of each byte lie in the other order */
    uint32_t characters;
} Record;

static gunichar character_at(const Record *record, uint32_t column)
{
    const uint8_t byte = record->bytes[column];
    return ebcdic_character(record->is_reversed ? reversed(byte) : byte);
}

static bool has_control(const Record *record)
{
    const gunichar control = character_at(record, 0);
    return control && control < 0x80 && strchr(" +0-1", (int)control);
}

static Record read_record(const uint8_t *bytes, uint32_t size)
{
    Record ways[] = {{bytes, false, 0}, {bytes, true, 0}};
    for (Record *way = ways; way < ways + G_N_ELEMENTS(ways); way++) {
        for (uint32_t i = 0; i < size; i++)
            way->characters += character_at(way, i) != 0;
        if (way->characters == size && has_control(way))
            return *way;
    }
    return ways[ways[1].characters + has_control(&ways[1]) >
                ways[0].characters + has_control(&ways[0])];
}

/* A line that repeats one byte says nothing: a file of FF or of spaces has many. */
bool q1_is_print_file(const FlxFile *file)
{
    const uint32_t size = flx_file_record_size(file);
    uint32_t judged = 0;
    uint32_t lines = 0;
    for (guint i = 0; size >= MIN_RECORD_SIZE && size <= MAX_RECORD_SIZE && i < file->pieces->len;
         i++) {
        const FlxPiece *piece = &g_array_index(file->pieces, FlxPiece, i);
        const uint8_t *bytes = flx_piece_bytes(piece);
        if (!flx_status_is_sound(flx_piece_status(piece)) ||
            memcmp(bytes, bytes + 1, size - 1) == 0)
            continue;
        const Record record = read_record(bytes, size);
        judged++;
        lines += has_control(&record) && 100 * record.characters >= MIN_PERCENT * size;
        if (judged == SAMPLE_RECORDS)
            break;
    }
    return lines && 100 * lines >= MIN_PERCENT * judged;
}

/* How many lines the paper moves before a record is printed. A new page is shown as a gap. */
static uint32_t advance_of(const FlxTextWriter *writer, size_t offset, uint32_t size)
{
    const Record record = read_record(writer->bytes + offset, size);
    if (writer->states[offset] == FLX_STATE_UNREAD)
        return 1;
    switch (character_at(&record, 0)) {
    case '+':
        return 0;
    case '0':
        return 2;
    case '-':
    case '1':
        return 3;
    default:
        return 1;
    }
}

/* Where characters are struck over each other, the first is shown. */
static void write_line(FlxTextWriter *writer, size_t start, size_t end, uint32_t size)
{
    gunichar characters[MAX_RECORD_SIZE];
    size_t offsets[MAX_RECORD_SIZE] = {0};
    uint32_t width = 0;
    for (size_t at = start; at < end; at += size) {
        const Record record = read_record(writer->bytes + at, size);
        for (uint32_t i = 1; i < size; i++) {
            const bool is_read = writer->states[at + i] != FLX_STATE_UNREAD;
            const gunichar character = !is_read          ? 0
                                       : record.bytes[i] ? character_at(&record, i)
                                                         : ' ';
            if (at == start || (characters[i] == ' ' && character != ' ')) {
                characters[i] = character;
                offsets[i] = at + i;
            }
            width = character == ' ' ? width : MAX(width, i);
        }
    }
    for (uint32_t i = 1; i <= width; i++)
        flx_text_put(writer, offsets[i], characters[i]);
    flx_text_end_line(writer, end);
}

static void write_print_file(FlxTextWriter *writer)
{
    const uint32_t size = flx_file_record_size(writer->file);
    for (size_t start = 0, end = 0; start < writer->size; start = end) {
        for (uint32_t gap = start ? advance_of(writer, start, size) : 1; gap > 1; gap--)
            flx_text_end_line(writer, start);
        end = start + size;
        while (end < writer->size && !advance_of(writer, end, size))
            end += size;
        write_line(writer, start, end, size);
    }
}

const FlxTextCoding q1_print_coding = {"EBCDIC print file", NULL, write_print_file};
