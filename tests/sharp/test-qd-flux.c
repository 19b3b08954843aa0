/* Quick Disks from flux. */
#include "containers/write.h"
#include "formats/quickdisk/quickdisk.h"
#include "model/build.h"
#include "sharp/qd-fixtures.h"
#include "signal/wear.h"

#include <string.h>

static GBytes *scp_of(const FlxFlux *flux)
{
    return flx_scp_write(&(FlxTrackFlux){0, 0, flux}, 1);
}

/* Disturbs `length` bytes of the spiral, which the flux holds exactly once. */
static void scratch(FlxFlux *flux, const GByteArray *spiral, size_t offset, double length,
                    GRand *rand)
{
    const FlxScratch damage = {(double)offset / spiral->len, length / spiral->len, 0.4, 900};
    flx_wear_scratch(flux, damage, rand);
}

static FlxDisk *open_both(const FlxFlux *first, const FlxFlux *second)
{
    g_autoptr(Scratch) folder = scratch_new();
    g_autoptr(GBytes) a = scp_of(first);
    g_autoptr(GBytes) b = scp_of(second);
    scratch_write(folder, "a.scp", g_bytes_get_data(a, NULL), g_bytes_get_size(a));
    scratch_write(folder, "b.scp", g_bytes_get_data(b, NULL), g_bytes_get_size(b));
    g_autofree char *path_a = g_build_filename(folder, "a.scp", NULL);
    g_autofree char *path_b = g_build_filename(folder, "b.scp", NULL);
    FlxDisk *disk = flx_disk_open((const char *[]){path_a, path_b, NULL}, NULL, NULL);
    assert_non_null(disk);
    return disk;
}

static void any_speed_is_found(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) spiral = sample_spiral(NULL);
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    const double speeds[] = {0.7, 1, 1.35};
    for (size_t i = 0; i < G_N_ELEMENTS(speeds); i++) {
        g_autoptr(FlxFlux) flux = qd_encode_flux(spiral, QD_CELL_NS);
        flx_wear_jitter(flux, 350, rand);
        flx_wear_wobble(flux, speeds[i], 0.04, 12, rand);
        g_autoptr(FlxDisk) disk =
            open_taking(i ? "a.scp" : "track00.0.raw", i ? scp_of(flux) : flx_kryoflux_write(flux));
        assert_all_files(disk, FLX_FILE_INTACT);
        assert_true(G_APPROX_VALUE(disk->cell_ns / speeds[i], QD_CELL_NS, 250));
        assert_true(block_at(disk, FIRST_BODY)->best->data.length > 0);
    }
}

static void frames_may_start_at_any_cell(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) spiral = sample_spiral(NULL);
    g_autoptr(FlxFlux) flux = qd_encode_flux(spiral, QD_CELL_NS);
    uint32_t run = 0; /* a splice in each gap */
    for (uint32_t i = 0; i < flux->count; i++) {
        run = flux->intervals[i] == 2 * QD_CELL_NS ? run + 1 : 0;
        if (run == 1000 && i + 300 < flux->count && flux->intervals[i + 300] == 2 * QD_CELL_NS &&
            i < flux->count / 2)
            flux->intervals[i] += QD_CELL_NS * 4 / 3;
    }
    g_autoptr(FlxDisk) disk = open_taking("a.scp", scp_of(flux));
    assert_all_files(disk, FLX_FILE_INTACT);
}

static void reading_resumes_after_a_slip(void **state G_GNUC_UNUSED)
{
    size_t at[N_FRAMES];
    g_autoptr(GByteArray) spiral = sample_spiral(at);
    g_autoptr(FlxFlux) flux = qd_encode_flux(spiral, QD_CELL_NS);
    uint32_t interval = 0;
    for (uint64_t time = 0; time < (at[FIRST_BODY] + 500) * 16 * QD_CELL_NS; interval++)
        time += flux->intervals[interval];
    flux->intervals[interval] += 37 * QD_CELL_NS;

    g_autoptr(FlxDisk) disk = open_taking("a.scp", scp_of(flux));
    const FlxRecord *body = block_at(disk, FIRST_BODY);
    const uint8_t *right = sample_sources()[FIRST].data;
    assert_true(body->best->method & FLX_METHOD_RESUMED);
    assert_memory_equal(flx_record_payload(body), right, 490);
    assert_memory_equal(flx_record_payload(body) + 505, right + 505, 1495);
}

