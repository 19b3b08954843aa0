#include "analysis/toy-disk.h"
#include "audit/fixtures.h"
#include "audit/private.h"
#include "model/input.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define DISK                                                                                       \
    {                                                                                              \
        FLX_NONE, 0, FLX_NONE                                                                      \
    }

static char *read_text(const char *path)
{
    char *text = NULL;
    assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

/* As the first release wrote it. Never change it: every later release must open it. */
static char *version_1(void)
{
    return read_text(VERSION_1_PATH);
}

static FlxAudit *parse(const char *text, GError **error)
{
    return flx_audit_parse((const uint8_t *)text, strlen(text), error);
}

static FlxAudit *noted(const FlxDisk *disk)
{
    g_autoptr(FlxAudit) empty = flx_audit_new(disk);
    return flx_audit_with(empty, &(FlxEdit){FLX_EDIT_NOTE, flx_place_of_disk(), .text = "Seen"});
}

/* Each kind of edit, in each of its shapes, with a record's payload beside it. */
static const struct {
    FlxEdit edit;
    const char *payload;
} version_1_edits[] = {
    {{FLX_EDIT_RECORD, {7, 0, 3}, .text = "typed, 1 byte changed"}, "REPAIRED"},
    {.edit = {FLX_EDIT_TRACK, {9, 1, FLX_NONE}, .cell_ns = 1142.5, .record_size = 255}},
    {.edit = {FLX_EDIT_FILE, DISK, "T01", "LÖNER", .has_bounds = true, {1, 0, 0}, {2, 0, 14}}},
    {.edit = {FLX_EDIT_NOTE, DISK, "T01", .text = "Named after the \"sleeve\".\nSee box 4."}},
    {.edit = {FLX_EDIT_NOTE, DISK, .text = "Mould near the hub."}},
    {{FLX_EDIT_RECORD, .place = {8, 1, 0}}, "Longer than a line"},
    {.edit = {FLX_EDIT_TRACK, {10, 0, FLX_NONE}, .cell_ns = 2000}},
    {.edit = {FLX_EDIT_TRACK, {11, 0, FLX_NONE}, .record_size = 40}},
    {.edit = {FLX_EDIT_FILE, DISK, "T03", .text = "MEMO"}},
    {.edit = {FLX_EDIT_FILE, DISK, "T04", .has_bounds = true, {4, 0, 1}, {4, 0, 1}}},
    {.edit = {FLX_EDIT_NOTE, {9, 1, FLX_NONE}, .text = "Scratched."}},
    {.edit = {FLX_EDIT_NOTE, {7, 0, 3}, .text = "From the printout."}},
};

static void assert_same_edit(const FlxEdit *edit, const FlxEdit *expected, const char *payload)
{
    g_autoptr(GBytes) bytes = payload ? g_bytes_new_static(payload, strlen(payload)) : NULL;
    assert_int_equal(edit->kind, expected->kind);
    assert_memory_equal(&edit->place, &expected->place, sizeof(FlxPlace));
    assert_int_equal(g_strcmp0(edit->file, expected->file), 0);
    assert_int_equal(g_strcmp0(edit->text, expected->text), 0);
    assert_true(bytes ? g_bytes_equal(edit->payload, bytes) : !edit->payload);
    assert_true(edit->cell_ns == expected->cell_ns);
    assert_int_equal(edit->record_size, expected->record_size);
    assert_int_equal(edit->has_bounds, expected->has_bounds);
    assert_memory_equal(&edit->first, &expected->first, sizeof(FlxPlace));
    assert_memory_equal(&edit->last, &expected->last, sizeof(FlxPlace));
}

static void opens_version_1_whole(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxAudit) audit = flx_audit_load(VERSION_1_PATH, NULL);
    g_autoptr(FlxDisk) disk = toy_disk_new("capture");
    assert_true(flx_audit_check(audit, disk, NULL));
    assert_int_equal(flx_audit_count(audit), G_N_ELEMENTS(version_1_edits));
    for (uint32_t i = 0; i < G_N_ELEMENTS(version_1_edits); i++)
        assert_same_edit(flx_audit_edit(audit, i), &version_1_edits[i].edit,
                         version_1_edits[i].payload);

    g_autofree char *words = flx_edit_describe(disk, flx_audit_edit(audit, 2));
    assert_string_equal(words, "“T01” is named “LÖNER” and runs from track 1, record 0 to track 2, "
                               "record 14.");
}

