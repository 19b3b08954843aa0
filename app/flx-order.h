/* One export, as the user puts it together. */
#pragma once

#include "charts/flx-picture.h"

#include <fluxlens/export.h>

G_BEGIN_DECLS

typedef enum {
    FLX_ORDER_FILES,
    FLX_ORDER_IMAGE,
    FLX_ORDER_REPORT,
    FLX_ORDER_PICTURE,
} FlxOrderKind;

typedef struct {
    FlxOrderKind kind;
    FlxDisk *disk;
    GPtrArray *files; /* FlxFile */
    const FlxForm *form;
    FlxConvertFlags flags;
    FlxPicture picture;
    char *folder;
    char *name; /* NULL for several files, which each have their own */
} FlxOrder;

FlxOrder *flx_order_new(FlxOrderKind kind, const FlxDisk *disk);
void flx_order_free(FlxOrder *order);

/* The FlxForms on offer. Free the array only. */
GPtrArray *flx_order_forms(const FlxOrder *order);

/* The name to suggest, or NULL for several files. */
char *flx_order_default_name(const FlxOrder *order);

/* What in it is unsound, a line for each thing; NULL when all is sound. */
char *flx_order_unsound(const FlxOrder *order);

/* Converts or renders everything, and writes nothing. Any thread may call it. */
FlxExport *flx_order_plan(const FlxOrder *order, GCancellable *cancellable, GError **error);

G_END_DECLS
