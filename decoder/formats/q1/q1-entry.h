/* One record of the INDEX: where a file lies, and how its tracks are formatted. */
#pragma once

#include <fluxlens/record.h>

enum {
    Q1_ENTRY_SIZE = 40,
    Q1_NAME_SIZE = 8,
    Q1_CYLINDERS = 77,

    /* Side 1 of a two-sided disk carries on from side 0, from the hub outward. */
    Q1_TRACK_LIMIT = 2 * Q1_CYLINDERS,
};

/* Offsets in an entry. */
enum {
    Q1_ENTRY_CURRENT = 0,
    Q1_ENTRY_NAME = 2,
    Q1_ENTRY_COUNT = 10,
    Q1_ENTRY_RECORD_SIZE = 12,
    Q1_ENTRY_PER_TRACK = 14,
    Q1_ENTRY_DRIVE = 15,
    Q1_ENTRY_FIRST_TRACK = 16,
    Q1_ENTRY_LAST_TRACK = 18,
    Q1_ENTRY_UNUSED = 20,
    Q1_ENTRY_PREVIOUS = 22,
    Q1_ENTRY_END = 24,
};

typedef struct {
    uint8_t name[Q1_NAME_SIZE];
    uint32_t count; /* of records in use */
    uint32_t record_size;
    uint32_t per_track;
    int32_t first_track;
    int32_t last_track;
    bool is_protected;
    const FlxRecord *record; /* where it was read, if from a disk */
} Q1Entry;

/* Both take Q1_ENTRY_SIZE bytes. */
Q1Entry q1_entry_parse(const uint8_t *bytes);
void q1_entry_pack(const Q1Entry *entry, uint8_t *bytes);

/* False unless the record has the bytes of an entry, however unsound, and they were all read. */
bool q1_entry_of_record(const FlxRecord *record, Q1Entry *entry);

/* Whether this is the entry that opens an INDEX and describes the INDEX itself. */
bool q1_entry_is_head(const Q1Entry *entry);

/* Why no file could lie where the entry says, as a phrase, or NULL when one could. */
const char *q1_entry_fault(const Q1Entry *entry);

/* How many records its tracks have room for. The entry must have no fault. */
uint32_t q1_entry_capacity(const Q1Entry *entry);

/* Without its padding. */
char *q1_entry_name(const FlxDisk *disk, const Q1Entry *entry);
