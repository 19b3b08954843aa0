#include "flx-shelf-keeper.h"

#include "flx-actions.h"
#include "flx-bagger.h"
#include "flx-chooser.h"
#include "flx-state.h"
#include "flx-widgets.h"
#include "shelf/flx-shelf-view.h"
#include "shelf/flx-twins-window.h"

struct FlxShelfKeeper {
    FlxShelfSetting setting;
    FlxShelfModel *model;
    FlxShelfView *view; /* NULL until there is a shelf */
    FlxProgress *progress;
    FlxBagger *bagger;
    FlxTwinsWindow *twins; /* a weak pointer */
    bool shows_page;
    FlxShelfTarget target; /* what to select once its disk is open; it owns its strings */
};

static const char shelf_key[] = "shelf";

static const FlxDisk *disk_of(const FlxShelfKeeper *self)
{
    return flx_document_get_disk(self->setting.document);
}

static void forget_target(FlxShelfKeeper *self)
{
    g_free((char *)self->target.path);
    g_free((char *)self->target.file);
    self->target = (FlxShelfTarget){0};
}

static void on_open_requested(FlxShelfKeeper *self, const FlxShelfTarget *target)
{
    forget_target(self);
    self->target = (FlxShelfTarget){g_strdup(target->path), g_strdup(target->file), target->place,
                                    target->bytes};
    self->setting.open(self->setting.window,
                       flx_launch_new((const char *[]){self->target.path, NULL}, NULL));
}

/* Of two namesakes, the record tells which is meant. */
static void select_target(const FlxShelfKeeper *self, const FlxDisk *disk)
{
    const FlxShelfTarget *target = &self->target;
    FlxSelection *selection = flx_document_get_selection(self->setting.document);
    const FlxRecord *record = flx_disk_find_record(disk, target->place);
    const FlxFile *file = target->file ? flx_disk_find_file(disk, target->file) : NULL;
    if (file && record && record->file && g_str_equal(record->file->name, file->name))
        file = record->file;
    if (file && target->bytes.length)
        flx_selection_select_file_bytes(selection, file, target->bytes);
    else if (file)
        flx_selection_select_file(selection, file);
    else if (record)
        flx_selection_select_payload(selection, record, target->bytes);
}

static void on_opened(FlxShelfKeeper *self)
{
    if (self->target.path && g_strcmp0(self->target.path, disk_of(self)->paths[0]) == 0)
        select_target(self, disk_of(self));
    forget_target(self);
}

static void mark_current(const FlxShelfKeeper *self)
{
    const FlxShelf *shelf = flx_shelf_model_get_shelf(self->model);
    const int32_t index = shelf ? flx_shelf_find(shelf, disk_of(self)->paths[0]) : FLX_NONE;
    flx_shelf_view_set_current(self->view,
                               index == FLX_NONE ? NULL : flx_shelf_path(shelf, (uint32_t)index));
}

static void update(FlxShelfKeeper *self)
{
    const FlxShelfSetting *setting = &self->setting;
    const bool has_shelf = flx_shelf_model_get_paths(self->model) != NULL;
    const bool has_disk = disk_of(self) != NULL;
    if (has_shelf && !self->view) {
        self->view = FLX_SHELF_VIEW(flx_shelf_view_new(self->model));
        gtk_stack_add_named(setting->pages, GTK_WIDGET(self->view), "shelf");
    }
    if (has_disk && self->view)
        mark_current(self);
    self->shows_page = has_shelf && !has_disk;
    flx_progress_set_job(self->progress,
                         self->shows_page ? flx_shelf_model_get_job(self->model) : NULL);
    gtk_widget_set_visible(GTK_WIDGET(setting->way_back), has_shelf && has_disk);
    gtk_widget_set_visible(setting->controls, self->shows_page);

    const bool can_step = has_shelf && has_disk;
    const bool has_records = has_disk && flx_disk_check_recognised(disk_of(self), NULL);
    flx_action_enable(setting->window, "show-shelf", can_step);
    flx_action_enable(setting->window, "previous-disk",
                      can_step && flx_shelf_view_get_neighbour(self->view, false));
    flx_action_enable(setting->window, "next-disk",
                      can_step && flx_shelf_view_get_neighbour(self->view, true));
    flx_action_enable(setting->window, "search-shelf", has_shelf);
    flx_action_enable(setting->window, "twins", has_records);
    flx_action_enable(setting->window, "versions", has_records);
}

