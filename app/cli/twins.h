/* Printing twins. */
#pragma once

#include <fluxlens/json.h>
#include <fluxlens/twins.h>

/* Each is an FlxJsonFunc. */
JsonObject *cli_json_file_twin(const void *item);
JsonObject *cli_json_record_twin(const void *item);

/* The offers as tables, each numbered among those for its file or record. */
void cli_print_twins(const FlxTwins *twins);

/* Under each offer for a record, the lines of hex in which it differs from the reading. */
void cli_print_twin_bytes(const FlxTwins *twins);
