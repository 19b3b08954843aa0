#include "flx-twins-window.h"

#include "flx-twins-queries.h"
#include "flx-widgets.h"

struct _FlxTwinsWindow {
    GtkWindow parent_instance;
    FlxDocument *document;
    FlxShelfModel *model;
    GStrv paths; /* of the shelf that was last asked */
    FlxShelfQuery twins;
    FlxShelfQuery versions;
    FlxShelfQuery adoption;
    bool picks_page; /* the first answer may turn to the names */

    GtkWidget *tabs[FLX_OFFER_KINDS];
    GtkWidget *shelf_button;
    FlxOfferList *list;
    GtkWidget *empty;
    GtkWidget *summary;
    GtkWidget *act;
    GtkWidget *adopt_all;
};

G_DEFINE_FINAL_TYPE(FlxTwinsWindow, flx_twins_window, GTK_TYPE_WINDOW)

static const char *const tab_titles[FLX_OFFER_KINDS] = {"_Repairs", "_Names", "This _File"};

static FlxOfferKind page_of(const FlxTwinsWindow *self)
{
    FlxOfferKind kind = FLX_OFFERS_REPAIRS;
    while (kind < FLX_OFFERS_VERSIONS &&
           !gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->tabs[kind])))
        kind++;
    return kind;
}

static const FlxFile *selected_file(const FlxTwinsWindow *self)
{
    return flx_selection_get_file(flx_document_get_selection(self->document));
}

static bool has_confirmed(const FlxTwins *twins)
{
    bool found = false;
    for (guint i = 0; i < twins->repairs->len; i++)
        found |= ((const FlxRecordTwin *)twins->repairs->pdata[i])->confirmed;
    for (guint i = 0; i < twins->names->len; i++)
        found |= ((const FlxFileTwin *)twins->names->pdata[i])->confirmed;
    return found;
}

/* An offer is adopted only into the very disk that it was made for. */
static void update_buttons(FlxTwinsWindow *self)
{
    const FlxTwins *twins = self->twins.answer;
    const void *offer = flx_offer_list_get_picked(self->list);
    const bool is_current = twins && twins->disk == flx_document_get_disk(self->document) &&
                            !flx_document_get_job(self->document) && !self->adoption.job;
    const bool opens = page_of(self) == FLX_OFFERS_VERSIONS;
    gtk_button_set_label(GTK_BUTTON(self->act), opens ? "_Open That Disk" : "_Adopt");
    gtk_widget_set_sensitive(
        self->act, offer && (opens ? ((const FlxFileTwin *)offer)->disk != FLX_NONE : is_current));
    gtk_widget_set_visible(self->adopt_all, !opens);
    gtk_widget_set_sensitive(self->adopt_all, is_current && has_confirmed(twins));
}

static void explain_emptiness(const FlxTwinsWindow *self, const FlxShelfQuery *query)
{
    static const char *const titles[FLX_OFFER_KINDS] = {"No repairs", "No names", "No other copy"};
    static const char *const reasons[FLX_OFFER_KINDS] = {
        "Nothing on the shelf is a twin of anything unsound here.",
        "No file on the shelf is like one that lacks a name here.",
        "No other file on the shelf is this one, or a version of it."};
    const FlxOfferKind kind = page_of(self);
    g_autofree char *progress = flx_shelf_query_describe(query);
    if (query->job)
        flx_empty_state_set(self->empty, "Looking for twins", progress);
    else if (query->error)
        flx_empty_state_set(self->empty, "The shelf cannot be read", query->error->message);
    else if (!query->answer)
        flx_empty_state_set(self->empty, "No file is selected",
                            "Select one to see which other disks hold it.");
    else
        flx_empty_state_set(self->empty, titles[kind],
                            self->paths ? reasons[kind]
                                        : "Only this disk was looked at. Choose a shelf: a folder "
                                          "of disks that may hold the same files.");
}

static char *summarise(const FlxTwinsWindow *self, const FlxShelfQuery *query)
{
    if (self->adoption.job || query->job)
        return flx_shelf_query_describe(self->adoption.job ? &self->adoption : query);
    if (self->adoption.error || !query->answer)
        return g_strdup(self->adoption.error ? self->adoption.error->message : "");
    return query == &self->twins ? flx_twins_query_summarise(query)
                                 : flx_versions_query_summarise(query);
}

static void show(void *data)
{
    FlxTwinsWindow *self = data;
    const FlxTwins *twins = self->twins.answer;
    if (twins && self->picks_page) {
        self->picks_page = false;
        if (!twins->repairs->len && twins->names->len)
            flx_twins_window_show_page(self, FLX_OFFERS_NAMES);
    }
    const FlxOfferKind kind = page_of(self);
    const FlxShelfQuery *query = kind == FLX_OFFERS_VERSIONS ? &self->versions : &self->twins;
    GPtrArray *offers = kind == FLX_OFFERS_VERSIONS ? query->answer
                        : !twins                    ? NULL
                        : kind == FLX_OFFERS_NAMES  ? twins->names
                                                    : twins->repairs;
    const FlxTwinsQuestion *question = query->question;
    flx_offer_list_set(self->list, kind, offers, offers ? question->disk : NULL, query->shelf);
    gtk_widget_set_visible(GTK_WIDGET(self->list), offers && offers->len);
    gtk_widget_set_visible(self->empty, !offers || !offers->len);
    explain_emptiness(self, query);
    g_autofree char *summary = summarise(self, query);
    gtk_label_set_text(GTK_LABEL(self->summary), summary);
    update_buttons(self);
}

