/* Writing files, disk images and reports.
 *
 * Whatever is written here appears whole or not at all, replaces nothing unasked, and never lands
 * on or in a capture. Paths are in the file system's encoding. */
#pragma once

#include <fluxlens/convert.h>
#include <fluxlens/open.h>

G_BEGIN_DECLS

/* Added to an export's name for the text that says what in it is unsound or edited. */
#define FLX_ACCOUNT_SUFFIX ".account.txt"

/* What to do where a file of the same name is already there. */
typedef enum {
    FLX_EXISTING_REFUSE,  /* fail with G_IO_ERROR_EXISTS, having written nothing */
    FLX_EXISTING_SKIP,    /* leave it, and go on with the rest */
    FLX_EXISTING_REPLACE, /* the user has agreed */
} FlxExisting;

/* Writes one file into a folder that exists. `disk`, whose sources are protected, may be NULL.
 * Even then no file that Fluxlens knows for a capture is replaced, unless an account beside it
 * shows it to be an earlier export. Nor is an archive, a link, a folder or a device. */
FLX_API bool flx_export_write(const FlxDisk *disk, const char *path, GBytes *bytes,
                              FlxExisting existing, GError **error);

/* Fails with G_IO_ERROR_PERMISSION_DENIED when `path` is one of the disk's source files, or lies
 * in one of its folders. Writing checks this too; ask first to spare the user a wait. */
FLX_API bool flx_export_check_target(const FlxDisk *disk, const char *path, GError **error);

/* The same for a source that is not open. */
FLX_API bool flx_export_check_outside(const char *source, const char *path, GError **error);

/* A name that any common file system takes for one ordinary, visible file. */
FLX_API char *flx_export_safe_name(const char *name);

/* The safe name of a file in a form, or of the whole disk when `file` is NULL. It differs from
 * those of the disk's other files and their accounts, even where case is ignored. */
FLX_API char *flx_export_name(const FlxDisk *disk, const FlxFile *file, const char *form);

/* The runs of a file that their readings flag as doubtful, and those that the user has edited, as
 * FlxRange. See also flx_file_unsound_ranges(). */
FLX_API GArray *flx_file_doubtful_ranges(const FlxFile *file);
FLX_API GArray *flx_file_edited_ranges(const FlxFile *file);

/* "0-254, 510-764": both ends count. */
FLX_API char *flx_ranges_describe(const GArray *ranges);

/* One file to write. */
typedef struct {
    const FlxFile *file; /* NULL unless it is one of the disk's files */
    const FlxForm *form; /* NULL for the caller's own bytes */
    char *path;
    GBytes *bytes;
    char *account;      /* what is unsound or edited; NULL for a file that is neither */
    char *account_path; /* where that is written, just before the file itself; or NULL */
    bool unsound;       /* it holds guessed or damaged bytes, or lacks some */
    bool written;       /* set by flx_export_run() */
} FlxExportItem;

/* A plan: everything is converted and named, and nothing is written yet. */
typedef struct {
    FlxDisk *disk;
    GPtrArray *items; /* FlxExportItem */
} FlxExport;

/* Plans to write `files`, or all but the remnants when that is NULL, into a folder that need not
 * exist. Files that `form` does not suit go raw, but it must suit one. A NULL form is "raw". */
FLX_API FlxExport *flx_export_plan(const FlxDisk *disk, const GPtrArray *files, const char *form,
                                   const char *folder, GError **error);

/* Plans to write one file under a path of the user's choice. */
FLX_API FlxExport *flx_export_plan_file(const FlxDisk *disk, const FlxFile *file, const char *form,
                                        const char *path, GError **error);

/* Plans to write the whole disk in one of flx_disk_forms(). It always has an account. */
FLX_API FlxExport *flx_export_plan_disk(const FlxDisk *disk, const char *form,
                                        FlxConvertFlags flags, const char *path, GError **error);

/* Plans to write what the caller has made from the disk, such as a report or a picture. */
FLX_API FlxExport *flx_export_plan_bytes(const FlxDisk *disk, GBytes *bytes, const char *path,
                                         GError **error);

/* Plans to write a demo as the capture that it is read from, into a folder that need not exist. */
FLX_API FlxExport *flx_export_plan_demo(const FlxDisk *disk, const char *folder, GError **error);

/* The paths that running the plan would have to replace, to ask about. Free the array only. */
FLX_API GPtrArray *flx_export_conflicts(const FlxExport *plan);

/* Makes the folder and writes each item. It stops at the first failure or when cancelled; the
 * items that are marked as written by then are whole. A folder that is to get several holds
 * EXPORT-INCOMPLETE-*.txt until it has them all. `cancellable` and `progress` may be NULL. */
FLX_API bool flx_export_run(FlxExport *plan, FlxExisting existing, GCancellable *cancellable,
                            FlxProgressFunc progress, void *progress_data, GError **error);

FLX_API void flx_export_free(FlxExport *plan);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxExport, flx_export_free)

G_END_DECLS
