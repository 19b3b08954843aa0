/* The rows of the Findings view: one for each diagnosis, with one under it for each of its records
 * and other findings. They hold copies, so they may outlast their disk. */
#pragma once

#include "flx-badge.h"

#include <fluxlens/diagnosis.h>

G_BEGIN_DECLS

typedef struct {
    FlxLook look;
    FlxPlace place;
    char *title; /* each text may be NULL */
    char *where;
    char *detail;
    char *advice;
    bool is_stop;         /* for stepping from finding to finding */
    GListStore *children; /* FlxItem of FlxFindingRow; or NULL */
} FlxFindingRow;

/* FlxItem of FlxFindingRow. */
GListStore *flx_finding_rows_new(const FlxDisk *disk, const GPtrArray *diagnoses);

/* NULL past the end. */
const FlxFindingRow *flx_finding_rows_get(GListStore *rows, guint index);

/* For a GtkListView of a GtkTreeListModel of those. */
GtkListItemFactory *flx_finding_rows_factory_new(void);

G_END_DECLS
