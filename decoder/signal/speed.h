/* A disk that sticks in its jacket changes speed within a few bytes, which no clock that is steady
 * enough for noise can follow. Here the speed is found for each interval, as the smoothest course
 * under which the intervals are legal runs. */
#pragma once

#include "signal/code.h"

typedef struct {
    FlxCode code;
    float rate;   /* the usual one, in cells per ns */
    float spread; /* peak shift, as the clock measures it */
} FlxUsualTiming;

/* Whether a change of speed explains these intervals as clean flux. */
bool flx_speed_is_abrupt(const uint32_t *intervals, uint32_t count, FlxUsualTiming usual);

/* Rescales the intervals in place to what they would be at the usual speed. */
void flx_speed_even_out(FlxFlux *flux, FlxUsualTiming usual);
