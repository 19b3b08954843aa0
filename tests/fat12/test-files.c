/* Listing, explaining and exporting sound volumes. */
#include "export/folder.h"
#include "fat12/fixture.h"
#include "formats/fat12/fat-entry.h"
#include "model/bounds.h"

#include <fluxlens/explain.h>
#include <fluxlens/export.h>
#include <string.h>
#include <unistd.h>

static Volume *make_tree(uint32_t cylinders)
{
    Volume *volume = volume_new(cylinders);
    volume_add_entry(volume, ROOT, "ARCHIVE 7  ", NULL, 0, 0)[FAT_ATTRIBUTES] = FAT_LABEL;
    volume_add_file(volume, ROOT, "S\x99K     DAT", NULL, 2, 2, 2500);
    volume_add_folder(volume, ROOT, "LETTER~1   ", "Letters 1991", 3);
    volume_add_file(volume, 3, "TILLFA~1TXT", "Till farmor på Öland 🙂.txt", 5, 1, 700);
    volume_add_folder(volume, 3, "OLD        ", NULL, 7);
    volume_add_file(volume, 7, "NOTE    TXT", NULL, 8, 1, CLUSTER)[FAT_CASE] = 0x18;
    volume_add_entry(volume, ROOT, "EMPTY      ", NULL, 0, 0);
    return volume;
}

static void folders_and_long_names_are_read_from_flux(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) volume = make_tree(2);
    g_autoptr(GPtrArray) tracks = volume_tracks(volume, 2, TRACK_SECTORS);
    g_autoptr(GBytes) flux = ibm_encode_scp(tracks, ibm_choose_density(tracks, 0));
    g_autoptr(FlxDisk) disk = open_bytes("disk.scp", flux);
    assert_string_equal(disk->medium->id, "fat12");
    assert_string_equal(disk->label, "ARCHIVE 7");
    assert_names(
        disk->files,
        "SÖK.DAT|Letters 1991/Till farmor på Öland 🙂.txt|Letters 1991/OLD/note.txt|EMPTY");
    assert_sample(disk, "SÖK.DAT", 2, 2500, FLX_FILE_INTACT);
    assert_sample(disk, "Letters 1991/OLD/note.txt", 8, CLUSTER, FLX_FILE_INTACT);
    assert_sample(disk, "EMPTY", 0, 0, FLX_FILE_INTACT);
    assert_names(disk->remnants, "");
    assert_false(flx_disk_has_damage(disk));
}

static void a_long_name_of_another_entry_is_not_used(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) volume = volume_new(2);
    volume_add_file(volume, ROOT, "LONGNA~1TXT", "long name.txt", 2, 1, 10)[0] = 'S';
    g_autoptr(FlxDisk) disk = open_volume(volume);
    assert_names(disk->files, "SONGNA~1.TXT");
}

static void deleted_files_are_guessed_remnants(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) volume = volume_new(4);
    volume_add_file(volume, ROOT, "KEPT       ", NULL, 3, 1, 100);
    uint8_t *around = volume_add_file(volume, ROOT, "AROUND  BIN", NULL, 2, 2, 2000);
    uint8_t *named =
        volume_add_file(volume, ROOT, "DRAFTO~1DOC", "draft of a will.doc", 5, 1, 3000);
    uint8_t *folder = volume_add_folder(volume, ROOT, "GAMES      ", NULL, 8);
    uint8_t *inner = volume_add_file(volume, 8, "CHESS   COM", NULL, 9, 1, 50);
    uint8_t *unnamed = volume_add_file(volume, ROOT, "GONE       ", NULL, 15, 1, 2 * CLUSTER);
    uint8_t *const deleted[] = {around, named, inner, folder, unnamed};
    for (size_t i = 0; i < G_N_ELEMENTS(deleted); i++)
        volume_delete(volume, deleted[i]);
    unnamed[FAT_CLUSTER] = 3;

    g_autoptr(FlxDisk) disk = open_volume(volume);
    assert_names(disk->files, "KEPT");
    assert_names(disk->remnants, "_ROUND.BIN|draft of a will.doc|_AMES/_HESS.COM|FREE-15");
    assert_sample(disk, "_ROUND.BIN", 2, 2000, FLX_FILE_GUESSED);
    assert_sample(disk, "draft of a will.doc", 5, 3000, FLX_FILE_GUESSED);
    assert_sample(disk, "_AMES/_HESS.COM", 9, 50, FLX_FILE_GUESSED);
    assert_sample(disk, "FREE-15", 15, (size_t)2 * CLUSTER, FLX_FILE_UNCHECKED);
    assert_contains(find_finding(disk, "overwritten-files")->message, "_ONE");
    assert_false(flx_disk_has_damage(disk));
}

static void assert_span(const FlxDisk *disk, int32_t sector, const char *label)
{
    const int32_t track = sector / TRACK_SECTORS;
    const FlxRecord *record =
        flx_disk_find_record(disk, (FlxPlace){track / 2, track % 2, sector % TRACK_SECTORS + 1});
    g_autoptr(GArray) spans = flx_explain_reading(disk, record, record->best);
    for (guint i = 0; i < spans->len; i++) {
        if (g_str_equal(g_array_index(spans, FlxSpan, i).label, label))
            return;
    }
    fail_msg("Sector %d has no span “%s”", sector, label);
}

