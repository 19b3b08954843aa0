/* The files that the INDEX lists. */
#pragma once

#include "formats/q1/q1-index.h"

/* Adds a file for each entry, and findings where the entries and the tracks disagree. The geometry
 * must have been completed. */
void q1_add_listed_files(FlxDisk *disk, const Q1Index *index);
