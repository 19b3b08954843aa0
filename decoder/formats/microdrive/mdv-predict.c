#include "formats/microdrive/mdv-predict.h"

#include "model/build.h"

#include <math.h>
#include <string.h>

enum { ORDERS = 3, TABLE_BITS = 18, OWN_FILE_WEIGHT = 4 };

/* Contexts of each length share one hash table, and likewise the bytes that follow them. */
struct MdvPredictor {
    float alone[UINT8_MAX + 1];
    uint32_t contexts[1 << TABLE_BITS];
    uint32_t followers[1 << TABLE_BITS];
};

static uint32_t slot_of(uint32_t key, uint32_t order)
{
    const uint32_t golden = 2654435769U;
    const uint32_t mixed = (key + order * 0x632be5abU) * golden;
    return (mixed ^ mixed >> 15) * golden >> (32 - TABLE_BITS);
}

static uint32_t shorten(uint32_t context, uint32_t order)
{
    return context & ((1U << 8 * order) - 1);
}

static void learn(MdvPredictor *predictor, const uint8_t *data, uint32_t weight)
{
    uint32_t context = 0;
    for (size_t i = 0; i < MDV_DATA_SIZE; i++) {
        predictor->alone[data[i]] += (float)weight;
        for (uint32_t order = 1; order <= MIN(ORDERS, i); order++) {
            const uint32_t key = shorten(context, order);
            predictor->contexts[slot_of(key, order)] += weight;
            predictor->followers[slot_of(key << 8 | data[i], order)] += weight;
        }
        context = context << 8 | data[i];
    }
}

MdvPredictor *mdv_predictor_new(const FlxTrack *track, int32_t file)
{
    MdvPredictor *predictor = g_new0(MdvPredictor, 1);
    for (guint i = 0; i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        if (!flx_reading_is_confirmed(record->best) || record->size != MDV_DATA_SIZE)
            continue;
        const uint8_t *block = mdv_reading_part(record->best, MDV_PART_BLOCK_HEADER);
        if (!block || block[0] <= MDV_FILE_LAST)
            learn(predictor, flx_reading_payload(record->best),
                  block && block[0] == file ? OWN_FILE_WEIGHT : 1);
    }

    const float unseen = 4;
    float total = 0;
    for (size_t i = 0; i <= UINT8_MAX; i++)
        total += predictor->alone[i] + unseen;
    for (size_t i = 0; i <= UINT8_MAX; i++)
        predictor->alone[i] = (predictor->alone[i] + unseen) / total;
    return predictor;
}

/* Each longer context refines the shorter one's guess, by as much as it has been seen. */
float mdv_predictor_cost(const MdvPredictor *predictor, uint32_t context, uint8_t byte)
{
    const float inertia = 3 * OWN_FILE_WEIGHT;
    const float anything = 1.0F / 8192; /* so that no one byte outweighs a slip */
    float chance = predictor->alone[byte];
    for (uint32_t order = 1; order <= ORDERS; order++) {
        const uint32_t key = shorten(context, order);
        const uint32_t seen = predictor->contexts[slot_of(key, order)];
        const uint32_t followed = predictor->followers[slot_of(key << 8 | byte, order)];
        chance = ((float)MIN(followed, seen) + inertia * chance) / ((float)seen + inertia);
    }
    return -log2f(chance + anything);
}
