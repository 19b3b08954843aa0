/* Notices new reads in a disk's sources while it is being captured. */
#pragma once

#include <fluxlens/disk.h>

G_BEGIN_DECLS

typedef struct FlxSourceWatch FlxSourceWatch;

/* `changed` is called when a burst of changes has ended, or has gone on for some seconds. While it
 * gives G_SOURCE_CONTINUE, it is called again later. */
FlxSourceWatch *flx_source_watch_new(const FlxDisk *disk, GSourceFunc changed, void *data);
void flx_source_watch_free(FlxSourceWatch *watch);

/* Also watches the sources of `disk` that are new. */
void flx_source_watch_extend(FlxSourceWatch *watch, const FlxDisk *disk);

G_END_DECLS
