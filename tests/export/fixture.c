#include "export/fixture.h"

FlxDisk *fixture_disk(void)
{
    FlxDisk *disk = flx_disk_new();
    disk->name = g_strdup("fixture");
    return disk;
}

static FlxStatus status_of(char letter)
{
    switch (letter) {
    case 'b':
        return FLX_STATUS_BAD;
    case '?':
        return FLX_STATUS_GUESSED;
    case 'e':
        return FLX_STATUS_EDITED;
    default:
        return FLX_STATUS_GOOD;
    }
}

FlxFile *fixture_add_file(FlxDisk *disk, const char *name, const char *statuses)
{
    FlxTrack *track = flx_disk_ensure_track(disk, (int32_t)disk->tracks->len, 0);
    FlxFile *file = flx_file_new(name);
    for (int32_t i = 0; statuses[i]; i++) {
        FlxRecord *record = flx_track_ensure_record(track, i, FIXTURE_RECORD_SIZE);
        flx_file_append(file, record, 0, FIXTURE_RECORD_SIZE);
        if (statuses[i] == 'm')
            continue;
        FlxReading *reading =
            flx_reading_new(NULL, NULL, FIXTURE_RECORD_SIZE, (FlxRange){0, FIXTURE_RECORD_SIZE});
        for (int32_t j = 0; j < FIXTURE_RECORD_SIZE; j++)
            reading->frame[j] = (uint8_t)('A' + i * FIXTURE_RECORD_SIZE + j);
        reading->status = status_of(statuses[i]);
        if (reading->status == FLX_STATUS_BAD)
            flx_reading_add_doubt(reading, 2, 2);
        flx_record_add_reading(record, reading);
    }
    flx_file_assemble(file);
    flx_disk_add_file(disk, file);
    flx_disk_finish(disk);
    return file;
}
