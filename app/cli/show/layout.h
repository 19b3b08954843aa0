/* Choosing the layouts of data files, as the options that show and extract share say. */
#pragma once

#include "command.h"

#include <fluxlens/table.h>

typedef struct {
    char *choice;
    char **shelves;
    gboolean keep;
} CliLayoutOptions;

extern CliLayoutOptions cli_layout;

#define CLI_LAYOUT_OPTIONS                                                                         \
    CLI_TEXT_OPTION("layout", 0, &cli_layout.choice,                                               \
                    "Read records by this layout: the number or the name of one that the table "   \
                    "view lists, or a declaration",                                                \
                    "LAYOUT"),                                                                     \
        CLI_FLAG_OPTION("keep-layout", 0, &cli_layout.keep, "Save the layout in the audit"),       \
    {                                                                                              \
        "shelf", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &cli_layout.shelves,                           \
            "Look for layouts on this disk or collection too; may be repeated", "PATH"             \
    }

bool cli_layout_is_asked_for(void);

typedef struct {
    const FlxFile *file;
    const FlxFileLayout *layout; /* to use, or NULL */
    GPtrArray *candidates;       /* FlxFileLayout, best first */
    FlxFileLayout *written;      /* from a declaration in --layout, or NULL */
} CliLayoutChoice;

/* A CliLayoutChoice for each of the files. */
GPtrArray *cli_choose_layouts(const FlxDisk *disk, const GPtrArray *files, GError **error);

/* Each fails by saying why not, and what to do. */
bool cli_check_takes_layout(const FlxDisk *disk, const FlxFile *file, GError **error);
bool cli_check_has_layout(const FlxDisk *disk, const CliLayoutChoice *choice, GError **error);

/* Saves them in the disk's audit, if --keep-layout says so. */
bool cli_keep_layouts(const FlxDisk *disk, const GPtrArray *choices, GError **error);

/* The disk with them in use. */
FlxDisk *cli_apply_layouts(const FlxDisk *disk, const GPtrArray *choices, GError **error);
