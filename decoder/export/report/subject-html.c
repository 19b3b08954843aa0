/* One disk's report as HTML. */
#include "export/report/html.h"
#include "export/report/subject.h"

#include <fluxlens/audit.h>
#include <fluxlens/export.h>
#include <fluxlens/map.h>

static void add_fact(GString *html, const char *label, const char *value)
{
    if (value && *value)
        flx_html_add(html, "<dt>%s</dt><dd>%s</dd>", label, value);
}

static void add_header(GString *html, const FlxDisk *disk)
{
    const bool damaged = flx_disk_has_damage(disk);
    const bool unchecked = !damaged && disk->record_counts[FLX_STATUS_UNCHECKED];
    g_autofree char *summary = flx_disk_summary(disk);
    summary[0] = g_ascii_toupper(summary[0]);
    flx_html_add(html, "<p class=\"kicker\">Audit report</p><h1>%s</h1>", disk->name);
    flx_html_add(html, "<p class=\"dim\">%s%s</p>", disk->medium->name,
                 disk->is_demo ? " · a demo made by Fluxlens, not a capture" : "");
    flx_html_add(html, "<p class=\"verdict %s\"><b>%s</b> %s.</p>",
                 damaged     ? "error"
                 : unchecked ? "unchecked"
                             : "good",
                 damaged ? "Damage was found." : "No damage was found.", summary);

    g_autoptr(GPtrArray) charsets = flx_disk_charsets(disk);
    flx_html_add(html, "<dl>");
    for (char **path = disk->paths; path && *path; path++)
        add_fact(html, "Source", *path);
    add_fact(html, "Label", disk->label);
    add_fact(html, "Recording", disk->variant);
    for (guint i = 0; i < charsets->len; i++) {
        const FlxChoice *choice = charsets->pdata[i];
        add_fact(html, "Characters",
                 g_strcmp0(choice->id, disk->charset) == 0 ? choice->label : NULL);
    }
    for (guint i = 0; i < disk->properties->len; i++) {
        const FlxProperty *property = disk->properties->pdata[i];
        add_fact(html, property->label, property->value);
    }
    flx_html_add(html, "</dl>");
}

static void add_counts(GString *html, const FlxDisk *disk)
{
    const char *word = disk->medium->record_word;
    flx_html_add(html, "<h2>%c%ss</h2>", g_ascii_toupper(word[0]), word + 1);
    flx_html_open_table(html, "Status|>Count|Meaning");
    for (FlxStatus status = FLX_STATUS_GOOD; status < FLX_STATUS_COUNT; status++) {
        if (!disk->record_counts[status])
            continue;
        flx_html_add(html, "<tr>");
        flx_html_add_status(html, status, flx_status_name(status));
        flx_html_add(html, "<td class=\"number\">%u</td><td>%s</td></tr>",
                     disk->record_counts[status], flx_status_description(status));
    }
    flx_html_close_table(html);
}

static void add_figure(GString *html, const char *title, const char *svg)
{
    flx_html_add(html, "<h2>%s</h2>", title);
    g_string_append_printf(html, "<figure>%s</figure>\n", svg);
}

static void add_map(GString *html, const FlxDisk *disk)
{
    g_autoptr(FlxMap) map = flx_map_new(disk, FLX_MAP_SURFACE, FLX_MAP_BY_STATUS);
    g_autofree char *svg = flx_map_to_svg(map, FLX_THEME_LIGHT);
    add_figure(html, "Map", svg);
}

static void add_histogram(GString *html, const FlxHistogram *histogram)
{
    g_autofree char *svg =
        histogram ? flx_histogram_to_svg(histogram, NULL, FLX_THEME_LIGHT) : NULL;
    if (svg)
        add_figure(html, "Flux timing", svg);
}

static void add_ranges(GString *html, const char *label, GArray *taken_ranges)
{
    g_autoptr(GArray) ranges = taken_ranges;
    g_autofree char *list = flx_ranges_describe(ranges);
    if (ranges->len)
        flx_html_add(html, "<small>%s bytes: %s</small>", label, list);
}

static void add_file(GString *html, const FlxFile *file)
{
    g_autofree char *hash = flx_file_sha256(file);
    flx_html_add(html, "<tr><td class=\"name\">%s</td><td>%s</td><td class=\"number\">%zu</td>",
                 file->name, flx_file_kind_name(file->kind), g_bytes_get_size(file->data));
    flx_html_add_status(html, flx_file_status_look(file->status),
                        flx_file_status_name(file->status));
    flx_html_add(html, "<td><code>%s</code>", hash);
    if (file->inferred || file->remnant)
        flx_html_add(html, "<small>%s%s</small>", file->remnant ? "" : "Inferred. ",
                     file->hint ? file->hint : "");
    if (file->edited)
        flx_html_add(html, "<small>Named or bounded by the user.</small>");
    add_ranges(html, "Unsound", flx_file_unsound_ranges(file));
    add_ranges(html, "Edited", flx_file_edited_ranges(file));
    flx_html_add(html, "</td></tr>");
}

