/* Turning files and whole disks into the bytes that other tools read. Nothing here writes. */
#pragma once

#include <fluxlens/disk.h>

G_BEGIN_DECLS

/* A form that a file or a disk can be given. */
typedef struct {
    const char *id;        /* stable: "raw", "ihex", "scp" */
    const char *label;     /* "Intel HEX" */
    const char *extension; /* with its dot, or "" */
} FlxForm;

/* The FlxForms that suit a file, "raw" first; with `file` NULL, all that the disk's format has.
 * Free the array only. */
FLX_API GPtrArray *flx_file_forms(const FlxDisk *disk, const FlxFile *file);

FLX_API GBytes *flx_file_convert(const FlxDisk *disk, const FlxFile *file, const char *form,
                                 GError **error);

typedef enum {
    FLX_CONVERT_DEFAULT = 0,
    FLX_CONVERT_FIX_CHECKSUMS = 1 << 0, /* unsound records are written as if they were sound */
} FlxConvertFlags;

/* The FlxForms that a whole disk can be given. Free the array only. */
FLX_API GPtrArray *flx_disk_forms(const FlxDisk *disk);

/* Fails, with the reason, for a form that this disk cannot be given. It converts nothing, so a form
 * that passes may still prove too small for the disk. */
FLX_API bool flx_disk_check_form(const FlxDisk *disk, const char *form, GError **error);

/* Opens each line of an account that tells of a loss or change that the form brings about, and
 * not damage: sound records left out, or another rate. Show these even if the rest is not. */
#define FLX_ACCOUNT_WARNING "Warning: "

/* Appends to `account` a plain line for each record that is unsound, edited or left out, saying
 * what the result holds in its place. */
FLX_API GBytes *flx_disk_convert(const FlxDisk *disk, const char *form, FlxConvertFlags flags,
                                 GString *account, GError **error);

G_END_DECLS
