/* A program's listing as the rows of a table. */
#pragma once

#include "table/flx-table.h"

#include <fluxlens/program.h>

G_BEGIN_DECLS

typedef struct {
    const FlxDisk *disk;
    const FlxProgram *program;
    FlxDisassembly *code;
    int text_width; /* characters that most statements and their comments fit in */
    int width;
} FlxListing;

/* Lists `program`, which is the file's or one of its routines'. Without a file it is empty. */
void flx_listing_load(FlxListing *listing, const FlxDisk *disk, const FlxFile *file,
                      const FlxProgram *program, FlxListingFlags flags);
void flx_listing_clear(FlxListing *listing);

int flx_listing_count(const FlxListing *listing);
bool flx_listing_has_pseudo_code(const FlxListing *listing);

/* The row that holds an address, and the row that a row's jump or call leads to; or FLX_NONE. */
int flx_listing_row_at(const FlxListing *listing, int32_t address);
int flx_listing_destination(const FlxListing *listing, int row);

const FlxLine *flx_listing_line(const FlxListing *listing, int row);

FlxTableShape flx_listing_shape(const FlxListing *listing);
void flx_listing_paint(const FlxListing *listing, FlxTextPainter *painter, int row);
char *flx_listing_describe(const FlxListing *listing, int row);

G_END_DECLS
