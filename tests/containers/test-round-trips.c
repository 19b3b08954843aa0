/* Every flux container gives back what was written to it, whole or cut off anywhere. */
#include "reading.h"
#include "samples.h"

#include "containers/hfe.h"
#include "containers/scp.h"
#include "model/build.h"
#include "model/bytes.h"

#include <math.h>

static void assert_same_start(const FlxFlux *flux, const FlxFlux *written, uint32_t count)
{
    assert_true(count <= flux->count && count <= written->count);
    for (uint32_t i = 0; i < count; i++)
        assert_true(fabs((double)flux->intervals[i] - written->intervals[i]) <= flux->tick_ns + 1);
}

static void assert_same_flux(const FlxInput *input, guint index, const FlxFlux *written)
{
    g_autoptr(FlxFlux) flux = unpack_at(input, index);
    assert_null(flux->warning);
    assert_int_equal(flux->count, written->count);
    assert_same_start(flux, written, written->count);
    assert_int_equal(flux->index->len, written->index->len);
    assert_memory_equal(flux->index->data, written->index->data, 4 * (size_t)flux->index->len);
}

/* Of two tracks: 0.0 and 2.1. */
typedef struct {
    const char *name;
    uint32_t turns;
    GBytes *(*write)(const FlxTrackFlux *tracks);
} Kind;

static GBytes *write_scp(const FlxTrackFlux *tracks)
{
    return flx_scp_write(tracks, 2);
}

static GBytes *write_hfe(const FlxTrackFlux *tracks)
{
    return flx_hfe_write(tracks, 2, FLX_CODE_MFM, SAMPLE_CELL_NS);
}

static GBytes *write_a2r_2(const FlxTrackFlux *tracks)
{
    return sample_a2r(tracks, 2, SAMPLE_A2R_2);
}

static GBytes *write_a2r_3(const FlxTrackFlux *tracks)
{
    return sample_a2r(tracks, 2, SAMPLE_A2R_3);
}

static GBytes *write_a2r_solved(const FlxTrackFlux *tracks)
{
    return sample_a2r(tracks, 2, SAMPLE_A2R_SOLVED);
}

static GBytes *write_fluxengine(const FlxTrackFlux *tracks)
{
    return sample_fluxengine(tracks, 2, 2, 1);
}

static const Kind kinds[] = {
    {"SCP image", 7, write_scp},        {"HFE image", 1, write_hfe},
    {"A2R image", 2, write_a2r_2},      {"A2R image", 3, write_a2r_3},
    {"A2R image", 1, write_a2r_solved}, {"FluxEngine file", 3, write_fluxengine},
};

static void images_are_told_by_content_and_give_their_tracks(void **state G_GNUC_UNUSED)
{
    for (const Kind *kind = kinds; kind < kinds + G_N_ELEMENTS(kinds); kind++) {
        g_autoptr(FlxFlux) first = sample_flux(1, kind->turns, 700);
        g_autoptr(FlxFlux) second = sample_flux(2, kind->turns, 700);
        const FlxTrackFlux tracks[] = {{0, 0, first}, {2, 1, second}};
        g_autoptr(FlxInput) input = read_bytes("disk", kind->write(tracks));
        /* An HFE has gap cells for the tracks between. */
        const guint last = kind->write == write_hfe ? 5 : 1;
        assert_int_equal(input->captures->len, last + 1);
        assert_string_equal(capture_at(input, 0)->name, "disk:00.0");
        assert_string_equal(capture_at(input, last)->name, "disk:02.1");
        assert_findings(input, "");
        assert_string_equal(capture_at(input, last)->container_name, kind->name);
        assert_int_equal(capture_at(input, last)->cylinder, 2);
        assert_int_equal(capture_at(input, last)->side, 1);
        assert_same_flux(input, 0, first);
        assert_same_flux(input, last, second);
    }
}

static void an_image_cut_anywhere_gives_what_it_holds(void **state G_GNUC_UNUSED)
{
    for (const Kind *kind = kinds; kind < kinds + G_N_ELEMENTS(kinds); kind++) {
        g_autoptr(FlxFlux) written = sample_flux(3, kind->turns, 20);
        const FlxTrackFlux tracks[] = {{0, 0, written}, {2, 1, written}};
        g_autoptr(GBytes) whole = kind->write(tracks);
        size_t opened = 0;
        for (size_t size = 0; size < g_bytes_get_size(whole); size++) {
            g_autoptr(GBytes) part = cut(g_bytes_ref(whole), size);
            g_autoptr(GError) error = NULL;
            g_autoptr(FlxInput) input = flx_source_read_bytes("d", part, &(FlxOptions){0}, &error);
            assert_true((input != NULL) == (error == NULL));
            for (guint i = 0; input && i < input->captures->len; i++, opened++) {
                if (kind->write == write_hfe && i % 5)
                    continue;
                g_autoptr(FlxFlux) flux = unpack_at(input, i);
                assert_same_start(flux, written, flux->count);
                if (flux->count < written->count)
                    assert_findings(input, "truncated-file");
            }
        }
        assert_true(opened > g_bytes_get_size(whole) / 2);
    }
}

