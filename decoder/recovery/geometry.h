/* Where things lie in a scan: revolutions, the spacing of records, and the marks near a place. */
#pragma once

#include "recovery/scan.h"

/* Sets the scan's track, pulses, turn, pitch and gap from its marks, and the pass's rate. */
void flx_geometry_measure(FlxScan *scan);

/* A cell's place as a fraction of a revolution, and the index pulses before it. */
double flx_geometry_angle(const FlxScan *scan, double cell);
uint32_t flx_geometry_revolution(const FlxScan *scan, double cell);

/* The cells of one revolution, or the best stand-in. */
static inline double flx_geometry_turn(const FlxScan *scan)
{
    return scan->turn > 0 ? scan->turn : scan->total;
}

/* The best data mark between two cells, or NULL. In a ring it may come from the other end. */
const FlxAddressMark *flx_geometry_data_mark(const FlxScan *scan, double from, double to);

/* The first valid ID after a cell, or NULL, and how far on it is. A ring goes round. */
const FlxAddressMark *flx_geometry_next_id(const FlxScan *scan, double cell, double *distance);

/* What the flux does on the way from one mark on to another, round the ring if need be. */
FlxBreak flx_geometry_breaks(const FlxScan *scan, const FlxAddressMark *from,
                             const FlxAddressMark *to);

static inline bool flx_geometry_is_blind(const FlxScan *scan, const FlxAddressMark *from,
                                         const FlxAddressMark *to)
{
    return flx_geometry_breaks(scan, from, to) & FLX_BREAK_BLIND;
}

/* How far two marks of one recording may be from lying so many cells apart. Records that were
 * written by different drives differ in length, and the clock coasts through noise. */
static inline double flx_geometry_tolerance(double cells)
{
    return 32 + cells / 100;
}

/* The cells from an ID's mark to the end of its bytes. */
double flx_geometry_id_cells(const FlxFraming *framing);
