/* The timeline in the main window: on a tape's two tracks, and on records with dropouts. */
#include "charts/flx-timeline-view.h"
#include "containers/write.h"
#include "signal/wear.h"
#include "stage.h"

#include <math.h>

static FlxScene scene(void)
{
    FlxScene shown;
    ui_wait(flx_timeline_view_get_scene(FLX_TIMELINE_VIEW(ui_find("FlxTimelineView")), &shown));
    return shown;
}

static bool shows_picked_bytes(const FlxRecord *record)
{
    const FlxScene shown = scene();
    return shown.selected && shown.selected->record == record && shown.selected->trace &&
           shown.picked.from < shown.picked.to && shown.view.from <= shown.picked.from &&
           shown.picked.to <= shown.view.to && shown.rows[FLX_ROW_BYTES].height > 10 &&
           !FLX_CHART(ui_find("FlxTimelineView"))->job;
}

static FlxPoint point_on(const FlxScene *lane, FlxPeriod period)
{
    const FlxRect row = lane->rows[FLX_ROW_BYTES];
    return (FlxPoint){flx_scene_x(lane, (period.from + period.to) / 2), row.y + row.height / 2};
}

static void assert_described(const FlxScene *lane, FlxPeriod period, const char *words)
{
    g_autofree char *text = flx_scene_describe(lane, point_on(lane, period));
    assert_contains(text, words);
}

static void a_tape_has_a_lane_for_each_track(void **state G_GNUC_UNUSED)
{
    FlxSelection *selection = ui_selection(ui_open("--demo=microdrive"));
    ui_click("Flux");
    const FlxDisk *disk = flx_selection_get_disk(selection);
    const FlxRecord *record =
        flx_disk_find_record(disk, find_finding(disk, "track-dropout")->place);
    g_autoptr(GArray) unread = flx_record_unread_ranges(record);
    const size_t lost = g_array_index(unread, FlxRange, 2).offset;
    flx_selection_select_payload(selection, record, (FlxRange){lost, 1});
    ui_wait(shows_picked_bytes(record));
    ui_settle();

    const FlxScene first = scene();
    const FlxScene second = flx_scene_of_lane(&first, 1);
    const FlxPeriod period = first.picked;
    assert_int_equal(first.timeline->n_lanes, 2);
    assert_true(second.rows[FLX_ROW_INTERVALS].y > first.rows[FLX_ROW_BYTES].y);
    assert_int_equal(flx_lane_transition_at(flx_scene_lane(&second), period.to),
                     flx_lane_transition_at(flx_scene_lane(&second), period.from));
    assert_true(flx_timeline_count_transitions(first.timeline, period) >= 8);
    assert_described(&second, period, "Byte ??");

    FlxPeriod before;
    const size_t neighbour = record->best->payload_offset + lost - 1;
    assert_true(flx_block_period_of(first.selected, (FlxRange){neighbour, 1}, &before));
    const FlxPoint at = point_on(&first, before);
    ui_click_at(stage_canvas("FlxTimelineView"), at.x, at.y, 1);
    ui_wait(flx_selection_get_bytes(selection).offset == neighbour);
}

/* Erases the start of one record's data, the middle of another's and the end of a third's. */
static void write_worn_track(const Scratch *scratch, const FlxTrack *track,
                             const FlxRecord **struck)
{
    static const double places[][2] = {{0.06, 0.3}, {0.45, 0.15}, {0.8, 0.2}};
    const FlxPass *pass = track->passes->pdata[0];
    g_autoptr(FlxFlux) flux = flx_capture_unpack(pass->capture);
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    for (size_t i = 0; struck && i < G_N_ELEMENTS(places); i++) {
        const FlxRecord *record = struck[i] = track->records->pdata[5 + 2 * i];
        const FlxReading *best = record->best;
        const double cells = best->gap_cells + (double)best->data.length * FLX_CELLS_PER_BYTE;
        const double data = record->sweep * (1 - best->gap_cells / cells);
        const double start = record->position + record->sweep - data;
        flx_wear_scratch(flux, (FlxScratch){start + places[i][0] * data, places[i][1] * data, 1, 0},
                         rand);
    }
    g_autoptr(GBytes) file = flx_kryoflux_write(flux);
    g_autofree char *name = g_strdup_printf("track%02d.0.raw", track->number);
    scratch_write(scratch, name, g_bytes_get_data(file, NULL), g_bytes_get_size(file));
}

static void bytes_around_a_dropout_lead_to_their_flux(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(FlxDisk) demo = flx_disk_open_demo(NULL, NULL, NULL);
    const FlxTrack *track = flx_disk_find_track(demo, file_named(demo, "README")->first_track, 0);
    const FlxRecord *struck[3];
    write_worn_track(scratch, demo->tracks->pdata[0], NULL);
    write_worn_track(scratch, track, struck);
    FlxSelection *selection = ui_selection(ui_open(scratch));
    ui_click("Flux");

    for (size_t i = 0; i < G_N_ELEMENTS(struck); i++) {
        const FlxRecord *record =
            flx_disk_find_record(flx_selection_get_disk(selection), flx_place_of_record(struck[i]));
        const FlxReading *sound = struck[i]->best;
        g_autoptr(FlxFlux) flux = flx_capture_unpack(sound->capture);
        g_autoptr(FlxTrace) truth = flx_trace_new(demo, sound, flux);
        assert_false(flx_status_is_sound(record->status));
        for (size_t byte = 0; byte < record->size; byte += record->size / 4 - 1) {
            const double due_ns =
                truth->cells[(sound->payload_offset + byte) * FLX_CELLS_PER_BYTE].time_ns;
            flx_selection_select_payload(selection, record, (FlxRange){byte, 1});
            ui_wait(shows_picked_bytes(record));
            const FlxScene shown = scene();
            assert_true(fabs(shown.picked.from - due_ns) < FLX_CELLS_PER_BYTE * truth->cell_ns);
            const bool is_unread =
                flx_reading_is_unread(record->best, record->best->payload_offset + byte, 1);
            assert_described(&shown, shown.picked, is_unread ? "Byte ??" : "Byte ");
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ui_test(a_tape_has_a_lane_for_each_track),
        ui_test(bytes_around_a_dropout_lead_to_their_flux),
    };
    return cmocka_run_group_tests(tests, ui_start, ui_stop);
}
