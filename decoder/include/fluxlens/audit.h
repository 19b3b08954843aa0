/* A conservator's repairs and notes. They live beside a capture, never in it. */
#pragma once

#include <fluxlens/disk.h>

G_BEGIN_DECLS

typedef enum {
    FLX_EDIT_RECORD, /* `payload` replaces the record's at `place`; `text` says where it is from */
    FLX_EDIT_TRACK,  /* the track at `place` is decoded with `cell_ns` and `record_size` */
    FLX_EDIT_FILE,   /* the inferred file called `file` is named `text`, or gets new bounds */
    FLX_EDIT_NOTE,   /* `text` is attached to `file` or, when that is NULL, to `place` */
    FLX_EDIT_LAYOUT, /* `text` declares the fields of each record of `file` */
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

/* Where borrowed bytes, or a borrowed name and length, were found. */
typedef struct {
    const char *disk;   /* its name; NULL when nothing is borrowed */
    const char *file;   /* or NULL */
    FlxPlace place;     /* of a record; not used for a name */
    const char *sha256; /* in hex: of the twin file, or of the record's payload */
} FlxEditTwin;

/* What the audit keeps with an edit. Zero means "none" or "not known". */
typedef struct {
    bool vouched;       /* the user answers for a record's bytes, whatever its checksum says */
    bool fitted;        /* one of them was chosen so that the checksum would agree */
    uint32_t length;    /* a file is cut to, or should have, this many bytes */
    const char *origin; /* where a layout is from */
    FlxEditTwin twin;

    /* The library fills in the rest. */
    int64_t time; /* seconds since 1970, UTC */
    const char *operator_name;
    GBytes *old_payload; /* the record as it was read */
    GBytes *old_unread;  /* NULL, or a byte for each of those: not 0 where it was unread */
    void *reserved[4];
} FlxEditDetails;

/* An audit never changes: editing gives a new one, so that undo is keeping the old. It is tied to
 * the disk's source files by their hashes. */
FLX_API FlxAudit *flx_audit_new(const FlxDisk *disk);
FLX_API FlxAudit *flx_audit_ref(const FlxAudit *audit);
FLX_API void flx_audit_unref(FlxAudit *audit);

/* Copies `edit` in, in place of any edit of the same kind and target. */
FLX_API FlxAudit *flx_audit_with(const FlxAudit *audit, const FlxEdit *edit);

/* The same with `details`, which may be NULL. It also keeps the bytes that were read from `disk`
 * in a record's place, and hashes a borrowed payload. */
FLX_API FlxAudit *flx_audit_with_details(const FlxAudit *audit, const FlxDisk *disk,
                                         const FlxEdit *edit, const FlxEditDetails *details);

/* Vouches for the edit of the record at `place`, or takes that back. NULL when there is none. */
FLX_API FlxAudit *flx_audit_with_vouching(const FlxAudit *audit, FlxPlace place, bool vouched);

/* The disk's number in its collection, and who is working on it. NULL or "" is none. Each edit
 * keeps the operator of its time. */
FLX_API FlxAudit *flx_audit_with_accession(const FlxAudit *audit, const char *accession);
FLX_API FlxAudit *flx_audit_with_operator(const FlxAudit *audit, const char *name);

/* NULL for none, or for a NULL audit. */
FLX_API const char *flx_audit_accession(const FlxAudit *audit);
FLX_API const char *flx_audit_operator(const FlxAudit *audit);

/* Leaves out the edit of the same kind and target as `edit`. */
FLX_API FlxAudit *flx_audit_without(const FlxAudit *audit, const FlxEdit *edit);

FLX_API uint32_t flx_audit_count(const FlxAudit *audit);
FLX_API const FlxEdit *flx_audit_edit(const FlxAudit *audit, uint32_t index);

/* The edit of a kind for a file (when not NULL) or a place. NULL for none, or for a NULL audit. */
FLX_API const FlxEdit *flx_audit_find(const FlxAudit *audit, FlxEditKind kind, FlxPlace place,
                                      const char *file);

/* Those of the audit's edit of the same kind and target as `edit`; all zero when it has none. */
FLX_API const FlxEditDetails *flx_audit_details(const FlxAudit *audit, const FlxEdit *edit);

/* "2026-03-01 14:05:09 UTC by A. N. Other", or as much as is known. NULL for nothing. */
FLX_API char *flx_edit_describe_time(const FlxEditDetails *details);

/* The bytes that a record edit replaced: "offset 92: ?? 4F → 20 41", a string for each run. */
FLX_API GStrv flx_edit_describe_changes(const FlxEdit *edit, const FlxEditDetails *details);

/* One sentence on what an edit does. */
FLX_API char *flx_edit_describe(const FlxDisk *disk, const FlxEdit *edit);

/* The checksum that a record would show if it were edited to `payload`, which has the record's
 * size. False when no checksum was read. */
FLX_API bool flx_edit_check_payload(const FlxDisk *disk, const FlxRecord *record,
                                    const uint8_t *payload, FlxCheck *check);

/* The verdict's reading before any edit, or NULL when the record had no bytes. */
FLX_API const FlxReading *flx_record_as_read(const FlxDisk *disk, const FlxRecord *record);

/* What the payload's stored checksum says of some bytes. */
typedef enum {
    FLX_SUM_ABSENT, /* none is stored, or nothing of the record was read */
    FLX_SUM_UNREAD, /* it, or a stretch of what it covers, was not read */
    FLX_SUM_FAILS,
    FLX_SUM_FITTED, /* the bytes were chosen to match it, so the match proves nothing */
    FLX_SUM_AGREES,
} FlxSumVerdict;

/* For one of a record's readings or candidates. */
FLX_API FlxSumVerdict flx_sum_verdict(const FlxRecord *record, const FlxReading *reading);

/* "absent", "unread", "fails", "fitted" or "agrees". */
FLX_API const char *flx_sum_verdict_name(FlxSumVerdict verdict);

/* One sentence. `check` is not used for an absent or unread checksum. */
FLX_API char *flx_sum_describe(FlxSumVerdict verdict, const FlxCheck *check);

typedef struct {
    FlxStatus status; /* edited, or bad until the checksum agrees or the user vouches */
    FlxSumVerdict sum;
    FlxCheck check;
} FlxEditOutcome;

/* What a record would be if it were edited to `payload`, which has its size. `details` may be
 * NULL. */
FLX_API FlxEditOutcome flx_edit_outcome(const FlxDisk *disk, const FlxRecord *record,
                                        const uint8_t *payload, const FlxEditDetails *details);

/* The value of the byte at `offset` with which `payload` gives the stored checksum, or FLX_NONE. */
FLX_API int32_t flx_edit_fit_byte(const FlxDisk *disk, const FlxRecord *record,
                                  const uint8_t *payload, size_t offset);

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
