/* A beam search from the first byte to the last. */
#include "formats/microdrive/mdv-search.h"

#include <math.h>

enum { BEAM_WIDTH = 256, MOST_FOUND = 6 };

/* In bits. Among fields that are less likely still, some pass the sum by chance alone. */
#define REACH 20

typedef struct {
    float cost;
    uint32_t context;
    uint16_t parent;
} Step;

static int compare_steps(const void *a, const void *b)
{
    const float first = ((const Step *)a)->cost;
    const float second = ((const Step *)b)->cost;
    return (first > second) - (first < second);
}

static GArray *extend(const GArray *beam, const float *costs, const MdvPredictor *predictor)
{
    const float reach = REACH + 8; /* the bytes that follow may yet bear a choice out */
    GArray *next = g_array_sized_new(FALSE, FALSE, sizeof(Step), beam->len);
    float least = INFINITY;
    for (uint32_t value = 0; value <= UINT8_MAX; value++) {
        for (guint i = 0; i < beam->len && isfinite(costs[value]); i++) {
            const Step *from = &g_array_index(beam, Step, i);
            Step step = {from->cost + costs[value], from->context << 8 | value, (uint16_t)i};
            if (step.cost > least + reach)
                break;
            if (predictor)
                step.cost += mdv_predictor_cost(predictor, from->context, (uint8_t)value);
            least = fminf(least, step.cost);
            if (step.cost <= least + reach)
                g_array_append_val(next, step);
        }
    }
    g_array_sort(next, compare_steps);
    return g_array_set_size(next, MIN(next->len, BEAM_WIDTH));
}

static MdvField walk_back(const GPtrArray *beams, guint index)
{
    MdvField field = {.known = MDV_FIELD_SIZE};
    for (size_t i = MDV_FIELD_SIZE; i-- > 0;) {
        const Step *step = &g_array_index((const GArray *)beams->pdata[i + 1], Step, index);
        field.bytes[i] = (uint8_t)step->context;
        index = step->parent;
    }
    return field;
}

GArray *mdv_search(const MdvChoices *choices, const MdvPredictor *predictor, MdvField *likeliest)
{
    g_autoptr(GPtrArray) beams = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    GArray *beam = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(Step)), 1);
    g_ptr_array_add(beams, beam);
    for (size_t i = 0; i < MDV_FIELD_SIZE; i++) {
        beam = extend(beam, choices->costs[i], i < MDV_DATA_SIZE ? predictor : NULL);
        g_ptr_array_add(beams, beam);
    }

    *likeliest = walk_back(beams, 0);
    const Step *steps = &g_array_index(beam, Step, 0);
    GArray *found = g_array_new(FALSE, FALSE, sizeof(MdvField));
    for (guint i = 0;
         i < beam->len && found->len < MOST_FOUND && steps[i].cost <= steps[0].cost + REACH; i++) {
        const MdvField field = walk_back(beams, i);
        if (mdv_sum_holds(field.bytes, MDV_PART_DATA))
            g_array_append_val(found, field);
    }
    return found;
}
