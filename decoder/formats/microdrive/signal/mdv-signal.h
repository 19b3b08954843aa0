/* The format's hooks for captures of a drive's two data lines. */
#pragma once

#include "model/format.h"

bool mdv_decode(FlxDisk *disk, const GPtrArray *captures, const FlxOptions *options,
                GError **error);

FlxTrace *mdv_trace(const FlxReading *reading, const FlxFlux *flux);
