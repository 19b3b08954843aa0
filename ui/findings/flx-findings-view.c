#include "flx-findings-view.h"

#include "flx-row-list.h"
#include "flx-widgets.h"
#include "flx-words.h"

struct _FlxFindingsView {
    FlxView parent_instance;
    FlxRowList *rows;
    GtkWidget *summary;
};

G_DEFINE_FINAL_TYPE(FlxFindingsView, flx_findings_view, FLX_TYPE_VIEW)

static const GPtrArray *findings_of(FlxFindingsView *self)
{
    return flx_selection_get_disk(flx_view_get_selection(FLX_VIEW(self)))->findings;
}

static void on_picked(FlxFindingsView *self, guint index)
{
    const FlxFinding *finding = findings_of(self)->pdata[index];
    flx_selection_select_place(flx_view_get_selection(FLX_VIEW(self)), finding->place);
    flx_row_list_highlight(self->rows, index);
}

static void fill(FlxFindingsView *self, const FlxDisk *disk)
{
    size_t counts[FLX_SEVERITY_ERROR + 1] = {0};
    for (guint i = 0; i < disk->findings->len; i++) {
        const FlxFinding *finding = disk->findings->pdata[i];
        const FlxRecord *record = flx_disk_find_record(disk, finding->place);
        g_autofree char *place = flx_place_describe(disk, finding->place);
        g_autofree char *title =
            g_strjoin(" · ", place, record && record->file ? record->file->name : NULL, NULL);
        g_autofree char *message = flx_printable(finding->message);
        flx_row_list_add(self->rows, flx_look_of_severity(finding->severity), title, message);
        counts[finding->severity]++;
    }
    flx_row_list_commit(self->rows);

    g_autoptr(GString) summary = g_string_new(NULL);
    for (int severity = FLX_SEVERITY_ERROR; severity >= 0; severity--) {
        g_autofree char *count =
            flx_count(counts[severity], flx_severity_name((FlxSeverity)severity));
        if (counts[severity])
            flx_append_fact(summary, "%s", count);
    }
    gtk_label_set_text(GTK_LABEL(self->summary), summary->str);
}

static bool is_at(const FlxFinding *finding, FlxPlace place)
{
    return finding->place.track == place.track && finding->place.side == place.side &&
           finding->place.record == place.record;
}

static void follow(FlxFindingsView *self, FlxPlace place)
{
    const GPtrArray *findings = findings_of(self);
    guint index = flx_row_list_get_highlighted(self->rows);
    if (index < findings->len && is_at(findings->pdata[index], place))
        return;
    for (index = 0; index < findings->len && !is_at(findings->pdata[index], place);)
        index++;
    const bool found = index < findings->len && place.track != FLX_NONE;
    flx_row_list_highlight(self->rows, found ? index : GTK_INVALID_LIST_POSITION);
}

static void flx_findings_view_update(FlxView *view, guint what)
{
    const FlxSelection *selection = flx_view_get_selection(view);
    if (what & FLX_CHANGED_DISK)
        fill(FLX_FINDINGS_VIEW(view), flx_selection_get_disk(selection));
    if (what & (FLX_CHANGED_TRACK | FLX_CHANGED_RECORD))
        follow(FLX_FINDINGS_VIEW(view), flx_selection_get_place(selection));
}

static void flx_findings_view_class_init(FlxFindingsViewClass *klass)
{
    FLX_VIEW_CLASS(klass)->update = flx_findings_view_update;
}

static void flx_findings_view_init(FlxFindingsView *self)
{
    self->rows = FLX_ROW_LIST(flx_row_list_new("Findings"));
    g_signal_connect_swapped(self->rows, "picked", G_CALLBACK(on_picked), self);
    self->summary = flx_line_new(NULL, "pane-footer");
    GtkWidget *empty = flx_empty_state_new("emblem-ok-symbolic");
    flx_empty_state_set(empty, "Nothing to report", "No damage or oddity was found.");
    flx_row_list_add_trimmings(self->rows, self->summary, empty);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->rows));
}

GtkWidget *flx_findings_view_new(FlxSelection *selection)
{
    return flx_view_new(FLX_TYPE_FINDINGS_VIEW, selection);
}

void flx_findings_view_step(FlxFindingsView *self, bool forward)
{
    flx_row_list_step(self->rows, forward);
}
