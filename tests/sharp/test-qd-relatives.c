/* Other writers' bit streams, and other makers' disks. */
#include "formats/quickdisk/qd-containers.h"
#include "formats/quickdisk/quickdisk.h"
#include "model/bytes.h"
#include "sharp/qd-fixtures.h"

#include <string.h>

static void whatever_flashfloppy_takes_is_read(void **state G_GNUC_UNUSED)
{
    static const char headers[][QD_SIGNATURE_SIZE + 2] = {"DCDQDS10", "abcQD", "HXCQDDRV\7",
                                                          "HXCQDDRV"};
    g_autoptr(GByteArray) spiral = sample_spiral(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(headers); i++) {
        GByteArray *image = g_bytes_unref_to_array(qd_encode_flashfloppy(spiral));
        memcpy(image->data, headers[i], sizeof headers[i]);
        g_autoptr(FlxDisk) disk = open_taking("any name", g_byte_array_free_to_bytes(image));
        assert_all_files(disk, FLX_FILE_INTACT);
    }
    assert_refused("a.qd", g_bytes_new("DCDQDS10", 8), FLX_ERROR_CORRUPT, "before its track list");
    assert_refused("notes", g_bytes_new("My QD notes", 11), FLX_ERROR_FOREIGN, "notes");
}

static void a_roland_disk_is_named_and_holds_no_program(void **state G_GNUC_UNUSED)
{
    static const char machine[] = "Roland S10";
    g_autoptr(GPtrArray) frames = qd_frames_new();
    qd_frames_add_file(frames, &sample_sources()[FIRST]);
    QdFrame *header = frames->pdata[FIRST_HEADER];
    memcpy(header->data + QD_PAYLOAD_AT + mz_layout_quickdisk.comment, machine, sizeof machine);
    qd_frame_seal(header);
    g_autoptr(FlxDisk) disk = open_frames(frames);
    assert_string_equal(disk->medium->name, "Roland Quick Disk");
    assert_true(g_bytes_get_size(file_at(disk, 0)->data) == sample_sources()[FIRST].size);
    assert_null(file_at(disk, 0)->program);
    assert_false(flx_disk_has_damage(disk));
}

/* Takes the bytes, which follow a lead-in and sync. */
static void assert_named(GByteArray *bytes, const char *maker)
{
    g_autoptr(GByteArray) owned = bytes;
    g_autoptr(GByteArray) spiral = g_byte_array_new();
    flx_bytes_grow(spiral, 2000, 0);
    flx_bytes_grow(spiral, 8, QD_SYNC);
    g_byte_array_append(spiral, owned->data, owned->len);
    g_autoptr(FlxDisk) disk = open_taking("a.qd", qd_encode_hxc(spiral));
    g_autoptr(GError) error = NULL;
    assert_false(flx_disk_check_recognised(disk, &error));
    assert_contains(error->message, maker);
}

static QdFrame *make_frame(const char *start, size_t size)
{
    QdFrame *frame = g_byte_array_new();
    while (frame->len < size)
        g_byte_array_append(frame, sample_sources()[FIRST].data,
                            (guint)MIN(1000, size - frame->len));
    for (size_t i = 0; start[i]; i++)
        frame->data[i] = (uint8_t)start[i];
    qd_frame_seal(frame);
    return frame;
}

static GByteArray *make_thomson_sectors(void)
{
    GByteArray *bytes = g_byte_array_new();
    for (uint8_t number = 1; number < 80; number++) {
        flx_bytes_grow(bytes, 17, QD_SYNC);
        g_byte_array_append(bytes,
                            (const uint8_t[]){QD_MARK, 0, number, (uint8_t)(QD_MARK + number)}, 4);
        flx_bytes_grow(bytes, 10, QD_SYNC);
        *flx_bytes_grow(bytes, 130, 0xe5) = 0x5a;
    }
    for (guint i = 0; i < bytes->len; i++) {
        unsigned reversed = 0;
        for (unsigned bit = 0; bit < 8; bit++)
            reversed |= (bytes->data[i] >> bit & 1U) << (7 - bit);
        bytes->data[i] = (uint8_t)reversed;
    }
    return bytes;
}

static void other_makers_flux_is_named(void **state G_GNUC_UNUSED)
{
    assert_named(make_frame("\xa5S700 FORMAT", 0xc0bd), "Akai S700");
    assert_named(make_frame("\xa5sample", 0xfc23), "Akai S612");
    assert_named(make_frame("\x80\x01*NINTENDO-HVC*", 30000), "Famicom");
    assert_named(make_thomson_sectors(), "Thomson");
}

static void other_makers_images_are_named(void **state G_GNUC_UNUSED)
{
    enum { THOMSON_SIZE = 51200 };
    static const char famicom[64] = "\x01*NINTENDO-HVC*";
    assert_refused("a.qd", g_bytes_new(famicom, sizeof famicom), FLX_ERROR_UNSUPPORTED, "Famicom");
    assert_refused("a.qd", g_bytes_new_take(g_malloc0(THOMSON_SIZE), THOMSON_SIZE),
                   FLX_ERROR_UNSUPPORTED, "Thomson");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(whatever_flashfloppy_takes_is_read),
        cmocka_unit_test(a_roland_disk_is_named_and_holds_no_program),
        cmocka_unit_test(other_makers_flux_is_named),
        cmocka_unit_test(other_makers_images_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
