#include "pipeline/read.h"

#include "containers/foreign.h"
#include "containers/placement.h"
#include "formats/catalog.h"
#include "model/build.h"
#include "model/snapshot.h"

static FlxDisk *start_disk(FlxInput *input, const FlxFormat *format)
{
    FlxDisk *disk = flx_disk_new();
    disk->format = format;
    disk->medium = &format->medium;
    disk->input = flx_input_ref(input);
    disk->name = g_strdup(input->name);
    disk->paths = g_strdupv(input->paths);
    disk->is_demo = input->is_demo;
    flx_findings_copy(disk->findings, input->findings);
    return disk;
}

void flx_disk_use_captures(FlxDisk *disk, const GPtrArray *captures)
{
    GPtrArray *files = disk->source_files;
    g_ptr_array_set_size(files, 0);
    g_ptr_array_set_size(disk->captures, 0);
    for (guint i = 0; i < captures->len; i++) {
        const FlxCapture *capture = captures->pdata[i];
        g_ptr_array_add(disk->captures, (void *)capture);
        if (!files->len || files->pdata[files->len - 1] != capture->file)
            g_ptr_array_add(files, (void *)capture->file);
    }
}

static bool suits_format(const FlxCapture *capture, const FlxFormat *format)
{
    if (capture->has_flux)
        return flx_format_carrier(format)->decode != NULL;
    return flx_format_carrier(flx_format_find(capture->container->format)) ==
           flx_format_carrier(format);
}

/* One unreadable image does not stop the other captures. */
static bool read_images(FlxDisk *disk, GError **error)
{
    for (guint i = 0; i < disk->captures->len; i++) {
        const FlxCapture *capture = disk->captures->pdata[i];
        g_autoptr(GError) failure = NULL;
        if (capture->has_flux || capture->container->read(capture, disk, &failure))
            continue;
        if (disk->captures->len == 1) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return false;
        }
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "unreadable-file",
                         flx_place_of_disk(), "%s", failure->message);
    }
    return true;
}

static FlxDisk *read_records(FlxInput *input, const FlxFormat *format, const GPtrArray *captures,
                             const FlxOptions *options, GError **error)
{
    g_autoptr(FlxDisk) disk = start_disk(input, format);
    flx_disk_use_captures(disk, captures);
    g_autoptr(GPtrArray) with_flux = g_ptr_array_new();
    for (guint i = 0; i < captures->len; i++) {
        if (((const FlxCapture *)captures->pdata[i])->has_flux)
            g_ptr_array_add(with_flux, captures->pdata[i]);
    }
    if (with_flux->len && !flx_format_carrier(format)->decode(disk, with_flux, options, error))
        return NULL;
    if (format == &flx_format_unknown)
        flx_name_foreign_flux(disk, flx_format_table);
    return read_images(disk, error) ? g_steal_pointer(&disk) : NULL;
}

FlxDisk *flx_read_captures(FlxInput *input, const FlxFormat *format, const GPtrArray *captures,
                           const FlxOptions *options, GError **error)
{
    g_autoptr(GPtrArray) suited = g_ptr_array_new();
    for (guint i = 0; i < captures->len; i++) {
        if (suits_format(captures->pdata[i], format) && flx_step_keeps(options, captures->pdata[i]))
            g_ptr_array_add(suited, captures->pdata[i]);
    }
    if (suited->len)
        return read_records(input, format, suited, options, error);
    g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID, "This source cannot be read as a %s.",
                format->medium.name);
    return NULL;
}

FlxDisk *flx_read_again(const FlxDisk *disk, const GPtrArray *captures, const FlxOptions *options,
                        GError **error)
{
    g_autoptr(GPtrArray) all = g_ptr_array_new();
    g_ptr_array_extend(all, (GPtrArray *)captures, NULL, NULL);
    for (guint i = 0; i < disk->captures->len; i++) {
        if (!((const FlxCapture *)disk->captures->pdata[i])->has_flux)
            g_ptr_array_add(all, disk->captures->pdata[i]);
    }
    FlxOptions quiet = *options;
    quiet.progress = NULL;
    return read_records(disk->input, disk->format, all, &quiet, error);
}
