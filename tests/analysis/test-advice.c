#include "analysis/toy-disk.h"

#include <fluxlens/advice.h>

/* One revolution of a track: its first record good, and its second as given. */
static void add_read(FlxDisk *disk, int32_t number, const char *payload, FlxStatus status)
{
    g_autoptr(FlxFlux) flux = flx_flux_new(1, 1);
    flux->intervals[flux->count++] = 2000;
    FlxTrack *track = flx_disk_ensure_track(disk, number, 0);
    g_ptr_array_add(track->passes, flx_pass_new(toy_add_source(disk, "read", "flux"), flux));
    if (!payload) {
        track->state = FLX_TRACK_WIPED;
        return;
    }
    toy_add_record(disk, number, 0, "first...", FLX_STATUS_GOOD);
    toy_add_record(disk, number, 1, payload, status);
}

static void assert_advice(const GPtrArray *list, guint index, int32_t track, FlxAdviceKind kind,
                          const char *words)
{
    const FlxAdvice *advice = list->pdata[index];
    assert_int_equal(advice->track->number, track);
    assert_int_equal(advice->kind, kind);
    assert_contains(advice->reason, words);
}

static void ranks_tracks_and_says_why(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = toy_disk_new("advice");
    add_read(disk, 0, NULL, FLX_STATUS_MISSING);
    add_read(disk, 1, "damaged.", FLX_STATUS_BAD);
    add_read(disk, 2, "damaged.", FLX_STATUS_BAD);
    for (int i = 0; i < 4; i++)
        add_read(disk, 3, "the same", FLX_STATUS_BAD);
    for (int i = 0; i < 12; i++)
        add_read(disk, 4, i % 2 ? "this way" : "that way", FLX_STATUS_BAD);
    flx_disk_ensure_track(disk, 5, 0)->state = FLX_TRACK_UNCAPTURED;
    add_read(disk, 6, "perfect.", FLX_STATUS_GOOD);
    add_read(disk, 7, NULL, FLX_STATUS_MISSING);
    toy_add_file(disk, "WANTED", 1, 0, 2);
    flx_disk_finish(disk);

    g_autoptr(GPtrArray) list = flx_advise(disk);
    assert_int_equal(list->len, 6);
    assert_advice(list, 0, 1, FLX_ADVICE_READ, "1 record is not sound, in WANTED");
    assert_advice(list, 1, 0, FLX_ADVICE_OPTIONAL, "probably wiped");
    assert_advice(list, 2, 2, FLX_ADVICE_OPTIONAL, "outside any file");
    assert_advice(list, 3, 5, FLX_ADVICE_OPTIONAL, "not been captured");
    assert_advice(list, 4, 3, FLX_ADVICE_EXHAUSTED, "same bytes");
    assert_advice(list, 5, 4, FLX_ADVICE_EXHAUSTED, "last 11 of 12 reads gained nothing");
    g_autofree char *summary = flx_advice_summary(disk, list);
    assert_string_equal(summary, "Read track 1 again.");
}

static void a_track_never_read_is_not_read_again(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = toy_disk_new("advice");
    flx_disk_ensure_track(disk, 0, 0)->state = FLX_TRACK_UNCAPTURED;
    add_read(disk, 1, "damaged.", FLX_STATUS_BAD);
    toy_add_record(disk, 1, 2, "unused..", FLX_STATUS_BAD);
    toy_add_file(disk, "WANTED", 1, 0, 2);
    flx_disk_finish(disk);

    g_autoptr(GPtrArray) list = flx_advise(disk);
    assert_advice(list, 1, 1, FLX_ADVICE_READ, "2 records are not sound, 1 of them in WANTED");
    g_autofree char *summary = flx_advice_summary(disk, list);
    assert_string_equal(summary, "Read track 1 again, and track 0, which the capture lacks.");
}

static void a_gain_renews_hope(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = toy_disk_new("advice");
    for (int i = 0; i < 12; i++)
        add_read(disk, 1, i % 2 ? "this way" : "that way", FLX_STATUS_BAD);
    toy_add_record(disk, 1, 2, "at last.", FLX_STATUS_GOOD);
    g_autoptr(GPtrArray) hopeful = flx_advise(disk);
    assert_advice(hopeful, 0, 1, FLX_ADVICE_OPTIONAL, "12 reads");

    add_read(disk, 1, "right...", FLX_STATUS_GOOD);
    g_autoptr(GPtrArray) done = flx_advise(disk);
    g_autofree char *summary = flx_advice_summary(disk, done);
    assert_string_equal(summary, "Nothing needs to be read again.");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ranks_tracks_and_says_why),
        cmocka_unit_test(a_track_never_read_is_not_read_again),
        cmocka_unit_test(a_gain_renews_hope),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
