/* One disk's report as HTML. */
#include "export/report/html.h"
#include "export/report/subject.h"

#include <fluxlens/audit.h>
#include <fluxlens/export.h>
#include <fluxlens/map.h>

enum { MOST_RANGES_LISTED = 12 }; /* the JSON and a file's account have them all */

static void add_fact(GString *html, const char *label, const char *value)
{
    if (value && *value)
        flx_html_add(html, "<dt>%s</dt><dd>%s</dd>", label, value);
}

static void add_header(GString *html, const FlxSubject *subject)
{
    const FlxDisk *disk = subject->disk;
    const char *accession = flx_audit_accession(disk->audit);
    const char *operator_name = flx_audit_operator(disk->audit);
    const bool damaged = flx_disk_has_damage(disk);
    const bool unchecked = !damaged && disk->record_counts[FLX_STATUS_UNCHECKED];
    g_autofree char *summary = flx_disk_summary(disk);
    summary[0] = g_ascii_toupper(summary[0]);
    flx_html_add(html, "<p class=\"kicker\">Audit report%s</p><h1>%s</h1>",
                 subject->has_content ? "" : " without content", disk->name);
    flx_html_add(html, "<p class=\"dim\">%s%s", disk->medium->name,
                 disk->is_demo ? " · a demo made by Fluxlens, not a capture" : "");
    if (accession)
        flx_html_add(html, "· Accession <b>%s</b>", accession);
    if (operator_name)
        flx_html_add(html, "· Operator <b>%s</b>", operator_name);
    flx_html_add(html, "</p>");
    flx_html_add(html, "<p class=\"verdict %s\"><b>%s</b> %s.</p>",
                 damaged     ? "error"
                 : unchecked ? "unchecked"
                             : "good",
                 damaged ? "Damage was found." : "No damage was found.", summary);
    g_autofree char *advice = flx_advice_summary(disk, subject->advice);
    if (subject->advice->len)
        flx_html_add(html, "<p>%s</p>", advice);
}

