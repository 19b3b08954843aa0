#include "model/record.h"

#include "model/build.h"

static const struct {
    const char *name;
    const char *description;
    uint8_t worth; /* decides between readings: an image without checks hides no failed one */
} statuses[FLX_STATUS_COUNT] = {
    [FLX_STATUS_EDITED] = {"edited", "Changed by the user.", 7},
    [FLX_STATUS_GOOD] = {"good", "Read directly, with the right checksum and sound timing.", 6},
    [FLX_STATUS_RECOVERED] = {"recovered",
                              "Took more than a direct read; the checksum then confirmed it.", 5},
    [FLX_STATUS_UNCHECKED] = {"unchecked", "The image stores no checksum to check it by.", 2},
    [FLX_STATUS_GUESSED] = {"guessed",
                            "Passes its checksum, but the evidence allows other bytes too.", 4},
    [FLX_STATUS_BAD] = {"bad", "Written, but fails its checks; the best bytes are shown.", 3},
    [FLX_STATUS_BLANK] = {"blank", "Formatted but never written. This is not damage.", 1},
    [FLX_STATUS_MISSING] = {"missing", "Should exist, but was not found or not captured.", 0},
};

const char *flx_status_name(FlxStatus status)
{
    g_return_val_if_fail(status < FLX_STATUS_COUNT, NULL);
    return statuses[status].name;
}

const char *flx_status_description(FlxStatus status)
{
    g_return_val_if_fail(status < FLX_STATUS_COUNT, NULL);
    return statuses[status].description;
}

bool flx_status_is_sound(FlxStatus status)
{
    return status != FLX_STATUS_GUESSED && status != FLX_STATUS_BAD && status != FLX_STATUS_MISSING;
}

/* Whether two readings have the same claim to be right. */
static bool are_peers(const FlxReading *a, const FlxReading *b)
{
    return (flx_reading_is_confirmed(a) && flx_reading_is_confirmed(b)) ||
           (a->status == FLX_STATUS_UNCHECKED && b->status == FLX_STATUS_UNCHECKED);
}

static void set_best(FlxRecord *record, const FlxReading *reading)
{
    record->best = reading;
    record->status = reading->status;
    record->size = reading->payload_size;
}

void flx_record_add_reading(FlxRecord *record, FlxReading *reading)
{
    const FlxReading *best = record->best;
    const bool rivalled =
        best && are_peers(best, reading) &&
        (record->status == FLX_STATUS_GUESSED || !flx_reading_same_payload(best, reading));

    g_ptr_array_add(record->readings, reading);
    if (!best || statuses[reading->status].worth > statuses[best->status].worth)
        set_best(record, reading);
    if (rivalled)
        record->status = FLX_STATUS_GUESSED;
}

void flx_record_add_joint_reading(FlxRecord *record, FlxReading *reading)
{
    flx_record_add_reading(record, reading);
    flx_record_prefer_reading(record, reading);
}

void flx_record_prefer_reading(FlxRecord *record, const FlxReading *reading)
{
    if (reading->status == record->best->status && !flx_status_is_sound(reading->status))
        set_best(record, reading);
}

const uint8_t *flx_record_payload(const FlxRecord *record)
{
    g_return_val_if_fail(record != NULL, NULL);

    if (!record->best || record->status == FLX_STATUS_BLANK || record->status == FLX_STATUS_MISSING)
        return NULL;
    return flx_reading_payload(record->best);
}

GArray *flx_record_unsound_ranges(const FlxRecord *record)
{
    g_return_val_if_fail(record != NULL, NULL);

    GArray *ranges = g_array_new(FALSE, FALSE, sizeof(FlxRange));
    if (!flx_status_is_sound(record->status))
        flx_ranges_add(ranges, 0, record->size);
    return ranges;
}

static GArray *find_doubts(const FlxRecord *record, FlxDoubt least)
{
    g_return_val_if_fail(record != NULL, NULL);

    GArray *ranges = g_array_new(FALSE, FALSE, sizeof(FlxRange));
    const FlxReading *best = record->best;
    for (uint32_t i = 0; best && best->doubt && i < best->payload_size; i++) {
        if (best->doubt[best->payload_offset + i] >= least)
            flx_ranges_add(ranges, i, 1);
    }
    return ranges;
}

GArray *flx_record_doubtful_ranges(const FlxRecord *record)
{
    return find_doubts(record, FLX_DOUBT_UNSURE);
}

GArray *flx_record_unread_ranges(const FlxRecord *record)
{
    return find_doubts(record, FLX_DOUBT_UNREAD);
}
