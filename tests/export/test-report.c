#include "export/fixture.h"

#include <fluxlens/json.h>
#include <fluxlens/report.h>
#include <string.h>

#define MARKUP "<script>&\"'\037\xc2\x9b"

static char *take_text(GBytes *bytes)
{
    char *text = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    g_bytes_unref(bytes);
    assert_true(g_utf8_validate(text, -1, NULL));
    assert_null(strchr(text, '\037'));
    assert_null(strstr(text, "\xc2\x9b"));
    return text;
}

static FlxDisk *disk_of_markup(void)
{
    FlxDisk *disk = fixture_disk();
    g_free(disk->name);
    disk->name = g_strdup(MARKUP);
    disk->label = g_strdup(MARKUP);
    disk->paths = g_strsplit("not-utf8-\xff" MARKUP, "|", -1);
    flx_properties_add(disk->properties, MARKUP, MARKUP);
    flx_findings_add(disk->findings, FLX_SEVERITY_ERROR, "test", flx_place_of_disk(), MARKUP);
    FlxFile *file = fixture_add_file(disk, MARKUP, "gb?");
    file->inferred = true;
    file->hint = g_strdup(MARKUP);
    return disk;
}

static void assert_well_formed(const char *html)
{
    static const GMarkupParser parser;
    g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, NULL, NULL);
    g_autoptr(GError) error = NULL;
    if (!g_markup_parse_context_parse(context, html, -1, &error) ||
        !g_markup_parse_context_end_parse(context, &error))
        fail_msg("%s", error->message);
    assert_null(strstr(html, "<script"));
    assert_null(strstr(html, " src="));
}

static void test_text_stays_text_in_html(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = disk_of_markup();
    g_autofree char *html = take_text(flx_report_html(disk, NULL, NULL));
    g_autofree char *hash = flx_file_sha256(disk->files->pdata[0]);
    assert_well_formed(html);
    assert_contains(html, "<h1>&lt;script&gt;&amp;&quot;&apos;␟\ufffd</h1>");
    assert_contains(html, hash);
    assert_contains(html, "Unsound bytes: 16-47");
    assert_contains(html, "Damage was found.");
}

static void test_json_keeps_names_whole(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = disk_of_markup();
    g_autofree char *text = take_text(flx_report_json(disk, NULL, NULL));
    g_autoptr(JsonNode) root = json_from_string(text, NULL);
    JsonObject *entry = json_array_get_object_element(
        json_object_get_array_member(json_node_get_object(root), "disks"), 0);
    JsonObject *file =
        json_array_get_object_element(json_object_get_array_member(entry, "files"), 0);
    assert_string_equal(json_object_get_string_member(file, "name"), MARKUP);
    assert_int_equal(json_array_get_length(json_object_get_array_member(entry, "recoveries")), 2);
}

static void test_collection_has_a_row_for_each(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) damaged = disk_of_markup();
    g_autoptr(FlxDisk) sound = fixture_disk();
    g_autoptr(FlxReport) report = flx_report_new(FLX_REPORT_HTML);
    flx_report_add_failure(report, "box/" MARKUP, MARKUP);
    assert_true(flx_report_add(report, damaged, NULL, NULL));
    flx_report_add_link(report, sound, "javascript:x #1.html");

    g_autofree char *html = take_text(flx_report_render(report));
    assert_well_formed(html);
    assert_contains(html, "1 without damage, 1 with damage, 1 not read");
    assert_contains(html, "href=\"#disk-2\"");
    assert_contains(html, "<article id=\"disk-2\">");
    assert_contains(html, "href=\"javascript%3Ax%20%231.html\"");
}

static void test_cancelling(void **state G_GNUC_UNUSED)
{
    g_autoptr(FlxDisk) disk = fixture_disk();
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    g_cancellable_cancel(cancellable);
    assert_null(flx_report_html(disk, cancellable, &error));
    assert_true(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_text_stays_text_in_html),
        cmocka_unit_test(test_json_keeps_names_whole),
        cmocka_unit_test(test_collection_has_a_row_for_each),
        cmocka_unit_test(test_cancelling),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
