/* A field's bits, each with the weight of the evidence for it. */
#pragma once

#include "formats/microdrive/mdv-sector.h"

enum {
    MDV_MOST_BITS = (MDV_DATA_SIZE + MDV_SUM_SIZE) * 8 / MDV_LANES, /* on a lane */
    MDV_MOST_SLACK = 48,

    /* A weight is the logarithm of the odds, in these steps: positive for 1, and 0 when unread. */
    MDV_WEIGHTS_PER_NAT = 4,
    MDV_DOUBTFUL_WEIGHT = 5 * MDV_WEIGHTS_PER_NAT, /* and below */
};

typedef struct {
    uint32_t count; /* on each lane */

    /* A count that ran ahead leaves the last bits past the end, so some more follow. */
    int8_t weights[MDV_LANES][MDV_MOST_BITS + MDV_MOST_SLACK];

    /* Where the clock was lost and found again: by how many bits the count may be out from here
     * on. Elsewhere 0. */
    uint8_t slack[MDV_LANES][MDV_MOST_BITS];
} MdvBits;

static inline uint32_t mdv_bits_size(const MdvBits *bits)
{
    return bits->count / 8 * MDV_LANES;
}

/* Gives mdv_bits_size() bytes. An unread bit is 0. */
void mdv_bits_to_bytes(const MdvBits *bits, uint8_t *bytes);

/* The weight of a byte's weakest bit, without its sign. */
int32_t mdv_bits_weakest(const MdvBits *bits, uint32_t byte);

bool mdv_bits_are_all_read(const MdvBits *bits);

/* For a field that ends in a sum which holds: the odds that it has wrong bits all the same, whose
 * errors cancel. */
double mdv_bits_risk(const MdvBits *bits);
