/* A disk's bytes as characters. */
#include "model/format.h"

#include <fluxlens/explain.h>

enum { REPLACEMENT = 0xfffd, NUL_PICTURE = 0x2400 };

GPtrArray *flx_disk_charsets(const FlxDisk *disk)
{
    g_return_val_if_fail(disk != NULL, NULL);

    GPtrArray *choices = g_ptr_array_new();
    for (const FlxCharset *set = disk->format->charsets; set && set->choice.id; set++)
        g_ptr_array_add(choices, (void *)&set->choice);
    return choices;
}

static gunichar lookup(const FlxDisk *disk, uint8_t byte)
{
    if (disk->characters)
        return disk->characters->character(byte);
    return g_ascii_isprint(byte) || byte == '\n' || byte == '\t' ? byte : 0;
}

gunichar flx_disk_character(const FlxDisk *disk, uint8_t byte)
{
    g_return_val_if_fail(disk != NULL, 0);
    const gunichar character = lookup(disk, byte);
    return character < ' ' ? 0 : character;
}

char *flx_decode_name(const FlxDisk *disk, const uint8_t *bytes, size_t size)
{
    GString *name = g_string_new(NULL);
    for (size_t i = 0; i < size; i++) {
        gunichar character = flx_disk_character(disk, bytes[i]);
        if (!character && bytes[i] < ' ')
            character = bytes[i] ? bytes[i] : NUL_PICTURE;
        g_string_append_unichar(name, character ? character : REPLACEMENT);
    }
    return g_string_free(name, FALSE);
}

static void append_text(GString *text, const FlxDisk *disk, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        const gunichar character = lookup(disk, bytes[i]);
        g_string_append_unichar(text, character ? character : REPLACEMENT);
    }
}

char *flx_file_text(const FlxDisk *disk, const FlxFile *file)
{
    g_return_val_if_fail(disk != NULL && file != NULL, NULL);

    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file->data, &size);
    GString *text = g_string_sized_new(size);
    if (!file->line_length)
        append_text(text, disk, bytes, size);
    for (size_t start = 0; file->line_length && start < size; start += file->line_length) {
        size_t length = MIN(file->line_length, size - start);
        while (length && (bytes[start + length - 1] == ' ' || !bytes[start + length - 1]))
            length--;
        append_text(text, disk, bytes + start, length);
        g_string_append_c(text, '\n');
    }
    return g_string_free(text, FALSE);
}
