/* Working out which blocks a run along the spiral has lost, so that the rest keep their numbers
 * and no data is paired with another file's header. */
#pragma once

#include "formats/quickdisk/qd-scan.h"

typedef struct {
    QdKind kind;
    uint32_t size;        /* of the payload; 0 when not known */
    QdSighting *sighting; /* NULL for a lost frame */
} QdSlot;

/* A QdSlot for the block count and for each block. `known_count` is what another capture has shown,
 * or FLX_NONE. */
GArray *qd_order(QdSighting *sightings, size_t count, uint32_t step, int32_t known_count);
