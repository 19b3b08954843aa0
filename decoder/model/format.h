/* A format: flux to records, records to files, and back. Each defines `flx_format_NAME` and is
 * named once, in the `formats` list of its folder's meson.build. Any function may be NULL. */
#pragma once

#include "model/input.h"

#include <fluxlens/convert.h>
#include <fluxlens/trace.h>

typedef struct FlxCharset {
    FlxChoice choice;
    gunichar (*character)(uint8_t byte); /* 0 for none; '\n' for the machine's line end */
} FlxCharset;

typedef struct {
    FlxForm form;
    bool (*suits)(const FlxFile *file); /* NULL suits all */
    GBytes *(*convert)(const FlxDisk *disk, const FlxFile *file, GError **error);
} FlxFileConverter;

typedef struct {
    FlxForm form;
    GBytes *(*convert)(const FlxDisk *disk, FlxConvertFlags flags, GString *account,
                       GError **error);
} FlxDiskConverter;

typedef struct FlxFormat {
    FlxMedium medium;
    int32_t rank; /* lists show lower ranks first */

    /* How many sound IDs or frames of this format the flux shows. It may stop counting at
     * FLX_PROBE_SURE, and runs on every disk, so it must be quick. */
    uint32_t (*probe)(const FlxFlux *flux, const FlxOptions *options);

    /* For flux that no format reads: "an Akai S700’s Quick Disk" if it is a near relative. */
    const char *(*name_relative)(const FlxFlux *flux);

    /* Adds the tracks, passes, readings and findings of `captures`, which all have flux, and sets
     * the disk's `code`, `cell_ns` and `variant`. Fails only when cancelled. */
    bool (*decode)(FlxDisk *disk, const GPtrArray *captures, const FlxOptions *options,
                   GError **error);

    /* A tape deals its bytes in turn to this many tracks that lie side by side; 0 for one. */
    uint32_t n_lanes;

    /* As flx_trace_new(), for a format whose bytes are not one run of cells, top bit first. */
    FlxTrace *(*trace)(const FlxReading *reading, const FlxFlux *flux);

    /* A file system on another format's records names that format, and takes over from it when
     * `claims` holds for the decoded disk. */
    const char *carrier;
    bool (*claims)(const FlxDisk *disk);

    /* A slash in a file's name ends the name of a folder. Elsewhere it is only a character. */
    bool has_folders;

    /* Picks from `charsets` by what the records hold; without it the first is used. */
    const FlxCharset *(*choose_charset)(const FlxDisk *disk);

    /* Adds files, remnants, roles, the label, properties and findings, and the missing records
     * that the directory calls for. The user's record edits are already in place. It may change
     * tracks and records, but their readings and passes are shared with other decodes. */
    void (*read_files)(FlxDisk *disk);

    /* Sets kind, program, hint and line length of an assembled file that the user re-bounded. */
    void (*classify)(const FlxDisk *disk, FlxFile *file);

    /* A reading's frame may be the payload alone: it is so for an edit of a missing record. */
    void (*explain_reading)(const FlxDisk *disk, const FlxRecord *record, const FlxReading *reading,
                            GArray *spans);
    void (*explain_file)(const FlxDisk *disk, const FlxFile *file, GArray *spans);

    /* Finds libraries and record layouts in its files: see formats/content/content-hooks.h. */
    const struct FlxContentHooks *content;

    /* The last checksum of `reading`, were its payload replaced by this one of the same size. */
    uint32_t (*checksum)(const FlxDisk *disk, const FlxReading *reading, const uint8_t *payload);

    /* Each ends with an entry whose id is NULL. Raw, text, memory image and Intel HEX are common
     * to all formats and are not listed. */
    const FlxCharset *charsets;
    const FlxFileConverter *file_converters;
    const FlxDiskConverter *disk_converters;

    /* Fails, without converting anything, for one of `disk_converters` that cannot be made. */
    bool (*check_form)(const FlxDisk *disk, const char *form, GError **error);

    /* Adds the demo's files with flx_input_add_file(); they are the same each time. */
    FlxChoice demo; /* the id is the medium's */
    void (*make_demo)(FlxInput *input);
} FlxFormat;

#define FLX_PROBE_SURE 3

/* Stands in for flux that no format recognises. */
extern const FlxFormat flx_format_unknown;

/* Bytes in the disk's character set as UTF-8, for names. Bytes with no character become the
 * control character of that value or U+FFFD, and NUL becomes U+2400. */
char *flx_decode_name(const FlxDisk *disk, const uint8_t *bytes, size_t size);
