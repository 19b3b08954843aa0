/* Doing to a result all that a user could, and checking what the headers promise of it. */
#pragma once

#include "model/input.h"

void exercise_flux(const FlxCapture *capture);

/* The slowest steps are taken for only some inputs, which `input`'s hash chooses. */
void exercise_disk(const FlxDisk *disk, GBytes *input);

/* Decodes on one thread. Gives NULL when there is no capture or the decoder refuses. */
FlxDisk *decode_quietly(FlxInput *source);
