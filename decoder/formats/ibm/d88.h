/* D88: a table of tracks, each a row of sectors with a header before each. */
#pragma once

enum {
    /* The file's header. */
    D88_MEDIA = 0x1b,
    D88_DISK_SIZE = 0x1c,
    D88_TRACK_TABLE = 0x20,
    D88_TRACKS = 164,
    D88_HEADER_SIZE = D88_TRACK_TABLE + 4 * D88_TRACKS,
    D88_SHORT_HEADER_SIZE = D88_TRACK_TABLE + 4 * 160,

    D88_MEDIA_2DD = 0x10,
    D88_MEDIA_2HD = 0x20,
    D88_MEDIA_1DD = 0x40,

    /* A sector's header, after its four ID fields. */
    D88_SECTOR_COUNT = 4,
    D88_DENSITY = 6,
    D88_DELETED = 7,
    D88_STATUS = 8,
    D88_DATA_SIZE = 14,
    D88_SECTOR_HEADER_SIZE = 16,

    D88_SINGLE_DENSITY = 0x40,
    D88_STATUS_DELETED = 0x10,
    D88_STATUS_DATA_CRC = 0xb0,
    D88_STATUS_NO_DATA_MARK = 0xf0,
};
