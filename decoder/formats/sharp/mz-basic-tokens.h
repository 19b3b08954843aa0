/* The keywords of Sharp's BASICs. Each gives NULL for a code that is not known. */
#pragma once

#include <stdint.h>

enum { MZ_FIRST_TOKEN = 0x80, MZ_SBASIC_STATEMENTS = 0xfe, MZ_SBASIC_FUNCTIONS = 0xff };

const char *mz_sp5025_keyword(uint8_t code);

/* `prefix` is 0, or one of the two above. */
const char *mz_sbasic_keyword(uint8_t prefix, uint8_t code);