static void every_structure_has_spans(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) volume = make_tree(ALL_CYLINDERS);
    volume_add_file(volume, ROOT, "FAR        ", NULL, 340, 1, 4 * CLUSTER);
    g_autoptr(FlxDisk) disk = open_volume(volume);
    assert_span(disk, 0, "Sectors on the disk: 720");
    assert_span(disk, SECOND_FAT, "Cluster 2 leads to 4; 3 ends a chain");
    assert_span(disk, FIRST_FAT, "Clusters 10 to 339 are free");
    assert_span(disk, FIRST_FAT + 1, "Cluster 342 leads to 343; 343 ends a chain");
    assert_span(disk, ROOT_START, "Name “SÖK.DAT”");
    assert_span(disk, ROOT_START, "Part of a long name: “Letters 1991”");
    assert_span(disk, (int32_t)cluster_sector(3), "Size 700");
    assert_span(disk, (int32_t)cluster_sector(6), "452 bytes of “SÖK.DAT”, from offset 2048");
    assert_span(disk, (int32_t)cluster_sector(6) + 1, "Past the end of the file");
}

static bool export_all(const FlxDisk *disk, const char *folder, GError **error)
{
    g_autoptr(FlxExport) plan = flx_export_plan(disk, NULL, NULL, folder, error);
    return plan && flx_export_run(plan, FLX_EXISTING_REPLACE, NULL, NULL, NULL, error);
}

static void no_name_leads_out_of_the_export_or_onto_another(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) volume = volume_new(2);
    volume_add_folder(volume, ROOT, "UP         ", "..", 2);
    volume_add_file(volume, 2, "A          ", "../../etc", 3, 1, 1);
    volume_add_file(volume, ROOT, "DOCS       ", NULL, 4, 1, 1);
    volume_add_folder(volume, ROOT, "DOCS~1     ", "docs", 5);
    volume_add_file(volume, 5, "CON     TXT", NULL, 6, 1, 1);
    volume_add_file(volume, 5, "B          ", NULL, 7, 1, 1);
    g_autoptr(FlxDisk) disk = open_volume(volume);

    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *out = g_build_filename(scratch, "out", NULL);
    g_autofree char *up = g_build_filename(out, "__", NULL);
    g_autofree char *docs = g_build_filename(out, "docs~4", NULL);
    assert_true(export_all(disk, out, NULL));
    assert_folder(scratch, "out");
    assert_folder(out, "DOCS|__|docs~4");
    assert_folder(up, "_.∕..∕etc");
    assert_folder(docs, "B|_CON.TXT");
}

static void a_link_does_not_stand_for_a_folder(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) volume = make_tree(2);
    g_autoptr(FlxDisk) disk = open_volume(volume);
    g_autoptr(Scratch) out = scratch_new();
    g_autoptr(Scratch) elsewhere = scratch_new();
    g_autofree char *link_path = g_build_filename(out, "Letters 1991", NULL);
    assert_int_equal(symlink(elsewhere, link_path), 0);

    g_autoptr(GError) error = NULL;
    assert_false(export_all(disk, out, &error));
    assert_contains(error->message, "a link or a file");
    assert_folder(elsewhere, "");
}

static void endless_files_and_folders_meet_the_limits(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) huge = volume_new(2);
    for (int i = 0; i < 100; i++)
        volume_add_entry(huge, ROOT, "HUGE       ", NULL, 2, 0xffffff);
    g_autoptr(FlxDisk) overlapping = open_volume(huge);
    assert_int_equal(overlapping->files->len, FLX_MAX_FAT_OVERLAP);
    assert_non_null(find_finding(overlapping, "too-many-files"));

    g_autoptr(GByteArray) deep = volume_new(8);
    for (uint32_t i = 0; i < FLX_MAX_DEPTH + 4; i++) {
        volume_add_folder(deep, i ? i + 1 : ROOT, "D          ", NULL, i + 2);
        volume_add_entry(deep, i + 2, "F          ", NULL, 0, 0);
    }
    g_autoptr(FlxDisk) nested = open_volume(deep);
    assert_non_null(find_finding(nested, "too-many-files"));
}

static void other_sectors_are_not_claimed(void **state G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) volume = g_bytes_unref_to_array(sample_bytes(1, (size_t)36 * SECTOR));
    g_autoptr(FlxDisk) noise = open_volume(volume);
    assert_string_equal(noise->medium->id, "ibm");
    g_autoptr(FlxDisk) forced = flx_disk_redecode(noise, &(FlxOptions){.format = "fat12"}, NULL);
    assert_non_null(find_finding(forced, "no-file-system"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(folders_and_long_names_are_read_from_flux),
        cmocka_unit_test(a_long_name_of_another_entry_is_not_used),
        cmocka_unit_test(deleted_files_are_guessed_remnants),
        cmocka_unit_test(every_structure_has_spans),
        cmocka_unit_test(no_name_leads_out_of_the_export_or_onto_another),
        cmocka_unit_test(a_link_does_not_stand_for_a_folder),
        cmocka_unit_test(endless_files_and_folders_meet_the_limits),
        cmocka_unit_test(other_sectors_are_not_claimed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
