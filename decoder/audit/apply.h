/* Putting `disk->audit`, which is not NULL, into effect while a disk is decoded. An edit that no
 * longer fits the disk becomes a finding. Track edits are the formats' business. */
#pragma once

#include <fluxlens/audit.h>

/* Before the file system is read. */
void flx_audit_apply_records(FlxDisk *disk);

/* After it: names, bounds and notes. */
void flx_audit_apply_files(FlxDisk *disk);
