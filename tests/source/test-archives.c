/* Archives open as the folders that they hold. */
#include "layout.h"
#include "packing.h"

#include "model/bounds.h"
#include "model/bytes.h"
#include "source/locate.h"
#include "source/shelf.h"

#include <string.h>

static void every_kind_opens_from_a_file_and_from_memory(void **state G_GNUC_UNUSED)
{
    static const char *const kinds[] = {"d.zip",    "d.tar",     "d.tar.gz", "d.tar.bz2",
                                        "d.tar.xz", "d.tar.zst", "d.v7.tar"};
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
    g_autoptr(GBytes) content = content_for("t00.0.raw");
    assert_true(g_bytes_equal(capture_at(input, 0)->file->bytes, content));
}

/* The archive is packed with a name in ASCII, so that it is not flagged as UTF-8. */
static GBytes *zip_with_folder(const char *four_bytes)
{
    GByteArray *zip = g_bytes_unref_to_array(pack_layout("d.zip", "QQQQ/t00.0.raw"));
    for (guint i = 0; i + 4 <= zip->len; i++) {
        if (memcmp(zip->data + i, "QQQQ", 4) == 0)
            memcpy(zip->data + i, four_bytes, 4);
    }
    return g_byte_array_free_to_bytes(zip);
}

static void unflagged_zip_names_are_utf8_or_else_cp437(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxInput) utf8 = read_bytes("d.zip", zip_with_folder("Sök"));
    assert_captures(utf8, "Sök/t00.0.raw");

    g_autoptr(Scratch) scratch = scratch_new();
    write_bytes(scratch, "d.zip", zip_with_folder("S\x94k\x8f"));
    g_autoptr(FlxInput) whole = read_path(scratch, "d.zip");
    assert_captures(whole, "SökÅ/t00.0.raw");
    g_autoptr(FlxInput) part = read_path(scratch, "d.zip/SökÅ");
    assert_captures(part, "t00.0.raw");
}

static void a_tar_from_pzstd_opens(void **state G_GNUC_UNUSED)
{
    static const uint8_t skippable[12] = {0x50, 0x2a, 0x4d, 0x18, 4};
    GByteArray *packed = g_bytes_unref_to_array(pack_layout("d.tar.zst", "t00.0.raw"));
    g_byte_array_prepend(packed, skippable, sizeof skippable);
    g_autoptr(FlxInput) input = read_bytes("d.tar.zst", g_byte_array_free_to_bytes(packed));
    assert_captures(input, "t00.0.raw");
}

static void links_are_reported(void **state G_GNUC_UNUSED)
{
    g_autoptr(GBytes) track = content_for("t00.0.raw");
    g_autoptr(GBytes) symbolic = g_bytes_new_static("-> t00.0.raw", 12);
    g_autoptr(GBytes) hard = g_bytes_new_static("=> d/t00.0.raw", 14);
    const Member members[] = {
        {"d/t00.0.raw", track}, {"d/t01.0.raw", symbolic}, {"d/t02.0.raw", hard}, {0}};
    g_autoptr(Scratch) scratch = scratch_new();
    write_bytes(scratch, "d.tar", pack("d.tar", members));
    for (const char *const *path = (const char *[]){"d.tar", "d.tar/d", NULL}; *path; path++) {
        g_autoptr(FlxInput) input = read_path(scratch, *path);
        assert_int_equal(input->captures->len, 1);
        assert_findings(input, "skipped-link");
        assert_contains(((FlxFinding *)input->findings->pdata[0])->message,
                        "“d/t01.0.raw”, “d/t02.0.raw”");
    }
    assert_bytes_refused("d.tar", pack("d.tar", members + 1), FLX_ERROR_FOREIGN, "links such as");
}

static void listing_keeps_only_so_much(void **state G_GNUC_UNUSED)
{
    enum { DISKS = 3, NOISE = 1 << 18 };
    GByteArray *padded = g_bytes_unref_to_array(content_for("d.scp"));
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < NOISE; i++) /* keeps the archive within the ratio */
        g_byte_array_append(padded, &(uint8_t){(uint8_t)g_rand_int(random)}, 1);
    flx_bytes_grow(padded, FLX_LISTING_BYTES / DISKS, 0);
    g_autoptr(GBytes) image = g_byte_array_free_to_bytes(padded);
    g_autoptr(Scratch) scratch = scratch_new();
    const Member members[] = {{"a.scp", image}, {"b.scp", image}, {"c.scp", image}, {0}};
    write_bytes(scratch, "d.tar.zst", pack("d.tar.zst", members));

    g_autofree char *path = g_build_filename(scratch, "d.tar.zst", NULL);
    g_autoptr(FlxNode) root = flx_locate_for_listing(path, &(FlxOptions){0}, NULL);
    g_autoptr(GPtrArray) shelf = flx_shelf_survey(root, NULL, NULL);
    assert_int_equal(shelf->len, DISKS);
    assert_null(((FlxNode *)root->children->pdata[DISKS - 1])->bytes);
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
        cmocka_unit_test(unflagged_zip_names_are_utf8_or_else_cp437),
        cmocka_unit_test(a_tar_from_pzstd_opens),
        cmocka_unit_test(links_are_reported),
        cmocka_unit_test(listing_keeps_only_so_much),
        cmocka_unit_test(useless_archives_name_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
