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

/* FlxLines for every loaded byte, by address. Empty unless the file is a Z80 program. */
FLX_API GArray *flx_program_listing(const FlxDisk *disk, const FlxFile *file,
                                    FlxListingFlags flags);

/* The index of the line that holds an address, or FLX_NONE. */
FLX_API int32_t flx_listing_find(const GArray *listing, uint32_t address);

G_END_DECLS
