/* The views of the show command. Each prints when `json` is NULL, and otherwise adds to it. */
#pragma once

#include "describe.h"

#include <fluxlens/program.h>
#include <fluxlens/table.h>

/* `reading` is one of the record's, or NULL when it has none. */
void cli_show_record(const FlxDisk *disk, const FlxRecord *record, const FlxReading *reading,
                     JsonObject *json);

void cli_show_track(const FlxDisk *disk, const FlxTrack *track, JsonObject *json);
void cli_show_file(const FlxDisk *disk, const FlxFile *file, JsonObject *json);
void cli_show_text(const FlxDisk *disk, const FlxFile *file, JsonObject *json);

/* For a file that has a `program`, or else for `routine`, which is one of the file's. */
void cli_show_program(const FlxDisk *disk, const FlxFile *file, const FlxRoutine *routine,
                      FlxListingFlags flags, JsonObject *json);
void cli_show_library(const FlxFile *file, const GPtrArray *routines, JsonObject *json);

typedef struct {
    const FlxFileLayout *layout; /* NULL when there is none to show the records by */
    const GPtrArray *candidates; /* FlxFileLayout */
    const char *sort;            /* a column's name, or NULL */
    bool descending;
} CliTableView;

bool cli_show_table(const FlxDisk *disk, const FlxFile *file, const CliTableView *view,
                    JsonObject *json, GError **error);

/* Parts that the views share. */
JsonObject *cli_json_layout(const FlxFileLayout *layout);
void cli_print_file_facts(const FlxFile *file);
void cli_json_set_spans(JsonObject *object, const GArray *spans);
