/* Following compiled PL/1 through its jumps, label variables and calls. */
#pragma once

#include "formats/content/machine.h"

extern const FlxInterpreter pl1_interpreter;
