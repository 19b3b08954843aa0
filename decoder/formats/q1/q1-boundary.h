/* Where one file ends and the next begins, when no INDEX entry says. A run is an array of
 * FlxRecord of one size, in order. */
#pragma once

#include <fluxlens/track.h>

/* Whether a run that fills its last track goes on into `next`, whose records have its size. A run
 * that is no file's needs better evidence. */
bool q1_run_continues(const GPtrArray *run, bool is_file, const FlxTrack *next);

/* How many of a run's records are the file's own, not padding or what an older file left. */
guint q1_run_file_length(const GPtrArray *run);
