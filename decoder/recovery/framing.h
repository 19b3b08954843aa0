/* Soft-sectored tracks, where an ID field announces each data field. A format describes its
 * framing, and gets all the recovery methods from that.
 *
 * A reading's frame is: ID mark, ID fields, ID check, trailer, data mark, payload, data check,
 * trailer. Checks are stored high byte first. */
#pragma once

#include "model/format.h"
#include "signal/sync.h"

#define FLX_MAX_ID_FIELDS 4
#define FLX_MAX_DATA_MARKS (FLX_MAX_SYNCS - 1)

typedef struct {
    int32_t track;
    int32_t side;
    int32_t number;
    uint32_t size; /* 0 when IDs do not tell */
} FlxSectorId;

typedef struct {
    FlxCode code;
    FlxSync id_sync;
    FlxSync data_syncs[FLX_MAX_DATA_MARKS]; /* the usual mark, and any others, such as "deleted" */

    uint8_t id_fields; /* bytes between the ID's mark and its check */
    bool (*parse_id)(const uint8_t *fields, FlxSectorId *id); /* false for an impossible ID */
    void (*make_id)(const FlxSectorId *id, uint8_t *fields);

    uint8_t check_size; /* 1 or 2 bytes */
    const char *id_check_label;
    const char *data_check_label;
    uint32_t (*check)(uint8_t mark, const uint8_t *bytes, size_t size);
    int16_t trailer; /* the byte after each check, or FLX_NONE */

    uint32_t min_size; /* of the payload; searched between these when IDs do not tell */
    uint32_t max_size;
    uint32_t max_gap;     /* cells from the end of an ID's mark to the end of its data's */
    int32_t first_number; /* of a track's records */
    bool formats_blank;   /* the formatter writes data marks, but no payload or check */

    /* A formatter may put any numbers into IDs, so a hole in them is no proof of a lost record,
     * nor another track's number of a head that went astray. */
    bool free_numbering;

    /* 0, or the tracks of a volume whose numbers run on from side 0 back outward along side 1. */
    int32_t folded_tracks;
} FlxFraming;

/* A format's `probe` and `decode`. `framings` is NULL-terminated; each track may use any one. */
uint32_t flx_sectors_probe(const FlxFraming *const *framings, const FlxFlux *flux,
                           const FlxOptions *options);
bool flx_sectors_decode(const FlxFraming *const *framings, FlxDisk *disk, const GPtrArray *captures,
                        const FlxOptions *options, GError **error);
