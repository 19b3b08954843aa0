/* What a signal capture gives: verdicts, places, timing, diagnoses and other machines' names. */
#include "microdrive/capture.h"
#include "model/bytes.h"

#include <fluxlens/advice.h>
#include <fluxlens/histogram.h>
#include <fluxlens/lanes.h>
#include <fluxlens/trace.h>
#include <math.h>
#include <string.h>

enum { STRUCK = 5 }; /* the place on the loop of the sector that tests harm */

typedef struct {
    MdvCartridge *cartridge;
    MdvRecording *loop;
} Tape;

static int set_up(void **state)
{
    Tape *tape = g_new(Tape, 1);
    tape->cartridge = short_cartridge_new(1);
    tape->loop = mdv_record_cartridge(tape->cartridge);
    *state = tape;
    return 0;
}

static int tear_down(void **state)
{
    Tape *tape = *state;
    mdv_recording_free(tape->loop);
    g_free(tape->cartridge);
    g_free(tape);
    return 0;
}

static FlxDisk *open_loops(const Tape *tape, double start, double loops)
{
    g_autoptr(MdvRecording) played = mdv_recording_play(tape->loop, start, loops);
    return open_recording(played);
}

static void sectors_have_their_true_places_and_timing(void **state)
{
    const Tape *tape = *state;
    g_autoptr(FlxDisk) disk = open_loops(tape, 0.4, 2.7);
    const FlxTrack *track = disk->tracks->pdata[0];
    const FlxPass *pass = track->passes->pdata[0];
    assert_int_equal(count_right(disk, tape->cartridge), SHORT_SECTORS);
    assert_int_equal(file_named(disk, "mixed")->status, FLX_FILE_INTACT);
    assert_int_equal(disk->findings->len, 0);
    assert_float_equal(pass->revolutions, 2.7, 0.02);
    assert_float_equal(disk->cell_ns, MDV_CELL_NS, 10);
    for (uint32_t i = 0; i < SHORT_SECTORS; i++) {
        const FlxRecord *record = nth_record(disk, tape->cartridge, i);
        assert_float_equal(record->position, (double)i / SHORT_SECTORS, 0.001);
        assert_in_range(record->readings->len, 2, 3);
        assert_int_equal(record->best->proof | FLX_PROOF_REPEATED, (1 << FLX_PROOF_COUNT) - 1);
        assert_true(record->best->margin > 0.8 && record->best->jitter_ns < 150);
    }
    assert_in_range((uint64_t)(flx_track_gaps(track).typical * tape->loop->length_ns), 5400000,
                    5600000);

    g_autoptr(FlxHistogram) histogram = flx_histogram_of_disk(disk, NULL, NULL);
    assert_int_equal(histogram->peaks->len, 2);
    assert_int_equal(histogram->totals[FLX_SERIES_ALL], pass->transitions);
    const FlxRecord *record = nth_record(disk, tape->cartridge, STRUCK);
    g_autoptr(FlxHistogram) own = flx_histogram_of_reading(disk, record, record->best, NULL, NULL);
    assert_in_range(own->totals[FLX_SERIES_ID_MARKS], 2 * 54, 2 * 56);
    assert_true(own->totals[FLX_SERIES_DATA_MARKS] > own->totals[FLX_SERIES_ID_MARKS]);
}

static void a_dropout_on_one_track_costs_only_its_bytes(void **state)
{
    const Tape *tape = *state;
    mdv_recording_drop(tape->loop, MDV_TRACK_2, mdv_recorded_time(STRUCK, 101), 200 * BYTE_NS);
    g_autoptr(FlxDisk) disk = open_loops(tape, 0, 3);
    const FlxRecord *record = nth_record(disk, tape->cartridge, STRUCK);
    const FlxReading *best = record->best;
    assert_int_equal(record->status, FLX_STATUS_BAD);
    for (size_t i = 0; i < MDV_DATA_SIZE; i++) {
        const size_t at = best->payload_offset + i;
        const bool is_struck = flx_reading_lane(disk, best, at) == 1 && i > 98 && i < 305;
        if (!is_struck || (i > 102 && i < 300))
            assert_int_equal(flx_reading_is_unread(best, at, 1), is_struck);
        if (!is_struck)
            assert_int_equal(best->frame[at], tape->cartridge->sectors[STRUCK].data[i]);
    }
    assert_contains(find_finding(disk, "track-dropout")->message, "Track 2 loses");
    assert_int_equal(find_finding(disk, "unread-bytes")->place.record, record->number);
    assert_null(find_finding(disk, "bad-sum"));
    assert_null(find_finding(disk, "passing-dropouts"));
    g_autoptr(GPtrArray) advice = flx_advise(disk);
    assert_int_equal(advice->len, 1);
}

