#include "flx-advice-view.h"

#include "flx-row-list.h"
#include "flx-widgets.h"

#include <fluxlens/advice.h>
#include <string.h>

struct _FlxAdviceView {
    FlxView parent_instance;
    GArray *places; /* FlxPlace, for each row */
    FlxRowList *rows;
    GtkWidget *summary;
    GtkWidget *empty;
};

G_DEFINE_FINAL_TYPE(FlxAdviceView, flx_advice_view, FLX_TYPE_VIEW)

static void on_picked(FlxAdviceView *self, guint index)
{
    flx_selection_select_place(flx_view_get_selection(FLX_VIEW(self)),
                               g_array_index(self->places, FlxPlace, index));
}

/* Neighbouring tracks with the same advice share a row. */
static bool continues(const FlxAdvice *earlier, const FlxAdvice *later)
{
    return later->track->number == earlier->track->number + 1 &&
           later->track->side == earlier->track->side && later->kind == earlier->kind &&
           strcmp(later->reason, earlier->reason) == 0;
}

static void add_row(FlxAdviceView *self, const FlxDisk *disk, const FlxAdvice *first,
                    const FlxAdvice *last)
{
    static const struct {
        FlxSeverity severity;
        const char *symbol;
        const char *verdict;
    } kinds[] = {
        [FLX_ADVICE_READ] = {FLX_SEVERITY_ERROR, "↻", "read again"},
        [FLX_ADVICE_OPTIONAL] = {FLX_SEVERITY_WARNING, "+", "optional"},
        [FLX_ADVICE_EXHAUSTED] = {FLX_SEVERITY_NOTE, "=", "no more to gain"},
    };
    FlxLook look = flx_look_of_severity(kinds[first->kind].severity);
    look.symbol = kinds[first->kind].symbol;
    look.name = kinds[first->kind].verdict;
    g_autofree char *tracks =
        first == last ? flx_place_describe(disk, flx_place_of_track(first->track))
                      : g_strdup_printf("Tracks %d–%d%s", first->track->number, last->track->number,
                                        first->track->side ? ", side 1" : "");
    g_autofree char *title = g_strjoin(" · ", tracks, look.name, NULL);
    g_autofree char *reason = g_strconcat(first == last ? "" : "Each: ", first->reason, NULL);
    flx_row_list_add(self->rows, look, title, reason);
    const FlxPlace place =
        first->record ? flx_place_of_record(first->record) : flx_place_of_track(first->track);
    g_array_append_val(self->places, place);
}

static void flx_advice_view_update(FlxView *view, guint what)
{
    if (!(what & FLX_CHANGED_DISK))
        return;
    FlxAdviceView *self = FLX_ADVICE_VIEW(view);
    const FlxDisk *disk = flx_selection_get_disk(flx_view_get_selection(view));
    g_autoptr(GPtrArray) advice = flx_advise(disk);
    g_array_set_size(self->places, 0);
    for (guint first = 0, last = 0; first < advice->len; first = ++last) {
        while (last + 1 < advice->len && continues(advice->pdata[last], advice->pdata[last + 1]))
            last++;
        add_row(self, disk, advice->pdata[first], advice->pdata[last]);
    }
    flx_row_list_commit(self->rows);

    g_autofree char *summary = flx_advice_summary(disk, advice);
    gtk_label_set_text(GTK_LABEL(self->summary), summary);
    flx_empty_state_set(self->empty, "No tracks to read again", summary);
}

static void flx_advice_view_finalize(GObject *object)
{
    g_array_unref(FLX_ADVICE_VIEW(object)->places);
    G_OBJECT_CLASS(flx_advice_view_parent_class)->finalize(object);
}

static void flx_advice_view_class_init(FlxAdviceViewClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flx_advice_view_finalize;
    FLX_VIEW_CLASS(klass)->update = flx_advice_view_update;
}

static void flx_advice_view_init(FlxAdviceView *self)
{
    self->places = g_array_new(FALSE, FALSE, sizeof(FlxPlace));
    self->rows = FLX_ROW_LIST(flx_row_list_new("Tracks to read again"));
    g_signal_connect_swapped(self->rows, "picked", G_CALLBACK(on_picked), self);
    self->summary = flx_paragraph_new(NULL, "pane-footer");
    g_object_set(self->summary, "lines", 2, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    self->empty = flx_empty_state_new("view-refresh-symbolic");
    flx_row_list_add_trimmings(self->rows, self->summary, self->empty);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->rows));
}

GtkWidget *flx_advice_view_new(FlxSelection *selection)
{
    return flx_view_new(FLX_TYPE_ADVICE_VIEW, selection);
}
