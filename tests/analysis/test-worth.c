#include "analysis/toy-disk.h"

static void assert_worth(const FlxDisk *disk, int32_t number, guint reading, FlxStatus worth)
{
    const FlxRecord *record = flx_disk_find_record(disk, (FlxPlace){1, 0, number});
    assert_int_equal(flx_reading_worth(record, record->readings->pdata[reading]), worth);
}

static void add_reading(FlxDisk *disk, int32_t number, const char *payload, FlxStatus status)
{
    const FlxCapture *capture = toy_add_source(disk, "read", "flux");
    FlxReading *reading = flx_reading_new(capture, (const uint8_t *)payload, 4, (FlxRange){0, 4});
    reading->status = status;
    flx_record_add_reading(flx_track_ensure_record(flx_disk_ensure_track(disk, 1, 0), number, 4),
                           reading);
}

static void no_rival_is_shown_as_good(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = toy_disk_new("worth");
    add_reading(disk, 0, "same", FLX_STATUS_GOOD);
    add_reading(disk, 0, "same", FLX_STATUS_GOOD);
    add_reading(disk, 0, "s?me", FLX_STATUS_BAD);
    add_reading(disk, 1, "this", FLX_STATUS_GOOD);
    add_reading(disk, 1, "that", FLX_STATUS_GOOD);
    flx_disk_finish(disk);

    assert_worth(disk, 0, 1, FLX_STATUS_GOOD);
    assert_worth(disk, 0, 2, FLX_STATUS_BAD);
    assert_worth(disk, 1, 0, FLX_STATUS_GUESSED);
    assert_worth(disk, 1, 1, FLX_STATUS_GUESSED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_rival_is_shown_as_good)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
