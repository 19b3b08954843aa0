/* The Q1 demo as a folder of track files, and what the window's tests do with it. */
#pragma once

#include "harness.h"

/* The demo's bad line of text, in the file STOCK. */
#define BAD_PLACE "3:3"
#define BAD_LINE "  'THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG');"

/* Writes the demo's tracks from `first` to `last` into a folder of `scratch`. Gives its path. */
char *write_tracks(const Scratch *scratch, const char *folder, int first, int last);

/* Enough for the INDEX, README, SIEVE and STOCK. The other files are then missing. */
char *write_small_disk(const Scratch *scratch);

/* The content of a file in `folder`, or NULL. */
char *read_file(const char *folder, const char *name, size_t *size);

/* Types a path into the file chooser that is about to show, and accepts it. */
void choose_path(const char *path);

/* Adds a note to the selection, and waits until it is applied. */
void add_note(FlxWindow *window, const char *text);

const FlxDisk *disk_of(FlxWindow *window);
