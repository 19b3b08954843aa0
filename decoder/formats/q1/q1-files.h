/* From records to files. Each side of a disk is a volume with an INDEX of its own. */
#pragma once

#include <fluxlens/disk.h>

/* The role of the INDEX's entries, live or deleted. */
extern const char q1_role_index[];

void q1_read_files(FlxDisk *disk);
