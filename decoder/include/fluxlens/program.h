/* A program as it would lie in memory: its map and its listing. */
#pragma once

#include <fluxlens/disk.h>

G_BEGIN_DECLS

typedef enum {
    FLX_REGION_LOADED,   /* by one block */
    FLX_REGION_OVERLAP,  /* by several, with the same bytes */
    FLX_REGION_CONFLICT, /* by several, with different bytes: the order of loading decides */
    FLX_REGION_HOLE,     /* by none, between two that are loaded */
} FlxRegionKind;

typedef struct {
    FlxRegionKind kind;
    uint32_t address;
    uint32_t length;
    bool sound; /* no byte is from an unsound record */
} FlxRegion;

/* "loaded", "overlap", "conflict" or "hole". */
FLX_API const char *flx_region_kind_name(FlxRegionKind kind);

/* FlxRegions that run without a break from the lowest loaded address to the highest. Empty for a
 * file that has no `program`. */
FLX_API GArray *flx_program_map(const FlxFile *file);

typedef enum {
    FLX_LISTING_FOLLOW = 0,        /* code is what can be reached from the entry point */
    FLX_LISTING_ALL_CODE = 1 << 0, /* the rest is taken for code as well */
    FLX_LISTING_UNFOLDED = 1 << 1, /* pseudo-code has a line for each instruction, not statement */
} FlxListingFlags;

#define FLX_LINE_MAX_BYTES 4

typedef struct {
    char *text; /* "call 4312h", "defb 01h,02h", "defm \"READY\"" */
    uint32_t address;
    uint32_t length;
    uint8_t bytes[FLX_LINE_MAX_BYTES]; /* its first few */
    FlxRange file_bytes;               /* from its first byte, as far as they lie together */
    const FlxRecord *record;           /* holds its first byte; may be NULL */
    int32_t target;                    /* where it jumps or calls to, or FLX_NONE */
    bool is_code;
    bool is_reached; /* from the entry point */
    bool is_target;  /* of a jump or a call, or it is the entry point */
    bool sound;      /* no byte is from an unsound record */
    bool contested;  /* another block loads other bytes here; the last in the file is shown */
} FlxLine;

/* FlxLines for every loaded byte, by address. Empty unless the program is for a Z80. */
FLX_API GArray *flx_program_listing(const FlxDisk *disk, const FlxFile *file,
                                    FlxListingFlags flags);

/* The index of the line that holds an address, or FLX_NONE. */
FLX_API int32_t flx_listing_find(const GArray *listing, uint32_t address);

/* A routine that a library's directory names. */
typedef struct {
    char *name;
    uint32_t first_record; /* of the file, from 0 */
    uint32_t last_record;
    uint32_t entry;       /* as the directory has it */
    FlxRange entry_bytes; /* where the directory says so, in the file */
    FlxFileStatus status; /* the worst of that entry and of its records */
    FlxProgram *program;  /* has no entry point when its records do not load `entry` */
} FlxRoutine;

/* The FlxRoutines of a library, which last as long as the disk; NULL for any other file. */
FLX_API const GPtrArray *flx_file_routines(const FlxDisk *disk, const FlxFile *file);

typedef enum {
    FLX_LINE_DATA,
    FLX_LINE_MACHINE_CODE,
    FLX_LINE_PSEUDO_CODE, /* for an interpreter */
    FLX_LINE_UNREAD,      /* loaded, but nothing was read for its bytes */
} FlxLineKind;

/* "data", "machine-code", "pseudo-code" or "unread". */
FLX_API const char *flx_line_kind_name(FlxLineKind kind);

/* What is known of a line beyond its FlxLine. */
typedef struct {
    FlxLineKind kind;
    char *text;       /* with the machine's names for addresses and ports: "call DISPLAY" */
    char *comment;    /* or NULL */
    int32_t leads_to; /* the line's `target`, or the pseudo-code that it has the ROM run */
} FlxLineNote;

typedef struct {
    GArray *regions;  /* FlxRegion */
    GArray *lines;    /* FlxLine */
    GPtrArray *notes; /* an FlxLineNote for each line */
    int32_t start;    /* where its own code begins to run, or FLX_NONE */
} FlxDisassembly;

/* The map and the listing of `program`, which is the file's own or that of one of its routines. */
FLX_API FlxDisassembly *flx_disassemble(const FlxDisk *disk, const FlxFile *file,
                                        const FlxProgram *program, FlxListingFlags flags);
FLX_API void flx_disassembly_free(FlxDisassembly *disassembly);

/* A line's first few bytes in hex, with ?? for unread ones and … if it has more. */
FLX_API char *flx_line_hex(const FlxLine *line, const FlxLineNote *note);

/* "entry 4300", "compiled PL/1 from 43DB" or "no entry point". */
FLX_API char *flx_program_describe_start(const FlxProgram *program);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxDisassembly, flx_disassembly_free)

G_END_DECLS
