/* Files and checks that the Sharp tests share. */
#pragma once

#include "formats/sharp/mz-header.h"
#include "support/support.h"

enum { FIRST, SECOND, NOTES, LAST, N_SOURCES };

/* Two programs of one size, a text of several parts and a short program, of seeded bytes. */
const MzSource *sample_sources(void);

const FlxFile *file_at(const FlxDisk *disk, guint index);
const FlxRecord *record_at(const FlxDisk *disk, int32_t track, int32_t side, int32_t number);

/* The disk has this file with these bytes and this status. */
void assert_file(const FlxDisk *disk, const MzSource *source, FlxFileStatus status);
void assert_all_files(const FlxDisk *disk, FlxFileStatus status);

/* Every byte of the file outside its unsound ranges is the source's. Gives how many are unsound. */
size_t assert_sound_bytes_right(const FlxFile *file, const MzSource *source);

/* Every reading and file can be explained and converted. */
void assert_usable(const FlxDisk *disk);

/* Whether a span of the record's best reading has this label. */
bool has_span(const FlxDisk *disk, const FlxRecord *record, const char *label);

/* Each takes the bytes. */
FlxDisk *open_taking(const char *name, GBytes *bytes);
void assert_refused(const char *name, GBytes *bytes, FlxError code, const char *cause);

/* The disk with one more edit, which gives a record these bytes. */
FlxDisk *with_edit(const FlxDisk *disk, FlxPlace place, const uint8_t *payload, size_t size);

/* Converts the disk and opens the result. */
FlxDisk *reopen_as(const FlxDisk *disk, const char *form, FlxConvertFlags flags, GString *account);

GBytes *load_corpus(const char *relative);
