/* The Q1's ROM, system memory and ports, by the names in its manuals. */
#pragma once

#include "formats/content/machine.h"

extern const FlxMachine q1_machine;
