/* Opening sources and decoding them. Sources are only ever read. */
#pragma once

#include <fluxlens/disk.h>

G_BEGIN_DECLS

/* Called from any thread, one call at a time. `fraction` runs from 0 to 1. */
typedef void (*FlxProgressFunc)(double fraction, const char *activity, void *user_data);

/* Zero in any field means "find out" or "none", and a NULL FlxOptions means so for all. */
typedef struct {
    const char *format;   /* an id from flx_formats() */
    const char *encoding; /* "mfm" or "fm" */
    const char *charset;  /* an id from flx_disk_charsets() */
    double cell_ns;
    uint32_t record_size;
    uint32_t threads; /* the result is the same for any number */
    const FlxAudit *audit;
    GCancellable *cancellable;
    FlxProgressFunc progress;
    void *progress_data;
    /* For a logic analyser's capture. These two count when it is opened, not when decoded again. */
    const char *channels;    /* that hold the signal, by number or by name: "0,1" */
    const char *sample_rate; /* "24 MHz" */
    uint32_t step;           /* keeps every so many cylinders of a capture, from cylinder 0 */
    void *reserved[5];
} FlxOptions;

/* Opens files, folders or archives, given as a NULL-terminated list, as captures of one disk.
 * Captures that prove to be of another disk than the first are left out, with a finding. */
FLX_API FlxDisk *flx_disk_open(const char *const *paths, const FlxOptions *options, GError **error);

/* Opens one file or archive that is already in memory. */
FLX_API FlxDisk *flx_disk_open_bytes(const char *name, GBytes *bytes, const FlxOptions *options,
                                     GError **error);

/* Decodes a disk's captures again with other options or edits, without reading its sources. */
FLX_API FlxDisk *flx_disk_redecode(const FlxDisk *disk, const FlxOptions *options, GError **error);

/* The formats that can be read, and those with a demo, as FlxChoice. Free the array only. */
FLX_API GPtrArray *flx_formats(void);
FLX_API GPtrArray *flx_demos(void);

/* Makes and decodes a built-in demo; `id` NULL gives the first. */
FLX_API FlxDisk *flx_disk_open_demo(const char *id, const FlxOptions *options, GError **error);

/* A source's full path. Links keep their own names, but ".." leads where it would in opening the
 * path, which is not so for g_canonicalize_filename(). */
FLX_API char *flx_absolute_path(const char *path);

G_END_DECLS
