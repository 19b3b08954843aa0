/* Hex with its meaning beside it: each span starts a line of its own. */
#pragma once

#include <fluxlens/explain.h>

typedef struct {
    const FlxDisk *disk;
    const uint8_t *bytes;
    const uint8_t *doubt;    /* NULL, or an FlxDoubt for each byte */
    const FlxReading *other; /* NULL, or one to point out differences from */
    size_t size;
    const GArray *spans; /* FlxSpan */
} CliDump;

void cli_dump(const CliDump *dump, FlxRange range);
