/* What each channel code allows. A run is the number of cells from one transition to the next. */
#pragma once

#include <fluxlens/disk.h>
#include <fluxlens/trace.h>

/* Both codes write a stretch of zero bits as runs of two cells. */
#define FLX_ZERO_RUN 2

/* The most run lengths that a code has. */
#define FLX_RUN_KINDS 3

static inline int32_t flx_min_run(FlxCode code)
{
    return code == FLX_CODE_MFM ? 2 : 1;
}

static inline int32_t flx_max_run(FlxCode code)
{
    return code == FLX_CODE_MFM ? 4 : 2;
}

/* Numbers the runs from 0, counting any illegal one as the nearest legal one. */
static inline int32_t flx_run_kind(FlxCode code, int32_t run)
{
    return CLAMP(run, flx_min_run(code), flx_max_run(code)) - flx_min_run(code);
}

/* Whether a run may start at a cell. Even cells are clock cells. */
static inline bool flx_run_is_legal(FlxCode code, int32_t cell, int32_t run)
{
    const bool from_clock = !(cell & 1);
    const int32_t longest = flx_max_run(code) - (from_clock == (code == FLX_CODE_MFM) ? 1 : 0);
    return run >= flx_min_run(code) && run <= longest;
}

/* Rounds without a call into libm. */
static inline int32_t flx_round(float cells)
{
    return (int32_t)(cells + (cells < 0 ? -0.5F : 0.5F));
}
