#include "formats/microdrive/signal/mdv-bits.h"

#include <math.h>
#include <string.h>

enum {
    SUM_COLUMNS = 8 * MDV_SUM_SIZE,
    MOST_NET = 4, /* errors of one sign in a column that are allowed for */
    NETS = 2 * MOST_NET + 1,
    FIRM_WEIGHT = 8 * MDV_WEIGHTS_PER_NAT, /* bits from here on are counted together */
};

static const int8_t *weights_of(const MdvBits *bits, uint32_t byte)
{
    return bits->weights[byte % MDV_LANES] + byte / MDV_LANES * 8;
}

void mdv_bits_to_bytes(const MdvBits *bits, uint8_t *bytes)
{
    for (uint32_t i = 0; i < mdv_bits_size(bits); i++) {
        const int8_t *weights = weights_of(bits, i);
        uint32_t byte = 0;
        for (uint32_t bit = 0; bit < 8; bit++)
            byte |= (uint32_t)(weights[bit] > 0) << bit;
        bytes[i] = (uint8_t)byte;
    }
}

int32_t mdv_bits_weakest(const MdvBits *bits, uint32_t byte)
{
    const int8_t *weights = weights_of(bits, byte);
    int32_t weakest = INT8_MAX;
    for (uint32_t bit = 0; bit < 8; bit++)
        weakest = MIN(weakest, abs(weights[bit]));
    return weakest;
}

bool mdv_bits_are_all_read(const MdvBits *bits)
{
    return !memchr(bits->weights[0], 0, bits->count) && !memchr(bits->weights[1], 0, bits->count);
}

/* `nets` has the odds of each net error in a column, against those of none. */
static void allow_error(double nets[NETS], int32_t sign, double odds)
{
    for (int32_t i = 0; i < NETS - 1; i++) {
        const int32_t to = sign > 0 ? NETS - 1 - i : i;
        nets[to] += odds * nets[to - sign];
    }
}

static void weigh_columns(const MdvBits *bits, double nets[SUM_COLUMNS][NETS])
{
    const uint32_t summed = mdv_bits_size(bits) - MDV_SUM_SIZE;
    uint16_t counts[SUM_COLUMNS][2][INT8_MAX + 1] = {{{0}}};
    for (uint32_t i = 0; i < mdv_bits_size(bits); i++) {
        const int8_t *weights = weights_of(bits, i);
        const uint32_t first = i < summed ? 0 : 8 * (i - summed);
        for (uint32_t bit = 0; bit < 8; bit++)
            counts[first + bit][(weights[bit] > 0) == (i < summed)][abs(weights[bit])]++;
    }
    for (size_t column = 0; column < SUM_COLUMNS; column++) {
        nets[column][MOST_NET] = 1;
        for (int32_t rises = 0; rises < 2; rises++) {
            double firm = 0;
            for (int32_t weight = 0; weight <= INT8_MAX; weight++) {
                const uint32_t count = counts[column][rises][weight];
                const double odds = count ? exp(-(double)weight / MDV_WEIGHTS_PER_NAT) : 0;
                firm += weight >= FIRM_WEIGHT ? count * odds : 0;
                for (uint32_t i = 0; weight < FIRM_WEIGHT && i < count; i++)
                    allow_error(nets[column], 2 * rises - 1, odds);
            }
            allow_error(nets[column], 2 * rises - 1, firm);
        }
    }
}

/* Adds the columns up as the sum does: errors cancel when each leaves an even count to carry. */
double mdv_bits_risk(const MdvBits *bits)
{
    double nets[SUM_COLUMNS][NETS] = {{0}};
    double carries[NETS] = {[MOST_NET] = 1};
    weigh_columns(bits, nets);
    for (size_t column = 0; column < SUM_COLUMNS; column++) {
        double next[NETS] = {0};
        for (size_t carry = 0; carry < NETS; carry++) {
            for (size_t net = carry % 2; net < NETS; net += 2)
                next[(carry + net) / 2] += carries[carry] * nets[column][net];
        }
        memcpy(carries, next, sizeof next);
    }
    double total = 0;
    for (size_t carry = 0; carry < NETS; carry++)
        total += carries[carry];
    return total - 1;
}
