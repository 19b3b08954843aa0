/* A block may be half the disk long, so that every read of it is damaged somewhere. */
#include "formats/quickdisk/quickdisk.h"
#include "model/build.h"

enum { CLEAR_VOTE = 4, DOUBTFUL_VOTE = 1, MAX_VOTERS = 16 };

static bool is_doubtful(const FlxReading *reading, uint32_t offset)
{
    return reading->doubt && reading->doubt[offset];
}

/* The bytes that it reads without doubt. */
static uint32_t worth_of(const FlxReading *reading)
{
    uint32_t worth = 0;
    for (uint32_t i = 0; i < reading->frame_size; i++)
        worth += !is_doubtful(reading, i);
    return reading->trailer_lost ? worth / 2 : worth;
}

static void show_best(FlxRecord *record)
{
    uint32_t most = 0;
    for (guint i = 0; i < record->readings->len; i++) {
        const FlxReading *reading = record->readings->pdata[i];
        const uint32_t worth = worth_of(reading);
        if (worth > most) {
            most = worth;
            record->best = reading;
            record->size = reading->payload_size;
        }
    }
}

static void vote(const GPtrArray *voters, uint32_t offset, FlxReading *combined)
{
    unsigned most = 0;
    unsigned total = 0;
    uint8_t votes[UINT8_MAX + 1] = {0};
    for (guint i = 0; i < voters->len; i++) {
        const FlxReading *voter = voters->pdata[i];
        if (flx_reading_is_unread(voter, offset, 1))
            continue;
        const uint8_t byte = voter->frame[offset];
        const uint8_t weight = is_doubtful(voter, offset) ? DOUBTFUL_VOTE : CLEAR_VOTE;
        votes[byte] += weight;
        total += weight;
        if (votes[byte] > most) {
            most = votes[byte];
            combined->frame[offset] = byte;
        }
    }
    if (most < CLEAR_VOTE || 2 * most <= total)
        flx_reading_add_doubt(combined, offset, 1);
}

static bool is_unread_by_all(const GPtrArray *voters, uint32_t offset)
{
    for (guint i = 0; i < voters->len; i++) {
        if (!flx_reading_is_unread(voters->pdata[i], offset, 1))
            return false;
    }
    return true;
}

void qd_combine(FlxRecord *record)
{
    if (record->status != FLX_STATUS_BAD || record->readings->len < 2)
        return;
    show_best(record);

    g_autoptr(GPtrArray) voters = g_ptr_array_new();
    for (guint i = 0; i < record->readings->len && voters->len < MAX_VOTERS; i++) {
        FlxReading *reading = record->readings->pdata[i];
        if (reading->n_checks && reading->frame_size == record->best->frame_size)
            g_ptr_array_add(voters, reading);
    }
    if (voters->len < 2 || !record->best->n_checks)
        return;

    /* The votes make one candidate, so the CRC is still an independent check on it. */
    FlxReading *combined = flx_reading_copy(record->best);
    g_clear_pointer(&combined->doubt, g_free);
    combined->method |= FLX_METHOD_COMBINED;
    for (uint32_t i = 0; i < combined->frame_size; i++)
        vote(voters, i, combined);
    qd_reading_check(combined);
    if (combined->status == FLX_STATUS_GOOD)
        combined->status = FLX_STATUS_RECOVERED;
    for (uint32_t i = 0; combined->status == FLX_STATUS_BAD && i < combined->frame_size; i++) {
        if (is_unread_by_all(voters, i))
            flx_reading_add_unread(combined, i, 1);
    }
    flx_record_add_reading(record, combined);
    if (record->status == FLX_STATUS_BAD)
        show_best(record);
}
