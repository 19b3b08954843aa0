/* Names, text, labels, exports and the demo. */
#include "microdrive/fixture.h"

#include <fluxlens/audit.h>
#include <fluxlens/convert.h>
#include <fluxlens/explain.h>
#include <string.h>

static FlxDisk *open_fixture(void)
{
    g_autofree MdvCartridge *cartridge = fixture_new();
    return open_cartridge(cartridge);
}

static void text_is_in_the_qls_characters(G_GNUC_UNUSED void **state)
{
    g_autoptr(FlxDisk) disk = open_fixture();
    const FlxFile *notes = file_named(disk, "notes_txt");
    g_autofree char *text = flx_file_text(disk, notes);
    assert_string_equal(text, "Price: £5\nGrüße © and plain words after them\n");
    assert_int_equal(notes->kind, FLX_KIND_TEXT);
    assert_string_equal(notes->hint, "Price: £5");
    assert_string_equal(property(notes->properties, "Updated"), "1961-01-02 00:00:00");
    assert_int_equal(file_named(disk, "table_dat")->kind, FLX_KIND_DATA);
    assert_int_equal(flx_disk_character(disk, 0xbf), U'↓');
    assert_int_equal(flx_disk_character(disk, 0xc0), 0);
}

static void odd_names_and_sizes_are_kept(G_GNUC_UNUSED void **state)
{
    const char *const names[] = {" ",  "  ", "a/b",
                                 "..", "",   "abcdefghijklmnopqrstuvwxyz0123456789"};
    const size_t sizes[] = {0, 1, 447, 448, 449, 960};
    g_autofree MdvCartridge *cartridge = fixture_new();
    for (uint32_t i = 0; i < G_N_ELEMENTS(names); i++)
        add_random(cartridge, names[i], sizes[i], i);
    g_autoptr(FlxDisk) disk = open_cartridge(cartridge);
    assert_int_equal(disk->files->len, FIXTURE_FILES + G_N_ELEMENTS(names));
    assert_false(flx_disk_has_damage(disk));
    for (uint32_t i = 0; i < G_N_ELEMENTS(names); i++)
        assert_random_file(file_named(disk, names[i]), sizes[i], i);
}

/* The labels of a sector, one a line, having checked that they cover all of it. */
static char *labels_of(const FlxDisk *disk, const FlxRecord *record)
{
    g_autoptr(GArray) spans = flx_explain_reading(disk, record, record->best);
    GString *labels = g_string_new(NULL);
    size_t covered = 0;
    for (guint i = 0; i < spans->len; i++) {
        covered += g_array_index(spans, FlxSpan, i).length;
        g_string_append_printf(labels, "%s\n", g_array_index(spans, FlxSpan, i).label);
    }
    assert_int_equal(covered, record->best->frame_size);
    return g_string_free(labels, FALSE);
}

static void every_byte_of_a_sector_is_labelled(G_GNUC_UNUSED void **state)
{
    GBytes *(*const writers[])(const MdvCartridge *) = {mdv_write_qlay, mdv_write_mdump1,
                                                        mdv_write_mdump2};
    g_autofree MdvCartridge *cartridge = fixture_new();
    for (size_t i = 0; i < G_N_ELEMENTS(writers); i++) {
        g_autoptr(FlxDisk) disk = open_image(writers[i](cartridge));
        g_autoptr(GString) all = g_string_new(NULL);
        for (int32_t number = 0; number < FIXTURE_SECTORS; number++) {
            g_autofree char *labels = labels_of(disk, sector_record(disk, number));
            g_string_append(all, labels);
        }
        assert_contains(all->str, "Sectors 60–254: bad or absent");
        assert_contains(all->str, "Block header: file 3, block 5");
        assert_contains(all->str, "Dataspace 4096");
        assert_contains(all->str, "Bytes 448–959 of “table_dat”");
        assert_contains(all->str, "Never written");
    }
}

static void executables_keep_their_dataspace(G_GNUC_UNUSED void **state)
{
    g_autoptr(FlxDisk) disk = open_fixture();
    const FlxFile *job = file_named(disk, "job_exe");
    const size_t size = g_bytes_get_size(job->data);
    assert_string_equal(job->hint, "Job");

    g_autoptr(GBytes) prefixed = flx_file_convert(disk, job, "qdos", NULL);
    const uint8_t *bytes = g_bytes_get_data(prefixed, NULL);
    assert_int_equal(g_bytes_get_size(prefixed), 30 + size);
    assert_memory_equal(bytes, "]!QDOS File Header\0\x0f\0\x01\0\0\x10\0\0\0\0\0", 30);
    assert_memory_equal(bytes + 30, g_bytes_get_data(job->data, NULL), size);

    g_autoptr(GBytes) trailed = flx_file_convert(disk, job, "xtcc", NULL);
    assert_int_equal(g_bytes_get_size(trailed), size + 8);
    assert_memory_equal((const uint8_t *)g_bytes_get_data(trailed, NULL) + size, "XTcc\0\0\x10\0",
                        8);
    assert_null(flx_file_convert(disk, file_named(disk, "notes_txt"), "xtcc", NULL));

    g_autofree MdvCartridge *cartridge = fixture_new();
    mdv_cartridge_add_file(cartridge,
                           &(MdvNewFile){.name = "copied", .data = bytes, .size = 30 + size});
    g_autoptr(FlxDisk) second = open_cartridge(cartridge);
    g_autoptr(GBytes) again = flx_file_convert(second, file_named(second, "copied"), "qdos", NULL);
    assert_non_null(find_finding(second, "retained-prefix"));
    assert_true(g_bytes_equal(again, prefixed));
}

