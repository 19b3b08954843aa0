/* Putting the reports of one or many disks together, under a summary. */
#include "export/report/html.h"
#include "export/report/redact.h"
#include "export/report/subject.h"
#include "model/plural.h"

#include <fluxlens/audit.h>
#include <fluxlens/report.h>
#include <string.h>

struct FlxReport {
    FlxReportForm form;
    FlxReportFlags flags;
    guint disks;
    guint damaged;
    guint failed;
    char *name;        /* of the last disk whose whole report is here */
    GString *rows;     /* HTML */
    GString *articles; /* HTML */
    JsonArray *entries;
};

FlxReport *flx_report_new(FlxReportForm form)
{
    return flx_report_new_full(form, FLX_REPORT_DEFAULT);
}

FlxReport *flx_report_new_full(FlxReportForm form, FlxReportFlags flags)
{
    FlxReport *report = g_new(FlxReport, 1);
    *report = (FlxReport){.form = form,
                          .flags = flags,
                          .rows = g_string_new(NULL),
                          .articles = g_string_new(NULL),
                          .entries = json_array_new()};
    return report;
}

void flx_report_free(FlxReport *report)
{
    if (!report)
        return;
    g_free(report->name);
    g_string_free(report->rows, TRUE);
    g_string_free(report->articles, TRUE);
    json_array_unref(report->entries);
    g_free(report);
}

static JsonObject *add_entry(FlxReport *report, const char *source, const FlxDisk *disk,
                             const char *cause)
{
    JsonObject *entry = flx_json_outcome(source, disk, cause);
    json_array_add_object_element(report->entries, entry);
    report->disks++;
    return entry;
}

static JsonObject *add_row(FlxReport *report, const FlxDisk *disk, const char *address)
{
    const bool damaged = flx_disk_has_damage(disk);
    g_autofree char *summary = flx_disk_summary(disk);
    const char *accession = flx_audit_accession(disk->audit);
    flx_html_add(report->rows, "<tr><td class=\"name\"><a href=\"%s\">%s</a><small>%s</small></td>",
                 address, disk->name, accession ? accession : "");
    flx_html_add(report->rows, "<td class=\"tight\">%s</td>", disk->medium->name);
    flx_html_add_status(report->rows, damaged ? FLX_STATUS_BAD : FLX_STATUS_GOOD,
                        damaged ? "damage" : "no damage");
    flx_html_add(report->rows,
                 "<td>%s</td><td class=\"number\">%u</td><td class=\"number\">%u</td></tr>",
                 summary, disk->record_counts[FLX_STATUS_RECOVERED], flx_disk_count_unsound(disk));
    report->damaged += damaged;
    return add_entry(report, disk->paths ? disk->paths[0] : NULL, disk, NULL);
}

static FlxDisk *as_shown(const FlxReport *report, const FlxDisk *disk)
{
    return report->flags & FLX_REPORT_WITHOUT_CONTENT ? flx_disk_redact(disk) : flx_disk_ref(disk);
}

bool flx_report_add(FlxReport *report, const FlxDisk *disk, GCancellable *cancellable,
                    GError **error)
{
    g_return_val_if_fail(report != NULL && disk != NULL, false);

    g_autoptr(FlxDisk) shown = as_shown(report, disk);
    g_autoptr(FlxSubject) subject = flx_subject_new(shown, cancellable, error);
    if (!subject)
        return false;
    subject->number = report->disks + 1;
    subject->has_content = shown == disk;
    g_autofree char *address = g_strdup_printf("#disk-%u", subject->number);
    JsonObject *entry = add_row(report, shown, address);
    g_free(report->name);
    report->name = g_strdup(disk->name);
    if (report->form == FLX_REPORT_HTML)
        flx_subject_add_html(subject, report->articles);
    else
        flx_subject_add_json(subject, entry);
    return true;
}

