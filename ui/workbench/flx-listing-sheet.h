/* A program's listing as the rows of a sheet. */
#pragma once

#include "flx-sheet.h"

#include <fluxlens/program.h>

G_BEGIN_DECLS

typedef struct {
    const FlxDisk *disk;
    GArray *lines; /* FlxLine */
    int32_t entry;
} FlxListing;

const FlxLine *flx_listing_line(const FlxListing *listing, int row);

FlxSheetShape flx_listing_shape(const FlxListing *listing);
void flx_listing_paint(const FlxListing *listing, FlxPen *pen, int row);
char *flx_listing_describe(const FlxListing *listing, int row);

G_END_DECLS
