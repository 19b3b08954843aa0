#include "pipeline/decode.h"

#include "audit/apply.h"
#include "formats/catalog.h"
#include "model/build.h"

static void set_format(FlxDisk *disk, const FlxFormat *format)
{
    disk->format = format;
    disk->medium = &format->medium;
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

/* Everything from here on is quick: it reads no flux but that of a newly overridden track.
 * `earlier` is the snapshot of a decode with the same records, or NULL. */
static FlxDisk *build_on(FlxDisk *records, const FlxSnapshot *earlier, const FlxOptions *options,
                         GError **error)
{
    g_autoptr(FlxDisk) disk = flx_disk_copy(records);
    disk->snapshot = flx_snapshot_new(flx_disk_ref(records), options);
    if (options->audit && !(flx_audit_check(options->audit, disk, error) &&
                            flx_override_tracks(disk, earlier, options, error)))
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

FlxDisk *flx_decode(FlxInput *input, const FlxOptions *options, GError **error)
{
    FlxOptions unaudited = *options;
    unaudited.audit = NULL;
    g_autoptr(FlxDisk) records = flx_read_one_disk(input, &unaudited, error);
    return records ? build_on(records, NULL, options, error) : NULL;
}

FlxDisk *flx_redecode(const FlxDisk *disk, const FlxOptions *options, GError **error)
{
    const FlxSnapshot *snapshot = disk->snapshot;
    if (!snapshot || !flx_snapshot_suits(snapshot, options))
        return flx_decode(disk->input, options, error);
    if (g_cancellable_set_error_if_cancelled(options->cancellable, error))
        return NULL;
    return build_on(snapshot->disk, snapshot, options, error);
}
