/* IBM 3740 (FM) and System/34 (MFM) sectors, and how a reading holds one.
 *
 * From flux, a frame is the ID mark, four ID fields, a CRC, the data mark, the payload and a CRC.
 * From a D88 it is that image's sector header and the payload. From other images that store IDs it
 * is the ID fields, the data mark and the payload. Otherwise it is the payload. */
#pragma once

#include "recovery/framing.h"

enum {
    IBM_ID_MARK = 0xfe,
    IBM_DATA_MARK = 0xfb,
    IBM_DELETED_MARK = 0xf8,

    /* The ID fields. */
    IBM_CYLINDER = 0,
    IBM_HEAD,
    IBM_SECTOR,
    IBM_SIZE_CODE,
    IBM_ID_FIELDS,

    IBM_CRC_SIZE = 2,
    IBM_PAYLOAD_AT = 1 + IBM_ID_FIELDS + IBM_CRC_SIZE + 1,
    IBM_STORED_PAYLOAD_AT = IBM_ID_FIELDS + 1,
    IBM_NUMBERS = 256, /* a sector whose number its track already has is listed this much higher */
    IBM_MIN_SECTOR_SIZE = 128,
    IBM_MAX_SIZE_CODE = 6,
};

extern const FlxFraming ibm_framing_mfm;
extern const FlxFraming ibm_framing_fm;

/* Both of the above, NULL-terminated. */
extern const FlxFraming *const ibm_framings[];

const FlxFraming *ibm_framing(FlxCode code);

/* A disk may mix the two codes, most often on track 0. */
FlxCode ibm_reading_code(const FlxDisk *disk, const FlxReading *reading);

FlxRecordId ibm_id_parse(const uint8_t *fields);

/* The least code whose sectors are as large. */
uint8_t ibm_size_code(uint32_t size);

/* From F8, for deleted data, to the usual FB. */
uint8_t ibm_reading_mark(const FlxReading *reading);
bool ibm_reading_is_deleted(const FlxReading *reading);

/* Its ID fields as they were read, or NULL. */
const uint8_t *ibm_reading_id(const FlxReading *reading);
