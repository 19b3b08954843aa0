/* Records that were formatted but never written, in images that have no way to say so. */
#pragma once

#include "formats/q1/q1-index.h"

/* Such a record has only short intervals. A decoder that is out of phase after a splice reads them
 * as FF, from the second or third byte on; one in phase reads zeros. */
bool q1_looks_unwritten(const uint8_t *bytes, size_t size, bool counts_zeros);

/* Makes blank those of an image's records that are such FF and that no file can be using. Where
 * entries are lost, so are the zeros of a track with no content, which would pass for a file. */
void q1_find_unwritten(FlxDisk *disk, const Q1Index *index);
