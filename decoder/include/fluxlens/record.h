/* Readings, and the records that they are merged into. */
#pragma once

#include <fluxlens/base.h>

G_BEGIN_DECLS

typedef enum {
    FLX_STATUS_GOOD,      /* read directly; checksum right; timing gives no cause for doubt */
    FLX_STATUS_RECOVERED, /* took more than a direct read; the checksum then confirmed it */
    FLX_STATUS_GUESSED,   /* the checksum was spent on choosing, or passes on doubtful evidence */
    FLX_STATUS_BAD,       /* written, but fails; the best bytes are kept */
    FLX_STATUS_MISSING,   /* should exist, but was not found or not captured */
    FLX_STATUS_BLANK,     /* formatted and never written: not damage */
    FLX_STATUS_UNCHECKED, /* the container stores no checksum */
    FLX_STATUS_EDITED,    /* changed by the user */
} FlxStatus;

#define FLX_STATUS_COUNT (FLX_STATUS_EDITED + 1)

/* What a reading took, as flags. */
typedef enum {
    FLX_METHOD_DIRECT = 0,
    FLX_METHOD_SEAM = 1 << 0,      /* the capture's end was joined to its start */
    FLX_METHOD_TRELLIS = 1 << 1,   /* alternative clockings were weighed */
    FLX_METHOD_COMBINED = 1 << 2,  /* several reads were aligned and merged */
    FLX_METHOD_POSITION = 1 << 3,  /* its ID or mark is lost; placed by angle and order */
    FLX_METHOD_RESUMED = 1 << 4,   /* read on after a dropout, working back from the trailer */
    FLX_METHOD_GUESS = 1 << 5,     /* uncertain cells were changed until the checksum passed */
    FLX_METHOD_EDIT = 1 << 6,      /* supplied by the user */
    FLX_METHOD_REALIGNED = 1 << 7, /* one of a tape's tracks had slipped, and was moved back */
} FlxMethod;

/* The evidence that a verdict rests on, as flags. A checksum alone shows neither that bytes are
 * this record's, nor that they are of this disk, nor that they were seen. */
typedef enum {
    FLX_PROOF_NONE = 0,
    FLX_PROOF_ID = 1 << 0,        /* this record: its own ID was read */
    FLX_PROOF_PLACE = 1 << 1,     /* this record: its data lies where its neighbours allow */
    FLX_PROOF_RECORDING = 1 << 2, /* this disk: it is of one recording with the rest of its track */
    FLX_PROOF_WHOLE = 1 << 3,     /* seen: there is signal for every byte, up to its end */
    FLX_PROOF_TIMING = 1 << 4,    /* seen: the signal leaves no other bytes likely */
    FLX_PROOF_CHECK = 1 << 5,     /* seen: its checksum agrees */
    FLX_PROOF_REPEATED = 1 << 6,  /* seen: two reads gave the same bytes */
} FlxProof;

#define FLX_PROOF_COUNT 7

/* How bits become flux. */
typedef enum {
    FLX_CODE_MFM, /* intervals of 2, 3 or 4 cells */
    FLX_CODE_FM,  /* intervals of 1 or 2 cells */
} FlxCode;

/* One checksum of a reading. */
typedef struct {
    const char *label; /* static: "ID sum", "CRC" */
    uint32_t stored;
    uint32_t computed;
    uint8_t bits;
} FlxCheck;

/* Where a run of a reading's bytes lies in its capture's flux. */
typedef struct {
    uint32_t offset; /* into the frame */
    uint32_t length; /* bytes; 0 when this field was not seen in flux */
    uint32_t first;  /* the first interval */
    uint32_t end;    /* one past the last; less than `first` when it lies across the seam */
    float lead;      /* cells from the start of interval `first` to the first byte's first cell */
} FlxExtent;

#define FLX_MAX_CHECKS 3

/* What a reading says of one of its bytes. */
typedef enum {
    FLX_DOUBT_NONE,
    FLX_DOUBT_UNSURE, /* it was read, but may be another value */
    FLX_DOUBT_UNREAD, /* there is no signal for it: its value stands for nothing */
} FlxDoubt;

/* One sight of a record. Its frame is every byte that was read, in order: ID fields, marks,
 * payload, checksums and trailer. An image may store nothing but the payload. */