static void two_bad_reads_make_a_sound_one(void **state G_GNUC_UNUSED)
{
    size_t at[N_FRAMES];
    g_autoptr(GByteArray) spiral = sample_spiral(at);
    g_autoptr(GRand) rand = g_rand_new_with_seed(2);
    for (int round = 0; round < 6; round++) {
        g_autoptr(FlxFlux) first = qd_encode_flux(spiral, QD_CELL_NS);
        g_autoptr(FlxFlux) second = qd_encode_flux(spiral, QD_CELL_NS * 1.02);
        scratch(first, spiral, at[SECOND_BODY] + 300, 10 + round * 20, rand);
        scratch(second, spiral, at[SECOND_BODY] + 1300, 10 + round * 20, rand);
        g_autoptr(FlxDisk) disk = open_both(first, second);
        assert_file(disk, &sample_sources()[SECOND], FLX_FILE_RECOVERED);
        assert_true(block_at(disk, SECOND_BODY)->best->method & FLX_METHOD_COMBINED);
    }
}

static void captures_fill_each_others_losses(void **state G_GNUC_UNUSED)
{
    size_t at[N_FRAMES];
    g_autoptr(GByteArray) spiral = sample_spiral(at);
    g_autoptr(GRand) rand = g_rand_new_with_seed(3);
    g_autoptr(FlxFlux) first = qd_encode_flux(spiral, QD_CELL_NS);
    g_autoptr(FlxFlux) second = qd_encode_flux(spiral, QD_CELL_NS);
    scratch(first, spiral, at[SECOND_HEADER] - 50, 2500, rand);
    scratch(second, spiral, at[0] - 50, 5300, rand);
    for (int swap = 0; swap < 2; swap++) {
        g_autoptr(FlxDisk) disk = swap ? open_both(second, first) : open_both(first, second);
        assert_all_files(disk, FLX_FILE_INTACT);
        assert_int_equal(disk->record_counts[FLX_STATUS_GOOD], N_FRAMES);
        assert_false(flx_disk_has_damage(disk));
    }
}

static void silence_keeps_a_body_from_the_wrong_header(void **state G_GNUC_UNUSED)
{
    size_t at[N_FRAMES];
    g_autoptr(GByteArray) spiral = sample_spiral(at);
    g_autoptr(GRand) rand = g_rand_new_with_seed(7);
    g_autoptr(FlxFlux) flux = qd_encode_flux(spiral, QD_CELL_NS);
    const FlxScratch erasure = {.position = (double)(at[FIRST_BODY] - 100) / spiral->len,
                                .sweep = (double)(at[SECOND_BODY] - at[FIRST_BODY]) / spiral->len,
                                .loss = 1};
    flx_wear_scratch(flux, erasure, rand);
    g_autoptr(FlxDisk) disk = open_taking("a.scp", scp_of(flux));
    assert_file(disk, &sample_sources()[FIRST], FLX_FILE_DAMAGED);
    assert_int_equal(block_at(disk, SECOND_BODY)->status, FLX_STATUS_GOOD);
}

static void a_capture_may_run_over_the_spiral_twice(void **state G_GNUC_UNUSED)
{
    size_t at[N_FRAMES];
    g_autoptr(GByteArray) spiral = sample_spiral(at);
    g_autoptr(GByteArray) again = sample_spiral(NULL);
    spiral->data[at[FIRST_BODY] + 99] ^= 1;
    g_byte_array_append(spiral, again->data, again->len);
    g_autoptr(FlxFlux) flux = qd_encode_flux(spiral, QD_CELL_NS);
    g_autoptr(FlxDisk) disk = open_taking("a.scp", scp_of(flux));
    assert_all_files(disk, FLX_FILE_INTACT);
    assert_int_equal(block_at(disk, FIRST_BODY)->best->revolution, 1);
}

static void worn_flux_is_right_or_not_trusted(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) frames = sample_frames();
    g_autoptr(GByteArray) spiral = qd_encode_spiral(frames, NULL);
    g_autoptr(GRand) rand = g_rand_new_with_seed(4);
    guint sound = 0;
    for (int round = 0; round < 24; round++) {
        g_autoptr(FlxFlux) flux = qd_encode_flux(spiral, QD_CELL_NS);
        flx_wear_dropouts(flux, 3e-5, 1U << round % 8, rand);
        flx_wear_extra_transitions(flux, 2e-5, rand);
        flx_wear_jitter(flux, 25.0 * round, rand);
        g_autoptr(FlxDisk) disk = open_taking("a.scp", scp_of(flux));
        for (int32_t i = 1; i < N_FRAMES; i++) {
            const FlxRecord *record = block_at(disk, i);
            const QdFrame *frame = frames->pdata[i];
            if (!flx_status_is_sound(record->status))
                continue;
            assert_int_equal(record->size, frame->len - QD_FRAMING_SIZE);
            assert_memory_equal(flx_record_payload(record), frame->data + QD_PAYLOAD_AT,
                                record->size);
            sound++;
        }
    }
    assert_true(sound > 24 * N_FRAMES / 2);
}

