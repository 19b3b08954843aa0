/* Combining the loops' reads of one field, bit by bit. */
#pragma once

#include "formats/microdrive/signal/mdv-bits.h"

/* `reads` are MdvBits of one size, and there is one at least. */
void mdv_bits_combine(const GPtrArray *reads, MdvBits *joint);

/* Whether `joint` has any bit otherwise, or as a toss-up. */
bool mdv_bits_are_outvoted(const MdvBits *bits, const MdvBits *joint);

/* MdvBits like these, with one or two doubtful bits changed so that the data's sum holds;
 * likeliest first. None when too much is in doubt for that to mean anything. */
GArray *mdv_bits_guess(const MdvBits *bits);