static char *reprint(const char *text)
{
    g_autoptr(FlxAudit) audit = parse(text, NULL);
    g_autoptr(FlxDisk) disk = toy_disk_new("capture");
    assert_non_null(audit);
    return g_string_free(flx_audit_print(audit, disk), FALSE);
}

static void saves_version_1_as_version_2(void **state G_GNUC_UNUSED)
{
    g_autofree char *text = version_1();
    g_autoptr(GString) expected = g_string_new(text);
    g_string_replace(expected, "\"version\" : 1", "\"version\" : 2", 1);
    g_autofree char *printed = reprint(text);
    assert_string_equal(printed, expected->str);

    /* Keys that it ignored have a meaning since, but not in its files. */
    g_autoptr(GString) annotated = g_string_new(text);
    g_string_replace(annotated, "\"kind\"", "\"time\": \"noon\", \"vouched\": true, \"kind\"", 0);
    g_string_replace(annotated, "\"disk\"", "\"operator\": 7, \"disk\"", 1);
    g_autofree char *plain = reprint(annotated->str);
    assert_string_equal(plain, expected->str);
}

static void opens_and_writes_version_2_whole(void **state G_GNUC_UNUSED)
{
    g_autofree char *text = read_text(VERSION_2_PATH);
    g_autofree char *printed = reprint(text);
    assert_string_equal(printed, text);

    g_autoptr(FlxAudit) audit = parse(text, NULL);
    assert_string_equal(flx_audit_accession(audit), "1987.12.4");
    assert_string_equal(flx_audit_operator(audit), "Night shift");
    const FlxEditDetails *typed = flx_audit_details(audit, flx_audit_edit(audit, 0));
    g_autofree char *when = flx_edit_describe_time(typed);
    g_auto(GStrv) changes = flx_edit_describe_changes(flx_audit_edit(audit, 0), typed);
    assert_true(typed->vouched && typed->fitted);
    assert_string_equal(when, "2026-03-01 14:05:09 UTC by Day shift");
    assert_string_equal(changes[0], "offset 2: ?? ?? 00 → 50 41 49");
    const FlxEditDetails *named = flx_audit_details(audit, flx_audit_edit(audit, 2));
    assert_int_equal(named->length, 1275);
    assert_string_equal(named->twin.file, "PRINT");
    assert_int_equal(flx_audit_edit(audit, 3)->kind, FLX_EDIT_LAYOUT);
}

/* Each case is a text, what replaces it, and a part of the message. */
static void assert_refusals(const char *good, const char *const (*cases)[3], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        g_autoptr(GString) text = g_string_new(good);
        g_autoptr(GError) error = NULL;
        assert_int_equal(g_string_replace(text, cases[i][0], cases[i][1], 1), 1);
        assert_null(parse(text->str, &error));
        assert_contains(error->message, cases[i][2]);
    }
    for (size_t size = 0; size + 1 < strlen(good); size++)
        assert_null(flx_audit_parse((const uint8_t *)good, size, NULL));
}

static void names_what_is_wrong_in_version_2(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][3] = {
        {"\"1987.12.4\"", "1987", "“accession” must be text"},
        {"2026-03-01T", "yesterday ", "in edit 1, “time”"},
        {"\"vouched\" : true", "\"vouched\" : \"no\"", "true or false"},
        {"?? ??", "? ??", "“old_bytes” must be lines"},
        {"52 45 50 41", "52 45 ?? 41", "“bytes” must be lines"},
        {"42 4F 52", "42 4F 53", "in edit 2, “twin” has the hash of other bytes"},
        {"1275", "-1", "“length”"},
        {"\"declaration\"", "\"text\"", "“declaration” is missing"},
    };
    g_autofree char *good = read_text(VERSION_2_PATH);
    assert_refusals(good, cases, G_N_ELEMENTS(cases));
}

