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

gunichar flx_disk_character(const FlxDisk *disk, uint8_t byte)
{
    g_return_val_if_fail(disk != NULL, 0);
    if (!disk->characters)
        return g_ascii_isprint(byte) ? byte : 0;
    const gunichar character = disk->characters->character(byte);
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
