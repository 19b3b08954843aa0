/* Names that tell a disk's captures apart. */
#pragma once

#include "model/input.h"

/* `folders` has, for each source, the full path that its files' names are relative to. With
 * several, each capture's name gets as little of that path as tells the sources apart. Names that
 * still repeat are numbered. */
void flx_name_captures(FlxInput *input, const GPtrArray *folders);
