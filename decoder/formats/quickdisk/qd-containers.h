/* The headers of the Quick Disk containers. */
#pragma once

#define QDF_SIGNATURE "-QD format-"
#define QD_HXC_SIGNATURE "HXCQDDRV"
#define QD_FLASHFLOPPY_SIGNATURE "\0\0\0QD\0\0\0"

enum {
    QDF_HEADER_SIZE = 16,
    QD_SIGNATURE_SIZE = 8, /* of either bit stream */
    QD_LETTERS_AT = 3,     /* "QD", which is all of it that FlashFloppy looks at */

    /* Offsets of 32-bit fields in the HxC header. */
    QD_HXC_REVISION = 8,
    QD_HXC_TRACKS = 12,
    QD_HXC_SIDES = 16,
    QD_HXC_RATE = 28,
    QD_HXC_TRACK_LIST = 36,
    QD_HXC_HEADER_SIZE = 40,

    QD_TRACK_LIST = 512,
    QD_TRACK_ENTRY_SIZE = 16, /* offset, length, and the start and end of the readable window */
};
