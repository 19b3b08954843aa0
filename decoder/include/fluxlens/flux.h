/* Source files, the captures in them, and their flux. */
#pragma once

#include <fluxlens/base.h>

G_BEGIN_DECLS

/* One file that a disk was read from: in a folder, in an archive or alone. */
typedef struct {
    char *name;      /* relative to its source, with '/' between folders */
    GBytes *bytes;   /* its whole content */
    uint32_t source; /* which of the disk's sources holds it */
} FlxSourceFile;

/* One continuous read of one track, or one image of ready-made records. */
struct FlxCapture {
    char *name;                /* tells it from the disk's other captures */
    const FlxSourceFile *file; /* where it is stored */
    const char *container_name;
    bool has_flux;
    int32_t cylinder; /* where the head stood; FLX_NONE for an image */
    int32_t side;

    /*< private >*/
    const struct FlxContainer *container;
    size_t offset; /* these three mean what the container wants them to */
    size_t length;
    uint32_t variant;
    GBytes *packed; /* the flux, where the file is too slow to unpack again; the input owns it */
    bool is_slot;   /* `cylinder` may be the slot of a file that has both sides in turn */

    /*< public >*/
    bool reversed; /* the disk turned backwards; flx_capture_unpack() has made up for it */
};

typedef struct FlxFlux {
    uint32_t *intervals; /* ns from each transition to the next */
    uint32_t count;
    GArray *index;       /* uint32_t: how many intervals precede each index pulse, ascending */
    double tick_ns;      /* the resolution of the capture */
    uint32_t ceiling_ns; /* an interval this long may have been longer; 0 for no ceiling */
    char *warning;       /* what was wrong with the stored stream, or NULL */

    /* A tape may have tracks side by side, its lanes, that are read at once. This is the next of
     * them, or NULL. All start at the same moment, and the first owns the others. */
    struct FlxFlux *next_lane;
} FlxFlux;

/* Unpacks a capture's flux. A disk keeps its captures packed, since they are four times smaller
 * so. A broken stream gives what it holds and a warning; an image gives NULL. */
FLX_API FlxFlux *flx_capture_unpack(const FlxCapture *capture);
FLX_API void flx_flux_free(FlxFlux *flux);

/* Turns flux end for end, with its index pulses. */
FLX_API void flx_flux_reverse(FlxFlux *flux);

/* The time that the intervals from `first` up to, but not including, `end` take. */
FLX_API uint64_t flx_flux_duration_ns(const FlxFlux *flux, uint32_t first, uint32_t end);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxFlux, flx_flux_free)

G_END_DECLS
