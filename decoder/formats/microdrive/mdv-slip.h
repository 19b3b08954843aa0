/* Slips in bytes that a QL has read. When one track loses or gains a bit, all that track's later
 * bytes are wrong, and the other's stay right. */
#pragma once

#include "formats/microdrive/mdv-predict.h"

enum { MDV_FIELD_SIZE = MDV_DATA_SIZE + MDV_SUM_SIZE };

/* A sector's data and its sum, in the order of the tape. */
typedef struct {
    uint8_t bytes[MDV_FIELD_SIZE];
    uint32_t known; /* those from here on were not read */
} MdvField;

/* Byte `index` as it would be if its track had not lost `shift` bits before it, or gained them
 * when that is negative. Bits from outside the field are zeros. */
uint8_t mdv_field_shifted(const MdvField *field, uint32_t index, int32_t shift);

typedef struct {
    MdvField field;
    int8_t shifts[MDV_FIELD_SIZE];
    uint32_t slips; /* the bytes at which a shift changes */
    float cost;     /* in bits, of the known bytes and the slips */
} MdvRealigned;

/* Finds the slips that, when undone, make the bytes most like the cartridge's others. */
void mdv_realign_by_content(const MdvField *field, const MdvPredictor *predictor,
                            MdvRealigned *result);

/* What `field` says of each byte of `model`, with its slips against it undone; FLX_NONE where it
 * has nothing in common with it. Gives how unlike it is, in bits. */
uint32_t mdv_realign_to_model(const MdvField *field, const MdvField *model,
                              int16_t values[MDV_FIELD_SIZE]);
