/* Archives open as the folders that they hold. */
#include "layout.h"
#include "packing.h"

#include <string.h>

static void every_kind_opens_from_a_file_and_from_memory(void **state G_GNUC_UNUSED)
{
    static const char *const kinds[] = {"d.zip",     "d.tar",    "d.tar.gz",
                                        "d.tar.bz2", "d.tar.xz", "d.tar.zst"};
    g_autoptr(GBytes) content = content_for("./Sök/000/t00.0.raw");
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        GBytes *packed = pack_layout(kinds[i], "Sök/001/t01.0.raw, Sök/000/t01.0.raw, "
                                               "./Sök/000/t00.0.raw, Sök/README, "
                                               "__MACOSX/Sök/000/._t00.0.raw");
        g_autoptr(Scratch) scratch = scratch_new();
        write_bytes(scratch, "no extension", g_bytes_ref(packed));
        FlxInput *inputs[] = {read_path(scratch, "no extension"), read_bytes(kinds[i], packed)};
        for (size_t j = 0; j < G_N_ELEMENTS(inputs); j++) {
            g_autoptr(FlxInput) input = inputs[j];
            assert_captures(input, "Sök/000/t00.0.raw Sök/000/t01.0.raw Sök/001/t01.0.raw");
            assert_findings(input, "");
            assert_true(g_bytes_equal(capture_at(input, 0)->file->bytes, content));
        }
    }
}

static void an_image_opens_packed_compressed_or_in_a_folder(void **state G_GNUC_UNUSED)
{
    g_autoptr(GBytes) image = content_for("d.scp");
    g_autoptr(FlxInput) compressed = read_bytes("d.scp.gz", pack_raw(image));
    assert_captures(compressed, "d.scp:00.0");

    g_autoptr(Scratch) scratch = scratch_new();
    write_bytes(scratch, "d.zip", pack_layout("d.zip", "d.scp, README"));
    write_bytes(scratch, "photos.zip", pack_layout("photos.zip", "label.jpg"));
    g_autoptr(FlxInput) packed = read_path(scratch, NULL);
    assert_captures(packed, "d.scp:00.0");
}

static void odd_paths_stay_inside_and_twins_stay_apart(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxInput) input = read_bytes(
        "d.tar",
        pack_layout("d.tar", "../../d/t00.0.raw, /d//t01.0.raw, d\\t02.0.raw, d/t02.0.raw"));
    assert_captures(input, "d/t00.0.raw d/t01.0.raw d/t02.0.raw d/t02.0.raw#2");
}

static void a_truncated_archive_gives_what_it_holds(void **state G_GNUC_UNUSED)
{
    for (const char *const *kind = (const char *[]){"d.zip", "d.tar", NULL}; *kind; kind++) {
        GBytes *packed = pack_layout(*kind, "t00.0.raw, t01.0.raw, t02.0.raw, t03.0.raw");
        g_autoptr(FlxInput) input =
            read_bytes(*kind, cut(packed, g_bytes_get_size(packed) * 3 / 5));
        assert_in_range(input->captures->len, 2, 3);
        assert_true(input->findings->len > 0);
        assert_string_equal(((FlxFinding *)input->findings->pdata[0])->code, "damaged-archive");
    }
}

static void a_wrong_zip_checksum_is_a_warning(void **state G_GNUC_UNUSED)
{
    GBytes *packed = pack_layout("d.zip", "t00.0.raw");
    const char *bytes = g_bytes_get_data(packed, NULL);
    size_t at = g_bytes_get_size(packed) - 4;
    while (memcmp(bytes + at, "PK\1\2", 4) != 0)
        at--;
    g_autoptr(FlxInput) input = read_bytes("d.zip", patched(packed, at + 16, "bad!", 4));
    assert_captures(input, "t00.0.raw");
    assert_findings(input, "damaged-archive");
}

static void useless_archives_name_the_cause(void **state G_GNUC_UNUSED)
{
    enum { ZIP_FLAGS = 6 };
    assert_bytes_refused("d.zip", pack_layout("d.zip", ""), FLX_ERROR_EMPTY, "is empty");
    assert_bytes_refused("d.zip", pack_layout("d.zip", "README"), FLX_ERROR_FOREIGN, "no capture");
    assert_bytes_refused("d.zip", pack_layout("d.zip", "in.zip"), FLX_ERROR_UNSUPPORTED, "within");
    assert_bytes_refused("d.zip", content_for("text"), FLX_ERROR_CORRUPT, "not a zip or tar");
    assert_bytes_refused("d.zip", cut(pack_layout("d.zip", "d.scp"), 20), FLX_ERROR_CORRUPT,
                         "truncated");
    assert_bytes_refused("d.zip", patched(pack_layout("d.zip", "d.scp"), ZIP_FLAGS, "\x09", 1),
                         FLX_ERROR_UNSUPPORTED, "encrypted");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_opens_from_a_file_and_from_memory),
        cmocka_unit_test(an_image_opens_packed_compressed_or_in_a_folder),
        cmocka_unit_test(odd_paths_stay_inside_and_twins_stay_apart),
        cmocka_unit_test(a_truncated_archive_gives_what_it_holds),
        cmocka_unit_test(a_wrong_zip_checksum_is_a_warning),
        cmocka_unit_test(useless_archives_name_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