static void ask_for_versions(FlxTwinsWindow *self)
{
    const FlxFile *file = selected_file(self);
    flx_shelf_query_clear(&self->versions);
    if (file && page_of(self) == FLX_OFFERS_VERSIONS)
        flx_versions_query_ask(&self->versions, self->document, file);
    show(self);
}

static void ask(FlxTwinsWindow *self)
{
    g_autofree char *name = flx_shelf_model_get_name(self->model);
    g_autofree char *label = name ? g_strconcat("Shelf: ", name, NULL) : NULL;
    gtk_label_set_text(GTK_LABEL(gtk_button_get_child(GTK_BUTTON(self->shelf_button))),
                       label ? label : "Choose a Shelf…");
    g_strfreev(self->paths);
    self->paths = g_strdupv((GStrv)flx_shelf_model_get_paths(self->model));
    flx_shelf_query_clear(&self->adoption);
    flx_twins_query_ask(&self->twins, self->document);
    ask_for_versions(self);
}

static void on_selection_changed(FlxTwinsWindow *self, guint what)
{
    const FlxDisk *disk = flx_document_get_disk(self->document);
    if (!disk) {
        gtk_window_destroy(GTK_WINDOW(self));
    } else if (what & FLX_CHANGED_DISK) {
        ask(self);
    } else if (what & FLX_CHANGED_FILE) {
        ask_for_versions(self);
    }
}

static void on_opened(FlxTwinsWindow *self)
{
    flx_shelf_query_clear(&self->twins);
    ask(self);
}

static void on_model_changed(FlxTwinsWindow *self)
{
    const char *const *paths = flx_shelf_model_get_paths(self->model);
    if (paths && self->paths ? g_strv_equal(paths, (const char *const *)self->paths)
                             : !paths && !self->paths)
        return;
    self->picks_page = page_of(self) == FLX_OFFERS_REPAIRS;
    on_opened(self);
}

static void on_tab_toggled(GtkToggleButton *tab, FlxTwinsWindow *self)
{
    self->picks_page = false;
    if (gtk_toggle_button_get_active(tab))
        ask_for_versions(self);
}

static void on_act(FlxTwinsWindow *self)
{
    const void *offer = flx_offer_list_get_picked(self->list);
    const FlxDisk *disk = flx_document_get_disk(self->document);
    g_autoptr(FlxAudit) audit = flx_document_begin_edit(self->document);
    if (page_of(self) == FLX_OFFERS_REPAIRS) {
        flx_document_take_audit(self->document, flx_audit_with_repair(audit, disk, offer));
    } else if (page_of(self) == FLX_OFFERS_NAMES) {
        flx_document_take_audit(self->document, flx_audit_with_name(audit, disk, offer));
    } else {
        const FlxFileTwin *twin = offer;
        const FlxShelfTarget target = {flx_shelf_path(self->versions.shelf, (uint32_t)twin->disk),
                                       twin->name,
                                       flx_place_of_disk(),
                                       {0}};
        flx_shelf_model_request_open(self->model, &target);
    }
}

static void on_adopt_all(FlxTwinsWindow *self)
{
    flx_adoption_query_ask(&self->adoption, self->document);
    show(self);
}

/* An edit that was made meanwhile must not be lost, so then nothing is adopted. */
static void on_adoption_changed(void *data)
{
    FlxTwinsWindow *self = data;
    if (!self->adoption.job && self->adoption.answer && !flx_document_get_job(self->document))
        flx_document_take_audit(self->document, g_steal_pointer(&self->adoption.answer));
    show(self);
}

static void on_choose_shelf(GtkWindow *self)
{
    gtk_widget_activate_action(GTK_WIDGET(gtk_window_get_transient_for(self)), "win.choose-shelf",
                               NULL);
}

static void flx_twins_window_dispose(GObject *object)
{
    FlxTwinsWindow *self = FLX_TWINS_WINDOW(object);
    if (self->document) {
        g_signal_handlers_disconnect_by_data(flx_document_get_selection(self->document), self);
        g_signal_handlers_disconnect_by_data(self->document, self);
        g_signal_handlers_disconnect_by_data(self->model, self);
    }
    flx_shelf_query_clear(&self->twins);
    flx_shelf_query_clear(&self->versions);
    flx_shelf_query_clear(&self->adoption);
    g_clear_pointer(&self->paths, g_strfreev);
    g_clear_object(&self->document);
    G_OBJECT_CLASS(flx_twins_window_parent_class)->dispose(object);
}