/* The disk that was left may have been edited, or read again. */
static void on_selection_changed(FlxShelfKeeper *self, guint what)
{
    if (what & FLX_CHANGED_DISK && !disk_of(self))
        flx_shelf_model_refresh(self->model);
}

static void on_page_changed(FlxShelfKeeper *self)
{
    if (self->view && gtk_stack_get_visible_child(self->setting.pages) == GTK_WIDGET(self->view))
        gtk_widget_grab_focus(GTK_WIDGET(self->view));
}

static void open_shelf(const FlxShelfKeeper *self, const char *const *paths)
{
    flx_state_set_path(shelf_key, paths[0]);
    flx_action_enable(self->setting.window, "last-shelf", true);
    flx_shelf_model_open(self->model, paths);
}

/* Unsaved work was asked about before the paths were opened. */
static void on_collection(FlxShelfKeeper *self, const char *const *paths)
{
    flx_notice_hide(self->setting.banner);
    flx_document_close(self->setting.document);
    open_shelf(self, paths);
}

static void on_failed(FlxShelfKeeper *self, const char *message)
{
    flx_notice_show(self->setting.banner,
                    (FlxMessage){.heading = "The shelf could not be opened", .body = message});
}

FLX_ACTION(show_shelf)
{
    const FlxShelfSetting *setting = &((FlxShelfKeeper *)self)->setting;
    setting->open(setting->window, flx_launch_new(NULL, NULL));
}

static void step(FlxShelfKeeper *self, bool forward)
{
    const char *path = flx_shelf_view_get_neighbour(self->view, forward);
    if (path)
        on_open_requested(self, &(FlxShelfTarget){path, NULL, flx_place_of_disk(), {0}});
}

FLX_ACTION(previous_disk)
{
    step(self, false);
}

FLX_ACTION(next_disk)
{
    step(self, true);
}

FLX_ACTION(last_shelf)
{
    const FlxShelfSetting *setting = &((FlxShelfKeeper *)self)->setting;
    g_autofree char *path = flx_state_get_path(shelf_key);
    if (path)
        setting->open(setting->window, flx_launch_new((const char *[]){path, NULL}, NULL));
}

static void on_shelf_chosen(const char *const *paths, void *data)
{
    const FlxShelfKeeper *self = data;
    if (paths)
        open_shelf(self, paths);
    if (self->twins)
        gtk_window_present(GTK_WINDOW(self->twins));
}

FLX_ACTION(choose_shelf)
{
    g_autofree char *last = flx_state_get_path(shelf_key);
    flx_choose(((FlxShelfKeeper *)self)->setting.window, FLX_CHOOSE_FOLDER, "Choose a Shelf", last,
               on_shelf_chosen, self);
}

FLX_ACTION(search_shelf)
{
    const FlxShelfKeeper *keeper = self;
    if (!keeper->shows_page)
        show_shelf(NULL, NULL, self);
    if (keeper->shows_page)
        flx_shelf_view_focus_search(keeper->view);
}

/* A disk that was opened alone is held against the shelf that was used last. */
static void present_twins(FlxShelfKeeper *self)
{
    g_autofree char *last = flx_state_get_path(shelf_key);
    if (!flx_shelf_model_get_paths(self->model) && last && g_file_test(last, G_FILE_TEST_EXISTS))
        flx_shelf_model_open(self->model, (const char *[]){last, NULL});
    if (!self->twins)
        g_set_weak_pointer(&self->twins,
                           flx_twins_window_new(self->setting.window, self->setting.document));
    gtk_window_present(GTK_WINDOW(self->twins));
}

FLX_ACTION(twins)
{
    present_twins(self);
}