typedef struct {
    const FlxCapture *capture; /* the main one, if several; NULL for an edit of what none holds */
    uint32_t revolution;       /* index pulses passed since the capture began */
    FlxMethod method;
    FlxStatus status; /* what this reading would be worth alone */

    uint8_t *frame;
    uint8_t *doubt; /* NULL, or a FlxDoubt for each frame byte */
    uint32_t frame_size;
    uint32_t payload_offset;
    uint32_t payload_size;

    FlxCheck checks[FLX_MAX_CHECKS]; /* in frame order: the last one covers the payload */
    uint8_t n_checks;
    bool trailer_lost; /* the format ends a record with fixed bytes, and they are not there */

    /* The rest is zero without flux. */
    FlxExtent id;
    FlxExtent data;
    FlxCode code;
    float cell_ns;   /* local; a bit takes two cells */
    float jitter_ns; /* RMS distance of the transitions from the recovered clock */
    float margin;    /* of the worst interval: 1 dead on time, 0 halfway to the next cell */
    float gap_cells; /* from the end of the ID's mark to the end of the data's */

    FlxProof proof; /* none where the medium's decoder weighs no more than the checksum */
} FlxReading;

/* What a record's ID field says, which need not be where it lies. */
typedef struct {
    int32_t track;
    int32_t side; /* the whole field; FLX_NONE where IDs have none */
    int32_t number;
    uint32_t size; /* 0 where IDs have none */
} FlxRecordId;

struct FlxRecord {
    const FlxTrack *track;
    int32_t number;
    FlxStatus status;
    uint32_t size;          /* of the payload, whether read or only expected */
    const FlxReading *best; /* the verdict's reading; may be NULL when missing or blank */
    GPtrArray *readings;    /* FlxReading, in capture order, then combined ones and edits */
    GPtrArray *candidates;  /* FlxReading: repairs that pass the checksum, likeliest first */

    /* Its place as a fraction of a revolution from the index, or of the loop or spiral.
     * `position + sweep` exceeds 1 for a record that lies across the index. */
    double position;
    double sweep;

    const FlxFile *file; /* the file or remnant that holds it, or NULL */
    const char *role;    /* static, for a record that is no file's: "INDEX", "free"; or NULL */

    bool has_id; /* its ID was read, or an image holds it */
    FlxRecordId id;
};

/* "good", "recovered" and so on: the words of the command line's JSON. */
FLX_API const char *flx_status_name(FlxStatus status);

/* One sentence on what the status means. */
FLX_API const char *flx_status_description(FlxStatus status);

/* False for guessed, bad and missing: bytes that nobody should rely on. */
FLX_API bool flx_status_is_sound(FlxStatus status);

/* How a reading was obtained, as a phrase: "joined across the index, several reads combined". */
FLX_API char *flx_method_describe(FlxMethod method);

/* The evidence for the record's verdict. */
FLX_API FlxProof flx_record_proof(const FlxRecord *record);

/* For one flag: its word in the JSON, such as "id", and a phrase, "its own ID was read". */
FLX_API const char *flx_proof_name(FlxProof flag);
FLX_API const char *flx_proof_description(FlxProof flag);

/* The status to show for one of a record's readings. One that passes its checksum is only guessed
 * when the verdict does not bear its bytes out. */
FLX_API FlxStatus flx_reading_worth(const FlxRecord *record, const FlxReading *reading);

/* The record's `size` payload bytes, or NULL when it is missing or blank. */
FLX_API const uint8_t *flx_record_payload(const FlxRecord *record);

/* The runs of the payload that are not to be relied on, as FlxRange. It is the whole payload for
 * an unsound record: a doubt flag shows where to look first, and clears no other byte. */
FLX_API GArray *flx_record_unsound_ranges(const FlxRecord *record);

/* The runs of the payload that its best reading flags as doubtful, as FlxRange; and those of them
 * that it did not read at all. */
FLX_API GArray *flx_record_doubtful_ranges(const FlxRecord *record);
FLX_API GArray *flx_record_unread_ranges(const FlxRecord *record);

/* Whether any of `length` bytes of the frame, from `offset` on, is unread. */
FLX_API bool flx_reading_is_unread(const FlxReading *reading, size_t offset, size_t length);

G_END_DECLS
