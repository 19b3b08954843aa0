/* The stated limits, all far above real use. docs/safety.md lists them. */
#pragma once

#include <stdint.h>

#define FLX_MIB ((uint64_t)1 << 20)

#define FLX_MAX_FILE_BYTES (1024 * FLX_MIB)
#define FLX_MAX_DISK_BYTES (2048 * FLX_MIB) /* all the files of one disk */

/* An archive may unpack to this many bytes, plus so many times its own size. Real flux packs to
 * about a third, but a clean image of a blank disk to nearly nothing. */
#define FLX_UNPACK_ALLOWANCE (128 * FLX_MIB)
#define FLX_UNPACK_RATIO 32

/* What listing an archive's disks keeps in memory, to compare passes by. */
#define FLX_LISTING_BYTES (128 * FLX_MIB)

/* A logic analyser's samples are reduced to edges as they unpack, and never held. They pack to
 * about a hundredth, and samples that never change to a thousandth. */
#define FLX_MAX_SAMPLE_BYTES (8192 * FLX_MIB)
#define FLX_SAMPLE_UNPACK_RATIO 512

#define FLX_MAX_ENTRIES 200000 /* files and folders below one source */
#define FLX_MAX_DEPTH 16
#define FLX_MAX_CAPTURES 20000
#define FLX_MAX_TRACK_READS 1000
#define FLX_MAX_CYLINDER 255

#define FLX_MAX_CAPTURE_TRANSITIONS 16000000
#define FLX_MAX_DISK_TRANSITIONS 1500000000

/* A file's tracks may share their bytes, but not so that a small file stands for endless flux.
 * A bit stream has at most eight transitions in a byte. */
#define FLX_MAX_TRANSITIONS_PER_BYTE 16

/* A FAT's entries can all claim the same clusters, so its files are held to a multiple of the
 * volume's size. */
#define FLX_MAX_FAT_VOLUME_BYTES (8 * FLX_MIB)
#define FLX_MAX_FAT_ENTRIES 8192
#define FLX_MAX_FAT_OVERLAP 8

#define FLX_MAX_TAPE_BYTES (4 * FLX_MIB)
#define FLX_MAX_TAPE_FILES 1000
