/* Written records that the INDEX does not list: inferred files where entries are lost, and
 * otherwise remnants. */
#pragma once

#include "formats/q1/q1-index.h"

/* `taken` is the set of records that files hold. Those of the new files and remnants are added. */
void q1_add_unlisted_files(FlxDisk *disk, const Q1Index *index, GHashTable *taken);

/* Adds a file's records to such a set. */
void q1_take_records(GHashTable *taken, const FlxFile *file);
