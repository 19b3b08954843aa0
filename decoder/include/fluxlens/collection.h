/* Finding the disks in a collection. */
#pragma once

#include <fluxlens/base.h>

G_BEGIN_DECLS

/* The disks at or below a path, sorted, each as a path that flx_disk_open() takes. A file, folder
 * or archive that is one disk, with or without passes in subfolders, gives just itself. The path of
 * a disk in an archive of several runs through the archive: "shelf.zip/disk7". A disk that looks
 * broken is still listed, so that opening it tells why. Fails if there is no disk at all. */
FLX_API GStrv flx_collection_find(const char *path, GError **error);

/* The same, but it can be cancelled. */
FLX_API GStrv flx_collection_list(const char *path, GCancellable *cancellable, GError **error);

G_END_DECLS