static void writes_any_text_as_valid_json(void **state G_GNUC_UNUSED)
{
    const FlxEdit note = {FLX_EDIT_NOTE, DISK, "A\037\xc2\x9b", .text = "\\u0041 \u200d💾"};
    g_autoptr(FlxDisk) disk = toy_disk_new("capture");
    g_autoptr(FlxAudit) empty = flx_audit_new(disk);
    g_autoptr(FlxAudit) audit = flx_audit_with(empty, &note);
    g_autoptr(GString) printed = flx_audit_print(audit, disk);
    assert_null(strchr(printed->str, '\037'));
    g_autoptr(FlxAudit) reread = parse(printed->str, NULL);
    assert_same_edit(flx_audit_edit(reread, 0), &note, NULL);
}

static void opens_what_editors_save(void **state G_GNUC_UNUSED)
{
    g_autofree char *text = version_1();
    g_autoptr(GString) windows = g_string_append(g_string_new("\xef\xbb\xbf"), text);
    g_string_replace(windows, "\n", "\r\n", 0);
    const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"};
    for (size_t i = 0; i < G_N_ELEMENTS(encodings); i++) {
        size_t size = 0;
        g_autofree char *bytes =
            g_convert(windows->str, -1, encodings[i], "UTF-8", NULL, &size, NULL);
        g_autoptr(FlxAudit) audit = flx_audit_parse((const uint8_t *)bytes, size, NULL);
        assert_int_equal(flx_audit_count(audit), G_N_ELEMENTS(version_1_edits));
        assert_string_equal(flx_audit_edit(audit, 2)->text, "LÖNER");
    }
}

static void names_what_is_wrong(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][3] = {
        {"\"version\" : 1", "\"version\" : 3", "newer Fluxlens"},
        {"fluxlens-audit", "other", "not a Fluxlens audit"},
        {"\"track\" : 7", "\"track\" : -7", "in edit 1, “track” must be a number from 0"},
        {"\"track\" : 7", "\"track\" : 7.5", "whole number"},
        {"\"track\" : 7", "\"track\" 7", "near line 8"},
        {"52 45", "5Z 45", "hex digits"},
        {"\"kind\" : \"track\"", "\"kind\" : \"melt\"", "in edit 2, “kind”"},
        {"\"last\"", "\"end\"", "“last” is missing"},
        {"\"sha256\" : \"", "\"sha256\" : \"0", "in source 1, “sha256”"},
        {"\"Toy\"", "[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "too deeply"},
        {"Ö", "\xd6", "at line 26, it is not UTF-8"},
        {"\"disk\"", "// \"disk\"", "at line 4, it has a comment"},
    };
    g_autofree char *good = version_1();
    assert_refusals(good, cases, G_N_ELEMENTS(cases));
}

static void is_tied_to_its_capture(void **state G_GNUC_UNUSED)
{
    static const struct {
        const char *first;
        const char *name;
        const char *second;
        const char *complaint;
    } cases[] = {
        {"one", "renamed", "two", NULL},
        {"one", "added", "three", NULL},
        {"one", "more", "altered", "“more” has changed"},
        {"other", "void", "", "another capture"},
    };
    g_autoptr(FlxDisk) disk = toy_disk_new("one");
    toy_add_source(disk, "more", "two");
    toy_add_source(disk, "void", "");
    g_autoptr(FlxAudit) fresh = noted(disk);
    g_autoptr(GString) text = flx_audit_print(fresh, disk);
    g_autoptr(FlxAudit) loaded = parse(text->str, NULL);
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
        g_autoptr(FlxDisk) other = toy_disk_new(cases[i / 2].first);
        toy_add_source(other, cases[i / 2].name, cases[i / 2].second);
        g_autoptr(GError) error = NULL;
        assert_int_equal(flx_audit_check(i % 2 ? fresh : loaded, other, &error),
                         !cases[i / 2].complaint);
        if (error)
            assert_contains(error->message, cases[i / 2].complaint);
    }
}

