/* A disk as a report without content may show it. */
#pragma once

#include <fluxlens/disk.h>

/* A copy that has the verdicts and none of the disk's words: files are numbered, findings give only
 * their kind, and edits lose their texts and bytes. Its records still have their readings. It
 * shares with `disk`, which must outlive it. */
FlxDisk *flx_disk_redact(const FlxDisk *disk);
