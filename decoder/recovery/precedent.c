#include "recovery/precedent.h"

#include "model/build.h"

enum {
    PHRASE = 6,     /* bytes */
    HASH_BITS = 24, /* a full disk sets one bit in thirty */
};

static uint32_t hash_phrase(const uint8_t *bytes)
{
    uint64_t phrase = 0;
    for (size_t i = 0; i < PHRASE; i++)
        phrase = phrase << 8 | bytes[i];
    return (uint32_t)(phrase * UINT64_C(0x9e3779b97f4a7c15) >> (64 - HASH_BITS));
}

static void learn_record(uint8_t *known, const FlxRecord *record)
{
    const uint8_t *payload = flx_record_payload(record);
    for (uint32_t i = 0; i + PHRASE <= record->size; i++) {
        const uint32_t hash = hash_phrase(payload + i);
        known[hash / 8] |= (uint8_t)(1U << hash % 8);
    }
}

/* Whether every phrase in which a reading differs from another occurs on the disk. */
static bool has_precedent(const uint8_t *known, const FlxReading *reading, const FlxReading *other)
{
    const uint8_t *bytes = flx_reading_payload(reading);
    for (uint32_t i = 0; i + PHRASE <= reading->payload_size; i++) {
        const uint32_t hash = hash_phrase(bytes + i);
        if (hash != hash_phrase(flx_reading_payload(other) + i) &&
            !(known[hash / 8] >> hash % 8 & 1))
            return false;
    }
    return true;
}

static void reconsider(const uint8_t *known, FlxRecord *record)
{
    for (guint i = 1; i < record->candidates->len; i++) {
        const FlxReading *candidate = record->candidates->pdata[i];
        if (!has_precedent(known, candidate, record->best) ||
            has_precedent(known, record->best, candidate))
            continue;
        g_ptr_array_insert(record->candidates, 0, g_ptr_array_steal_index(record->candidates, i));
        const FlxReading *replaced = record->best;
        flx_record_add_joint_reading(record, flx_reading_copy(candidate));
        if (record->best != replaced)
            g_ptr_array_remove(record->readings, (void *)replaced);
        return;
    }
}

void flx_prefer_precedents(const FlxDisk *disk)
{
    g_autoptr(GPtrArray) sound = g_ptr_array_new();
    g_autoptr(GPtrArray) open = g_ptr_array_new();
    for (guint i = 0; i < disk->tracks->len; i++) {
        const GPtrArray *records = ((const FlxTrack *)disk->tracks->pdata[i])->records;
        for (guint j = 0; j < records->len; j++) {
            FlxRecord *record = records->pdata[j];
            if (flx_reading_is_confirmed(record->best))
                g_ptr_array_add(sound, record);
            else if (record->candidates->len > 1 && record->best->method & FLX_METHOD_GUESS)
                g_ptr_array_add(open, record);
        }
    }
    if (!open->len)
        return;

    g_autofree uint8_t *known = g_malloc0((1U << HASH_BITS) / 8);
    for (guint i = 0; i < sound->len; i++)
        learn_record(known, sound->pdata[i]);
    for (guint i = 0; i < open->len; i++)
        reconsider(known, open->pdata[i]);
}
