/* Phrases and parts of output that several commands share. */
#pragma once

#include "table.h"

#include <fluxlens/export.h>

/* A new object that holds the disk's own under "disk". */
JsonObject *cli_json_about(const FlxDisk *disk);

JsonObject *cli_json_export(const FlxExportItem *item);

/* "NAME · FORMAT · 22 files, all intact". */
void cli_print_title(const FlxDisk *disk);

/* In quotes where it would not be seen whole: when it is empty or has spaces at an end. NULL for
 * no file. */
char *cli_file_name(const FlxFile *file);

/* The name of the file that holds the record, or its role, or NULL. */
char *cli_record_owner(const FlxRecord *record);

/* "7", or "7.1" on a disk with two sides: what a place is typed with. */
char *cli_track_name(const FlxDisk *disk, int32_t number, int32_t side);

/* "7:3": likewise. */
char *cli_record_name(const FlxDisk *disk, const FlxRecord *record);

/* "28 good, 2 bad". NULL when all counts are 0. */
char *cli_count_records(const uint32_t counts[FLX_STATUS_COUNT]);

/* "111 bytes at 4300, 2 at 4081, entry 4300", for a file that has a `program`. */
char *cli_describe_program(const FlxFile *file, guint most_stretches);

/* "05 = 05", or "05 ≠ 07": stored, then computed; "??" where bytes are unread. NULL for the payload
 * of a blank record. */
char *cli_describe_check(const FlxReading *reading, uint8_t index);

/* That of the check which covers the payload, or NULL. */
char *cli_describe_last_check(const FlxReading *reading);

/* The count of its records, or why it has none. */
char *cli_describe_track(const FlxTrack *track);

/* "scp (SuperCard Pro), hfe (HxC)". NULL for no FlxForms. */
char *cli_describe_forms(const GPtrArray *forms);

/* Takes the FlxRanges. Past `most` of them, unless that is 0, the rest are only counted. NULL for
 * none. */
char *cli_take_ranges(GArray *ranges, guint most);

/* "Track 7, record 3". */
char *cli_record_place(const FlxDisk *disk, const FlxRecord *record);

/* Adds the FlxPropertys as facts. */
void cli_add_properties(CliTable *facts, const GPtrArray *properties);

void cli_print_findings(const FlxDisk *disk, const GPtrArray *findings);
