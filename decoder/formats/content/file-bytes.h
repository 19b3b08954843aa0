/* How far a file's bytes can be built on. */
#pragma once

#include <fluxlens/file.h>

typedef enum {
    FLX_STATE_SOUND,
    FLX_STATE_UNSOUND, /* read, but from a guessed or bad record */
    FLX_STATE_UNREAD,  /* its value stands for nothing */
} FlxByteState;

/* An FlxByteState for each byte of an assembled file. */
uint8_t *flx_file_byte_states(const FlxFile *file);

/* Likewise for each byte of a reading's payload, of which it tells only what is unread. */
uint8_t *flx_reading_byte_states(const FlxReading *reading);

/* The worst of `count` of them. */
FlxByteState flx_worst_state(const uint8_t *states, size_t count);

/* A file's data, with `value` for each byte that `states` has as unread. */
GBytes *flx_file_with_unread_as(const FlxFile *file, const uint8_t *states, uint8_t value);

/* The status to show for a piece: its record's, unless it has no bytes or may not belong. */
FlxStatus flx_piece_status(const FlxPiece *piece);

/* 0 for good, and higher for each status that deserves more attention. */
int flx_status_rank(FlxStatus status);

/* The size of every record of a file; 0 when they differ, as those of a re-bounded file may. */
uint32_t flx_file_record_size(const FlxFile *file);

/* What `make` gives for a file of a finished disk, made once and freed with the file. */
typedef struct {
    const char *name;
    void *(*make)(const FlxDisk *disk, const FlxFile *file); /* may give NULL */
    GDestroyNotify free;
} FlxMemo;

const void *flx_file_memo(const FlxDisk *disk, const FlxFile *file, const FlxMemo *memo);
