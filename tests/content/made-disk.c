#include "made-disk.h"

#include "formats/catalog.h"
#include "formats/q1/content/demo-program.h"
#include "formats/q1/q1-content.h"
#include "formats/sharp/mz-file.h"
#include "model/build.h"
#include "model/bytes.h"

#include <string.h>

static FlxDisk *disk_new(const char *format)
{
    FlxDisk *disk = flx_disk_new();
    disk->name = g_strdup("Made");
    disk->format = flx_format_find(format);
    disk->medium = &disk->format->medium;
    disk->characters = disk->format->charsets;
    disk->input = flx_input_new("Made");
    return disk;
}

static FlxRange share_of(FlxRange range, size_t start, size_t size)
{
    const size_t from = MAX(range.offset, start);
    const size_t to = MIN(range.offset + range.length, start + size);
    return from < to ? (FlxRange){from - start, to - from} : (FlxRange){0};
}

static FlxFile *add_file(FlxDisk *disk, const MadeFile *made)
{
    const uint32_t size = made->record_size;
    FlxTrack *track = flx_disk_ensure_track(disk, (int32_t)disk->files->len + 1, 0);
    FlxFile *file = flx_file_new(made->name);
    for (size_t at = 0; at < made->size; at += size) {
        FlxRecord *record = flx_track_ensure_record(track, (int32_t)(at / size), size);
        FlxReading *reading = flx_reading_new(NULL, NULL, size, (FlxRange){0, size});
        const FlxRange unread = share_of(made->unread, at, size);
        memcpy(reading->frame, (const uint8_t *)made->bytes + at, MIN(size, made->size - at));
        if (unread.length)
            flx_reading_add_unread(reading, (uint32_t)unread.offset, (uint32_t)unread.length);
        reading->status = unread.length || share_of(made->bad, at, size).length ? FLX_STATUS_BAD
                                                                                : FLX_STATUS_GOOD;
        flx_record_add_reading(record, reading);
        flx_file_append(file, record, 0, size);
    }
    flx_file_assemble(file);
    flx_disk_add_file(disk, file);
    return file;
}

FlxDisk *made_q1_disk(const MadeFile *files, size_t count)
{
    FlxDisk *disk = disk_new("q1");
    for (size_t i = 0; i < count; i++)
        q1_classify(disk, add_file(disk, &files[i]));
    flx_disk_finish(disk);
    return disk;
}

FlxDisk *made_sharp_disk(const MadeFile *file)
{
    FlxDisk *disk = disk_new("quickdisk");
    mz_file_classify(disk, &mz_layout_quickdisk, add_file(disk, file));
    flx_disk_finish(disk);
    return disk;
}

GByteArray *made_lines(const char *text, uint32_t line_length)
{
    GByteArray *bytes = g_byte_array_new();
    for (; *text; text = strchr(text, '\n') + 1)
        memcpy(flx_bytes_grow(bytes, line_length, ' '), text,
               MIN(strcspn(text, "\n"), line_length));
    return bytes;
}

GByteArray *made_compiled(const void *data, size_t data_size, const void *code, size_t code_size)
{
    GByteArray *file = g_byte_array_new();
    q1_put_block(file, 0x4081, "\x09\x18", 2);
    q1_put_block(file, 0x40fe, "\x00\x44", 2);
    q1_put_block(file, 0x4300, data, data_size);
    q1_put_block(file, 0x4400, code, code_size);
    return file;
}

GByteArray *made_library(void)
{
    static const char directory[] = "TWICE   \x02\x00\x02\x00\x00\x43"
                                    "ONE     \x03\x00\x03\x00\x00\x43"
                                    "TWO     \x03\x00\x03\x00\x02\x43"
                                    "V010180 \x03\x00\x03\x00\x00\x00";
    static const uint8_t twice[] = {0x42, 0x10, 0x00, 0xcd, 0x27, 0x00, 0xc9};
    static const uint8_t pair[] = {0x03, 0x1f, 0x03, 0x23, 0x1f};
    GByteArray *file = g_byte_array_new();
    memcpy(flx_bytes_grow(file, 2 * 255, 0), directory, sizeof directory);
    q1_put_block(file, 0x4300, twice, sizeof twice);
    flx_bytes_grow(file, 3 * 255 - file->len, 0);
    q1_put_block(file, 0x4300, pair, sizeof pair);
    return file;
}
