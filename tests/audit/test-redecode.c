/* An edit redoes only what it touches, and gives what decoding everything would. */
#include "support/support.h"

#include "pipeline/decode.h"
#include "recovery/trial.h"

#include <fluxlens/audit.h>
#include <fluxlens/json.h>

static void append_json(GString *text, JsonObject *taken)
{
    g_autoptr(JsonObject) object = taken;
    g_autofree char *line = flx_json_format(object, false);
    g_string_append(text, line);
}

static char *digest(const FlxDisk *disk)
{
    g_autoptr(GString) text = g_string_new(NULL);
    JsonObject *object = flx_json_disk(disk);
    flx_json_set_list(object, "files", disk->files, (FlxJsonFunc)flx_json_file);
    flx_json_set_list(object, "remnants", disk->remnants, (FlxJsonFunc)flx_json_file);
    flx_json_set_list(object, "findings", disk->findings, (FlxJsonFunc)flx_json_finding);
    append_json(text, object);
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        append_json(text, flx_json_track(track));
        for (guint j = 0; j < track->records->len; j++) {
            const FlxRecord *record = track->records->pdata[j];
            assert_ptr_equal(record->track, track);
            if (record->status != FLX_STATUS_BLANK)
                append_json(text, flx_json_record(record));
        }
    }
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, text->str, (gssize)text->len);
}

static void assert_digest(const FlxDisk *disk, const char *expected)
{
    g_autofree char *found = digest(disk);
    assert_string_equal(found, expected);
}

static FlxDisk *redecode_and_check(const FlxDisk *disk, const FlxAudit *audit)
{
    const FlxOptions options = {.audit = audit};
    FlxDisk *quick = flx_disk_redecode(disk, &options, NULL);
    g_autoptr(FlxDisk) full = flx_decode(disk->input, &options, NULL);
    g_autofree char *expected = digest(full);
    assert_digest(quick, expected);
    return quick;
}

/* Zeros in the first record that has bytes, which is mostly the directory's. */
static FlxAudit *with_zeros(const FlxDisk *disk)
{
    const FlxTrack *track = disk->tracks->pdata[0];
    for (guint i = 1; !track->records->len; i++)
        track = disk->tracks->pdata[i];
    const FlxRecord *record = track->records->pdata[MIN(1, track->records->len - 1)];
    g_autoptr(GBytes) zeros = g_bytes_new_take(g_malloc0(record->size), record->size);
    g_autoptr(FlxAudit) empty = flx_audit_new(disk);
    const FlxEdit edit = {FLX_EDIT_RECORD, flx_place_of_record(record), .payload = zeros};
    return flx_audit_with_details(empty, disk, &edit, &(FlxEditDetails){.vouched = true});
}

static void edit_and_undo_equal_a_full_decode(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) demos = flx_demos();
    for (guint i = 0; i < demos->len; i++) {
        FlxDisk *disk = flx_disk_open_demo(((FlxChoice *)demos->pdata[i])->id, NULL, NULL);
        g_autofree char *before = digest(disk);
        g_autoptr(FlxAudit) audit = with_zeros(disk);
        g_autoptr(FlxDisk) edited = redecode_and_check(disk, audit);
        assert_int_equal(edited->record_counts[FLX_STATUS_EDITED], 1);
        assert_digest(disk, before);

        flx_disk_unref(disk);
        g_autoptr(FlxDisk) undone = flx_disk_redecode(edited, NULL, NULL);
        assert_digest(undone, before);
    }
}

static const FlxReading *reading_on(const FlxDisk *disk, int32_t track)
{
    return flx_disk_find_record(disk, (FlxPlace){track, 0, 1})->best;
}

static void an_override_decodes_its_track_alone(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(5);
    g_autoptr(Q1Plan) plan = trial_plan(&q1_recording_lite, 255, CONTENT_TEXT, 3, rand);
    g_autoptr(FlxDisk) disk =
        trial_capture(plan, trial_damage("everything"), &(FlxOptions){0}, rand);
    g_autoptr(FlxAudit) zeros = with_zeros(disk);
    const FlxEdit edit = {FLX_EDIT_TRACK, {2, 0, FLX_NONE}, .record_size = 100};
    g_autoptr(FlxAudit) audit = flx_audit_with(zeros, &edit);

    g_autoptr(FlxDisk) resized = redecode_and_check(disk, audit);
    assert_int_equal(flx_disk_find_track(resized, 2, 0)->record_size, 100);
    assert_ptr_equal(reading_on(resized, 3), reading_on(disk, 3));

    g_autoptr(FlxDisk) again = redecode_and_check(resized, audit);
    assert_ptr_equal(reading_on(again, 2), reading_on(resized, 2));
    g_autoptr(FlxDisk) undone = redecode_and_check(again, zeros);
    assert_ptr_equal(reading_on(undone, 2), reading_on(disk, 2));

    g_autoptr(FlxDisk) all = flx_disk_redecode(disk, &(FlxOptions){.record_size = 100}, NULL);
    assert_int_equal(flx_disk_find_track(all, 3, 0)->record_size, 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edit_and_undo_equal_a_full_decode),
        cmocka_unit_test(an_override_decodes_its_track_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
