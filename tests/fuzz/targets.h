/* The fuzz targets. Each aborts when it meets a fault. */
#pragma once

#include "model/container.h"

typedef struct Target {
    const char *name;
    const void *subject; /* what it fuzzes, in its family's own terms */

    /* Adds GBytes made by the product's own encoders: at least one. */
    void (*add_seeds)(const struct Target *target, GPtrArray *seeds);
    void (*run)(const struct Target *target, GBytes *input);
} Target;

/* Each family ends with a target whose name is NULL. */
extern const Target container_targets[];
extern const Target file_system_targets[];
extern const Target flux_targets[];
extern const Target tape_targets[];
extern const Target archive_targets[];
extern const Target audit_targets[];
extern const Target content_targets[];

/* Every Target. Free the array only. */
GPtrArray *all_targets(void);

GPtrArray *make_seeds(const Target *target);
