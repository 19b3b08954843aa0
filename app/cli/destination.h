/* Where a command writes, and whether it may replace what is there. */
#pragma once

#include "command.h"

#include <fluxlens/export.h>

typedef struct {
    char *path;
    gboolean overwrite;
    gboolean skip_existing;
} CliDestination;

extern CliDestination cli_destination;

#define CLI_DESTINATION_OPTIONS(help, placeholder)                                                 \
    CLI_TEXT_OPTION("output", 'o', &cli_destination.path, help, placeholder),                      \
        CLI_FLAG_OPTION("overwrite", 0, &cli_destination.overwrite,                                \
                        "Replace files that exist; a capture is never replaced")

bool cli_require_destination(const char *placeholder, GError **error);

/* Each fails as its counterpart in export.h does, but also says how to overwrite. */
bool cli_run_export(FlxExport *plan, GError **error);
bool cli_write_file(const FlxDisk *disk, const char *path, GBytes *bytes, GError **error);

/* Fails when something has this name and may not be replaced: worth knowing before long work. */
bool cli_check_free(const char *path, GError **error);

bool cli_make_folder(const char *path, GError **error);

/* Writes a file and says so or, when `path` is NULL, writes to standard output. */
bool cli_deliver(const CliRequest *request, const FlxDisk *disk, const char *path, GBytes *bytes,
                 GError **error);
