/* Sharp tape files. The tape is track 0, and its blocks count from 1: a header for each file and
 * then its body. A record's role tells a header, and bytes that follow the last file. */
#pragma once

#include "formats/sharp/mz-header.h"

/* BASIC numbers its own two types differently on tape. */
enum { MZTAPE_TYPE_BSD = 4, MZTAPE_TYPE_BTX = 5 };

extern const char mztape_header_role[];
extern const char mztape_trailing_role[];

extern const FlxDiskConverter mztape_disk_converters[];
