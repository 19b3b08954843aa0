#include "formats/q1/q1-files.h"

#include "formats/q1/q1-content.h"
#include "formats/q1/q1-geometry.h"
#include "formats/q1/q1-listed.h"
#include "formats/q1/q1-loader.h"
#include "formats/q1/q1-unlisted.h"
#include "formats/q1/q1-unwritten.h"
#include "model/build.h"

const char q1_role_index[] = "INDEX";

static const char *role_of(const Q1Index *index, const FlxRecord *record)
{
    const int32_t track = record->track->number;
    if (q1_index_holds(index, record))
        return q1_role_index;
    if (track == 0 && index->live)
        return "spare INDEX entry";
    if (q1_is_padding(record))
        return "padding";
    if (q1_index_owner(index, track))
        return "reserved";
    return index->complete ? "free" : NULL;
}

static void assign_roles(FlxDisk *disk, const Q1Index *index, GHashTable *taken)
{
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        for (guint j = 0; track->side == index->side && j < track->records->len; j++) {
            FlxRecord *record = track->records->pdata[j];
            record->role = g_hash_table_contains(taken, record) ? NULL : role_of(index, record);
        }
    }
}

static void report_lost_index(FlxDisk *disk, int32_t side, guint inferred)
{
    const FlxPlace place = {0, side, FLX_NONE};
    if (inferred) {
        flx_findings_add(disk->findings, FLX_SEVERITY_ERROR, "lost-index", place,
                         "The INDEX is lost, and with it the files' names and exact lengths. %u %s "
                         "inferred from what the tracks hold.",
                         inferred, inferred == 1 ? "file was" : "files were");
    } else if (side == 0) {
        flx_findings_add(disk->findings, FLX_SEVERITY_ERROR, "lost-index", place,
                         "The INDEX is lost, and no track holds the start of a file.");
    }
}

static void describe_side(FlxDisk *disk, const Q1Index *index)
{
    g_autofree char *suffix =
        disk->n_sides > 1 ? g_strdup_printf(", side %d", index->side) : g_strdup("");
    g_autofree char *entries = g_strconcat("INDEX", suffix, NULL);
    g_autofree char *tracks = g_strconcat("Tracks given to files", suffix, NULL);
    if (!index->live) {
        flx_properties_add(disk->properties, entries, "Lost");
        return;
    }
    uint32_t owned = 0;
    for (int32_t track = 1; track < Q1_TRACK_LIMIT; track++)
        owned += q1_index_owner(index, track) != NULL;
    flx_properties_add(disk->properties, entries, "%u of %u entries readable", index->entries->len,
                       index->live - 1);
    flx_properties_add(disk->properties, tracks, "%u", owned);
}

static void read_side(FlxDisk *disk, int32_t side)
{
    g_autoptr(Q1Index) index = q1_index_read(disk, side);
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
    const guint before = disk->files->len;
    q1_find_unwritten(disk, index);
    q1_complete_geometry(disk, index);
    q1_add_listed_files(disk, index);
    for (guint i = before; i < disk->files->len; i++)
        q1_take_records(taken, disk->files->pdata[i]);
    q1_add_unlisted_files(disk, index, taken);
    assign_roles(disk, index, taken);

    if (!index->live)
        report_lost_index(disk, side, disk->files->len - before);
    q1_report_losses(disk, side);
    if (index->live || side == 0)
        describe_side(disk, index);
}

void q1_read_files(FlxDisk *disk)
{
    for (uint32_t side = 0; side < disk->n_sides; side++)
        read_side(disk, (int32_t)side);
    q1_place_second_side(disk);
    for (guint i = 0; i < disk->files->len; i++) {
        const FlxFile *file = disk->files->pdata[i];
        if (file->program)
            q1_check_program(disk, file);
    }
}
