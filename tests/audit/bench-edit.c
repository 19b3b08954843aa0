/* What an edit and an undo cost on a badly aged disk with three reads, or on the one that is named.
 * Times are the processor's, summed over threads, so other work on the machine counts for little.
 *
 *     bench-edit [SOURCE] */
#include "support/support.h"

#include "model/median.h"
#include "recovery/trial.h"

#include <fluxlens/audit.h>
#include <time.h>

enum { TRACKS = 76, ROUNDS = 15, GOAL_MS = 50 };

static double ms_since(clock_t start)
{
    return 1e3 * (double)(clock() - start) / CLOCKS_PER_SEC;
}

static FlxDisk *make_aged(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(Q1Plan) plan = trial_plan(&q1_recording_lite, 255, CONTENT_RANDOM, TRACKS, rand);
    const Damage damage = {"aged",
                           .reads = 3,
                           .jitter_ns = 170,
                           .wobble = 0.05,
                           .dropouts = 0.001,
                           .extras = 0.001,
                           .scratch = {.sweep = 0.01, .loss = 0.5, .sigma_ns = 300}};
    return trial_capture(plan, &damage, &(FlxOptions){0}, rand);
}

/* The median, with the freeing of the result. */
static double measure(const char *label, const FlxDisk *disk, const FlxOptions *options, int rounds)
{
    g_autoptr(GArray) times = flx_values_new();
    for (int round = 0; round < rounds; round++) {
        const clock_t start = clock();
        FlxDisk *result = flx_disk_redecode(disk, options, NULL);
        assert_non_null(result);
        flx_disk_unref(result);
        flx_values_add(times, ms_since(start));
    }
    g_print("%-28s %8.1f ms\n", label, flx_median(times));
    return flx_median(times);
}

static const FlxRecord *find_written(const FlxDisk *disk)
{
    for (guint i = disk->tracks->len / 2; i < disk->tracks->len; i++) {
        const GPtrArray *records = ((const FlxTrack *)disk->tracks->pdata[i])->records;
        if (records->len && flx_record_payload(records->pdata[0]))
            return records->pdata[0];
    }
    g_error("The second half of the disk has no written track.");
}

int main(int argc, char **argv)
{
    g_autoptr(FlxDisk) disk = argc > 1 ? open_path(argv[1]) : make_aged();
    const FlxRecord *record = find_written(disk);
    const FlxPlace place = flx_place_of_record(record);
    g_autoptr(GBytes) zeros = g_bytes_new_take(g_malloc0(record->size), record->size);
    g_autoptr(FlxAudit) empty = flx_audit_new(disk);
    g_autoptr(FlxAudit) repair =
        flx_audit_with(empty, &(FlxEdit){FLX_EDIT_RECORD, place, .payload = zeros});
    g_autoptr(FlxAudit) resize =
        flx_audit_with(empty, &(FlxEdit){FLX_EDIT_TRACK, place, .record_size = record->size});
    g_autoptr(FlxDisk) repaired = flx_disk_redecode(disk, &(FlxOptions){.audit = repair}, NULL);
    g_autoptr(FlxDisk) resized = flx_disk_redecode(disk, &(FlxOptions){.audit = resize}, NULL);

    g_print("%u reads, %u records recovered, %u unsound\n", disk->captures->len,
            disk->record_counts[FLX_STATUS_RECOVERED], flx_disk_count_unsound(disk));
    measure("decoding everything", disk, &(FlxOptions){.format = disk->medium->id}, 1);
    measure("a track's record size", disk, &(FlxOptions){.audit = resize}, ROUNDS);
    measure("undoing that", resized, &(FlxOptions){.audit = empty}, ROUNDS);
    const double edit = measure("a record's bytes", disk, &(FlxOptions){.audit = repair}, ROUNDS);
    const double undo = measure("undoing that", repaired, &(FlxOptions){.audit = empty}, ROUNDS);
    return MAX(edit, undo) < GOAL_MS ? 0 : 1;
}
