#include "formats/q1/q1-framing.h"

#include "formats/q1/q1-entry.h"

static uint8_t sum_of(const uint8_t *bytes, size_t size)
{
    uint8_t sum = 0;
    for (size_t i = 0; i < size; i++)
        sum = (uint8_t)(sum + bytes[i]);
    return sum;
}

/* The data's sum includes its mark; the ID's does not. */
static uint32_t check_mfm(uint8_t mark, const uint8_t *bytes, size_t size)
{
    return (uint8_t)(sum_of(bytes, size) + (mark == Q1_DATA_MARK ? mark : 0));
}

/* The bytes after the mark and their sum add up to zero. */
static uint32_t check_fm(uint8_t mark G_GNUC_UNUSED, const uint8_t *bytes, size_t size)
{
    return (uint8_t)-sum_of(bytes, size);
}

static bool parse_id_mfm(const uint8_t *fields, FlxSectorId *id)
{
    *id = (FlxSectorId){.track = fields[0], .side = FLX_NONE, .number = fields[1]};
    return id->track < Q1_TRACK_LIMIT;
}

static void make_id_mfm(const FlxSectorId *id, uint8_t *fields)
{
    fields[0] = (uint8_t)id->track;
    fields[1] = (uint8_t)id->number;
}

static bool parse_id_fm(const uint8_t *fields, FlxSectorId *id)
{
    return parse_id_mfm(fields + 2, id) && !fields[0] && !fields[1];
}

static void make_id_fm(const FlxSectorId *id, uint8_t *fields)
{
    fields[0] = fields[1] = 0;
    make_id_mfm(id, fields + 2);
}

const FlxFraming q1_framing_mfm = {
    .code = FLX_CODE_MFM,
    .id_sync = {0x55424954, 32, Q1_ID_MARK},
    .data_syncs = {{0x55424945, 32, Q1_DATA_MARK}},
    .id_fields = 2,
    .parse_id = parse_id_mfm,
    .make_id = make_id_mfm,
    .check_size = 1,
    .id_check_label = "ID sum",
    .data_check_label = "sum",
    .check = check_mfm,
    .trailer = Q1_TRAILER,
    .min_size = Q1_MIN_RECORD_SIZE,
    .max_size = Q1_MAX_RECORD_SIZE,
    .max_gap = 300,
    .formats_blank = true,
    .folded_tracks = Q1_TRACK_LIMIT,
};

const FlxFraming q1_framing_fm = {
    .code = FLX_CODE_FM,
    .id_sync = {0xaaaaf57e, 32, Q1_FM_ID_MARK},
    .data_syncs = {{0xaaaaf56f, 32, Q1_FM_DATA_MARK}},
    .id_fields = 4,
    .parse_id = parse_id_fm,
    .make_id = make_id_fm,
    .check_size = 1,
    .id_check_label = "ID sum",
    .data_check_label = "sum",
    .check = check_fm,
    .trailer = Q1_TRAILER,
    .min_size = Q1_MIN_RECORD_SIZE,
    .max_size = Q1_MAX_RECORD_SIZE,
    .max_gap = 480,
    .formats_blank = true,
    .folded_tracks = Q1_TRACK_LIMIT,
};

const FlxFraming *const q1_framings[] = {&q1_framing_mfm, &q1_framing_fm, NULL};
