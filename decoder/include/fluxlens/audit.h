/* A conservator's repairs and notes. They live beside a capture, never in it. */
#pragma once

#include <fluxlens/disk.h>

G_BEGIN_DECLS

typedef enum {
    FLX_EDIT_RECORD, /* `payload` replaces the record's at `place`; `text` says where it is from */
    FLX_EDIT_TRACK,  /* the track at `place` is decoded with `cell_ns` and `record_size` */
    FLX_EDIT_FILE,   /* the inferred file called `file` is named `text`, or gets new bounds */
    FLX_EDIT_NOTE,   /* `text` is attached to `file` or, when that is NULL, to `place` */
} FlxEditKind;

/* Fields that a kind does not use, or that are to stay as found, are zero. */
typedef struct {
    FlxEditKind kind;
    FlxPlace place;
    const char *file; /* a file's name as decoded, before any renaming */
    const char *text;
    GBytes *payload;
    double cell_ns;
    uint32_t record_size;
    bool has_bounds;
    FlxPlace first; /* the file's first and last record, when it has bounds */
    FlxPlace last;
} FlxEdit;

/* An audit never changes: editing gives a new one, so that undo is keeping the old. It is tied to
 * the disk's source files by their hashes. */
FLX_API FlxAudit *flx_audit_new(const FlxDisk *disk);
FLX_API FlxAudit *flx_audit_ref(const FlxAudit *audit);
FLX_API void flx_audit_unref(FlxAudit *audit);

/* Copies `edit` in, in place of any edit of the same kind and target. */
FLX_API FlxAudit *flx_audit_with(const FlxAudit *audit, const FlxEdit *edit);

/* Leaves out the edit of the same kind and target as `edit`. */
FLX_API FlxAudit *flx_audit_without(const FlxAudit *audit, const FlxEdit *edit);

FLX_API uint32_t flx_audit_count(const FlxAudit *audit);
FLX_API const FlxEdit *flx_audit_edit(const FlxAudit *audit, uint32_t index);

/* The edit of a kind for a file (when not NULL) or a place. NULL for none, or for a NULL audit. */
FLX_API const FlxEdit *flx_audit_find(const FlxAudit *audit, FlxEditKind kind, FlxPlace place,
                                      const char *file);

/* One sentence on what an edit does. */
FLX_API char *flx_edit_describe(const FlxDisk *disk, const FlxEdit *edit);

/* The checksum that a record would show if it were edited to `payload`, which has the record's
 * size. False when no checksum was read. */
FLX_API bool flx_edit_check_payload(const FlxDisk *disk, const FlxRecord *record,
                                    const uint8_t *payload, FlxCheck *check);

/* The name by which edits refer to one of the disk's files: the one it had before any renaming. */
FLX_API const char *flx_edit_file_name(const FlxDisk *disk, const FlxFile *file);

/* The records that a file would hold with these bounds: all from `first` to `last` but the blank
 * ones. Fails, saying why, for bounds that make no sense. Free the array only. */
FLX_API GPtrArray *flx_edit_bounded_records(const FlxDisk *disk, FlxPlace first, FlxPlace last,
                                            GError **error);

/* Where a source's audit is kept unless the user says otherwise: beside it, as
 * SOURCE.fluxlens.json. One track file of a set stands for its folder. */
FLX_API char *flx_audit_default_path(const char *source);

/* Fails, naming the cause, for a corrupt audit file or one from a newer Fluxlens. */
FLX_API FlxAudit *flx_audit_load(const char *path, GError **error);

/* Fails with FLX_ERROR_MISMATCH when the audit was made for other captures. Reads that have been
 * added or taken away since do not count against it; one whose bytes have changed does. */
FLX_API bool flx_audit_check(const FlxAudit *audit, const FlxDisk *disk, GError **error);

/* Saves atomically. Replaces nothing but an audit of this disk that this version can read, and
 * writes nothing inside a source. */
FLX_API bool flx_audit_save(const FlxAudit *audit, const FlxDisk *disk, const char *path,
                            GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxAudit, flx_audit_unref)

G_END_DECLS
