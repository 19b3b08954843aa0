/* Sharp files, whichever medium holds them. A file's `header` is MZ_DISK_HEADER_SIZE bytes. */
#pragma once

#include "formats/sharp/mz-header.h"

/* Named after the header at `bytes`, with its properties and no pieces yet. */
FlxFile *mz_file_new(const FlxDisk *disk, const MzLayout *layout, const uint8_t *bytes);

/* Sets the kind, program and hint of an assembled file, which need not have a header. */
void mz_file_classify(const FlxDisk *disk, const MzLayout *layout, FlxFile *file);

/* A file is no sounder than the record that describes it. */
void mz_file_take_after(FlxFile *file, const FlxRecord *record);

/* Adds findings on a blank, awkward or repeated name and on a program that overruns memory. Call
 * it before the file is added to the disk. */
void mz_file_check(FlxDisk *disk, const FlxFile *file, FlxPlace place);

/* Adds a span for the bytes of a file that a reading holds, with their load address if it is a
 * program. False if it holds none. */
bool mz_file_explain_piece(const FlxRecord *record, const FlxReading *reading, GArray *spans);

/* A format's `explain_file`. */
void mz_file_explain(const FlxDisk *disk, const FlxFile *file, GArray *spans);

/* The tape image that emulators load. `type` is FLX_NONE to keep the stored one. */
GBytes *mz_file_to_mzf(const MzLayout *layout, const FlxFile *file, int type, GError **error);
