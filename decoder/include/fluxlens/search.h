/* Finding text or bytes anywhere on a disk, and bytes as people type them. */
#pragma once

#include <fluxlens/disk.h>

G_BEGIN_DECLS

typedef enum {
    FLX_SEARCH_TEXT = 0,             /* in the disk's character set */
    FLX_SEARCH_HEX = 1 << 0,         /* "C3 00 43" or "c30043"; "??" stands for any byte */
    FLX_SEARCH_IGNORE_CASE = 1 << 1, /* for text */
} FlxSearchFlags;

typedef struct {
    const FlxFile *file;     /* the file or remnant; NULL in the directory, slack and the like */
    size_t offset;           /* into the file or, without one, into the record's payload */
    size_t length;           /* counts any loader headers that interrupt the match */
    const FlxRecord *record; /* holds the first byte */
    uint32_t record_offset;  /* into its payload */
    bool sound;              /* none of the matched bytes is from a guessed or bad record */

    /* The match and what surrounds it, as printable text or, for a hex search, as hex. An unread
     * byte is "⁇" or "??". */
    char *context;
    FlxRange match; /* bytes of `context` */
} FlxHit;

typedef struct {
    GPtrArray *hits; /* FlxHit: in files, then in remnants, then in what is left */
    uint64_t total;  /* exceeds the number of hits when the limit was reached */
} FlxSearch;

/* Matches do not overlap. They run across records and, in a program, across blocks that load next
 * to each other, but never into bytes that were not read. `limit` is 0 for no limit. Fails with
 * FLX_ERROR_INVALID for an empty query, bad hex or a character that the disk does not have. The
 * result points into the disk. */
FLX_API FlxSearch *flx_search(const FlxDisk *disk, const char *query, FlxSearchFlags flags,
                              uint32_t limit, GError **error);
FLX_API void flx_search_free(FlxSearch *search);

/* Reads pairs of hex digits. Spaces, commas, colons and a leading "0x" or "$" are passed over. */
FLX_API GBytes *flx_hex_parse(const char *text, GError **error);

/* "C3 00 43". */
FLX_API char *flx_hex_format(const uint8_t *bytes, size_t size);

/* The byte that prints as a character on this disk, or FLX_NONE. */
FLX_API int32_t flx_disk_byte_of(const FlxDisk *disk, gunichar character);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxSearch, flx_search_free)

G_END_DECLS
