/* Loading and saving an audit file. */
#include "audit/private.h"

#include <errno.h>
#include <fluxlens/export.h>
#include <sys/stat.h>

/* The error is a phrase that follows the file's name. */
static FlxAudit *read_audit(const char *path, GError **error)
{
    struct stat status;
    if (stat(path, &status) != 0) {
        const int cause = errno;
        g_set_error(error, G_IO_ERROR, (int)g_io_error_from_errno(cause), "cannot be read: %s",
                    g_strerror(cause));
        return NULL;
    }
    if (!S_ISREG(status.st_mode)) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_FOREIGN, "is not an ordinary file");
        return NULL;
    }
    if (status.st_size > FLX_AUDIT_MAX_SIZE) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_LIMIT,
                    "is larger than the %d MB that an audit file may have",
                    FLX_AUDIT_MAX_SIZE >> 20);
        return NULL;
    }

    g_autofree char *text = NULL;
    size_t size = 0;
    if (!g_file_get_contents(path, &text, &size, error)) {
        g_prefix_error(error, "cannot be read: ");
        return NULL;
    }
    return flx_audit_parse((const uint8_t *)text, size, error);
}

FlxAudit *flx_audit_load(const char *path, GError **error)
{
    g_return_val_if_fail(path != NULL, NULL);

    g_autoptr(GError) failure = NULL;
    FlxAudit *audit = read_audit(path, &failure);
    if (!audit) {
        g_autofree char *shown = flx_printable(path);
        g_set_error(error, failure->domain, failure->code, "“%s” %s.", shown, failure->message);
    }
    return audit;
}

static bool check_replaceable(const FlxDisk *disk, const char *path, GError **error)
{
    g_autoptr(GError) failure = NULL;
    g_autoptr(FlxAudit) old = read_audit(path, &failure);
    if (old ? flx_audit_check(old, disk, NULL) : !g_file_test(path, G_FILE_TEST_EXISTS))
        return true;
    g_autofree char *shown = flx_printable(path);
    g_set_error(error, old ? FLX_ERROR : failure->domain, old ? FLX_ERROR_MISMATCH : failure->code,
                "“%s” %s. It is left as it is: save the audit under another name.", shown,
                old ? "is the audit of another capture" : failure->message);
    return false;
}

bool flx_audit_save(const FlxAudit *audit, const FlxDisk *disk, const char *path, GError **error)
{
    g_return_val_if_fail(audit != NULL && disk != NULL && path != NULL, false);

    if (!flx_audit_check(audit, disk, error) || !check_replaceable(disk, path, error))
        return false;
    g_autoptr(GBytes) text = g_string_free_to_bytes(flx_audit_print(audit, disk));

    /* A file that would not open again must not take the place of one that does. */
    g_autoptr(FlxAudit) reread =
        flx_audit_parse(g_bytes_get_data(text, NULL), g_bytes_get_size(text), error);
    if (!reread) {
        g_prefix_error(error, "The audit was not saved, because the result ");
        return false;
    }
    return flx_export_write(disk, path, text, FLX_EXISTING_REPLACE, error);
}
