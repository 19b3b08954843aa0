/* A target for each file system. A sample image gives the records, and the input then gives each
 * a fate and a payload. No checksum is worked out again, so all changes get inside. */
#include "exercise.h"
#include "images.h"
#include "targets.h"

#include "formats/catalog.h"
#include "model/build.h"

#include <string.h>

enum { FATE_KEPT, FATE_MISSING, FATE_BAD, FATE_BLANK, FATE_COUNT = 8 };

static GPtrArray *written_records(const FlxDisk *disk)
{
    GPtrArray *records = g_ptr_array_new();
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        for (guint j = 0; j < track->records->len; j++) {
            if (flx_record_payload(track->records->pdata[j]))
                g_ptr_array_add(records, track->records->pdata[j]);
        }
    }
    return records;
}

static FlxInput *read_sample(const Target *target)
{
    const Image *image = find_image(target->subject);
    FlxInput *source = flx_input_new("fuzz");
    flx_input_add_file(source, image->name, image->bytes, 0, NULL);
    return source;
}

static void add_seeds(const Target *target, GPtrArray *seeds)
{
    g_autoptr(FlxInput) source = read_sample(target);
    g_autoptr(FlxDisk) disk = decode_quietly(source);
    g_autoptr(GPtrArray) records = written_records(disk);
    g_assert(disk->files->len > 1);
    GByteArray *seed = g_byte_array_new();
    for (guint i = 0; i < records->len; i++) {
        const FlxRecord *record = records->pdata[i];
        g_byte_array_append(seed, &(uint8_t){FATE_KEPT}, 1);
        g_byte_array_append(seed, flx_record_payload(record), record->size);
    }
    g_ptr_array_add(seeds, g_byte_array_free_to_bytes(seed));
}

/* Stands in for the sample's container. */
typedef struct {
    FlxContainer container;
    const FlxContainer *real;
    GBytes *input;
} Forger;

static void seal_fate(FlxRecord *record, uint8_t fate, bool can_be_blank)
{
    if (fate == FATE_BAD) {
        ((FlxReading *)record->best)->status = FLX_STATUS_BAD;
        record->status = FLX_STATUS_BAD;
    } else if (fate == FATE_MISSING || (fate == FATE_BLANK && can_be_blank)) {
        g_ptr_array_set_size(record->readings, 0);
        record->best = NULL;
        record->status = fate == FATE_BLANK ? FLX_STATUS_BLANK : FLX_STATUS_MISSING;
    }
}

static bool read_forged(const FlxCapture *capture, FlxDisk *disk, GError **error)
{
    const Forger *forger = (const Forger *)capture->container;
    if (!forger->real->read(capture, disk, error))
        return false;

    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(forger->input, &size);
    g_autoptr(GPtrArray) records = written_records(disk);
    for (size_t i = 0, at = 0; i < records->len && at < size; i++) {
        FlxRecord *record = records->pdata[i];
        const uint8_t fate = bytes[at++] % FATE_COUNT;
        memcpy((uint8_t *)flx_record_payload(record), bytes + at, MIN(record->size, size - at));
        at += record->size;
        seal_fate(record, fate, g_str_equal(forger->real->format, "q1"));
    }
    return true;
}

static void run(const Target *target, GBytes *input)
{
    g_autoptr(FlxInput) source = read_sample(target);
    FlxCapture *capture = source->captures->pdata[0];
    Forger forger = {*capture->container, capture->container, input};
    forger.container.read = read_forged;
    capture->container = &forger.container;
    g_autoptr(FlxDisk) disk = decode_quietly(source);
    exercise_disk(disk, input);
}

const Target file_system_targets[] = {
    {"files_q1", "q1.bin", add_seeds, run},
    {"files_qdos", "qlay.mdv", add_seeds, run},
    {"files_quickdisk", "disk.qdf", add_seeds, run},
    {"files_mz80k", "mz80k.img", add_seeds, run},
    {"files_fat12", "fat12.d88", add_seeds, run},
    {"files_mztape", "tape.mzt", add_seeds, run},
    {0},
};