static void a_blank_bit_stream_is_unformatted(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) spiral = sample_spiral(NULL);
    GByteArray *image = g_bytes_unref_to_array(qd_encode_flashfloppy(spiral));
    memset(image->data + 1024, 0x11, image->len - 1024);
    g_autoptr(FlxDisk) disk = open_taking("a.qd", g_byte_array_free_to_bytes(image));
    assert_string_equal(disk->medium->id, "quickdisk");
    assert_non_null(find_finding(disk, "unformatted"));
    assert_false(flx_disk_has_damage(disk));
}

static void another_makers_disk_is_foreign(void **state G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) frames = qd_frames_new();
    qd_frames_set_count(frames, 2);
    for (size_t i = 0; i < 2; i++) {
        QdFrame *frame = qd_frames_add_block(frames, 0, sample_sources()[i].data, 2000);
        memcpy(frame->data + QD_FLAG_AT, "WAV", 3);
        qd_frame_seal(frame);
    }
    g_autoptr(GByteArray) spiral = qd_encode_spiral(frames, NULL);
    g_autoptr(FlxDisk) disk = open_taking("a.qd", qd_encode_hxc(spiral));
    assert_false(flx_disk_check_recognised(disk, NULL));
}

static void noise_is_not_claimed(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(6);
    g_autoptr(FlxFlux) flux = flx_flux_new(400000, 1);
    while (flux->count < 400000)
        flux->intervals[flux->count++] = (uint32_t)g_rand_int_range(rand, 2, 5) * QD_CELL_NS;
    assert_int_equal(qd_probe(flux, &(FlxOptions){0}), 0);
}

static void a_truncated_bit_stream_gives_what_it_holds(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) spiral = sample_spiral(NULL);
    g_autoptr(GBytes) image = qd_encode_flashfloppy(spiral);
    g_autoptr(FlxDisk) disk = open_taking("a.qd", g_bytes_new_from_bytes(image, 0, 38000));
    assert_file(disk, &sample_sources()[FIRST], FLX_FILE_INTACT);
    assert_file(disk, &sample_sources()[SECOND], FLX_FILE_DAMAGED);
    assert_non_null(find_finding(disk, "truncated"));
}

static void a_bit_stream_cut_early_is_called_truncated(void **state G_GNUC_UNUSED)
{
    enum { SPIRAL_AT = 1024 + 13968, STORED_PER_BYTE = 2 };
    size_t at[N_FRAMES];
    g_autoptr(GByteArray) spiral = sample_spiral(at);
    g_autoptr(GBytes) image = qd_encode_flashfloppy(spiral);
    const size_t count_at = SPIRAL_AT + at[0] * STORED_PER_BYTE;
    const size_t sizes[] = {1030, SPIRAL_AT - 100, count_at - 100, count_at + 4};
    for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++) {
        assert_refused("a.qd", g_bytes_new_from_bytes(image, 0, sizes[i]), FLX_ERROR_CORRUPT,
                       "truncated");
    }

    for (size_t offset = at[FIRST_HEADER] - 12; offset < at[FIRST_HEADER] + 80; offset++) {
        g_autoptr(FlxDisk) disk = open_taking(
            "a.qd", g_bytes_new_from_bytes(image, 0, SPIRAL_AT + offset * STORED_PER_BYTE));
        assert_string_equal(disk->medium->id, "quickdisk");
        assert_non_null(find_finding(disk, "truncated"));
    }
}

static void the_demo_shows_what_it_says(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = flx_disk_open_demo("quickdisk", NULL, NULL);
    assert_true(flx_disk_has_flux(disk));
    assert_int_equal(flx_disk_find_file(disk, "GREETING")->status, FLX_FILE_INTACT);
    assert_int_equal(flx_disk_find_file(disk, "SINE TABLE")->status, FLX_FILE_RECOVERED);
    assert_int_equal(flx_disk_find_file(disk, "PRIMES")->status, FLX_FILE_DAMAGED);
    assert_true(flx_disk_find_file(disk, "OLD NOTES")->remnant);
    assert_int_equal(disk->record_counts[FLX_STATUS_BLANK], 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_speed_is_found),
        cmocka_unit_test(frames_may_start_at_any_cell),
        cmocka_unit_test(reading_resumes_after_a_slip),
        cmocka_unit_test(two_bad_reads_make_a_sound_one),
        cmocka_unit_test(captures_fill_each_others_losses),
        cmocka_unit_test(silence_keeps_a_body_from_the_wrong_header),
        cmocka_unit_test(a_capture_may_run_over_the_spiral_twice),
        cmocka_unit_test(worn_flux_is_right_or_not_trusted),
        cmocka_unit_test(a_blank_bit_stream_is_unformatted),
        cmocka_unit_test(another_makers_disk_is_foreign),
        cmocka_unit_test(noise_is_not_claimed),
        cmocka_unit_test(a_truncated_bit_stream_gives_what_it_holds),
        cmocka_unit_test(a_bit_stream_cut_early_is_called_truncated),
        cmocka_unit_test(the_demo_shows_what_it_says),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
