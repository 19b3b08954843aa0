#include "pipeline/decode.h"

#include "audit/apply.h"
#include "containers/foreign.h"
#include "containers/placement.h"
#include "formats/catalog.h"
#include "model/build.h"
#include "pipeline/strangers.h"

static void set_format(FlxDisk *disk, const FlxFormat *format)
{
    disk->format = format;
    disk->medium = &format->medium;
}

static FlxDisk *start_disk(FlxInput *input, const FlxFormat *format)
{
    FlxDisk *disk = flx_disk_new();
    set_format(disk, format);
    disk->input = flx_input_ref(input);
    disk->name = g_strdup(input->name);
    disk->paths = g_strdupv(input->paths);
    disk->is_demo = input->is_demo;
    for (guint i = 0; i < input->findings->len; i++) {
        const FlxFinding *finding = input->findings->pdata[i];
        flx_findings_add(disk->findings, finding->severity, finding->code, finding->place, "%s",
                         finding->message);
    }
    return disk;
}

static void use_capture(FlxDisk *disk, const FlxCapture *capture)
{
    const GPtrArray *files = disk->source_files;
    g_ptr_array_add(disk->captures, (void *)capture);
    if (!files->len || files->pdata[files->len - 1] != capture->file)
        g_ptr_array_add(disk->source_files, (void *)capture->file);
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

static bool read_records(FlxDisk *disk, const GPtrArray *captures, const FlxOptions *options,
                         GError **error)
{
    g_autoptr(GPtrArray) with_flux = g_ptr_array_new();
    for (guint i = 0; i < captures->len; i++) {
        const FlxCapture *capture = captures->pdata[i];
        if (!suits_format(capture, disk->format) || !flx_step_keeps(options, capture))
            continue;
        use_capture(disk, capture);
        if (capture->has_flux)
            g_ptr_array_add(with_flux, (void *)capture);
    }
    if (!disk->captures->len) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID, "This source cannot be read as a %s.",
                    disk->medium->name);
        return false;
    }
    if (with_flux->len &&
        !flx_format_carrier(disk->format)->decode(disk, with_flux, options, error))
        return false;
    if (disk->format == &flx_format_unknown)
        flx_name_foreign_flux(disk, flx_format_table);
    return read_images(disk, error);
}

static void find_file_system(FlxDisk *disk)
{
    for (const FlxFormat *const *format = flx_format_table; *format; format++) {
        if (g_strcmp0((*format)->carrier, disk->medium->id) == 0 && (*format)->claims(disk))
            set_format(disk, *format);
    }
}

static bool choose_charset(FlxDisk *disk, const char *wanted, GError **error)
{
    const FlxFormat *format = disk->format;
    const FlxCharset *set = format->charsets;
    if (wanted) {
        while (set && set->choice.id && !g_str_equal(set->choice.id, wanted))
            set++;
        if (!set || !set->choice.id) {
            g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID,
                        "A %s has no character set called “%s”.", format->medium.name, wanted);
            return false;
        }
    } else if (format->choose_charset) {
        set = format->choose_charset(disk);
    }
    disk->characters = set;
    disk->charset = set ? set->choice.id : NULL;
    return true;
}

static void report_streams(FlxDisk *disk)
{
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        for (guint j = 0; j < track->passes->len; j++) {
            const FlxPass *pass = track->passes->pdata[j];
            if (pass->warning) {
                flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "broken-stream",
                                 flx_place_of_track(track), "“%s”: %s", pass->capture->name,
                                 pass->warning);
            }
        }
    }
}

/* Captures of other disks show only once all are decoded; the rest are then decoded again, so
 * that nothing of the strangers stays in a verdict. */
static FlxDisk *read_one_disk(FlxInput *input, const FlxOptions *options, GError **error)
{
    g_autoptr(GPtrArray) sets = flx_sets_new(input->captures);
    g_autoptr(GPtrArray) findings = flx_findings_new();
    const FlxFormat *format = options->format ? flx_format_find(options->format)
                                              : flx_detect_format_of_sets(sets, options);
    for (;;) {
        g_autoptr(GPtrArray) captures = flx_sets_captures(sets);
        g_autoptr(FlxDisk) disk = start_disk(input, format);
        if (!read_records(disk, captures, options, error))
            return NULL;
        if (!flx_sets_drop_strangers(sets, disk, options, findings)) {
            g_ptr_array_extend_and_steal(disk->findings, g_steal_pointer(&findings));
            return g_steal_pointer(&disk);
        }
    }
}

FlxDisk *flx_decode(FlxInput *input, const FlxOptions *options, GError **error)
{
    g_autoptr(FlxDisk) disk = read_one_disk(input, options, error);
    if (!disk || (options->audit && !flx_audit_check(options->audit, disk, error)))
        return NULL;
    report_streams(disk);
    if (options->audit) {
        disk->audit = flx_audit_ref(options->audit);
        flx_audit_apply_records(disk);
    }

    if (!options->format)
        find_file_system(disk);
    if (!choose_charset(disk, options->charset, error))
        return NULL;
    if (disk->format->read_files)
        disk->format->read_files(disk);
    if (disk->audit)
        flx_audit_apply_files(disk);
    flx_disk_finish(disk);
    return g_steal_pointer(&disk);
}