static void very_short_and_long_intervals_survive(void **state G_GNUC_UNUSED)
{
    static const uint32_t odd[] = {125, 500, 10750, 31875, 90000, 25 * 0x10000, 2727500, 50000000};
    g_autoptr(FlxFlux) flux = sample_flux(4, 1, 100);
    for (size_t i = 0; i < G_N_ELEMENTS(odd); i++)
        flux->intervals[20 * i] = odd[i];

    const FlxTrackFlux track = {0, 0, flux};
    GBytes *files[] = {flx_kryoflux_write(flux), flx_scp_write(&track, 1),
                       sample_a2r(&track, 1, SAMPLE_A2R_3), sample_fluxengine(&track, 1, 2, 1)};
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autoptr(FlxInput) input = read_bytes("renamed", files[i]);
        assert_same_flux(input, 0, flux);
    }
}

static void a_stream_keeps_pulses_that_come_after_its_start(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxFlux) flux = sample_flux(5, 6, 300);
    g_array_remove_index(flux->index, 0);
    g_autoptr(FlxInput) input = read_bytes("Disk 12_79.1.RAW", flx_kryoflux_write(flux));
    assert_int_equal(capture_at(input, 0)->cylinder, 79);
    assert_int_equal(capture_at(input, 0)->side, 1);
    assert_same_flux(input, 0, flux);
}

static void a_catweasel_read_overlaps_itself_as_real_ones_do(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxFlux) written = sample_flux(6, 1, 1000);
    g_autoptr(FlxInput) input = read_bytes("C_S0T07.000", flx_catweasel_write(written));
    g_autoptr(FlxFlux) flux = unpack_at(input, 0);
    assert_null(flux->warning);
    assert_same_start(flux, written, written->count);
    assert_int_equal(flux->count, written->count + 6);
    assert_int_equal(flux->index->len, 2);
    assert_int_equal(g_array_index(flux->index, uint32_t, 1), written->count - 2);
}

static void scp_has_as_many_whole_revolutions_as_every_track(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxFlux) longer = sample_flux(7, 4, 100);
    g_autoptr(FlxFlux) shorter = sample_flux(7, 2, 100);
    g_array_remove_index(longer->index, 0);
    const FlxTrackFlux tracks[] = {{3, 0, longer}, {1, 0, shorter}, {200, 0, shorter}};
    GBytes *image = flx_scp_write(tracks, 3);
    assert_memory_equal(g_bytes_get_data(image, NULL), "SCP\0\x80\2\2\6\x85\0\1\0", SCP_CHECKSUM);

    g_autoptr(FlxInput) input = read_bytes("d", image);
    assert_captures(input, "d:01.0 d:03.0");
    assert_same_flux(input, 1, shorter);
}

static void hfe_stores_fm_at_twice_its_rate(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxFlux) flux = sample_flux(8, 1, 300);
    GBytes *image = flx_hfe_write(&(FlxTrackFlux){0, 0, flux}, 1, FLX_CODE_FM, SAMPLE_CELL_NS);
    assert_int_equal(flx_le16((const uint8_t *)g_bytes_get_data(image, NULL) + HFE_RATE), 500);
    g_autoptr(FlxInput) input = read_bytes("d", image);
    assert_same_flux(input, 0, flux);
}

static void no_tracks_make_an_image_of_headers_alone(void **state G_GNUC_UNUSED)
{
    g_autoptr(GBytes) hfe = flx_hfe_write(NULL, 0, FLX_CODE_MFM, SAMPLE_CELL_NS);
    assert_int_equal(((const uint8_t *)g_bytes_get_data(hfe, NULL))[HFE_CYLINDERS], 0);
    g_autoptr(GBytes) scp = flx_scp_write(NULL, 0);
    assert_int_equal(flx_le32((const uint8_t *)g_bytes_get_data(scp, NULL) + SCP_TABLE), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(images_are_told_by_content_and_give_their_tracks),
        cmocka_unit_test(an_image_cut_anywhere_gives_what_it_holds),
        cmocka_unit_test(very_short_and_long_intervals_survive),
        cmocka_unit_test(a_stream_keeps_pulses_that_come_after_its_start),
        cmocka_unit_test(a_catweasel_read_overlaps_itself_as_real_ones_do),
        cmocka_unit_test(scp_has_as_many_whole_revolutions_as_every_track),
        cmocka_unit_test(hfe_stores_fm_at_twice_its_rate),
        cmocka_unit_test(no_tracks_make_an_image_of_headers_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
