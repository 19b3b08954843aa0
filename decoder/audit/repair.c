/* The reading that a record edit makes, and what it is worth. */
#include "audit/private.h"
#include "model/build.h"
#include "model/format.h"
#include "model/snapshot.h"

#include <string.h>

static bool is_edit(const FlxReading *reading)
{
    return reading->method & FLX_METHOD_EDIT;
}

static bool is_written(const FlxReading *reading)
{
    return reading->status != FLX_STATUS_BLANK && reading->status != FLX_STATUS_MISSING;
}

const FlxReading *flx_record_as_read(const FlxDisk *disk, const FlxRecord *record)
{
    g_return_val_if_fail(disk != NULL && record != NULL, NULL);

    if (record->best && is_edit(record->best))
        return g_hash_table_lookup(disk->replaced, record);
    return flx_record_payload(record) ? record->best : NULL;
}

void flx_record_set_edit(FlxDisk *disk, FlxRecord *record, FlxReading *reading)
{
    flx_record_unshare(record);
    g_hash_table_insert(disk->replaced, record, (void *)flx_record_as_read(disk, record));
    g_ptr_array_add(record->readings, reading);
    record->best = reading;
    record->status = reading->status;
    record->size = reading->payload_size;
}

/* One that has these very bytes, and of those the one that the checksum speaks for most. */
static const FlxReading *find_chosen(const FlxRecord *record, GBytes *bytes)
{
    size_t size = 0;
    const uint8_t *payload = g_bytes_get_data(bytes, &size);
    const GPtrArray *const lists[] = {record->readings, record->candidates};
    const FlxReading *found = NULL;
    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
        for (guint i = 0; i < lists[list]->len; i++) {
            const FlxReading *reading = lists[list]->pdata[i];
            if (is_written(reading) && !is_edit(reading) && reading->payload_size == size &&
                memcmp(flx_reading_payload(reading), payload, size) == 0 &&
                (!found || flx_sum_verdict(record, reading) > flx_sum_verdict(record, found)))
                found = reading;
        }
    }
    return found;
}

bool flx_edit_is_reading(const FlxRecord *record, GBytes *payload)
{
    return find_chosen(record, payload) != NULL;
}

/* The reading that lends an edit its frame, stored checksum and place in the flux: the one that
 * the user chose, or else the verdict's. NULL when none is written. */
static const FlxReading *find_base(const FlxDisk *disk, const FlxRecord *record, GBytes *payload)
{
    const FlxReading *chosen = find_chosen(record, payload);
    const FlxReading *read = flx_record_as_read(disk, record);
    return chosen || !read || read->payload_size != g_bytes_get_size(payload) ? chosen : read;
}

/* Doubt stays on the bytes that the edit leaves as they were. */
static void put_payload(const FlxDisk *disk, FlxReading *reading, const uint8_t *payload)
{
    uint8_t *bytes = reading->frame + reading->payload_offset;
    if (memcmp(bytes, payload, reading->payload_size) == 0)
        return;
    if (reading->n_checks && disk->format->checksum)
        reading->checks[reading->n_checks - 1].computed =
            disk->format->checksum(disk, reading, payload);
    else
        reading->n_checks = 0;
    for (uint32_t i = 0; reading->doubt && i < reading->payload_size; i++) {
        if (bytes[i] != payload[i])
            reading->doubt[reading->payload_offset + i] = FLX_DOUBT_NONE;
    }
    memcpy(bytes, payload, reading->payload_size);
}

static void clear_payload_doubt(FlxReading *reading)
{
    if (reading->doubt)
        memset(reading->doubt + reading->payload_offset, FLX_DOUBT_NONE, reading->payload_size);
}

static bool leaves_unread_run(const FlxReading *reading)
{
    uint32_t run = 0;
    for (uint32_t i = 0; i < reading->payload_size && run < FLX_UNTOUCHED_RUN; i++)
        run = flx_reading_is_unread(reading, reading->payload_offset + i, 1) ? run + 1 : 0;
    return run == FLX_UNTOUCHED_RUN;
}

FlxReading *flx_edit_make_reading(const FlxDisk *disk, const FlxRecord *record, GBytes *payload,
                                  const FlxEditDetails *details)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(payload, &size);
    const FlxReading *base = find_base(disk, record, payload);
    FlxReading *reading = base ? flx_reading_copy(base)
                               : flx_reading_new(NULL, NULL, (uint32_t)size, (FlxRange){0, size});
    put_payload(disk, reading, bytes);
    const bool fitted = details->fitted || (base && flx_reading_same_payload(base, reading) &&
                                            flx_sum_verdict(record, base) == FLX_SUM_FITTED);
    reading->method = FLX_METHOD_EDIT | (fitted ? FLX_METHOD_GUESS : 0);

    /* The checksum is asked about every byte that the user has answered for. */
    const bool borrowed = details->twin.disk != NULL;
    FlxReading supplied = *reading;
    g_autofree uint8_t *doubt = g_memdup2(reading->doubt, reading->frame_size);
    supplied.doubt = doubt;
    if (borrowed || !leaves_unread_run(reading))
        clear_payload_doubt(&supplied);
    const FlxSumVerdict sum = flx_sum_verdict(record, &supplied);

    const bool sound =
        details->vouched || (sum == FLX_SUM_UNREAD ? borrowed : sum != FLX_SUM_FAILS);
    reading->status = sound ? FLX_STATUS_EDITED : FLX_STATUS_BAD;
    if (sound || borrowed)
        clear_payload_doubt(reading);
    return reading;
}

FlxEditOutcome flx_edit_outcome(const FlxDisk *disk, const FlxRecord *record,
                                const uint8_t *payload, const FlxEditDetails *details)
{
    static const FlxEditDetails none;
    FlxEditOutcome outcome = {.status = FLX_STATUS_BAD};
    g_return_val_if_fail(disk != NULL && record != NULL && payload != NULL, outcome);

    g_autoptr(GBytes) bytes = g_bytes_new_static(payload, record->size);
    g_autoptr(FlxReading) reading =
        flx_edit_make_reading(disk, record, bytes, details ? details : &none);
    outcome.status = reading->status;
    outcome.sum = flx_sum_verdict(record, reading);
    if (reading->n_checks)
        outcome.check = reading->checks[reading->n_checks - 1];
    return outcome;
}

bool flx_edit_check_payload(const FlxDisk *disk, const FlxRecord *record, const uint8_t *payload,
                            FlxCheck *check)
{
    g_return_val_if_fail(check != NULL, false);

    const FlxEditOutcome outcome =
        flx_edit_outcome(disk, record, payload, &(FlxEditDetails){.vouched = true});
    *check = outcome.check;
    return outcome.sum >= FLX_SUM_FAILS;
}

int32_t flx_edit_fit_byte(const FlxDisk *disk, const FlxRecord *record, const uint8_t *payload,
                          size_t offset)
{
    g_return_val_if_fail(disk != NULL && record != NULL && payload != NULL, FLX_NONE);
    g_return_val_if_fail(offset < record->size, FLX_NONE);

    g_autoptr(GBytes) bytes = g_bytes_new_static(payload, record->size);
    const FlxReading *base = find_base(disk, record, bytes);
    FlxCheck check;
    if (!base || !disk->format->checksum || !flx_edit_check_payload(disk, record, payload, &check))
        return FLX_NONE;
    g_autofree uint8_t *trial = g_memdup2(payload, record->size);
    for (int32_t value = 0; value <= UINT8_MAX; value++) {
        trial[offset] = (uint8_t)value;
        if (disk->format->checksum(disk, base, trial) == check.stored)
            return value;
    }
    return FLX_NONE;
}
