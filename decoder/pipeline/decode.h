/* From an input to a finished disk. */
#pragma once

#include "model/format.h"

FlxDisk *flx_decode(FlxInput *input, const FlxOptions *options, GError **error);

/* The format of the captures, or flx_format_unknown. */
const FlxFormat *flx_detect_format(const GPtrArray *captures, const FlxOptions *options);

/* That of the first set of captures that has one. */
const FlxFormat *flx_detect_format_of_sets(const GPtrArray *sets, const FlxOptions *options);
