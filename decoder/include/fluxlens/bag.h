/* Handing disks over to an archive, as a BagIt bag (RFC 8493).
 *
 * The folder must be new or empty, or hold an unfinished bag of the same sources, which is then
 * resumed. It becomes a bag only when all is written, since bagit.txt comes last. */
#pragma once

#include <fluxlens/shelf.h>

G_BEGIN_DECLS

typedef enum {
    FLX_BAG_DEFAULT = 0,
    FLX_BAG_CAPTURES = 1 << 0, /* copies of the captures go in too */
} FlxBagFlags;

/* What went into a bag. */
typedef struct {
    uint32_t n_disks;   /* that were read */
    uint32_t n_resumed; /* of those, how many an earlier run had written */
    uint32_t n_damaged;
    uint64_t n_files; /* of the payload */
    uint64_t n_bytes;
    GPtrArray *failures; /* FlxShelfFailure: disks that could not be read; the bag lists them */
} FlxBag;

/* Of `options`, the threads, cancellable and progress are used. */
FLX_API FlxBag *flx_bag_write_shelf(const FlxShelf *shelf, const char *folder, FlxBagFlags flags,
                                    const FlxOptions *options, GError **error);
FLX_API FlxBag *flx_bag_write_disk(const FlxDisk *disk, const char *folder, FlxBagFlags flags,
                                   const FlxOptions *options, GError **error);
FLX_API void flx_bag_free(FlxBag *bag);

/* "It holds 6 disks, 2 with damage, in 310 files (4.1 MB)." */
FLX_API char *flx_bag_summary(const FlxBag *bag);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxBag, flx_bag_free)

G_END_DECLS
