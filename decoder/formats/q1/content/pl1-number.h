/* PL/1's decimal numbers, as exact text: "-1234.56". Each gives NULL for bytes that are none. */
#pragma once

#include <stdint.h>

/* `whole` of the bytes lie before the point, and `places` digits are shown after it. */
char *pl1_fixed_text(const uint8_t *bytes, uint32_t size, uint32_t whole, uint32_t places);

char *pl1_float_text(const uint8_t *bytes, uint32_t size);
