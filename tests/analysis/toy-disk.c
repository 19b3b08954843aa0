#include "analysis/toy-disk.h"

#include "model/format.h"

#include <string.h>

enum { TOY_MARK = 0x9b };

static gunichar character(uint8_t byte)
{
    return byte == '[' ? 0xc4 : byte == '{' ? 0xe4 : g_ascii_isprint(byte) ? byte : 0;
}

static uint32_t checksum(const FlxDisk *disk G_GNUC_UNUSED, const FlxReading *reading,
                         const uint8_t *payload)
{
    uint8_t sum = 0;
    for (uint32_t i = 0; i < reading->payload_size; i++)
        sum += payload[i];
    return sum;
}

static const FlxCharset charset = {{"toy", "Toy"}, character};

static const FlxFormat format = {
    .medium = {"toy", "Toy disk", "record", "INDEX", FLX_SHAPE_TRACKS},
    .checksum = checksum,
};

const FlxCapture *toy_add_source(FlxDisk *disk, const char *name, const char *content)
{
    FlxSourceFile *file = g_new(FlxSourceFile, 1);
    *file = (FlxSourceFile){g_strdup(name), g_bytes_new(content, strlen(content)), 0};
    g_ptr_array_add(disk->input->files, file);
    g_ptr_array_add(disk->source_files, file);

    FlxCapture *capture = g_new(FlxCapture, 1);
    *capture = (FlxCapture){.name = g_strdup(name), .file = file, .has_flux = true};
    g_ptr_array_add(disk->input->captures, capture);
    g_ptr_array_add(disk->captures, capture);
    return capture;
}

FlxDisk *toy_disk_new(const char *content)
{
    FlxDisk *disk = flx_disk_new();
    disk->name = g_strdup("Toy");
    disk->format = &format;
    disk->medium = &format.medium;
    disk->characters = &charset;
    disk->input = flx_input_new("Toy");
    toy_add_source(disk, "toy", content);
    return disk;
}

FlxRecord *toy_add_record(FlxDisk *disk, int32_t track, int32_t number, const char *payload,
                          FlxStatus status)
{
    FlxRecord *record =
        flx_track_ensure_record(flx_disk_ensure_track(disk, track, 0), number, TOY_RECORD_SIZE);
    if (status == FLX_STATUS_MISSING)
        return record;

    FlxReading *reading = flx_reading_new(disk->captures->pdata[disk->captures->len - 1], NULL,
                                          TOY_RECORD_SIZE + 2, (FlxRange){1, TOY_RECORD_SIZE});
    reading->frame[0] = TOY_MARK;
    memcpy(reading->frame + 1, payload, TOY_RECORD_SIZE);
    const uint32_t sum = checksum(disk, reading, reading->frame + 1);
    const uint8_t stored = (uint8_t)(sum + (status == FLX_STATUS_BAD));
    reading->frame[TOY_RECORD_SIZE + 1] = stored;
    flx_reading_add_check(reading, (FlxCheck){"Sum", stored, sum, 8});
    reading->status = status;
    flx_record_add_reading(record, reading);
    return record;
}

FlxFile *toy_add_file(FlxDisk *disk, const char *name, int32_t track, int32_t first, int32_t count)
{
    FlxFile *file = flx_file_new(name);
    for (int32_t number = first; number < first + count; number++)
        flx_file_append(file, flx_disk_find_record(disk, (FlxPlace){track, 0, number}), 0,
                        TOY_RECORD_SIZE);
    flx_file_assemble(file);
    flx_disk_add_file(disk, file);
    return file;
}