static void flx_twins_window_class_init(FlxTwinsWindowClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = flx_twins_window_dispose;
    gtk_widget_class_add_binding_action(GTK_WIDGET_CLASS(klass), GDK_KEY_Escape, 0, "window.close",
                                        NULL);
}

static void build_header(FlxTwinsWindow *self)
{
    enum { SHELF_CHARACTERS = 24 };
    GtkWidget *tabs = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(tabs, "linked");
    for (size_t i = 0; i < FLX_OFFER_KINDS; i++) {
        self->tabs[i] =
            g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", tab_titles[i], "use-underline", TRUE,
                         "group", i ? self->tabs[0] : NULL, "active", !i, NULL);
        g_signal_connect(self->tabs[i], "toggled", G_CALLBACK(on_tab_toggled), self);
        gtk_box_append(GTK_BOX(tabs), self->tabs[i]);
    }
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                                    "max-width-chars", SHELF_CHARACTERS, NULL);
    self->shelf_button = g_object_new(GTK_TYPE_BUTTON, "child", label, "tooltip-text",
                                      "Choose the Folder of Disks to Look In", NULL);
    g_signal_connect_swapped(self->shelf_button, "clicked", G_CALLBACK(on_choose_shelf), self);

    GtkWidget *header = gtk_header_bar_new();
    gtk_header_bar_pack_start(GTK_HEADER_BAR(header), tabs);
    gtk_header_bar_pack_end(GTK_HEADER_BAR(header), self->shelf_button);
    gtk_window_set_titlebar(GTK_WINDOW(self), header);
}

static GtkWidget *build_footer(FlxTwinsWindow *self)
{
    self->summary = flx_paragraph_new(NULL, "detail");
    gtk_widget_set_hexpand(self->summary, TRUE);
    self->adopt_all = gtk_button_new_with_mnemonic("Adopt All _Confirmed");
    gtk_widget_set_tooltip_text(self->adopt_all,
                                "Every confirmed repair, and the name of every identical file");
    self->act = g_object_new(GTK_TYPE_BUTTON, "use-underline", TRUE, NULL);
    gtk_widget_add_css_class(self->act, "suggested-action");
    g_signal_connect_swapped(self->adopt_all, "clicked", G_CALLBACK(on_adopt_all), self);
    g_signal_connect_swapped(self->act, "clicked", G_CALLBACK(on_act), self);

    GtkWidget *footer = g_object_new(GTK_TYPE_BOX, "spacing", 8, "margin-start", 12, "margin-end",
                                     8, "margin-top", 8, "margin-bottom", 8, NULL);
    gtk_box_append(GTK_BOX(footer), self->summary);
    gtk_box_append(GTK_BOX(footer), self->adopt_all);
    gtk_box_append(GTK_BOX(footer), self->act);
    return footer;
}

static void flx_twins_window_init(FlxTwinsWindow *self)
{
    self->twins = self->versions = (FlxShelfQuery){.changed = show, .owner = self};
    self->adoption = (FlxShelfQuery){.changed = on_adoption_changed, .owner = self};
    self->picks_page = true;
    build_header(self);
}

FlxTwinsWindow *flx_twins_window_new(GtkWindow *parent, FlxDocument *document)
{
    g_return_val_if_fail(flx_document_get_disk(document) != NULL, NULL);

    FlxTwinsWindow *self =
        g_object_new(FLX_TYPE_TWINS_WINDOW, "transient-for", parent, "destroy-with-parent", TRUE,
                     "title", "Twins", "default-width", 900, "default-height", 480, NULL);
    FlxSelection *selection = flx_document_get_selection(document);
    self->document = g_object_ref(document);
    self->model = flx_shelf_model_of(document);
    self->list = FLX_OFFER_LIST(flx_offer_list_new(selection));
    self->empty = flx_empty_state_new("edit-copy-symbolic");
    GtkWidget *body = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkWidget *const parts[] = {GTK_WIDGET(self->list), self->empty,
                                gtk_separator_new(GTK_ORIENTATION_HORIZONTAL), build_footer(self)};
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        gtk_box_append(GTK_BOX(body), parts[i]);
    gtk_window_set_child(GTK_WINDOW(self), body);

    g_signal_connect_swapped(self->list, "changed", G_CALLBACK(update_buttons), self);
    g_signal_connect_swapped(selection, "changed", G_CALLBACK(on_selection_changed), self);
    g_signal_connect_swapped(document, "opened", G_CALLBACK(on_opened), self);
    g_signal_connect_swapped(document, "changed", G_CALLBACK(update_buttons), self);
    g_signal_connect_swapped(self->model, "changed", G_CALLBACK(on_model_changed), self);
    ask(self);
    return self;
}

void flx_twins_window_show_page(FlxTwinsWindow *self, FlxOfferKind kind)
{
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->tabs[kind]), TRUE);
}
