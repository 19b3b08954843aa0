/* What other programs write, and what damage leaves. */
#include "reading.h"
#include "samples.h"

#include "containers/hfe.h"
#include "containers/scp.h"

#define LITERAL(text) g_bytes_new_static(text, sizeof(text) - 1)

/* "INTERVAL INTERVAL | INTERVAL" in whole units, with a bar for each index pulse. */
static void assert_flux(GBytes *bytes, const char *name, double unit_ns, const char *expected,
                        const char *warning)
{
    g_autoptr(FlxInput) input = read_bytes(name, bytes);
    g_autoptr(FlxFlux) flux = unpack_at(input, 0);
    g_autoptr(GString) text = g_string_new(NULL);
    for (uint32_t i = 0, pulse = 0; i <= flux->count; i++) {
        if (pulse < flux->index->len && g_array_index(flux->index, uint32_t, pulse) == i) {
            g_string_append(text, "| ");
            pulse++;
        }
        if (i < flux->count)
            g_string_append_printf(text, "%.0f ", flux->intervals[i] / unit_ns);
    }
    assert_string_equal(g_strchomp(text->str), expected);
    if (warning)
        assert_contains(flux->warning, warning);
    else
        assert_null(flux->warning);
}

static void catweasel_drops_trailing_zeros_and_knows_its_ceiling(void **state G_GNUC_UNUSED)
{
    assert_flux(LITERAL("\x9f\xb0\x42\x54\x9f\x1f\x80\0\0"), "c_s1t07.001", 1,
                "| 2309 3510 4781 6052 | 2309 2309", NULL);
    assert_flux(LITERAL("\x9f\x30"), "C_S0T00.000", 1, "| 2309 3510", "truncated");

    g_autoptr(FlxInput) input = read_bytes("old C_S1T76.000", LITERAL("\x7f"));
    g_autoptr(FlxFlux) flux = unpack_at(input, 0);
    assert_int_equal(flux->intervals[0], flux->ceiling_ns);
    assert_int_equal(capture_at(input, 0)->cylinder, 76);
    assert_int_equal(capture_at(input, 0)->side, 1);
}

#define CLOCK "\x0d\4\x0d\0sck=10000000\0"
#define PULSE_AT(position)                                                                         \
    "\x0d\2\x0c\0" position "\0\0\0"                                                               \
    "\0\0\0\0\0\0\0\0"
#define END(position, result) "\x0d\3\x08\0" position "\0\0\0" result "\0\0\0\x0d\x0d\x0d\x0d"

static void kryoflux_reads_every_code_and_places_late_pulses(void **state G_GNUC_UNUSED)
{
    assert_flux(LITERAL(CLOCK "\x20\1\2\x08\x09\xff\x0a\xff\xff\x0b\x0c\x10\0\0\0\x21" PULSE_AT(
                    "\1") PULSE_AT("\x0a") PULSE_AT("\x7f") END("\x10", "\0")),
                "t00.0.raw", 100, "32 | 258 | 69632 0 33 |", NULL);
}

static void kryoflux_trouble_is_a_warning(void **state G_GNUC_UNUSED)
{
    assert_flux(LITERAL(CLOCK "\x20\x21\x0c\1"), "t00.0.raw", 100, "32 33", "truncated");
    assert_flux(LITERAL(CLOCK "\x20" END("\1", "\1")), "t00.0.raw", 100, "32", "keep up");
    assert_flux(LITERAL(CLOCK "\x20" END("\1", "\2")), "t00.0.raw", 100, "32", "no index");
    assert_flux(LITERAL(CLOCK "\x20" END("\5", "\0")), "t00.0.raw", 100, "32", "lost or gained");
    assert_flux(LITERAL("\x0d\4\6\0sck=0\0\x18" END("\1", "\0")), "t00.0.raw", 1000, "1", "clock");
}

static void hfe3_runs_its_opcodes(void **state G_GNUC_UNUSED)
{
    const uint8_t track[] = {0x49, HFE_OP_NOTHING, HFE_OP_SKIP, 5,
                             0xf9, HFE_OP_INDEX,   HFE_OP_RATE, 36,
                             0x11, HFE_OP_WEAK,    0x44,        HFE_OP_RATE};
    assert_flux(sample_hfe3(track, sizeof track), "d", 1000, "| 4 4 10 4 6 6 6 6 |", NULL);

    /* An operand in the next block. */
    uint8_t crossing[HFE_SIDE_BYTES + 2] = {[HFE_SIDE_BYTES - 1] = HFE_OP_RATE, 18, 0x11};
    for (size_t i = 0; i < HFE_SIDE_BYTES - 1; i++)
        crossing[i] = HFE_OP_NOTHING;
    assert_flux(sample_hfe3(crossing, sizeof crossing), "d", 1000, "| 2 2 |", NULL);
}

static GBytes *small_scp(void)
{
    g_autoptr(FlxFlux) flux = sample_flux(1, 1, 10);
    return flx_scp_write((FlxTrackFlux[]){{0, 0, flux}, {0, 1, flux}, {1, 0, flux}}, 3);
}

