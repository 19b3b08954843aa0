/* A program's listing as the rows of a table. */
#pragma once

#include "table/flx-table.h"

#include <fluxlens/program.h>

G_BEGIN_DECLS

typedef struct {
    const FlxDisk *disk;
    GArray *lines; /* FlxLine */
    int32_t entry;
} FlxListing;

const FlxLine *flx_listing_line(const FlxListing *listing, int row);

FlxTableShape flx_listing_shape(const FlxListing *listing);
void flx_listing_paint(const FlxListing *listing, FlxTextPainter *painter, int row);
char *flx_listing_describe(const FlxListing *listing, int row);

G_END_DECLS