static void add_facts(GString *html, const FlxDisk *disk)
{
    g_autoptr(GPtrArray) charsets = flx_disk_charsets(disk);
    flx_html_add(html, "<h2>The disk</h2><dl>");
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

static void add_map(GString *html, const FlxSubject *subject)
{
    g_autoptr(FlxMap) map = flx_map_new(subject->disk, FLX_MAP_SURFACE, FLX_MAP_BY_STATUS);
    flx_map_set_diagnoses(map, subject->diagnoses);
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
    const guint count = ranges->len;
    g_array_set_size(ranges, MIN(count, MOST_RANGES_LISTED));
    g_autofree char *list = flx_ranges_describe(ranges);
    if (count > ranges->len)
        flx_html_add(html, "<small>%s bytes: %s and %u more</small>", label, list,
                     count - ranges->len);
    else if (count)
        flx_html_add(html, "<small>%s bytes: %s</small>", label, list);
}

static void add_file(GString *html, const FlxSubject *subject, const FlxFile *file)
{
    g_autofree char *anchor = flx_subject_file_anchor(subject, file);
    g_autofree char *hash = flx_file_sha256(file);
    flx_html_add(html,
                 "<tr id=\"%s\"><td class=\"name\">%s</td><td>%s</td><td class=\"number\">%zu</td>",
                 anchor, file->name, flx_file_kind_name(file->kind), g_bytes_get_size(file->data));
    flx_html_add_status(html, flx_file_status_look(file->status),
                        flx_file_status_name(file->status));
    flx_html_add(html, "<td><code>%s</code>", hash);
    if (file->inferred || file->remnant)
        flx_html_add(html, "<small>%s%s</small>", file->remnant ? "" : "Inferred. ",
                     file->hint ? file->hint : "");
    if (file->edited)
        flx_html_add(html, "<small>Named or bounded by the user.</small>");
    add_ranges(html, "Unsound", flx_file_unsound_ranges(file));
    add_ranges(html, "Unread", flx_file_unread_ranges(file));
    add_ranges(html, "Edited", flx_file_edited_ranges(file));
    flx_subject_add_causes(subject, file, html);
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

static void add_files(GString *html, const FlxSubject *subject, const char *title,
                      const GPtrArray *files)
{
    if (!open_section(html, title, files->len, "Name|Kind|>Bytes|Status|SHA-256"))
        return;
    for (guint i = 0; i < files->len; i++)
        add_file(html, subject, files->pdata[i]);
    flx_html_close_table(html);
}

static void add_place(GString *html, const FlxDisk *disk, FlxPlace place)
{
    g_autofree char *text = flx_place_describe(disk, place);
    flx_html_add(html, "<td class=\"tight\">%s</td>", text);
}

static void add_owner(GString *html, const FlxSubject *subject, const FlxRecord *record)
{
    g_autofree char *anchor = record->file ? flx_subject_file_anchor(subject, record->file) : NULL;
    if (anchor)
        flx_html_add(html, "<td><a href=\"#%s\">%s</a></td>", anchor, record->file->name);
    else
        flx_html_add(html, "<td>%s</td>", record->role ? record->role : "");
}

static void add_recoveries(GString *html, const FlxSubject *subject)
{
    if (!open_section(html, "Recoveries and failures", subject->recoveries->len,
                      "Place|Status|Part of|How it was read|Capture"))
        return;
    for (guint i = 0; i < subject->recoveries->len; i++) {
        const FlxRecord *record = subject->recoveries->pdata[i];
        const FlxCapture *capture = record->best->capture;
        g_autofree char *anchor = flx_subject_record_anchor(subject, record);
        g_autofree char *method = flx_method_describe(record->best->method);
        flx_html_add(html, "<tr id=\"%s\">", anchor);
        add_place(html, subject->disk, flx_place_of_record(record));
        flx_html_add_status(html, record->status, flx_status_name(record->status));
        add_owner(html, subject, record);
        flx_html_add(html, "<td>%s", method);
        add_ranges(html, "Unread", flx_record_unread_ranges(record));
        add_ranges(html, "Doubtful", flx_record_doubtful_ranges(record));
        flx_html_add(html, "</td><td class=\"loose\">%s</td></tr>", capture ? capture->name : "");
    }
    flx_html_close_table(html);
}

static void add_edits(GString *html, const FlxDisk *disk)
{
    const uint32_t count = flx_audit_count(disk->audit);
    if (!open_section(html, "Edits and notes", count, "When|What the user did"))
        return;
    for (uint32_t i = 0; i < count; i++) {
        const FlxEdit *edit = flx_audit_edit(disk->audit, i);
        const FlxEditDetails *details = flx_audit_details(disk->audit, edit);
        g_autofree char *text = flx_edit_describe(disk, edit);
        g_autofree char *when = flx_edit_describe_time(details);
        g_auto(GStrv) changes = flx_edit_describe_changes(edit, details);
        flx_html_add(html, "<tr><td class=\"when\">%s</td><td class=\"loose\">%s",
                     when ? when : "not recorded", text);
        for (char **change = changes; *change; change++)
            flx_html_add(html, "<small><code>%s</code></small>", *change);
        flx_html_add(html, "</td></tr>");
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

static void add_left_out(GString *html, const FlxDisk *disk)
{
    if (!disk->left_out->len)
        return;
    flx_html_add(html, "<h2>Reads of another disk, left out</h2><p class=\"dim\">");
    const FlxSourceFile *last = NULL;
    for (guint i = 0; i < disk->left_out->len; i++) {
        const FlxSourceFile *file = ((const FlxCapture *)disk->left_out->pdata[i])->file;
        if (file != last)
            flx_html_add(html, "%s%s", last ? "· " : "", file->name);
        last = file;
    }
    flx_html_add(html, "</p>");
}

void flx_subject_add_html(const FlxSubject *subject, GString *html)
{
    const FlxDisk *disk = subject->disk;
    flx_html_add(html, "<article id=\"disk-%u\">", subject->number);
    add_header(html, subject);
    flx_subject_add_diagnoses(subject, FLX_SEVERITY_ERROR, "Damage", html);
    flx_subject_add_diagnoses(subject, FLX_SEVERITY_WARNING, "Warnings", html);
    add_map(html, subject);
    add_files(html, subject, "Files", disk->files);
    add_files(html, subject, "Remnants", disk->remnants);
    add_edits(html, disk);
    flx_subject_add_diagnoses(subject, FLX_SEVERITY_NOTE, "Worth knowing", html);
    add_facts(html, disk);
    add_counts(html, disk);
    add_histogram(html, subject->histogram);
    add_recoveries(html, subject);
    add_sources(html, subject);
    add_left_out(html, disk);
    flx_html_add(html, "</article>");
}
