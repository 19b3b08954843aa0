#include "flx-load.h"

#include <fluxlens/open.h>

bool flx_audit_is_blank(const FlxAudit *audit)
{
    return !flx_audit_count(audit) && !flx_audit_accession(audit) && !flx_audit_operator(audit);
}

static FlxDisk *decode(const FlxLoad *load, FlxJob *job, GError **error)
{
    const FlxOptions options = {
        .format = load->overrides.format,
        .encoding = load->overrides.encoding,
        .charset = load->overrides.charset,
        .cell_ns = load->overrides.cell_ns,
        .record_size = load->overrides.record_size,
        /* A blank audit must not object when a track is captured anew. */
        .audit = flx_audit_is_blank(load->audit) ? NULL : load->audit,
        .cancellable = flx_job_get_cancellable(job),
        .progress = flx_job_report,
        .progress_data = job,
    };
    if (load->paths)
        return flx_disk_open((const char *const *)load->paths, &options, error);
    if (load->base)
        return flx_disk_redecode(load->base, &options, error);
    return flx_disk_open_demo(load->demo_id, &options, error);
}

bool flx_load_run(FlxLoad *load, FlxJob *job, GError **error)
{
    if (load->audit_path)
        load->audit = flx_audit_load(load->audit_path, &load->audit_error);

    g_autoptr(GError) failure = NULL;
    load->disk = decode(load, job, &failure);

    /* Another disk's audit file must not keep the disk shut. */
    if (load->audit_path && load->audit &&
        g_error_matches(failure, FLX_ERROR, FLX_ERROR_MISMATCH)) {
        load->audit_error = g_steal_pointer(&failure);
        g_clear_pointer(&load->audit, flx_audit_unref);
        load->disk = decode(load, job, &failure);
    }
    if (failure)
        g_propagate_error(error, g_steal_pointer(&failure));
    return load->disk != NULL;
}

void flx_load_clear(FlxLoad *load)
{
    g_strfreev(load->paths);
    g_free(load->demo_id);
    g_free(load->audit_path);
    g_clear_pointer(&load->base, flx_disk_unref);
    g_clear_pointer(&load->disk, flx_disk_unref);
    g_clear_pointer(&load->audit, flx_audit_unref);
    g_clear_error(&load->audit_error);
}
