/* ImageDisk: a line of text, a comment, and then the tracks, each with its maps and sectors. */
#pragma once

#define IMD_SIGNATURE "IMD "

/* Of the disk's property that holds the comment. */
#define IMD_COMMENT_LABEL "Comment"

enum {
    IMD_COMMENT_END = 0x1a,

    /* A track's header. Maps of sector numbers, cylinders, heads and sizes follow. */
    IMD_MODE = 0,
    IMD_CYLINDER,
    IMD_HEAD,
    IMD_SECTOR_COUNT,
    IMD_SIZE_CODE,
    IMD_TRACK_HEADER_SIZE,

    IMD_HAS_CYLINDER_MAP = 0x80,
    IMD_HAS_HEAD_MAP = 0x40,
    IMD_HAS_SIZE_MAP = 0xff, /* in place of a size code */

    /* Modes 0 to 2 are FM and 3 to 5 MFM, with the controller at 500, 300 and 250 kbit/s. libdsk
     * adds 6 and 9 for 1 Mbit/s. */
    IMD_RATES = 3,
    IMD_MODE_FM_1000 = 6,
    IMD_MODE_MFM_1000 = 9,

    /* A sector opens with 0 when it has no data, or else with 1 more than these flags. */
    IMD_UNAVAILABLE = 0,
    IMD_COMPRESSED = 1,
    IMD_DELETED = 2,
    IMD_DATA_ERROR = 4,
    IMD_LAST_TYPE = 8,
};

/* That of MFM. */
static inline double imd_cell_ns(unsigned mode)
{
    static const double cells_ns[IMD_RATES] = {1000, 1e6 / 600, 2000};
    return mode >= IMD_MODE_FM_1000 ? 500 : cells_ns[mode % IMD_RATES];
}
