/* A disk's records in the order in which they were meant to be read: file by file, and what is no
 * file's track by track. */
#pragma once

#include <fluxlens/disk.h>

typedef struct {
    const FlxRecord *record; /* NULL where a file lacks one of which nothing is known */
    uint32_t run;            /* the same throughout one file or track */
} FlxLink;

/* FlxLink. */
GArray *flx_sequence_new(const FlxDisk *disk);

/* Whether a link has another so far along in its own run. */
static inline bool flx_sequence_reaches(const GArray *sequence, uint32_t index, int32_t distance)
{
    const int64_t other = (int64_t)index + distance;
    return other >= 0 && other < sequence->len &&
           g_array_index(sequence, FlxLink, other).run ==
               g_array_index(sequence, FlxLink, index).run;
}

/* The record that lies so far along from a link in its own run, or NULL. */
static inline const FlxRecord *flx_sequence_at(const GArray *sequence, uint32_t index,
                                               int32_t distance)
{
    return flx_sequence_reaches(sequence, index, distance)
               ? g_array_index(sequence, FlxLink, (int64_t)index + distance).record
               : NULL;
}
