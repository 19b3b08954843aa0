#include "flx-load.h"

#include <fluxlens/shelf.h>
#include <glib/gstdio.h>

bool flx_audit_is_blank(const FlxAudit *audit)
{
    return !flx_audit_count(audit) && !flx_audit_accession(audit) && !flx_audit_operator(audit);
}

FlxOptions flx_overrides_options(const FlxOverrides *overrides)
{
    return (FlxOptions){
        .format = overrides->format,
        .encoding = overrides->encoding,
        .charset = overrides->charset,
        .cell_ns = overrides->cell_ns,
        .record_size = overrides->record_size,
        .step = overrides->step,
    };
}

static FlxDisk *decode(const FlxLoad *load, FlxJob *job, GError **error)
{
    FlxOptions options = flx_overrides_options(&load->overrides);
    /* A blank audit must not object when a track is captured anew. */
    options.audit = flx_audit_is_blank(load->audit) ? NULL : load->audit;
    options.cancellable = flx_job_get_cancellable(job);
    options.progress = flx_job_report;
    options.progress_data = job;
    if (load->paths)
        return flx_disk_open((const char *const *)load->paths, &options, error);
    if (load->base)
        return flx_disk_redecode(load->base, &options, error);
    return flx_disk_open_demo(load->demo_id, &options, error);
}

static bool finds_collection(FlxLoad *load, FlxJob *job)
{
    if (!load->paths || load->base)
        return false;
    const FlxOptions options = {.cancellable = flx_job_get_cancellable(job)};
    g_autoptr(FlxShelf) shelf =
        flx_shelf_new((const char *[]){load->paths[0], NULL}, &options, FLX_SHELF_DEFAULT, NULL);
    load->is_collection = shelf && flx_shelf_count(shelf) > 1;
    return load->is_collection;
}

/* Trying an archive of many disks as one would unpack them all. */
static bool is_large(const char *path)
{
    enum { LARGE = 32 << 20 };
    GStatBuf status;
    return g_stat(path, &status) == 0 && status.st_size > LARGE;
}

bool flx_load_run(FlxLoad *load, FlxJob *job, GError **error)
{
    if (load->paths && is_large(load->paths[0]) && finds_collection(load, job))
        return true;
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
    if (failure && failure->domain == FLX_ERROR && finds_collection(load, job))
        return true;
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
