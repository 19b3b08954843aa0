/* What records and files hold, judged by their bytes alone. */
#pragma once

#include <fluxlens/disk.h>

/* Whether a byte is a character of Q1 text. */
bool q1_is_character(uint8_t byte);

/* Whether bytes are text: characters, and any zeros at the end. */
bool q1_is_text(const uint8_t *bytes, size_t size);

/* Whether a record was written with nothing but zeros, or nothing but spaces. */
bool q1_is_padding(const FlxRecord *record);

/* Sets the kind, program, line length and hint of an assembled file. */
void q1_classify(const FlxDisk *disk, FlxFile *file);
