/* Which captures belong together, and which track each is of. */
#include "support/support.h"

#include "model/build.h"
#include "model/input.h"
#include "recovery/trial.h"

#include <string.h>

enum { TRACKS = 3, SIZE = 255 };

static Q1Plan *make_plan(uint32_t seed)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    return trial_plan(&q1_recording_lite, SIZE, CONTENT_RANDOM, TRACKS, rand);
}

static void add_track(FlxInput *input, const Q1Plan *plan, int32_t track, int32_t cylinder,
                      uint32_t pass)
{
    g_autoptr(FlxFlux) flux = q1_encode_track(plan, track, 0);
    trial_add_read(input, flux, cylinder, pass, false);
}

static void add_pass(FlxInput *input, const Q1Plan *plan, uint32_t pass)
{
    for (int32_t track = 1; track <= TRACKS; track++)
        add_track(input, plan, track, track, pass);
}

static void expect_whole(const Q1Plan *plan, const FlxDisk *disk)
{
    Score score = {0};
    trial_score(plan, disk, &score);
    assert_int_equal(score.wrong, 0);
    assert_int_equal(score.trusted, score.written);
}

static void tracks_are_numbered_by_their_ids(void **state G_GNUC_UNUSED)
{
    static const struct {
        int32_t step;
        int32_t offset;
        const char *code;
    } drives[] = {{2, 0, "double-step"}, {1, 1, "wrong-track"}, {1, -1, "wrong-track"}};
    g_autoptr(Q1Plan) plan = make_plan(1);
    for (size_t i = 0; i < G_N_ELEMENTS(drives); i++) {
        FlxInput *input = flx_input_new("drive");
        for (int32_t track = 1; track <= TRACKS; track++)
            add_track(input, plan, track, drives[i].step * track + drives[i].offset, 0);
        g_autoptr(FlxDisk) disk = trial_decode(input, NULL);
        expect_whole(plan, disk);
        assert_non_null(find_finding(disk, drives[i].code));
    }
}

static void a_drive_at_300_rpm_reads_the_same(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(Q1Plan) plan = make_plan(1);
    FlxInput *input = flx_input_new("slow");
    for (int32_t track = 1; track <= TRACKS; track++) {
        g_autoptr(FlxFlux) flux = q1_encode_track(plan, track, 0);
        flx_wear_wobble(flux, 360.0 / 300, 0, 1, rand);
        trial_add_read(input, flux, track, 0, false);
    }
    g_autoptr(FlxDisk) disk = trial_decode(input, NULL);
    expect_whole(plan, disk);
    assert_in_range((uint32_t)flx_disk_find_track(disk, 1, 0)->rpm, 299, 300);
}

static void a_track_with_anothers_number_is_not_trusted(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = make_plan(1);
    g_autoptr(Q1Plan) other = make_plan(2);
    FlxInput *input = flx_input_new("misnumbered");
    add_pass(input, plan, 0);
    add_track(input, other, 3, 4, 0);
    g_autoptr(FlxDisk) disk = trial_decode(input, NULL);
    expect_whole(plan, disk);
    assert_int_equal(flx_disk_find_record(disk, (FlxPlace){4, 0, 2})->status, FLX_STATUS_GUESSED);
    assert_int_equal(find_finding(disk, "wrong-track")->place.track, 4);
}

static void a_head_that_wanders_lends_no_records(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = make_plan(1);
    q1_plan_track(plan, 1, 0)->records[4].state = Q1_RECORD_BAD_SUM;
    g_autoptr(FlxFlux) home = q1_encode_track(plan, 1, 0);
    g_autoptr(FlxFlux) next = q1_encode_track(plan, 2, 0);
    g_autoptr(FlxFlux) flux = flx_wear_revolutions(home, 4);
    flux->count -= next->count / 20;
    memcpy(flux->intervals + flux->count - next->count, next->intervals,
           next->count * sizeof(uint32_t));
    g_array_set_size(flux->index, 3);

    FlxInput *input = flx_input_new("wander");
    trial_add_read(input, flux, 1, 0, false);
    g_autoptr(FlxDisk) disk = trial_decode(input, NULL);
    const FlxRecord *record = flx_disk_find_record(disk, (FlxPlace){1, 0, 4});
    assert_int_equal(record->status, FLX_STATUS_BAD);
    assert_memory_equal(flx_record_payload(record), q1_plan_track(plan, 1, 0)->records[4].payload,
                        SIZE);
    assert_contains(find_finding(disk, "wrong-track")->message, "head moved");
}

