#include "stage.h"

Stage stage_show(GtkWidget *(*make)(FlxSelection *selection), int width, int height)
{
    g_autoptr(FlxDisk) disk = flx_disk_open_demo(NULL, NULL, NULL);
    g_autoptr(FlxSelection) selection = flx_selection_new();
    assert_non_null(disk);
    flx_selection_set_disk(selection, disk, false);
    const Stage stage = {selection, disk, make(selection)};
    ui_show(stage.view, width, height);
    return stage;
}

const FlxRecord *stage_find(const Stage *stage, bool (*fits)(const FlxRecord *record))
{
    const FlxRecord *found = NULL;
    for (guint i = 1; !found && i < stage->disk->tracks->len; i++) {
        const FlxTrack *track = stage->disk->tracks->pdata[i];
        for (guint j = 0; !found && j < track->records->len; j++) {
            const FlxRecord *record = track->records->pdata[j];
            found = record->file && record->best && fits(record) ? record : NULL;
        }
    }
    assert_non_null(found);
    return found;
}

bool is_plain(const FlxRecord *record)
{
    return record->status == FLX_STATUS_GOOD && record->position > 0.1 && record->position < 0.4 &&
           record->size > 64;
}

GtkWidget *stage_canvas(const char *type_name)
{
    const FlxChart *chart = FLX_CHART(ui_find(type_name));
    ui_wait(!chart->job);
    ui_settle();
    return GTK_WIDGET(chart->canvas);
}
