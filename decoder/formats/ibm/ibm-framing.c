#include "formats/ibm/ibm-framing.h"

#include "formats/ibm/d88.h"

enum {
    CRC_START = 0xffff,
    CRC_AFTER_MFM_SYNC = 0xcdb4, /* MFM's CRC also covers the three A1 before each mark */

    /* Bytes from mark to mark: the ID, as long as a controller waits, and the next sync. */
    MAX_GAP_MFM = 70,
    MAX_GAP_FM = 40,
};

/* CRC-16/CCITT, x^16 + x^12 + x^5 + 1, a byte at a time. */
static uint32_t crc_step(uint32_t crc, uint8_t byte)
{
    uint32_t top = crc >> 8 ^ byte;
    top ^= top >> 4;
    return (crc << 8 ^ top << 12 ^ top << 5 ^ top) & 0xffff;
}

static uint32_t crc_of(uint32_t crc, uint8_t mark, const uint8_t *bytes, size_t size)
{
    crc = crc_step(crc, mark);
    for (size_t i = 0; i < size; i++)
        crc = crc_step(crc, bytes[i]);
    return crc;
}

static uint32_t check_mfm(uint8_t mark, const uint8_t *bytes, size_t size)
{
    return crc_of(CRC_AFTER_MFM_SYNC, mark, bytes, size);
}

static uint32_t check_fm(uint8_t mark, const uint8_t *bytes, size_t size)
{
    return crc_of(CRC_START, mark, bytes, size);
}

FlxRecordId ibm_id_parse(const uint8_t *fields)
{
    return (FlxRecordId){
        .track = fields[IBM_CYLINDER],
        .side = fields[IBM_HEAD],
        .number = fields[IBM_SECTOR],
        .size = (uint32_t)IBM_MIN_SECTOR_SIZE << MIN(fields[IBM_SIZE_CODE], IBM_MAX_SIZE_CODE),
    };
}

uint8_t ibm_size_code(uint32_t size)
{
    uint8_t code = 0;
    while (code < IBM_MAX_SIZE_CODE && (uint32_t)IBM_MIN_SECTOR_SIZE << code < size)
        code++;
    return code;
}

static bool parse_id(const uint8_t *fields, FlxSectorId *id)
{
    const FlxRecordId said = ibm_id_parse(fields);
    *id = (FlxSectorId){said.track, said.side, said.number, said.size};
    return fields[IBM_SIZE_CODE] <= IBM_MAX_SIZE_CODE;
}

static void make_id(const FlxSectorId *id, uint8_t *fields)
{
    fields[IBM_CYLINDER] = (uint8_t)id->track;
    fields[IBM_HEAD] = (uint8_t)id->side;
    fields[IBM_SECTOR] = (uint8_t)id->number;
    fields[IBM_SIZE_CODE] = ibm_size_code(id->size);
}

#define COMMON_FRAMING                                                                             \
    .id_fields = IBM_ID_FIELDS, .parse_id = parse_id, .make_id = make_id,                          \
    .check_size = IBM_CRC_SIZE, .id_check_label = "ID CRC", .data_check_label = "CRC",             \
    .trailer = FLX_NONE, .min_size = IBM_MIN_SECTOR_SIZE,                                          \
    .max_size = IBM_MIN_SECTOR_SIZE << IBM_MAX_SIZE_CODE, .first_number = 1,                       \
    .free_numbering = true

const FlxFraming ibm_framing_mfm = {
    COMMON_FRAMING,
    .code = FLX_CODE_MFM,
    .id_sync = {0x4489448944895554, 64, IBM_ID_MARK},
    .data_syncs = {{0x4489448944895545, 64, IBM_DATA_MARK},
                   {0x448944894489554a, 64, IBM_DELETED_MARK},
                   {0x4489448944895549, 64, IBM_DELETED_MARK + 1},
                   {0x4489448944895544, 64, IBM_DATA_MARK - 1}},
    .check = check_mfm,
    .max_gap = MAX_GAP_MFM * 16,
};

const FlxFraming ibm_framing_fm = {
    COMMON_FRAMING,
    .code = FLX_CODE_FM,
    .id_sync = {0xaaaaf57e, 32, IBM_ID_MARK},
    .data_syncs = {{0xaaaaf56f, 32, IBM_DATA_MARK},
                   {0xaaaaf56a, 32, IBM_DELETED_MARK},
                   {0xaaaaf56b, 32, IBM_DELETED_MARK + 1},
                   {0xaaaaf56e, 32, IBM_DATA_MARK - 1}},
    .check = check_fm,
    .max_gap = MAX_GAP_FM * 16,
};

const FlxFraming *const ibm_framings[] = {&ibm_framing_mfm, &ibm_framing_fm, NULL};

const FlxFraming *ibm_framing(FlxCode code)
{
    return code == FLX_CODE_FM ? &ibm_framing_fm : &ibm_framing_mfm;
}

FlxCode ibm_reading_code(const FlxDisk *disk, const FlxReading *reading)
{
    return reading->payload_offset ? reading->code : disk->code;
}

uint8_t ibm_reading_mark(const FlxReading *reading)
{
    const uint8_t *frame = reading->frame;
    if (reading->payload_offset == D88_SECTOR_HEADER_SIZE) {
        return frame[D88_DELETED] || frame[D88_STATUS] == D88_STATUS_DELETED ? IBM_DELETED_MARK
                                                                             : IBM_DATA_MARK;
    }
    const uint8_t mark = reading->payload_offset ? frame[reading->payload_offset - 1] : 0;
    return mark >= IBM_DELETED_MARK && mark <= IBM_DATA_MARK ? mark : IBM_DATA_MARK;
}

bool ibm_reading_is_deleted(const FlxReading *reading)
{
    return ibm_reading_mark(reading) == IBM_DELETED_MARK;
}

const uint8_t *ibm_reading_id(const FlxReading *reading)
{
    if (!reading->payload_offset)
        return NULL;
    return reading->payload_offset == IBM_PAYLOAD_AT ? reading->frame + 1 : reading->frame;
}
