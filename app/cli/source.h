/* Opening the disk that a command is about, as the common options say. */
#pragma once

#include "command.h"

typedef enum {
    CLI_OPEN_DEFAULT = 0,
    CLI_OPEN_FOREIGN = 1 << 0, /* flux of an unknown format will do */
    CLI_OPEN_LAST = 1 << 1,    /* no operand may follow the source */
} CliOpenFlags;

extern const GOptionEntry cli_source_options[];

/* Takes the SOURCE operand, unless --demo stands in for it. */
FlxDisk *cli_open(CliRequest *request, CliOpenFlags flags, GError **error);
