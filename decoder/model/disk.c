#include "model/build.h"
#include "model/format.h"
#include "model/snapshot.h"

#include <fluxlens/audit.h>
#include <string.h>

FlxDisk *flx_disk_new(void)
{
    FlxDisk *disk = g_atomic_rc_box_new0(FlxDisk);
    disk->format = &flx_format_unknown;
    disk->medium = &disk->format->medium;
    disk->n_sides = 1;
    disk->source_files = g_ptr_array_new();
    disk->captures = g_ptr_array_new();
    disk->tracks = g_ptr_array_new_with_free_func((GDestroyNotify)flx_track_free);
    disk->files = g_ptr_array_new_with_free_func((GDestroyNotify)flx_file_free);
    disk->remnants = g_ptr_array_new_with_free_func((GDestroyNotify)flx_file_free);
    disk->findings = flx_findings_new();
    disk->properties = flx_properties_new();
    disk->left_out = g_ptr_array_new();
    disk->replaced = g_hash_table_new(NULL, NULL);
    return disk;
}

FlxDisk *flx_disk_ref(const FlxDisk *disk)
{
    g_return_val_if_fail(disk != NULL, NULL);
    return g_atomic_rc_box_acquire((FlxDisk *)disk);
}

static void clear_disk(void *data)
{
    FlxDisk *disk = data;
    g_free(disk->name);
    g_free(disk->label);
    g_free(disk->variant);
    g_strfreev(disk->paths);
    GPtrArray *const arrays[] = {disk->source_files, disk->captures, disk->tracks,    disk->files,
                                 disk->remnants,     disk->findings, disk->properties};
    for (size_t i = 0; i < G_N_ELEMENTS(arrays); i++)
        g_ptr_array_unref(arrays[i]);
    g_ptr_array_unref(disk->left_out);
    g_hash_table_unref(disk->replaced);
    flx_snapshot_free(disk->snapshot);
    if (disk->audit)
        flx_audit_unref((FlxAudit *)disk->audit);
    g_clear_pointer(&disk->input, flx_input_unref);
}

void flx_disk_unref(FlxDisk *disk)
{
    if (disk)
        g_atomic_rc_box_release_full(disk, clear_disk);
}

/* Gives the track, or NULL, and in `slot` where it belongs. */
static FlxTrack *search(const FlxDisk *disk, int32_t number, int32_t side, guint *slot)
{
    guint low = 0;
    guint high = disk->tracks->len;
    while (low < high) {
        const guint middle = (low + high) / 2;
        FlxTrack *track = disk->tracks->pdata[middle];
        if (track->number == number && track->side == side)
            return track;
        if (track->number < number || (track->number == number && track->side < side))
            low = middle + 1;
        else
            high = middle;
    }
    *slot = low;
    return NULL;
}

FlxTrack *flx_disk_ensure_track(FlxDisk *disk, int32_t number, int32_t side)
{
    guint slot = 0;
    FlxTrack *track = search(disk, number, side, &slot);
    if (!track) {
        track = flx_track_new(number, side);
        g_ptr_array_insert(disk->tracks, (gint)slot, track);
        disk->n_sides = MAX(disk->n_sides, (uint32_t)side + 1);
    }
    return track;
}

const FlxTrack *flx_disk_find_track(const FlxDisk *disk, int32_t number, int32_t side)
{
    g_return_val_if_fail(disk != NULL, NULL);
    guint slot = 0;
    return search(disk, number, side, &slot);
}

const FlxRecord *flx_disk_find_record(const FlxDisk *disk, FlxPlace place)
{
    const FlxTrack *track = flx_disk_find_track(disk, place.track, place.side);
    return track ? flx_track_find_record(track, place.record) : NULL;
}

static const FlxFile *find_named(const GPtrArray *files, const char *name)
{
    for (guint i = 0; i < files->len; i++) {
        const FlxFile *file = files->pdata[i];
        if (g_str_equal(file->name, name))
            return file;
    }
    return NULL;
}

const FlxFile *flx_disk_find_file(const FlxDisk *disk, const char *name)
{
    g_return_val_if_fail(disk != NULL && name != NULL, NULL);
    const FlxFile *file = find_named(disk->files, name);
    return file ? file : find_named(disk->remnants, name);
}

void flx_disk_add_file(FlxDisk *disk, FlxFile *file)
{
    g_assert(file->data != NULL);
    g_ptr_array_add(file->remnant ? disk->remnants : disk->files, file);
}

static void link_files(const FlxDisk *disk, const GPtrArray *files)
{
    for (guint i = 0; i < files->len; i++) {
        FlxFile *file = files->pdata[i];
        file->disk = disk;
        for (guint j = 0; j < file->pieces->len; j++) {
            FlxRecord *record = (FlxRecord *)g_array_index(file->pieces, FlxPiece, j).record;
            if (record && !record->file)
                record->file = file;
        }
    }
}

static void finish_track(FlxDisk *disk, FlxTrack *track)
{
    const double filled = 0.92; /* of a slot, so that neighbours can be told apart */
    const guint count = track->records->len;
    for (guint i = 0; i < count; i++) {
        FlxRecord *record = track->records->pdata[i];
        disk->record_counts[record->status]++;
        track->record_size = i == 0 || track->record_size == record->size ? record->size : 0;
        if (record->sweep <= 0) {
            record->position = (double)i / count;
            record->sweep = filled / count;
        }
    }
}

void flx_disk_finish(FlxDisk *disk)
{
    link_files(disk, disk->files);
    link_files(disk, disk->remnants);
    memset(disk->record_counts, 0, sizeof disk->record_counts);
    for (guint i = 0; i < disk->tracks->len; i++)
        finish_track(disk, disk->tracks->pdata[i]);
    flx_findings_sort(disk->findings);
}
