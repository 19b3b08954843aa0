/* What a file of PL/1 source says about data files. */
#pragma once

#include "formats/content/content-hooks.h"

bool pl1_is_source(const FlxDisk *disk, const FlxFile *file);

/* Adds an FlxDeclaration for each structure, and for each other variable that a file is read into
 * or written from. */
void pl1_find_declarations(const FlxDisk *disk, const FlxFile *file, GPtrArray *declarations);
