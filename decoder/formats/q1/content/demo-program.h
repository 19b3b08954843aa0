/* The demo's compiled program: the pseudo-code of its PL/1 source, STOCK. */
#pragma once

#include <glib.h>
#include <stdint.h>

/* Adds loader blocks to a program file. One that does not fit its record goes on in the next. */
void q1_put_block(GByteArray *file, uint32_t address, const void *bytes, size_t size);

void q1_make_compiled_stock(GByteArray *file);