static void any_container_converts_to_the_same_qlay(G_GNUC_UNUSED void **state)
{
    GBytes *(*const writers[])(const MdvCartridge *) = {mdv_write_mpd, mdv_write_mdump1,
                                                        mdv_write_mdump2, mdv_write_raw};
    g_autofree MdvCartridge *cartridge = fixture_new();
    g_autoptr(GBytes) expected = mdv_write_qlay(cartridge);
    for (size_t i = 0; i < G_N_ELEMENTS(writers); i++) {
        g_autoptr(FlxDisk) disk = open_image(writers[i](cartridge));
        g_autoptr(GString) account = g_string_new(NULL);
        g_autoptr(GBytes) image = flx_disk_convert(disk, "qlay", 0, account, NULL);
        assert_true(g_bytes_equal(image, expected));
        assert_int_equal(strstr(account->str, "stores no checksums") != NULL,
                         writers[i] == mdv_write_mdump1);
    }
}

static void unsound_sectors_gain_a_sum_only_when_asked(G_GNUC_UNUSED void **state)
{
    g_autofree MdvCartridge *cartridge = fixture_new();
    mdv_cartridge_block(cartridge, NOTES, 0)->data[70] ^= 1;
    MdvSector *twin = &cartridge->sectors[cartridge->count++];
    *twin = *mdv_cartridge_block(cartridge, JOB, 0);
    rewrite(twin, 70, "rival", 5);
    remove_sector(cartridge, mdv_cartridge_block(cartridge, TABLE, 2));
    g_autoptr(FlxDisk) disk = open_image(mdv_write_mdump2(cartridge));

    g_autoptr(GString) account = g_string_new(NULL);
    g_autoptr(FlxDisk) honest = open_image(flx_disk_convert(disk, "qlay", 0, account, NULL));
    assert_contains(account->str, "is bad: written as shown, with a sum that fails");
    assert_contains(account->str, "is guessed: written as shown, with a sum that fails");
    assert_contains(account->str, "is missing: left out");
    g_autoptr(FlxDisk) fixed =
        open_image(flx_disk_convert(disk, "qlay", FLX_CONVERT_FIX_CHECKSUMS, account, NULL));
    for (guint i = 0; i < FIXTURE_FILES; i++) {
        assert_int_equal(((const FlxFile *)honest->files->pdata[i])->status, FLX_FILE_DAMAGED);
        assert_int_equal(((const FlxFile *)fixed->files->pdata[i])->status, FLX_FILE_INTACT);
    }
}

static void repaired_sectors_are_written_as_sound(G_GNUC_UNUSED void **state)
{
    g_autofree MdvCartridge *cartridge = fixture_new();
    g_autoptr(GBytes) original = mdv_write_qlay(cartridge);
    const MdvSector lost[] = {*mdv_cartridge_block(cartridge, TABLE, 1),
                              *mdv_cartridge_block(cartridge, TABLE, 2)};
    mdv_cartridge_block(cartridge, TABLE, 1)->data[9] ^= 1;
    remove_sector(cartridge, mdv_cartridge_block(cartridge, TABLE, 2));
    g_autoptr(FlxDisk) damaged = open_cartridge(cartridge);

    g_autoptr(FlxAudit) audit = flx_audit_new(damaged);
    for (size_t i = 0; i < G_N_ELEMENTS(lost); i++) {
        g_autoptr(GBytes) bytes = g_bytes_new(lost[i].data, MDV_DATA_SIZE);
        g_autoptr(FlxAudit) before = audit;
        const FlxEdit edit = {
            .kind = FLX_EDIT_RECORD, .place = {0, 0, number_of(&lost[i])}, .payload = bytes};
        audit = flx_audit_with(before, &edit);
    }
    g_autoptr(FlxDisk) disk = flx_disk_redecode(damaged, &(FlxOptions){.audit = audit}, NULL);
    assert_int_equal(file_named(disk, "table_dat")->status, FLX_FILE_EDITED);
    assert_false(flx_disk_has_damage(disk));

    g_autoptr(GString) account = g_string_new(NULL);
    g_autoptr(GBytes) image = flx_disk_convert(disk, "qlay", 0, account, NULL);
    assert_true(g_bytes_equal(image, original));
    assert_contains(account->str, "is edited");
}

static void the_demo_shows_what_its_readme_says(G_GNUC_UNUSED void **state)
{
    g_autoptr(FlxDisk) disk = flx_disk_open_demo("microdrive", NULL, NULL);
    assert_true(disk->is_demo);
    assert_int_equal(disk->files->len, 5);
    assert_int_equal(file_named(disk, "tides_dat")->status, FLX_FILE_DAMAGED);
    assert_int_equal(file_named(disk, "rings_scr")->status, FLX_FILE_RECOVERED);
    assert_true(flx_disk_has_flux(disk));
    assert_non_null(find_finding(disk, "track-dropout"));
    assert_non_null(find_finding(disk, "tape-splice"));
    assert_non_null(find_finding(disk, "stretched-tape"));
    assert_int_equal(file_named(disk, "quit_exe")->kind, FLX_KIND_PROGRAM);
    assert_true(file_named(disk, "letter_txt")->remnant);
    assert_string_equal(property(disk->properties, "Sectors marked bad"), "1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_is_in_the_qls_characters),
        cmocka_unit_test(odd_names_and_sizes_are_kept),
        cmocka_unit_test(every_byte_of_a_sector_is_labelled),
        cmocka_unit_test(executables_keep_their_dataspace),
        cmocka_unit_test(any_container_converts_to_the_same_qlay),
        cmocka_unit_test(unsound_sectors_gain_a_sum_only_when_asked),
        cmocka_unit_test(repaired_sectors_are_written_as_sound),
        cmocka_unit_test(the_demo_shows_what_its_readme_says),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
