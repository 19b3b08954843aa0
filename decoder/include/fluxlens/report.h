/* The audit report: what was captured, what was found on it, and all that was recovered or edited.
 * Nothing here writes; see export.h. */
#pragma once

#include <fluxlens/disk.h>

G_BEGIN_DECLS

/* One disk's report as a page that needs no other file, or as JSON. Each fails only when
 * cancelled. */
FLX_API GBytes *flx_report_html(const FlxDisk *disk, GCancellable *cancellable, GError **error);
FLX_API GBytes *flx_report_json(const FlxDisk *disk, GCancellable *cancellable, GError **error);

typedef enum {
    FLX_REPORT_HTML,
    FLX_REPORT_JSON,
} FlxReportForm;

typedef enum {
    FLX_REPORT_DEFAULT = 0,
    /* No names, hints or bytes from the disk, nor the texts of edits: its files are numbered. */
    FLX_REPORT_WITHOUT_CONTENT = 1 << 0,
} FlxReportFlags;

/* One disk's report in either form. Fails only when cancelled. */
FLX_API GBytes *flx_report_of_disk(const FlxDisk *disk, FlxReportForm form, FlxReportFlags flags,
                                   GCancellable *cancellable, GError **error);

/* A report on any number of disks. It keeps none of them, so only one need be open at a time. */
typedef struct FlxReport FlxReport;

FLX_API FlxReport *flx_report_new(FlxReportForm form);
FLX_API FlxReport *flx_report_new_full(FlxReportForm form, FlxReportFlags flags);
FLX_API void flx_report_free(FlxReport *report);

/* Each adds a row to the summary. This one adds the disk's whole report as well. */
FLX_API bool flx_report_add(FlxReport *report, const FlxDisk *disk, GCancellable *cancellable,
                            GError **error);

/* For a disk whose report is the file called `page`, in the same folder. */
FLX_API void flx_report_add_link(FlxReport *report, const FlxDisk *disk, const char *page);

/* For a source that could not be opened. */
FLX_API void flx_report_add_failure(FlxReport *report, const char *source, const char *cause);

FLX_API GBytes *flx_report_render(const FlxReport *report);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxReport, flx_report_free)

G_END_DECLS
