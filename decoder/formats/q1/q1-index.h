/* The INDEX of one side of a disk: which of its entries are live, and which can be believed. */
#pragma once

#include "formats/q1/q1-entry.h"

typedef struct {
    int32_t side;
    GArray *entries;    /* Q1Entry: the files, none of them with a fault */
    GArray *discarded;  /* Q1Entry: deleted or damaged, good only for suggesting a name */
    uint32_t live;      /* records in use, the INDEX's own among them; 0 when it is lost */
    uint32_t per_track; /* 0 unless its first record says so soundly */
    bool complete;      /* every file has its entry */
} Q1Index;

/* Adds findings to the disk for what is lost or makes no sense. */
Q1Index *q1_index_read(FlxDisk *disk, int32_t side);
void q1_index_free(Q1Index *index);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Q1Index, q1_index_free)

/* Whether a record is a live entry, or the remains of a deleted one. */
bool q1_index_holds(const Q1Index *index, const FlxRecord *record);

/* The first entry whose tracks include this one, or NULL. */
const Q1Entry *q1_index_owner(const Q1Index *index, int32_t track);