static void unread_zeros_do_not_pass_for_zeros(void **state)
{
    const Tape *tape = *state;
    static const uint8_t zeros[MDV_DATA_SIZE];
    rewrite(&tape->cartridge->sectors[STRUCK], 0, zeros, sizeof zeros);
    g_autoptr(MdvRecording) loop = mdv_record_cartridge(tape->cartridge);
    mdv_recording_drop(loop, MDV_BOTH_TRACKS, mdv_recorded_time(STRUCK, 100), 20 * BYTE_NS);
    g_autoptr(FlxDisk) disk = open_recording(loop);
    assert_int_equal(nth_record(disk, tape->cartridge, STRUCK)->status, FLX_STATUS_BAD);
    assert_non_null(find_finding(disk, "short-capture"));
}

static void loops_make_up_for_each_other(void **state)
{
    const Tape *tape = *state;
    g_autoptr(MdvRecording) played = mdv_recording_play(tape->loop, 0, 2);
    for (int32_t loop = 2; loop-- > 0;) {
        const double from_ns =
            loop * tape->loop->length_ns + mdv_recorded_time(STRUCK, 60 + 200 * loop);
        mdv_recording_drop(played, MDV_BOTH_TRACKS, from_ns, 80 * BYTE_NS);
        mdv_recording_stretch(played, from_ns, 80 * BYTE_NS, 0.02); /* six bits go uncounted */
    }
    g_autoptr(FlxDisk) disk = open_recording(played);
    const FlxRecord *record = nth_record(disk, tape->cartridge, STRUCK);
    assert_int_equal(count_right(disk, tape->cartridge), SHORT_SECTORS);
    assert_int_equal(record->status, FLX_STATUS_RECOVERED);
    assert_true(record->best->method & FLX_METHOD_COMBINED);
    assert_contains(find_finding(disk, "passing-dropouts")->message, "make up for it");
    assert_false(flx_disk_has_damage(disk));
}

static void lost_headers_and_preambles_are_made_up_for(void **state)
{
    const Tape *tape = *state;
    mdv_recording_drop(tape->loop, MDV_BOTH_TRACKS, mdv_recorded_time(2, -125), 40 * BYTE_NS);
    mdv_recording_drop(tape->loop, MDV_TRACK_1, mdv_recorded_time(4, -26), 24.5 * BYTE_NS);
    mdv_recording_drop(tape->loop, MDV_BOTH_TRACKS, mdv_recorded_time(6, -26), 17 * BYTE_NS);
    g_autoptr(FlxDisk) disk = open_loops(tape, 0, 1);
    assert_int_equal(count_right(disk, tape->cartridge), SHORT_SECTORS);
    assert_int_equal(nth_record(disk, tape->cartridge, 2)->best->method, FLX_METHOD_POSITION);
    assert_null(
        mdv_reading_part(nth_record(disk, tape->cartridge, 6)->best, MDV_PART_BLOCK_HEADER));
    assert_int_equal(file_named(disk, "mixed")->status, FLX_FILE_RECOVERED);
}

static void faults_are_told_apart(void **state)
{
    const Tape *tape = *state;
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    mdv_cartridge_retire(tape->cartridge, (uint8_t)number_of(&tape->cartridge->sectors[2]));
    g_autoptr(MdvRecording) loop = mdv_record_cartridge(tape->cartridge);
    mdv_recording_drop(loop, MDV_BOTH_TRACKS, mdv_recorded_time(2, 300), 30 * BYTE_NS);
    mdv_recording_drop(loop, MDV_BOTH_TRACKS, mdv_recorded_time(STRUCK, 40), 30 * BYTE_NS);
    mdv_recording_stretch(loop, mdv_recorded_time(9, 200), 100 * BYTE_NS, 0.07);
    g_autoptr(MdvRecording) played = mdv_recording_play(loop, 0, 3);
    mdv_recording_skew(played, 2 * MDV_CELL_NS);
    mdv_recording_jitter(played, MDV_TRACK_1, 0.1 * MDV_CELL_NS, 0, rand);
    g_autoptr(FlxDisk) disk = open_recording(played);
    assert_int_equal(find_finding(disk, "tape-splice")->place.record, SHORT_SECTORS - 2);
    assert_int_equal(find_finding(disk, "tape-dropout")->place.record, SHORT_SECTORS - STRUCK);
    assert_int_equal(find_finding(disk, "stretched-tape")->place.record, SHORT_SECTORS - 9);
    assert_contains(find_finding(disk, "track-skew")->message, "5.0 bits");
    assert_contains(find_finding(disk, "weak-track")->message, "edges of track 1");
    assert_null(find_finding(disk, "uneven-speed"));

    g_autoptr(MdvRecording) unsteady = mdv_recording_play(tape->loop, 0, 3);
    mdv_recording_stretch(unsteady, mdv_recorded_time(3, 0), 4000 * BYTE_NS, 0.06);
    g_autoptr(FlxDisk) other = open_recording(unsteady);
    assert_non_null(find_finding(other, "uneven-speed"));
    assert_int_equal(other->findings->len, 1);
}