void flx_report_add_link(FlxReport *report, const FlxDisk *disk, const char *page)
{
    g_return_if_fail(report != NULL && disk != NULL && page != NULL);

    g_autofree char *address = g_uri_escape_string(page, NULL, FALSE);
    g_autoptr(FlxDisk) shown = as_shown(report, disk);
    flx_json_set_text(add_row(report, shown, address), "report", page);
}

void flx_report_add_failure(FlxReport *report, const char *source, const char *cause)
{
    g_return_if_fail(report != NULL && source != NULL && cause != NULL);

    g_autofree char *name = g_filename_display_basename(source);
    flx_html_add(report->rows, "<tr><td class=\"name\">%s</td><td></td>", name);
    flx_html_add_status(report->rows, FLX_STATUS_MISSING, "not read");
    flx_html_add(report->rows, "<td colspan=\"3\">%s</td></tr>", cause);
    report->failed++;
    add_entry(report, source, NULL, cause);
}

static void add_summary(GString *html, const FlxReport *report, const char *title)
{
    const guint sound = report->disks - report->damaged - report->failed;
    flx_html_add(html, "<section><p class=\"kicker\">Audit report</p><h1>%s</h1>", title);
    flx_html_add(html,
                 "<p class=\"verdict %s\">%u without damage, %u with damage, %u not read.</p>",
                 sound == report->disks ? "good" : "error", sound, report->damaged, report->failed);
    flx_html_open_table(html, "Disk|Format|Result|Files|>Recovered|>Unsound");
    g_string_append(html, report->rows->str);
    flx_html_close_table(html);
    flx_html_add(
        html, "<p class=\"dim\">The last two columns count records, in use or not.</p></section>");
}

static GBytes *render_html(const FlxReport *report, const char *date)
{
    const bool alone = report->disks == 1 && report->name;
    g_autofree char *title =
        alone ? g_strdup(report->name)
              : g_strdup_printf("%u disk%s", report->disks, flx_plural(report->disks));
    GString *html = g_string_new(NULL);
    flx_html_open_page(html, title);
    if (!alone)
        add_summary(html, report, title);
    g_string_append(html, report->articles->str);
    flx_html_close_page(html, date);
    return g_string_free_to_bytes(html);
}

static GBytes *render_json(const FlxReport *report, const char *date)
{
    g_autoptr(JsonObject) object = json_object_new();
    flx_json_set_text(object, "fluxlens", flx_version());
    flx_json_set_text(object, "date", date);
    json_object_set_boolean_member(object, "content",
                                   !(report->flags & FLX_REPORT_WITHOUT_CONTENT));
    json_object_set_array_member(object, "disks", json_array_ref(report->entries));
    g_autofree char *text = flx_json_format(object, true);
    char *line = g_strconcat(text, "\n", NULL);
    return g_bytes_new_take(line, strlen(line));
}

GBytes *flx_report_render(const FlxReport *report)
{
    g_return_val_if_fail(report != NULL, NULL);

    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    const bool is_html = report->form == FLX_REPORT_HTML;
    g_autofree char *date = g_date_time_format(now, is_html ? "%H:%M UTC on %F" : "%FT%TZ");
    return is_html ? render_html(report, date) : render_json(report, date);
}

GBytes *flx_report_of_disk(const FlxDisk *disk, FlxReportForm form, FlxReportFlags flags,
                           GCancellable *cancellable, GError **error)
{
    g_autoptr(FlxReport) report = flx_report_new_full(form, flags);
    return flx_report_add(report, disk, cancellable, error) ? flx_report_render(report) : NULL;
}

GBytes *flx_report_html(const FlxDisk *disk, GCancellable *cancellable, GError **error)
{
    return flx_report_of_disk(disk, FLX_REPORT_HTML, FLX_REPORT_DEFAULT, cancellable, error);
}

GBytes *flx_report_json(const FlxDisk *disk, GCancellable *cancellable, GError **error)
{
    return flx_report_of_disk(disk, FLX_REPORT_JSON, FLX_REPORT_DEFAULT, cancellable, error);
}
