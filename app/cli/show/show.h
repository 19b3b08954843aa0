/* The views of the show command. Each prints when `json` is NULL, and otherwise adds to it. */
#pragma once

#include "describe.h"

#include <fluxlens/program.h>

/* `reading` is one of the record's, or NULL when it has none. */
void cli_show_record(const FlxDisk *disk, const FlxRecord *record, const FlxReading *reading,
                     JsonObject *json);

void cli_show_track(const FlxDisk *disk, const FlxTrack *track, JsonObject *json);
void cli_show_file(const FlxDisk *disk, const FlxFile *file, JsonObject *json);
void cli_show_text(const FlxDisk *disk, const FlxFile *file, JsonObject *json);

/* For a file that has a `program`. */
void cli_show_program(const FlxDisk *disk, const FlxFile *file, FlxListingFlags flags,
                      JsonObject *json);

/* Parts that the views share. */
void cli_print_file_facts(const FlxFile *file);
void cli_json_set_spans(JsonObject *object, const GArray *spans);
