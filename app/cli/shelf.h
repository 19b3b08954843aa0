/* Opening a shelf of disks, as the common options say. */
#pragma once

#include "command.h"

#include <fluxlens/json.h>
#include <fluxlens/shelf.h>

extern gboolean cli_no_cache;

#define CLI_CACHE_OPTION                                                                           \
    CLI_FLAG_OPTION("no-cache", 0, &cli_no_cache, "Neither read nor write the shelf’s cache")

#define CLI_SHELF_OPTION(paths)                                                                    \
    {                                                                                              \
        "shelf", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, paths,                                         \
            "A disk, or a folder or archive of disks, to look on; may be repeated", "PATH"         \
    }

/* The disks that a command is about. The overrides and --no-audit hold for each of them. */
FlxShelf *cli_open_shelf(const char *const *paths, GError **error);

/* Disks to hold against the one that a command is about. Each is read as it would be alone.
 * `paths` may be NULL. */
FlxShelf *cli_open_reference_shelf(const char *const *paths, GError **error);

/* For a command that takes a disk or a shelf: gives the shelf when the paths hold several disks.
 * Gives NULL without an error when cli_open() should have them. */
FlxShelf *cli_open_if_shelf(const char *const *paths, GError **error);

/* To go through a shelf with: --threads, and progress on a terminal. */
FlxOptions cli_shelf_options(void);

/* Says on standard error why each FlxShelfFailure could not be read. */
void cli_say_failures(const GPtrArray *failures);

/* Sets the member "unread" to a list of them. */
void cli_json_set_failures(JsonObject *object, const FlxShelf *shelf, const GPtrArray *failures);
