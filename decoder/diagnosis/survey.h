/* How well a capture's flux fits its code, measured without regard to any format or to the bytes
 * that were decoded from it. Lengths without a unit are in cells. */
#pragma once

#include <fluxlens/disk.h>

#define FLX_SURVEY_BLOCK 32 /* intervals */

/* An interval that lies further than this from every legal length is a misfit. */
#define FLX_MISFIT 0.33F

typedef struct {
    double time_ns; /* both are counted from the start of the capture to that of the block */
    double cells;
    float cell_ns; /* as it was last seen clearly */
    uint8_t misfits;
    bool speed_jumps;
} FlxSurveyBlock;

typedef struct {
    const FlxPass *pass;
    FlxFlux *flux;
    GArray *starts; /* of its revolutions */
    float shortest; /* the code's legal intervals */
    float longest;
    FlxSurveyBlock *blocks; /* with one more at the end */
    uint32_t n_blocks;

    /* Medians over the whole capture, so that local damage does not move them. */
    double noise;      /* RMS, of a transition */
    double asymmetry;  /* how far alternate transitions are early and late */
    double background; /* the share of misfits */
} FlxSurvey;

/* NULL when the pass has no bit rate or too little flux. */
FlxSurvey *flx_survey_new(const FlxDisk *disk, const FlxTrack *track, const FlxPass *pass);
void flx_survey_free(FlxSurvey *survey);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxSurvey, flx_survey_free)

/* Where an interval starts. Its position counts on past 1 in later revolutions. */
double flx_survey_cells(const FlxSurvey *survey, uint32_t interval);
double flx_survey_position(const FlxSurvey *survey, uint32_t interval);

/* The inverse; past the capture's ends it gives them. */
uint32_t flx_survey_interval(const FlxSurvey *survey, double position);

/* Totals over the blocks that hold the intervals from `first` up to `end`. */
uint32_t flx_survey_misfits(const FlxSurvey *survey, uint32_t first, uint32_t end);
bool flx_survey_speed_jumps(const FlxSurvey *survey, uint32_t first, uint32_t end);

/* A cluster of misfits. */
typedef struct {
    uint32_t first; /* intervals */
    uint32_t end;
    uint32_t misfits;
    uint32_t too_short;
    double length;
    double silence; /* the part of it in intervals that are too long for any code or mark */
} FlxFlaw;

/* flaws.c: the worst among those intervals, address marks aside. It has no misfits if none is. */
FlxFlaw flx_survey_worst_flaw(const FlxSurvey *survey, uint32_t first, uint32_t end);

/* All their misfits as one. */
FlxFlaw flx_survey_all_flaws(const FlxSurvey *survey, uint32_t first, uint32_t end);

static inline double flx_flaw_weight(const FlxFlaw *flaw)
{
    return flaw->misfits + flaw->silence / 2;
}

/* How far the clock after a flaw is out of step with that before it: up to 0.5. It is 0 unless
 * the clock is steady on both sides. */
double flx_survey_phase_step(const FlxSurvey *survey, const FlxFlaw *flaw);
