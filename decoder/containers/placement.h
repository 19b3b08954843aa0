/* What a container cannot say of its captures, but their flux shows: which way the disk turned,
 * and which side a slot is of. */
#pragma once

#include "model/format.h"

/* Corrects the input's captures, with findings. Call it once, before the input is decoded or
 * shared. `formats` is NULL-terminated. */
void flx_place_captures(FlxInput *input, const FlxFormat *const *formats,
                        const FlxOptions *options);

/* Whether the options' step keeps the capture. It keeps every image. */
static inline bool flx_step_keeps(const FlxOptions *options, const FlxCapture *capture)
{
    return !capture->has_flux || options->step < 2 ||
           (uint32_t)capture->cylinder % options->step == 0;
}

/* Whether two captures lie side by side, so that one drive is likely to have made both. */
bool flx_captures_are_of_one_run(const FlxCapture *a, const FlxCapture *b);
