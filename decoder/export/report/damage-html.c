/* The diagnoses of a report, each linked to the rows of its files and places. */
#include "export/report/html.h"
#include "export/report/subject.h"

enum { MOST_PLACES_LINKED = 12 };

static void add_file_links(GString *html, const FlxSubject *subject, const GPtrArray *files)
{
    if (!files->len)
        return;
    flx_html_add(html, "<p class=\"links\"><span>Files</span>");
    for (guint i = 0; i < files->len; i++) {
        const FlxFile *file = files->pdata[i];
        g_autofree char *anchor = flx_subject_file_anchor(subject, file);
        flx_html_add(html, "<a href=\"#%s\">%s</a>", anchor, file->name);
    }
    flx_html_add(html, "</p>");
}

/* Only a record that has bytes has a row. The unsound ones come first. */
static void add_place_links(GString *html, const FlxSubject *subject, const GPtrArray *records)
{
    guint count = 0;
    for (int sound = false; sound <= true; sound++) {
        for (guint i = 0; i < records->len; i++) {
            const FlxRecord *record = records->pdata[i];
            if (flx_status_is_sound(record->status) != sound || !flx_subject_lists(record) ||
                ++count > MOST_PLACES_LINKED)
                continue;
            g_autofree char *anchor = flx_subject_record_anchor(subject, record);
            g_autofree char *place = flx_place_describe(subject->disk, flx_place_of_record(record));
            if (count == 1)
                flx_html_add(html, "<p class=\"links\"><span>Places</span>");
            flx_html_add(html, "<a href=\"#%s\">%s</a>", anchor, place);
        }
    }
    if (count > MOST_PLACES_LINKED)
        flx_html_add(html, "<i>and %u more</i>", count - MOST_PLACES_LINKED);
    if (count)
        flx_html_add(html, "</p>");
}

static void add_diagnosis(GString *html, const FlxSubject *subject, guint index)
{
    const FlxDiagnosis *diagnosis = subject->diagnoses->pdata[index];
    const char *severity = flx_severity_name(diagnosis->severity);
    g_autofree char *heading = flx_diagnosis_heading(diagnosis);
    flx_html_add(html, "<div class=\"diagnosis %s\" id=\"disk-%u-diagnosis-%u\">", severity,
                 subject->number, index + 1);
    flx_html_add(html, "<h3><b>%u</b>%s <span class=\"status\">%s</span></h3>", index + 1, heading,
                 severity);
    flx_html_add(html, "<p>%s %s</p>", diagnosis->evidence, diagnosis->effect);
    if (*diagnosis->advice)
        flx_html_add(html, "<p><em>%s</em></p>", diagnosis->advice);
    add_file_links(html, subject, diagnosis->files);
    add_place_links(html, subject, diagnosis->records);
    flx_html_add(html, "</div>");
}

void flx_subject_add_diagnoses(const FlxSubject *subject, FlxSeverity severity, const char *title,
                               GString *html)
{
    for (guint i = 0; i < subject->diagnoses->len; i++) {
        if (((const FlxDiagnosis *)subject->diagnoses->pdata[i])->severity != severity)
            continue;
        if (title)
            flx_html_add(html, "<h2>%s</h2>", g_steal_pointer(&title));
        add_diagnosis(html, subject, i);
    }
}

void flx_subject_add_causes(const FlxSubject *subject, const FlxFile *file, GString *html)
{
    for (guint i = 0; i < subject->diagnoses->len; i++) {
        const FlxDiagnosis *diagnosis = subject->diagnoses->pdata[i];
        if (!g_ptr_array_find(diagnosis->files, file, NULL))
            continue;
        g_autofree char *heading = flx_diagnosis_heading(diagnosis);
        flx_html_add(html, "<small><a href=\"#disk-%u-diagnosis-%u\">%u. %s</a></small>",
                     subject->number, i + 1, i + 1, heading);
    }
}
