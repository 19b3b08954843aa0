/* Every container: round trips, and images that are cut short or lie. */
#include "microdrive/fixture.h"
#include "model/bytes.h"

#include <string.h>

enum { MDUMP_HEADER = 46, MDUMP2_RECORD = 530, RAW_HEADER = 68, RAW_STREAM_LENGTH = 36 };

static const struct {
    const char *name;
    GBytes *(*write)(const MdvCartridge *cartridge);
    size_t size; /* 0 where it varies */
    uint8_t n_checks;
} containers[] = {
    {"QLAY image", mdv_write_qlay, 174930, 3},
    {"MDI image", mdv_write_mdi, 136170, 3},
    {"MicroPicoDrive image", mdv_write_mpd, 160140, 3},
    {"Mdump image", mdv_write_mdump1, MDUMP_HEADER + FIXTURE_SECTORS * 528, 0},
    {"Mdump image", mdv_write_mdump2, MDUMP_HEADER + FIXTURE_SECTORS *MDUMP2_RECORD, 1},
    {"MDVRAW image", mdv_write_raw, 0, 3},
};

static GByteArray *fixture_image(GBytes *(*write)(const MdvCartridge *cartridge))
{
    g_autofree MdvCartridge *cartridge = fixture_new();
    return g_bytes_unref_to_array(write(cartridge));
}

static FlxDisk *open_array(const GByteArray *image)
{
    return open_image(g_bytes_new(image->data, image->len));
}

static void assert_refused(const GByteArray *image, FlxError code, const char *cause)
{
    g_autoptr(GBytes) bytes = g_bytes_new(image->data, image->len);
    g_autoptr(GError) error = NULL;
    assert_null(flx_disk_open_bytes("image.mdv", bytes, NULL, &error));
    assert_contains(error->message, cause);
    assert_true(g_error_matches(error, FLX_ERROR, (gint)code));
}

static void each_is_told_by_content_and_read_back(G_GNUC_UNUSED void **state)
{
    for (size_t i = 0; i < G_N_ELEMENTS(containers); i++) {
        g_autoptr(GByteArray) image = fixture_image(containers[i].write);
        g_autoptr(FlxDisk) disk = open_array(image);
        const FlxCapture *capture = disk->captures->pdata[0];
        assert_true(!containers[i].size || image->len == containers[i].size);
        assert_string_equal(capture->container_name, containers[i].name);
        assert_string_equal(disk->label, "FIXTURE");
        assert_int_equal(disk->medium->shape, FLX_SHAPE_LOOP);
        assert_int_equal(disk->findings->len, 0);
        assert_int_equal(sector_record(disk, 0)->best->n_checks, containers[i].n_checks);
        assert_fixture_files(disk, containers[i].n_checks ? FLX_FILE_INTACT : FLX_FILE_UNCHECKED);
    }
}

static void a_truncated_image_gives_what_it_holds(G_GNUC_UNUSED void **state)
{
    for (size_t i = 0; i < G_N_ELEMENTS(containers); i++) {
        g_autoptr(GByteArray) image = fixture_image(containers[i].write);
        g_byte_array_set_size(image, 22000);
        g_autoptr(FlxDisk) disk = open_array(image);
        assert_non_null(find_finding(disk, "truncated"));
        assert_non_null(find_finding(disk, "missing-sector"));
        assert_int_equal(file_named(disk, "notes_txt")->status,
                         containers[i].n_checks ? FLX_FILE_INTACT : FLX_FILE_UNCHECKED);
        assert_int_equal(file_named(disk, "table_dat")->status, FLX_FILE_DAMAGED);
    }
}

static void an_unformatted_image_is_named(G_GNUC_UNUSED void **state)
{
    g_autoptr(GByteArray) image = g_byte_array_new();
    flx_bytes_grow(image, 174930, 0);
    assert_refused(image, FLX_ERROR_EMPTY, "holds no QL sectors");
}

static void a_spectrum_image_is_named_and_refused(G_GNUC_UNUSED void **state)
{
    g_autoptr(GByteArray) image = g_byte_array_new();
    for (uint8_t number = 254; number > 0; number--) {
        uint8_t *sector = flx_bytes_grow(image, 543, 0);
        sector[0] = 1;
        sector[1] = number;
        sector[14] = (uint8_t)((1 + number) % 255);
    }
    flx_bytes_grow(image, 1, 0);
    assert_refused(image, FLX_ERROR_UNSUPPORTED, "ZX Spectrum");

    g_autoptr(GByteArray) raw = fixture_image(mdv_write_raw);
    raw->data[23] = 2;
    g_autoptr(FlxDisk) stale_hint = open_array(raw);
    assert_fixture_files(stale_hint, FLX_FILE_INTACT);
    memset(raw->data + RAW_HEADER, 0, raw->len - RAW_HEADER);
    assert_refused(raw, FLX_ERROR_UNSUPPORTED, "ZX Spectrum");
}

