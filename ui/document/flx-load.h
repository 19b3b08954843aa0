/* One request for a decoded disk, as a document hands it to a job. */
#pragma once

#include "flx-job.h"

#include <fluxlens/audit.h>
#include <fluxlens/open.h>

G_BEGIN_DECLS

/* What the dialogs let the user set: rates in kbit/s, and a size in bytes. */
enum { FLX_LOWEST_RATE = 20, FLX_HIGHEST_RATE = 2000, FLX_LARGEST_RECORD = 16384 };

/* What the user has set instead of detection. Zero means "find out"; strings are interned. */
typedef struct {
    const char *format;
    const char *encoding;
    const char *charset;
    double cell_ns;
    uint32_t record_size;
    uint32_t step;
} FlxOverrides;

FlxOptions flx_overrides_options(const FlxOverrides *overrides);

/* The disk comes from `paths`, or else from `base`, or else it is the demo `demo_id`. */
typedef struct {
    GStrv paths;
    FlxDisk *base;
    char *demo_id;
    FlxOverrides overrides;
    FlxAudit *audit;
    char *audit_path; /* when set, `audit` is read from here */

    FlxDisk *disk;       /* the result */
    GError *audit_error; /* why the disk came without the audit at `audit_path` */
    bool is_collection;  /* there is no disk, since the first path holds several */
} FlxLoad;

bool flx_load_run(FlxLoad *load, FlxJob *job, GError **error);
void flx_load_clear(FlxLoad *load);

/* Whether an audit, which may be NULL, records nothing at all. */
bool flx_audit_is_blank(const FlxAudit *audit);

G_END_DECLS
