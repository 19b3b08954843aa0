/* The map or the histogram as a picture to save. */
#pragma once

#include "flx-chart-job.h"

#include <fluxlens/map.h>
#include <gtk/gtk.h>

G_BEGIN_DECLS

typedef enum {
    FLX_PICTURE_MAP,
    FLX_PICTURE_HISTOGRAM,
} FlxPictureKind;

typedef enum {
    FLX_PICTURE_PNG,
    FLX_PICTURE_SVG,
} FlxPictureFormat;

/* A view gives one for what it shows. With only `kind` and the disk set, it is the usual picture
 * of the whole disk. Whoever keeps one must keep its disk alive. */
typedef struct {
    FlxPictureKind kind;
    FlxChartSubject subject;
    FlxTheme theme;
    FlxMapLayout layout;
    FlxMapColoring coloring;
    bool linear;
} FlxPicture;

/* The content of the picture's file. This may unpack all the flux: any thread may call it. */
GBytes *flx_picture_render(const FlxPicture *picture, FlxPictureFormat format,
                           GCancellable *cancellable, GError **error);

/* A toolbar's button that asks the window to save the picture. */
GtkWidget *flx_picture_button_new(FlxPictureKind kind);

G_END_DECLS