static void headers_that_lie_are_refused(G_GNUC_UNUSED void **state)
{
    g_autoptr(GByteArray) mdump = fixture_image(mdv_write_mdump2);
    flx_put_be32(mdump->data + 12, UINT32_MAX);
    assert_refused(mdump, FLX_ERROR_EMPTY, "holds no QL sectors");
    flx_put_be16(mdump->data + 40, 100);
    assert_refused(mdump, FLX_ERROR_CORRUPT, "outside its 530-byte record");
    mdump->data[39] = 3;
    assert_refused(mdump, FLX_ERROR_UNSUPPORTED, "version 3");
    assert_refused(g_byte_array_set_size(mdump, 20), FLX_ERROR_CORRUPT, "ends inside");

    g_autoptr(GByteArray) raw = fixture_image(mdv_write_raw);
    flx_bytes_grow(raw, 2 << 20, 0);
    flx_put_le32(raw->data + RAW_STREAM_LENGTH, UINT32_MAX);
    assert_refused(raw, FLX_ERROR_LIMIT, "the limit is");
    raw->data[10] = 2;
    assert_refused(raw, FLX_ERROR_UNSUPPORTED, "version 2");
}

static void mdump_needs_no_block_headers(G_GNUC_UNUSED void **state)
{
    g_autoptr(GByteArray) image = fixture_image(mdv_write_mdump2);
    for (size_t i = 0; i < FIXTURE_SECTORS; i++)
        flx_put_be16(image->data + MDUMP_HEADER + i * MDUMP2_RECORD + MDV_HEADER_SIZE, 0);
    g_autoptr(FlxDisk) zeroed = open_array(image);
    assert_fixture_files(zeroed, FLX_FILE_INTACT);
    assert_int_equal(zeroed->remnants->len, 0);

    flx_put_be16(image->data + 44, UINT16_MAX);
    g_autoptr(FlxDisk) absent = open_array(image);
    assert_fixture_files(absent, FLX_FILE_INTACT);
}

static void a_raw_loop_may_start_anywhere(G_GNUC_UNUSED void **state)
{
    g_autoptr(GByteArray) image = fixture_image(mdv_write_raw);
    const size_t length = flx_le32(image->data + RAW_STREAM_LENGTH);
    g_autofree uint8_t *loop = g_memdup2(image->data + RAW_HEADER, length);
    flx_put_le32(image->data + 44, 0); /* the bitmap would no longer fit */
    for (size_t turn = 139; turn < 800; turn += 11) {
        memcpy(image->data + RAW_HEADER, loop + turn, length - turn);
        memcpy(image->data + RAW_HEADER + length - turn, loop, turn);
        g_autoptr(FlxDisk) disk = open_array(image);
        assert_fixture_files(disk, FLX_FILE_INTACT);
        assert_int_equal(disk->findings->len, 0);
    }
}

static void raw_data_never_takes_a_neighbours_header(G_GNUC_UNUSED void **state)
{
    g_autofree MdvCartridge *cartridge = fixture_new();
    const MdvSector *sector = mdv_cartridge_block(cartridge, TABLE, 2);
    g_autoptr(GByteArray) image = g_bytes_unref_to_array(mdv_write_raw(cartridge));
    const size_t pitch = flx_le32(image->data + RAW_STREAM_LENGTH) / FIXTURE_SECTORS;
    uint8_t *start = image->data + RAW_HEADER + (size_t)(sector - cartridge->sectors) * pitch;

    memset(start, 0, 200);
    g_autoptr(FlxDisk) headless = open_array(image);
    assert_int_equal(sector_record(headless, number_of(sector))->status, FLX_STATUS_RECOVERED);
    assert_random_file(file_named(headless, "table_dat"), TABLE_SIZE, TABLE);

    memset(start - pitch + 200, 0, pitch - 200);
    g_autoptr(FlxDisk) torn = open_array(image);
    assert_non_null(find_finding(torn, "data-without-id"));
    assert_int_equal(sector_record(torn, number_of(sector) + 1)->status, FLX_STATUS_MISSING);
    assert_int_equal(sector_record(torn, number_of(sector))->status, FLX_STATUS_MISSING);
}

static void sectors_keep_their_place_on_the_loop(G_GNUC_UNUSED void **state)
{
    g_autofree MdvCartridge *cartridge = fixture_new();
    remove_sector(cartridge, mdv_cartridge_sector(cartridge, 30));
    remove_sector(cartridge, mdv_cartridge_sector(cartridge, 1));
    for (size_t i = 0; i < G_N_ELEMENTS(containers); i++) {
        g_autoptr(FlxDisk) disk = open_image(containers[i].write(cartridge));
        g_autoptr(GPtrArray) order = flx_track_physical_order(disk->tracks->pdata[0]);
        assert_int_equal(order->len, FIXTURE_SECTORS);
        for (guint j = 1; j < order->len; j++) {
            const FlxRecord *before = order->pdata[j - 1];
            const FlxRecord *record = order->pdata[j];
            assert_int_equal(record->number, FIXTURE_SECTORS - j);
            assert_true(before->position + before->sweep <= record->position);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_is_told_by_content_and_read_back),
        cmocka_unit_test(a_truncated_image_gives_what_it_holds),
        cmocka_unit_test(an_unformatted_image_is_named),
        cmocka_unit_test(a_spectrum_image_is_named_and_refused),
        cmocka_unit_test(headers_that_lie_are_refused),
        cmocka_unit_test(mdump_needs_no_block_headers),
        cmocka_unit_test(a_raw_loop_may_start_anywhere),
        cmocka_unit_test(raw_data_never_takes_a_neighbours_header),
        cmocka_unit_test(sectors_keep_their_place_on_the_loop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
