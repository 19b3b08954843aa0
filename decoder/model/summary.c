/* Verdicts on a whole disk. */
#include "model/format.h"
#include "model/plural.h"

bool flx_disk_check_recognised(const FlxDisk *disk, GError **error)
{
    g_return_val_if_fail(disk != NULL, false);
    if (disk->format != &flx_format_unknown)
        return true;

    const char *cause = "Its format is not known.";
    for (guint i = 0; i < disk->findings->len; i++) {
        const FlxFinding *finding = disk->findings->pdata[i];
        if (g_str_equal(finding->code, "foreign-flux"))
            cause = finding->message;
    }
    g_autofree char *name = flx_printable(disk->name);
    g_set_error(error, FLX_ERROR, FLX_ERROR_FOREIGN, "“%s” cannot be decoded. %s", name, cause);
    return false;
}

bool flx_disk_has_flux(const FlxDisk *disk)
{
    g_return_val_if_fail(disk != NULL, false);

    for (guint i = 0; i < disk->captures->len; i++) {
        if (((const FlxCapture *)disk->captures->pdata[i])->has_flux)
            return true;
    }
    return false;
}

uint32_t flx_disk_count_unsound(const FlxDisk *disk)
{
    g_return_val_if_fail(disk != NULL, 0);

    uint32_t count = 0;
    for (FlxStatus status = FLX_STATUS_GOOD; status < FLX_STATUS_COUNT; status++)
        count += flx_status_is_sound(status) ? 0 : disk->record_counts[status];
    return count;
}

bool flx_disk_has_damage(const FlxDisk *disk)
{
    g_return_val_if_fail(disk != NULL, false);

    for (guint i = 0; i < disk->files->len; i++) {
        if (((const FlxFile *)disk->files->pdata[i])->status >= FLX_FILE_GUESSED)
            return true;
    }
    const FlxFinding *worst = disk->findings->len ? disk->findings->pdata[0] : NULL;
    return worst && worst->severity == FLX_SEVERITY_ERROR;
}

char *flx_disk_summary(const FlxDisk *disk)
{
    g_return_val_if_fail(disk != NULL, NULL);

    const guint total = disk->files->len;
    if (disk->format == &flx_format_unknown)
        return g_strdup("no records found");
    if (!total)
        return g_strdup("no files listed");

    guint counts[FLX_FILE_DAMAGED + 1] = {0};
    guint inferred = 0;
    for (guint i = 0; i < total; i++) {
        const FlxFile *file = disk->files->pdata[i];
        counts[file->status]++;
        inferred += file->inferred;
    }

    GString *text = g_string_new(NULL);
    g_string_printf(text, "%u %sfile%s", total, inferred == total ? "inferred " : "",
                    flx_plural(total));
    if (inferred && inferred < total)
        g_string_append_printf(text, " (%u inferred)", inferred);
    const char *separator = ": ";
    for (FlxFileStatus status = FLX_FILE_INTACT; status <= FLX_FILE_DAMAGED; status++) {
        const char *name = flx_file_status_name(status);
        if (counts[status] == total) {
            g_string_append_printf(text, ", %s%s", total == 1 ? "" : "all ", name);
        } else if (counts[status]) {
            g_string_append_printf(text, "%s%u %s", separator, counts[status], name);
            separator = ", ";
        }
    }
    return g_string_free(text, FALSE);
}
