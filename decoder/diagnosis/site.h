/* Sites lie on a circle, and may pass the index. */
#pragma once

#include <fluxlens/diagnosis.h>
#include <math.h>

static inline double flx_site_middle(const FlxSite *site)
{
    return site->position + site->sweep / 2;
}

static inline bool flx_site_holds(const FlxSite *site, double position)
{
    const double into = position - site->position;
    return into - floor(into) < site->sweep;
}

/* From one's middle to the other's, the shorter way round. */
static inline double flx_site_offset(const FlxSite *from, const FlxSite *to)
{
    const double offset = flx_site_middle(to) - flx_site_middle(from);
    return offset - floor(offset + 0.5);
}

/* Between their nearer ends: negative when they overlap. */
static inline double flx_site_gap(const FlxSite *a, const FlxSite *b)
{
    return fabs(flx_site_offset(a, b)) - (a->sweep + b->sweep) / 2;
}

static inline FlxSite flx_site_of_record(const FlxRecord *record)
{
    return (FlxSite){record->track, record->position, record->sweep};
}