/* Gives whether there is anything to list; if so, the table is open. */
static bool open_section(GString *html, const char *title, guint count, const char *headings)
{
    if (count) {
        flx_html_add(html, "<h2>%s <span class=\"dim\">· %u</span></h2>", title, count);
        flx_html_open_table(html, headings);
    }
    return count;
}

static void add_files(GString *html, const char *title, const GPtrArray *files)
{
    if (!open_section(html, title, files->len, "Name|Kind|>Bytes|Status|SHA-256"))
        return;
    for (guint i = 0; i < files->len; i++)
        add_file(html, files->pdata[i]);
    flx_html_close_table(html);
}

static void add_place(GString *html, const FlxDisk *disk, FlxPlace place)
{
    g_autofree char *text = flx_place_describe(disk, place);
    flx_html_add(html, "<td class=\"tight\">%s</td>", text);
}

static void add_findings(GString *html, const FlxDisk *disk)
{
    if (!open_section(html, "Findings", disk->findings->len, "Severity|Place|Finding"))
        return;
    for (guint i = 0; i < disk->findings->len; i++) {
        const FlxFinding *finding = disk->findings->pdata[i];
        const char *severity = flx_severity_name(finding->severity);
        flx_html_add(html, "<tr><td class=\"status %s\">%s</td>", severity, severity);
        add_place(html, disk, finding->place);
        flx_html_add(html, "<td>%s</td></tr>", finding->message);
    }
    flx_html_close_table(html);
}

static void add_advice(GString *html, const FlxSubject *subject)
{
    g_autofree char *summary = flx_advice_summary(subject->disk, subject->advice);
    if (subject->advice->len)
        flx_html_add(html, "<h2>Reading again</h2><p>%s</p>", summary);
}

static void add_recoveries(GString *html, const FlxSubject *subject)
{
    if (!open_section(html, "Recoveries and failures", subject->recoveries->len,
                      "Place|Status|Part of|How it was read|Capture"))
        return;
    for (guint i = 0; i < subject->recoveries->len; i++) {
        const FlxRecord *record = subject->recoveries->pdata[i];
        const FlxCapture *capture = record->best->capture;
        const char *owner = record->file ? record->file->name : record->role;
        g_autofree char *method = flx_method_describe(record->best->method);
        flx_html_add(html, "<tr>");
        add_place(html, subject->disk, flx_place_of_record(record));
        flx_html_add_status(html, record->status, flx_status_name(record->status));
        flx_html_add(html, "<td>%s</td><td>%s", owner ? owner : "", method);
        add_ranges(html, "Doubtful", flx_record_doubtful_ranges(record));
        flx_html_add(html, "</td><td class=\"loose\">%s</td></tr>", capture ? capture->name : "");
    }
    flx_html_close_table(html);
}

static void add_edits(GString *html, const FlxDisk *disk)
{
    const uint32_t count = flx_audit_count(disk->audit);
    if (!open_section(html, "Edits and notes", count, "What the user did"))
        return;
    for (uint32_t i = 0; i < count; i++) {
        g_autofree char *text = flx_edit_describe(disk, flx_audit_edit(disk->audit, i));
        flx_html_add(html, "<tr><td>%s</td></tr>", text);
    }
    flx_html_close_table(html);
}

static void add_sources(GString *html, const FlxSubject *subject)
{
    const FlxDisk *disk = subject->disk;
    const guint paths = disk->paths ? g_strv_length(disk->paths) : 0;
    if (!open_section(html, "Source files", disk->source_files->len, "Name|>Bytes|SHA-256"))
        return;
    for (guint i = 0; i < disk->source_files->len; i++) {
        const FlxSourceFile *file = disk->source_files->pdata[i];
        flx_html_add(html, "<tr><td class=\"loose\">%s", file->name);
        if (paths > 1 && file->source < paths)
            flx_html_add(html, "<small>from %s</small>", disk->paths[file->source]);
        flx_html_add(html, "</td><td class=\"number\">%zu</td><td><code>%s</code></td></tr>",
                     g_bytes_get_size(file->bytes), (const char *)subject->hashes->pdata[i]);
    }
    flx_html_close_table(html);
}

void flx_subject_add_html(const FlxSubject *subject, guint number, GString *html)
{
    const FlxDisk *disk = subject->disk;
    flx_html_add(html, "<article id=\"disk-%u\">", number);
    add_header(html, disk);
    add_map(html, disk);
    add_files(html, "Files", disk->files);
    add_files(html, "Remnants", disk->remnants);
    add_findings(html, disk);
    add_advice(html, subject);
    add_counts(html, disk);
    add_histogram(html, subject->histogram);
    add_edits(html, disk);
    add_recoveries(html, subject);
    add_sources(html, subject);
    flx_html_add(html, "</article>");
}
