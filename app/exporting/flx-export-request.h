/* One export, as the user puts it together. */
#pragma once

#include "charts/flx-picture.h"

#include <fluxlens/export.h>
#include <fluxlens/report.h>

G_BEGIN_DECLS

typedef enum {
    FLX_REQUEST_FILES,
    FLX_REQUEST_IMAGE,
    FLX_REQUEST_REPORT,
    FLX_REQUEST_PICTURE,
} FlxExportRequestKind;

typedef struct {
    FlxExportRequestKind kind;
    FlxDisk *disk;
    GPtrArray *files; /* FlxFile */
    const FlxForm *form;
    FlxConvertFlags flags;
    FlxReportFlags report_flags;
    FlxPicture picture;
    char *folder;
    char *name; /* NULL for several files, which each have their own */
} FlxExportRequest;

FlxExportRequest *flx_export_request_new(FlxExportRequestKind kind, const FlxDisk *disk);
void flx_export_request_free(FlxExportRequest *request);

/* The FlxForms on offer. Free the array only. */
GPtrArray *flx_export_request_forms(const FlxExportRequest *request);

/* Why a form cannot be made of this disk, or NULL when it can. */
char *flx_export_request_obstacle(const FlxExportRequest *request, const FlxForm *form);

/* The name to suggest, or NULL for several files. */
char *flx_export_request_default_name(const FlxExportRequest *request);

/* What in it is unsound, a line for each thing; NULL when all is sound. */
char *flx_export_request_unsound(const FlxExportRequest *request);

/* Converts or renders everything, and writes nothing. Any thread may call it. */
FlxExport *flx_export_request_plan(const FlxExportRequest *request, GCancellable *cancellable,
                                   GError **error);

G_END_DECLS
