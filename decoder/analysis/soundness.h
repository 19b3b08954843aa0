/* What each byte of a file is worth. */
#pragma once

#include <fluxlens/file.h>

typedef enum {
    FLX_BYTE_SOUND,
    FLX_BYTE_UNSOUND, /* read, but from a guessed or bad record */
    FLX_BYTE_ABSENT,  /* a zero that stands in for what was never read */
    FLX_BYTE_UNREAD,  /* in a record that was read, but without any signal for it */
} FlxByteWorth;

/* One FlxByteWorth for each byte of the file's data. */
uint8_t *flx_file_byte_worth(const FlxFile *file);
