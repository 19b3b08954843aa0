/* Files, and the programs that some of them hold. */
#pragma once

#include <fluxlens/record.h>

G_BEGIN_DECLS

typedef enum {
    FLX_KIND_DATA,
    FLX_KIND_TEXT,
    FLX_KIND_PROGRAM,
} FlxFileKind;

/* From best to worst: a file takes after its worst record. */
typedef enum {
    FLX_FILE_INTACT,
    FLX_FILE_UNCHECKED,
    FLX_FILE_RECOVERED,
    FLX_FILE_EDITED,
    FLX_FILE_GUESSED,
    FLX_FILE_DAMAGED,
} FlxFileStatus;

/* A run of a file's bytes, and the record that it comes from. */
typedef struct {
    const FlxRecord *record; /* NULL when nothing is known of it; the bytes are then zeros */
    size_t file_offset;
    uint32_t record_offset; /* into the payload */
    uint32_t length;
    bool guessed; /* whatever the record is worth, it may not belong here */
} FlxPiece;

/* Bytes that a loader puts at one address. */
typedef struct {
    size_t file_offset; /* of the bytes themselves, after any block header */
    uint32_t length;
    uint32_t address;
} FlxLoadBlock;

typedef enum {
    FLX_CPU_Z80,
    FLX_CPU_68000,
} FlxCpu;

typedef struct {
    FlxCpu cpu;
    GArray *blocks; /* FlxLoadBlock, in file order */
    int32_t entry;  /* or FLX_NONE */

    /* When `entry` only starts an interpreter in ROM: what that runs, such as "compiled PL/1", and
     * the address where it begins, or FLX_NONE. Otherwise NULL and FLX_NONE. */
    const char *language;
    int32_t start;

    /*< private >*/
    const struct FlxMachine *machine; /* names its ROM, and reads its pseudo-code; or NULL */
    bool is_routine;                  /* `entry` is where a library's caller comes in */
} FlxProgram;

struct FlxFile {
    char *name; /* as on the disk, without padding: not safe as a path, nor always unique */
    FlxFileKind kind;
    FlxFileStatus status;
    bool inferred; /* no directory entry describes it; its name is generated */
    bool remnant;  /* written records that belong to no file */
    bool is_protected;
    bool edited; /* the user has named or re-bounded it */
    char *hint;  /* a glimpse of the content, or NULL */

    GBytes *data;   /* what a raw export writes */
    GArray *pieces; /* FlxPiece: in order, covering all of `data` */
    int32_t first_track;
    int32_t last_track;
    int32_t side;
    uint32_t line_length;  /* when text is stored as one padded line per record; else 0 */
    FlxProgram *program;   /* NULL unless load addresses are known */
    GBytes *header;        /* its directory entry or header as stored, or NULL */
    GPtrArray *properties; /* FlxProperty */

    /*< private >*/
    const char *found_name; /* before the user renamed it, or NULL; it belongs to the audit */
    const FlxDisk *disk;    /* set when that is finished */
    const struct FlxTextCoding *coding; /* NULL unless its text is more than plain characters */
    GData *memo;                        /* what has been worked out from it since; for any thread */
    const char *layout; /* the declaration of its fields that the audit keeps, or NULL */

    /*< public >*/
    uint32_t record_size; /* these three as its directory entry gives them; 0 where it gives none */
    uint32_t records_used;
    uint32_t records_allocated;
};

/* "data", "text" or "program". */
FLX_API const char *flx_file_kind_name(FlxFileKind kind);

/* "intact", "damaged" and so on: the words of the command line's JSON. */
FLX_API const char *flx_file_status_name(FlxFileStatus status);

/* A piece's bytes in its record, or NULL where zeros stand in for them. */
FLX_API const uint8_t *flx_piece_bytes(const FlxPiece *piece);

/* The piece that holds a byte of the file, or NULL past its end. */
FLX_API const FlxPiece *flx_file_piece_at(const FlxFile *file, size_t offset);

/* The piece that comes from a record, or NULL. */
FLX_API const FlxPiece *flx_file_piece_of(const FlxFile *file, const FlxRecord *record);

/* The runs of the file that come from guessed, bad, missing or unwritten records, as FlxRange. */
FLX_API GArray *flx_file_unsound_ranges(const FlxFile *file);

/* The runs of the file for which nothing was read, as FlxRange: unread bytes, and the zeros that
 * stand in for records without bytes. */
FLX_API GArray *flx_file_unread_ranges(const FlxFile *file);

/* The SHA-256 of `data`, in hex. */
FLX_API char *flx_file_sha256(const FlxFile *file);

G_END_DECLS