static void replaces_only_its_own(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree char *path = g_build_filename(scratch, "audit.json", NULL);
    g_autoptr(FlxDisk) disk = toy_disk_new("mine");
    g_autoptr(FlxAudit) audit = noted(disk);
    for (int i = 0; i < 2; i++)
        assert_true(flx_audit_save(audit, disk, path, NULL));
    g_autoptr(FlxAudit) loaded = flx_audit_load(path, NULL);
    assert_string_equal(flx_audit_edit(loaded, 0)->text, "Seen");

    g_autofree char *stranger = version_1();
    const char *const occupants[] = {stranger, "{\"format\": \"fluxlens-audit\", \"version\": 3}",
                                     "{\"format\": \"fluxlens-au", "a letter"};
    for (size_t i = 0; i < G_N_ELEMENTS(occupants); i++) {
        assert_true(g_file_set_contents(path, occupants[i], -1, NULL));
        g_autoptr(GError) error = NULL;
        assert_false(flx_audit_save(audit, disk, path, &error));
        assert_contains(error->message, "It is left as it is");
        g_autofree char *after = read_text(path);
        assert_string_equal(after, occupants[i]);
    }
}

static void refuses_bad_places(void **state G_GNUC_UNUSED)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autoptr(FlxDisk) disk = toy_disk_new("mine");
    g_autoptr(FlxAudit) audit = noted(disk);
    g_autofree char *fifo = g_build_filename(scratch, "fifo", NULL);
    assert_int_equal(mkfifo(fifo, 0600), 0);
    g_autoptr(GError) special = NULL;
    assert_null(flx_audit_load(fifo, &special));
    assert_contains(special->message, "not an ordinary file");

    g_autofree char *nowhere = g_build_filename(scratch, "absent", "audit.json", NULL);
    assert_false(flx_audit_save(audit, disk, nowhere, NULL));

    g_strfreev(disk->input->paths);
    disk->input->paths = g_strdupv((char *[]){scratch, NULL});
    g_autofree char *inside = g_build_filename(scratch, "audit.json", NULL);
    g_autoptr(GError) in_capture = NULL;
    assert_false(flx_audit_save(audit, disk, inside, &in_capture));
    assert_contains(in_capture->message, "capture’s folder");
}

static void lies_beside_its_source(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][2] = {
        {"box/", "box.fluxlens.json"},
        {"box/.", "box.fluxlens.json"},
        {"disk.scp", "disk.scp.fluxlens.json"},
        {"box/C_S0T07.001", "box.fluxlens.json"},
        {"two/a00.0.raw", "two.a.fluxlens.json"},
        {"link", "link.fluxlens.json"},
        {"link/../disk.scp", "two/disk.scp.fluxlens.json"},
    };
    g_autoptr(Scratch) made = scratch_new();
    g_autofree char *scratch = realpath(made, NULL);
    scratch_write(scratch, "box/C_S0T07.001", "", 0);
    scratch_write(scratch, "two/a00.0.raw", "", 0);
    scratch_write(scratch, "two/b00.0.raw", "", 0);
    scratch_write(scratch, "two/deeper/file", "", 0);
    g_autofree char *link_path = g_build_filename(scratch, "link", NULL);
    assert_int_equal(symlink("two/deeper", link_path), 0);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *source = g_build_filename(scratch, cases[i][0], NULL);
        g_autofree char *expected = g_build_filename(scratch, cases[i][1], NULL);
        g_autofree char *path = flx_audit_default_path(source);
        assert_string_equal(path, expected);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(opens_version_1_whole),
        cmocka_unit_test(saves_version_1_as_version_2),
        cmocka_unit_test(opens_and_writes_version_2_whole),
        cmocka_unit_test(names_what_is_wrong_in_version_2),
        cmocka_unit_test(writes_any_text_as_valid_json),
        cmocka_unit_test(opens_what_editors_save),
        cmocka_unit_test(names_what_is_wrong),
        cmocka_unit_test(is_tied_to_its_capture),
        cmocka_unit_test(replaces_only_its_own),
        cmocka_unit_test(refuses_bad_places),
        cmocka_unit_test(lies_beside_its_source),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
