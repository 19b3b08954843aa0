/* The character sets of Sharp's MZ machines. */
#pragma once

#include "model/format.h"

enum { MZ_LINE_END = 0x0d };

/* European, then Japanese. */
extern const FlxCharset mz_charsets[];

/* Disks record no region, so a code that is a kana in Japan and a graphic in Europe decides. */
bool mz_looks_japanese(const uint8_t *bytes, size_t size);
const FlxCharset *mz_charset(bool japanese);

/* Appends UTF-8 text in the European set; a character that it lacks becomes '?'. */
void mz_append_text(GByteArray *bytes, const char *text);