static void bytes_are_traced_to_their_own_track(void **state)
{
    const Tape *tape = *state;
    g_autoptr(FlxDisk) disk = open_loops(tape, 0, 1);
    const FlxReading *best = nth_record(disk, tape->cartridge, STRUCK)->best;
    g_autoptr(FlxFlux) flux = flx_capture_unpack(best->capture);
    g_autoptr(FlxTrace) trace = flx_trace_new(disk, best, flux);
    assert_int_equal(flx_disk_count_lanes(disk), 2);
    for (size_t byte = 0; byte < best->frame_size; byte++) {
        const FlxTraceCell *cells = trace->cells + byte * FLX_CELLS_PER_BYTE;
        for (size_t bit = 0; bit < 8; bit++)
            assert_int_equal(cells[2 * bit + 1].transition, best->frame[byte] >> bit & 1);
        if (byte >= best->payload_offset) {
            const double due_ns = mdv_recorded_time(STRUCK, (int32_t)(byte - best->payload_offset));
            assert_true(fabs(cells[0].time_ns - due_ns) < 500);
        }
    }
}

static void assert_named(MdvRecording *recording, const char *name)
{
    g_autoptr(MdvRecording) owned = recording;
    g_autoptr(FlxDisk) disk = open_recording(owned);
    g_autoptr(FlxHistogram) histogram = flx_histogram_of_disk(disk, NULL, NULL);
    g_autoptr(GError) error = NULL;
    assert_false(flx_disk_check_recognised(disk, &error));
    assert_contains(error->message, name);
    assert_contains(disk->medium->name, name);
    assert_float_equal(histogram->cell_ns, owned->cell_ns, 20);
    assert_true(histogram->totals[FLX_SERIES_ID_MARKS] > 0);
}

static void other_machines_are_named_and_show_their_timing(G_GNUC_UNUSED void **state)
{
    MdvRecording *spectrum = mdv_recording_new(1.25 * MDV_CELL_NS);
    MdvRecording *opd = mdv_recording_new(MDV_CELL_NS);
    MdvRecording *gst = mdv_recording_new(MDV_CELL_NS);
    uint8_t data[1029];
    memset(data, 'x', sizeof data);
    for (uint8_t number = 8; number > 0; number--) {
        uint8_t header[17] = {1, number, [14] = (uint8_t)(1 + number)};
        mdv_recording_add_burst(spectrum, header, 15, 600);
        mdv_recording_add_burst(spectrum, data, 528, 1100);
        header[0] = MDV_HEADER_FLAG;
        mdv_recording_add_burst(gst, header, 17, 600);
        mdv_recording_add_burst(gst, data, sizeof data, 1100);
        flx_put_le16(header + 12, mdv_sum(header, 12));
        mdv_recording_add_burst(opd, header, 14, 600);
        mdv_recording_add_burst(opd, data, 4, 4);
        mdv_recording_add_burst(opd, data, 514, 1100);
    }
    assert_named(spectrum, "ZX Spectrum");
    assert_named(opd, "ICL OPD");
    assert_named(gst, "68K/OS");
}

#define tape_test(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        tape_test(sectors_have_their_true_places_and_timing),
        tape_test(a_dropout_on_one_track_costs_only_its_bytes),
        tape_test(unread_zeros_do_not_pass_for_zeros),
        tape_test(loops_make_up_for_each_other),
        tape_test(lost_headers_and_preambles_are_made_up_for),
        tape_test(faults_are_told_apart),
        tape_test(bytes_are_traced_to_their_own_track),
        cmocka_unit_test(other_machines_are_named_and_show_their_timing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