FLX_ACTION(versions)
{
    present_twins(self);
    flx_twins_window_show_page(((FlxShelfKeeper *)self)->twins, FLX_OFFERS_VERSIONS);
}

static void build_way_back(GtkBox *box)
{
    GtkWidget *back = gtk_button_new_with_mnemonic("She_lf");
    gtk_widget_set_tooltip_text(back, "Back to the Shelf");
    flx_add_action_button(GTK_WIDGET(box), back, "win.show-shelf");
    flx_add_action_button(GTK_WIDGET(box), flx_icon_button_new("go-up-symbolic", "Previous Disk"),
                          "win.previous-disk");
    flx_add_action_button(GTK_WIDGET(box), flx_icon_button_new("go-down-symbolic", "Next Disk"),
                          "win.next-disk");
    for (GtkWidget *button = back; button; button = gtk_widget_get_next_sibling(button))
        gtk_button_set_has_frame(GTK_BUTTON(button), TRUE);
}

static FlxProgress *add_progress(FlxNotice *toast)
{
    GtkWidget *progress = g_object_new(FLX_TYPE_PROGRESS, NULL);
    gtk_box_append(GTK_BOX(gtk_widget_get_parent(GTK_WIDGET(toast))), progress);
    return FLX_PROGRESS(progress);
}

FlxShelfKeeper *flx_shelf_keeper_new(const FlxShelfSetting *setting)
{
    static const GActionEntry entries[] = {
        {.name = "show-shelf", .activate = show_shelf},
        {.name = "previous-disk", .activate = previous_disk},
        {.name = "next-disk", .activate = next_disk},
        {.name = "last-shelf", .activate = last_shelf},
        {.name = "choose-shelf", .activate = choose_shelf},
        {.name = "search-shelf", .activate = search_shelf},
        {.name = "twins", .activate = twins},
        {.name = "versions", .activate = versions},
    };
    FlxDocument *document = setting->document;
    FlxShelfKeeper *self = g_new0(FlxShelfKeeper, 1);
    self->setting = *setting;
    self->model = flx_shelf_model_of(document);
    self->progress = add_progress(setting->toast);
    self->bagger =
        flx_bagger_new(setting->window, document, setting->toast, add_progress(setting->toast));
    g_action_map_add_action_entries(G_ACTION_MAP(setting->window), entries, G_N_ELEMENTS(entries),
                                    self);
    g_autofree char *last = flx_state_get_path(shelf_key);
    flx_action_enable(setting->window, "last-shelf", last != NULL);
    build_way_back(setting->way_back);

    g_signal_connect_swapped(document, "changed", G_CALLBACK(update), self);
    g_signal_connect_swapped(document, "opened", G_CALLBACK(on_opened), self);
    g_signal_connect_swapped(document, "collection", G_CALLBACK(on_collection), self);
    g_signal_connect_swapped(flx_document_get_selection(document), "changed",
                             G_CALLBACK(on_selection_changed), self);
    g_signal_connect_swapped(self->model, "changed", G_CALLBACK(update), self);
    g_signal_connect_swapped(self->model, "failed", G_CALLBACK(on_failed), self);
    g_signal_connect_swapped(self->model, "open-requested", G_CALLBACK(on_open_requested), self);
    g_signal_connect_swapped(setting->pages, "notify::visible-child", G_CALLBACK(on_page_changed),
                             self);
    update(self);
    return self;
}

void flx_shelf_keeper_free(FlxShelfKeeper *self)
{
    g_signal_handlers_disconnect_by_data(self->setting.document, self);
    g_signal_handlers_disconnect_by_data(flx_document_get_selection(self->setting.document), self);
    g_signal_handlers_disconnect_by_data(self->setting.pages, self);
    g_signal_handlers_disconnect_by_data(self->model, self);
    if (self->twins)
        gtk_window_destroy(GTK_WINDOW(self->twins));
    g_clear_weak_pointer(&self->twins);
    flx_bagger_free(self->bagger);
    flx_progress_set_job(self->progress, NULL);
    flx_shelf_model_close(self->model);
    forget_target(self);
    g_free(self);
}
