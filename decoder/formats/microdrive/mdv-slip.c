#include "formats/microdrive/mdv-slip.h"

#include <math.h>

enum {
    /* Content cannot tell a slip of many bits from other text, but another read can. */
    CONTENT_REACH = 4,
    CONTENT_SHIFTS = 2 * CONTENT_REACH + 1,
    CONTENT_STATES = CONTENT_SHIFTS * CONTENT_SHIFTS,
    MODEL_REACH = 16,
    MODEL_UNRELATED = 2 * MODEL_REACH + 1, /* the state after those of the shifts */
    MODEL_STATES = MODEL_UNRELATED + 1,
};

uint8_t mdv_field_shifted(const MdvField *field, uint32_t index, int32_t shift)
{
    const int32_t ahead = MODEL_REACH / 8; /* keeps the division's operand positive */
    const int32_t bit = 8 * ahead - shift;
    uint32_t pair = 0;
    for (int32_t i = 0; i < 2; i++) {
        const int32_t at = (int32_t)index + MDV_LANES * (bit / 8 - ahead + i);
        if (at >= 0 && at < (int32_t)field->known)
            pair |= (uint32_t)field->bytes[at] << 8 * i;
    }
    return (uint8_t)(pair >> bit % 8);
}

typedef struct {
    float cost;
    uint32_t context;
} Path;

static int32_t shift_in(uint32_t state, uint32_t lane)
{
    return (int32_t)(lane ? state / CONTENT_SHIFTS : state % CONTENT_SHIFTS) - CONTENT_REACH;
}

/* The state from which `state` is best reached at a byte of `lane`, where only that lane slips. */
static uint32_t best_origin(const Path *paths, uint32_t state, uint32_t lane, float *cost)
{
    const float slip_cost = 22;
    const float cost_per_bit = 2;
    const int32_t stride = lane ? CONTENT_SHIFTS : 1;
    uint32_t best = state;
    *cost = paths[state].cost;
    for (int32_t shift = -CONTENT_REACH; shift <= CONTENT_REACH; shift++) {
        const int32_t step = shift - shift_in(state, lane);
        const uint32_t origin = (uint32_t)((int32_t)state + step * stride);
        const float total = paths[origin].cost + slip_cost + cost_per_bit * (float)ABS(step);
        if (total < *cost) {
            *cost = total;
            best = origin;
        }
    }
    return best;
}

static void extend_paths(const MdvField *field, const MdvPredictor *predictor, uint32_t index,
                         Path *paths, uint8_t *origins)
{
    /* Bytes that the predictor knows nothing of fit some shift or other a little better by chance.
     */
    const float handicap = 1;
    const float hopeless = 80;
    const uint32_t lane = index % MDV_LANES;
    float least = INFINITY;
    Path before[CONTENT_STATES];
    for (uint32_t state = 0; state < CONTENT_STATES; state++) {
        before[state] = paths[state];
        least = fminf(least, paths[state].cost);
    }
    for (uint32_t state = 0; state < CONTENT_STATES; state++) {
        float cost = 0;
        origins[state] = (uint8_t)best_origin(before, state, lane, &cost);
        paths[state].cost = INFINITY;
        if (cost > least + hopeless)
            continue;
        const uint32_t context = before[origins[state]].context;
        const uint8_t byte = mdv_field_shifted(field, index, shift_in(state, lane));
        cost += handicap * (float)((shift_in(state, 0) != 0) + (shift_in(state, 1) != 0));
        paths[state] =
            (Path){cost + mdv_predictor_cost(predictor, context, byte), context << 8 | byte};
    }
}

void mdv_realign_by_content(const MdvField *field, const MdvPredictor *predictor,
                            MdvRealigned *result)
{
    const uint32_t size = MIN(field->known, MDV_DATA_SIZE);
    g_autofree uint8_t *origins = g_malloc((size_t)MDV_DATA_SIZE * CONTENT_STATES);
    Path paths[CONTENT_STATES];
    for (uint32_t state = 0; state < CONTENT_STATES; state++)
        paths[state] = (Path){state == CONTENT_STATES / 2 ? 0 : INFINITY, 0};
    for (uint32_t i = 0; i < size; i++)
        extend_paths(field, predictor, i, paths, origins + i * CONTENT_STATES);

    uint32_t state = 0;
    for (uint32_t other = 1; other < CONTENT_STATES; other++)
        state = paths[other].cost < paths[state].cost ? other : state;
    *result = (MdvRealigned){.field.known = field->known, .cost = paths[state].cost};
    for (uint32_t i = field->known; i-- > 0;) {
        result->shifts[i] = (int8_t)shift_in(state, i % MDV_LANES);
        result->field.bytes[i] = mdv_field_shifted(field, i, result->shifts[i]);
        const uint32_t origin = i < size ? origins[i * CONTENT_STATES + state] : state;
        result->slips += origin != state;
        state = origin;
    }
}

static uint32_t cheapest(const uint32_t costs[MODEL_STATES])
{
    uint32_t best = MODEL_REACH;
    for (uint32_t state = 0; state < MODEL_STATES; state++)
        best = costs[state] < costs[best] ? state : best;
    return best;
}

static uint32_t realign_lane(const MdvField *field, const MdvField *model, uint32_t lane,
                             int16_t *values)
{
    enum { UNRELATED_COST = 3, MISMATCH_COST = 6, CHANGE_COST = 14 };
    const uint32_t size = MIN(field->known, model->known);
    uint8_t origins[MDV_FIELD_SIZE / MDV_LANES][MODEL_STATES];
    uint32_t costs[MODEL_STATES];
    for (uint32_t state = 0; state < MODEL_STATES; state++)
        costs[state] = state == MODEL_REACH ? 0 : CHANGE_COST;

    uint32_t count = 0;
    for (uint32_t i = lane; i < size; i += MDV_LANES, count++) {
        const uint32_t best = cheapest(costs);
        const uint32_t changed = costs[best] + CHANGE_COST;
        for (uint32_t state = 0; state < MODEL_STATES; state++) {
            origins[count][state] = (uint8_t)(changed < costs[state] ? best : state);
            costs[state] = MIN(costs[state], changed);
            if (state == MODEL_UNRELATED)
                costs[state] += UNRELATED_COST;
            else if (mdv_field_shifted(field, i, (int32_t)state - MODEL_REACH) != model->bytes[i])
                costs[state] += MISMATCH_COST;
        }
    }
    const uint32_t cost =
        costs[cheapest(costs)] + UNRELATED_COST * (MDV_FIELD_SIZE / MDV_LANES - count);
    for (uint32_t state = cheapest(costs); count-- > 0; state = origins[count][state]) {
        const uint32_t i = lane + count * MDV_LANES;
        if (state != MODEL_UNRELATED)
            values[i] = mdv_field_shifted(field, i, (int32_t)state - MODEL_REACH);
    }
    return cost;
}

uint32_t mdv_realign_to_model(const MdvField *field, const MdvField *model,
                              int16_t values[MDV_FIELD_SIZE])
{
    for (size_t i = 0; i < MDV_FIELD_SIZE; i++)
        values[i] = FLX_NONE;
    return realign_lane(field, model, 0, values) + realign_lane(field, model, 1, values);
}