static void captures_of_another_disk_are_left_out(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = make_plan(1);
    g_autoptr(Q1Plan) other = make_plan(2);
    FlxInput *input = flx_input_new("mixed");
    add_pass(input, plan, 0);
    add_pass(input, other, 1);
    add_pass(input, plan, 2);
    g_autoptr(FlxDisk) disk = trial_decode(input, NULL);
    expect_whole(plan, disk);
    assert_int_equal(disk->captures->len, 2 * TRACKS);
    assert_contains(find_finding(disk, "different-disk")->message, "001/");
}

static void a_wiped_track_is_named(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = make_plan(1);
    q1_plan_wipe_track(plan, 2, 0);
    FlxInput *input = flx_input_new("wiped");
    add_pass(input, plan, 0);
    g_autoptr(FlxDisk) disk = trial_decode(input, NULL);
    assert_int_equal(flx_disk_find_track(disk, 2, 0)->state, FLX_TRACK_WIPED);
    assert_int_equal(find_finding(disk, "wiped-track")->place.track, 2);
}

static void cancel_on_progress(double fraction, const char *activity G_GNUC_UNUSED,
                               void *cancellable)
{
    if (fraction > 0.3)
        g_cancellable_cancel(cancellable);
}

static void decoding_can_be_cancelled(void **state G_GNUC_UNUSED)
{
    g_autoptr(Q1Plan) plan = make_plan(1);
    FlxInput *input = flx_input_new("cancelled");
    add_pass(input, plan, 0);
    g_autoptr(FlxDisk) disk = trial_decode(input, NULL);

    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    const FlxOptions options = {
        .cancellable = cancellable, .progress = cancel_on_progress, .progress_data = cancellable};
    g_autoptr(GError) error = NULL;
    assert_null(flx_disk_redecode(disk, &options, &error));
    assert_true(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
}

/* The routine in this record also stands, sound, on tracks 4, 8 and 9. */
static void the_museums_three_lost_records_come_back(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = open_corpus("q1/museum");
    assert_in_range(flx_disk_find_record(disk, (FlxPlace){39, 0, 18})->status, FLX_STATUS_GOOD,
                    FLX_STATUS_RECOVERED);
    assert_int_equal(flx_disk_find_record(disk, (FlxPlace){41, 0, 77})->status,
                     FLX_STATUS_RECOVERED);
    const FlxRecord *record = flx_disk_find_record(disk, (FlxPlace){7, 0, 3});
    assert_int_equal(record->status, FLX_STATUS_GUESSED);

    const FlxRecord *twin = flx_disk_find_record(disk, (FlxPlace){8, 0, 17});
    const uint8_t *routine = flx_record_payload(record) + 156;
    const size_t length = 22;
    bool found = false;
    for (size_t at = 0; at + length <= twin->size; at++)
        found |= memcmp(flx_record_payload(twin) + at, routine, length) == 0;
    assert_true(found);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tracks_are_numbered_by_their_ids),
        cmocka_unit_test(a_drive_at_300_rpm_reads_the_same),
        cmocka_unit_test(a_track_with_anothers_number_is_not_trusted),
        cmocka_unit_test(a_head_that_wanders_lends_no_records),
        cmocka_unit_test(captures_of_another_disk_are_left_out),
        cmocka_unit_test(a_wiped_track_is_named),
        cmocka_unit_test(decoding_can_be_cancelled),
        cmocka_unit_test(the_museums_three_lost_records_come_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
