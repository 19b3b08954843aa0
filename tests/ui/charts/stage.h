/* A view of the demo disk, alone in a window. */
#pragma once

#include "charts/flx-chart.h"
#include "harness.h"

typedef struct {
    FlxSelection *selection;
    const FlxDisk *disk;
    GtkWidget *view;
} Stage;

/* The view owns the selection, and that the disk. */
Stage stage_show(GtkWidget *(*make)(FlxSelection *selection), int width, int height);

/* A record of a file, on a track past the first, for which this holds. */
const FlxRecord *stage_find(const Stage *stage, bool (*fits)(const FlxRecord *record));

bool is_plain(const FlxRecord *record);

/* The canvas of the chart whose type has this name, once it has no work under way. */
GtkWidget *stage_canvas(const char *type_name);
