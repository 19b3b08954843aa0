/* The national variants of ASCII that Q1 systems were sold with. */
#pragma once

#include "model/format.h"

extern const FlxCharset q1_charsets[];

const FlxCharset *q1_choose_charset(const FlxDisk *disk);
