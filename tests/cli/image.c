#include "cli/image.h"

#include <string.h>

enum { ENTRY_SIZE = 40, INDEX_RECORDS = 88, NAME_SIZE = 8 };

static void put_entry(uint8_t *entry, const char *name, size_t count, uint8_t size,
                      uint8_t per_track, size_t track)
{
    memset(entry + 2, ' ', NAME_SIZE);
    for (size_t i = 0; name[i]; i++)
        entry[2 + i] = (uint8_t)name[i];
    entry[10] = (uint8_t)count;
    entry[12] = size;
    entry[14] = per_track;
    entry[16] = entry[18] = (uint8_t)track;
}

static void put_record(uint8_t *record, const ImageFile *file, size_t number)
{
    static const uint8_t program[] = {13, 0x00, 0x43, 3, 0xc3, 0x00, 0x43,
                                      13, 0x81, 0x40, 2, 0x00, 0x43};
    const bool lacking = file->lacks_record && number == 1;
    const char *text = lacking ? "_UNREAD_" : file->content;
    for (size_t i = 0; text && i < IMAGE_RECORD_SIZE; i++)
        record[i] = (uint8_t)(lacking || i < strlen(text) ? text[i % strlen(text)] : ' ');
    if (!text && number == 0)
        memcpy(record, program, sizeof program);
}

void write_image(const Scratch *folder, const char *name, const ImageFile *files, size_t count)
{
    const size_t index_size = INDEX_RECORDS * ENTRY_SIZE;
    const size_t size = index_size + count * IMAGE_RECORDS * IMAGE_RECORD_SIZE;
    g_autofree uint8_t *image = g_malloc0(size);
    put_entry(image, "INDEX", count + 1, ENTRY_SIZE, INDEX_RECORDS, 0);
    for (size_t i = 0; i < count; i++) {
        put_entry(image + (i + 1) * ENTRY_SIZE, files[i].name, files[i].content ? IMAGE_RECORDS : 1,
                  IMAGE_RECORD_SIZE, IMAGE_RECORDS, i + 1);
        for (size_t j = 0; j < IMAGE_RECORDS; j++)
            put_record(image + index_size + (i * IMAGE_RECORDS + j) * IMAGE_RECORD_SIZE, &files[i],
                       j);
    }
    scratch_write(folder, name, image, size);
}

Scratch *scratch_with_images(void)
{
    static const ImageFile files[] = {
        {"SCR", NULL, false},
        {"NOTES", "KEEP THIS DISK DRY", false},
        {"LOST", "HALF OF A LETTER", true},
    };
    Scratch *folder = scratch_new();
    write_image(folder, "disk.bin", files, G_N_ELEMENTS(files));
    write_image(folder, "sound.bin", files, G_N_ELEMENTS(files) - 1);
    return folder;
}