static void scp_trusts_its_table_and_only_warns_of_its_checksum(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxInput) input = read_bytes("d", patched(small_scp(), SCP_FIRST_SLOT, "\x50\1", 2));
    assert_captures(input, "d:00.0 d:00.1 d:01.0");

    g_autoptr(FlxInput) summed = read_bytes("d", patched(small_scp(), SCP_CHECKSUM, "bad!", 4));
    assert_findings(summed, "container-checksum");
    assert_int_equal(((FlxFinding *)summed->findings->pdata[0])->severity, FLX_SEVERITY_WARNING);

    g_autoptr(FlxInput) old = read_bytes("d", patched(small_scp(), SCP_HEADS, "\2", 1));
    assert_captures(old, "d:00.1 d:01.1 d:02.1");

    g_autoptr(FlxInput) wild =
        read_bytes("d", patched(small_scp(), SCP_TABLE, "\xfe\xff\xff\xff", 4));
    assert_captures(wild, "d:00.1 d:01.0");
    assert_findings(wild, "truncated-file");
}

/* A table of one slot, ticks of 50 ns, and a short first revolution whose last word carries over.
 */
static void scp_may_have_a_short_table_and_a_partial_revolution(void **state G_GNUC_UNUSED)
{
    assert_flux(LITERAL("SCP\0\0\3\0\0\0\0\0\1\0\0\0\0\x14\0\0\0TRK\0"
                        "\x10\0\0\0\2\0\0\0\x28\0\0\0"
                        "\0\0\0\0\0\0\0\0\0\0\0\0"
                        "\x50\0\1\0\2\0\0\0\x2c\0\0\0"
                        "\0\x10\0\0\0\x20\0\x30"),
                "d", 50, "16 | 65568 48 |", NULL);
}

static void a2r_skips_quarter_tracks_and_finds_a_late_index(void **state G_GNUC_UNUSED)
{
    enum { DRIVE_TYPE = 49 };
    g_autoptr(FlxFlux) flux = sample_flux(1, 3, 10);
    g_array_index(flux->index, uint32_t, 0) = 5;
    const FlxTrackFlux tracks[] = {{0, 0, flux}, {0, 1, flux}, {2, 0, flux}, {2, 0, flux}};
    g_autoptr(FlxInput) input =
        read_bytes("d", patched(sample_a2r(tracks, 4, SAMPLE_A2R_3), DRIVE_TYPE, "\1", 1));
    assert_captures(input, "d:00.0 d:01.0 d:01.0#2");
    g_autoptr(FlxFlux) read = unpack_at(input, 0);
    assert_int_equal(g_array_index(read->index, uint32_t, 0), 5);
}

static void fluxengine_gives_each_read_of_a_track(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxFlux) flux = sample_flux(1, 1, 10);
    for (uint8_t version = 1; version <= 2; version++) {
        g_autoptr(FlxInput) input =
            read_bytes("d", sample_fluxengine(&(FlxTrackFlux){4, 0, flux}, 1, version, 3));
        assert_captures(input, "d:04.0 d:04.0#2 d:04.0#3");
        g_autoptr(FlxFlux) last = unpack_at(input, 2);
        assert_int_equal(last->count, flux->count);
    }
}

static void versions_that_are_not_read_are_named(void **state G_GNUC_UNUSED)
{
    const int code = FLX_ERROR_UNSUPPORTED;
    assert_bytes_refused("d", patched(small_scp(), SCP_SAMPLE_BITS, "\x08", 1), code, "8-bit");
    assert_bytes_refused("d", patched(sample_hfe3(NULL, 0), 7, "4", 1), code, "version 4");
    assert_bytes_refused("d", patched(sample_hfe3(NULL, 0), 8, "\x09", 1), code, "revision 9");
    assert_bytes_refused("d", LITERAL("A2R1\xff\n\r\n"), code, "version 1");
    assert_bytes_refused("d", LITERAL("\x08\xf8\xea\xb1\xb3\x04\x10\7"), code, "version 7");
    assert_bytes_refused("d.flux", LITERAL("SQLite format 3\0"), code, "upgrade-flux-file");
}

static void broken_files_are_named_for_what_they_should_be(void **state G_GNUC_UNUSED)
{
    const int code = FLX_ERROR_CORRUPT;
    assert_bytes_refused("d.SCP", LITERAL("<html>Not found</html>"), code, "no SCP header");
    assert_bytes_refused("d.hfe", LITERAL("HXC"), code, "HFE");
    assert_bytes_refused("d.a2r", LITERAL("A2R3"), code, "A2R");
    assert_bytes_refused("d", cut(small_scp(), 100), code, "truncated");
    assert_bytes_refused("d", patched(sample_hfe3(NULL, 0), HFE_RATE, "\0", 1), code, "rate");
    assert_bytes_refused("d", flx_scp_write(NULL, 0), FLX_ERROR_EMPTY, "no track");
    assert_bytes_refused("d.scp", LITERAL(""), FLX_ERROR_EMPTY, "is empty");
    assert_bytes_refused("\033[2J", LITERAL("SCP files are in the box."), FLX_ERROR_FOREIGN,
                         "␛[2J");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(catweasel_drops_trailing_zeros_and_knows_its_ceiling),
        cmocka_unit_test(kryoflux_reads_every_code_and_places_late_pulses),
        cmocka_unit_test(kryoflux_trouble_is_a_warning),
        cmocka_unit_test(hfe3_runs_its_opcodes),
        cmocka_unit_test(scp_trusts_its_table_and_only_warns_of_its_checksum),
        cmocka_unit_test(scp_may_have_a_short_table_and_a_partial_revolution),
        cmocka_unit_test(a2r_skips_quarter_tracks_and_finds_a_late_index),
        cmocka_unit_test(fluxengine_gives_each_read_of_a_track),
        cmocka_unit_test(versions_that_are_not_read_are_named),
        cmocka_unit_test(broken_files_are_named_for_what_they_should_be),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
