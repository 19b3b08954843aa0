#include "formats/q1/q1-files.h"

#include "formats/q1/q1-content.h"
#include "formats/q1/q1-geometry.h"
#include "formats/q1/q1-listed.h"
#include "formats/q1/q1-loader.h"
#include "model/build.h"

const char q1_role_index[] = "INDEX";

static const char *role_of(const Q1Index *index, const FlxRecord *record)
{
    const int32_t track = record->track->number;
    if (track == 0 && index->live)
        return (uint32_t)record->number < index->live ? q1_role_index : "spare INDEX entry";
    if (q1_is_padding(record))
        return "padding";
    if (q1_index_owner(index, track))
        return "reserved";
    return index->complete ? "free" : NULL;
}

static void assign_roles(FlxDisk *disk, const Q1Index *index)
{
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        for (guint j = 0; track->side == index->side && j < track->records->len; j++) {
            FlxRecord *record = track->records->pdata[j];
            record->role = record->file ? NULL : role_of(index, record);
        }
    }
}

static void read_side(FlxDisk *disk, int32_t side)
{
    g_autoptr(Q1Index) index = q1_index_read(disk, side);
    q1_complete_geometry(disk, index);
    q1_add_listed_files(disk, index);
    assign_roles(disk, index);
}

void q1_read_files(FlxDisk *disk)
{
    for (uint32_t side = 0; side < disk->n_sides; side++)
        read_side(disk, (int32_t)side);
    for (guint i = 0; i < disk->files->len; i++) {
        const FlxFile *file = disk->files->pdata[i];
        if (file->program)
            q1_check_program(disk, file);
    }
}
