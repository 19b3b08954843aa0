#include "flx-panes.h"

#include "flx-actions.h"
#include "flx-state.h"
#include "flx-widgets.h"

enum { N_PANES = FLX_PANE_NONE, WHOLE = 1000 }; /* shares are in thousandths */
enum { FILES_WIDTH, MAP_HEIGHT, MAP_WIDTH, N_DIVIDERS };

static const char *const names[N_PANES] = {"files", "map", "side", "views"};
static const char *const action_names[N_PANES] = {"pane-files", "pane-map", "pane-side",
                                                  "pane-views"};

/* Where each divider stands until the user moves it. */
static const struct {
    const char *key;
    GtkOrientation orientation;
    int share;
    int most; /* pixels */
} defaults[N_DIVIDERS] = {
    [FILES_WIDTH] = {"files-share", GTK_ORIENTATION_HORIZONTAL, 360, 560},
    [MAP_HEIGHT] = {"map-height-share", GTK_ORIENTATION_VERTICAL, 400, G_MAXINT},
    [MAP_WIDTH] = {"map-width-share", GTK_ORIENTATION_HORIZONTAL, 570, G_MAXINT},
};

typedef struct {
    GtkPaned *paned;
    int share;    /* as the user set it, or 0 */
    int position; /* as last allocated */
    int size;
} Divider;

struct _FlxPanes {
    GtkWidget parent_instance;
    Divider dividers[N_DIVIDERS];
    GtkWidget *children[N_PANES];
    bool hidden[N_PANES];
    FlxPane maximized;
    GActionMap *actions;
};

G_DEFINE_FINAL_TYPE(FlxPanes, flx_panes, GTK_TYPE_WIDGET)

static bool is_shown(const FlxPanes *self, FlxPane pane)
{
    return self->maximized == FLX_PANE_NONE ? !self->hidden[pane] : pane == self->maximized;
}

static FlxPane focused_pane(FlxPanes *self)
{
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(GTK_WIDGET(self)));
    FlxPane pane = 0;
    while (pane < FLX_PANE_NONE && !(focus && gtk_widget_is_ancestor(focus, self->children[pane])))
        pane++;
    return pane;
}

static void focus_from(FlxPanes *self, int first, int step)
{
    for (int i = 0; i < N_PANES; i++) {
        if (flx_widget_focus_body(self->children[(first + i * step + N_PANES) % N_PANES]))
            return;
    }
}

static void note_move(Divider *divider)
{
    const int position = gtk_paned_get_position(divider->paned);
    if (divider->size > 0 && position != divider->position)
        divider->share = MAX(1, position * WHOLE / divider->size);
    divider->position = position;
}

static void set_state(FlxPanes *self, const char *name, GVariant *state)
{
    g_simple_action_set_state(G_SIMPLE_ACTION(g_action_map_lookup_action(self->actions, name)),
                              state);
}

static void arrange(FlxPanes *self)
{
    const FlxPane focused = focused_pane(self);
    for (int i = 0; i < N_DIVIDERS; i++) {
        note_move(&self->dividers[i]);
        self->dividers[i].size = 0;
    }
    for (FlxPane pane = 0; pane < FLX_PANE_NONE; pane++) {
        gtk_widget_set_visible(self->children[pane], is_shown(self, pane));
        set_state(self, action_names[pane], g_variant_new_boolean(is_shown(self, pane)));
    }
    const bool has_top = is_shown(self, FLX_PANE_MAP) || is_shown(self, FLX_PANE_SIDE);
    gtk_widget_set_visible(GTK_WIDGET(self->dividers[MAP_WIDTH].paned), has_top);
    gtk_widget_set_visible(GTK_WIDGET(self->dividers[MAP_HEIGHT].paned),
                           has_top || is_shown(self, FLX_PANE_VIEWS));
    set_state(self, "maximize-pane",
              g_variant_new_string(self->maximized == FLX_PANE_NONE ? "" : names[self->maximized]));
    gtk_widget_queue_resize(GTK_WIDGET(self));
    if (focused != FLX_PANE_NONE && !is_shown(self, focused))
        flx_panes_focus(self, focused);
}

/* Toggling starts from what is on screen. The last pane stays. */
FLX_ACTION(toggle_pane)
{
    FlxPanes *panes = self;
    bool hidden[N_PANES];
    bool any = false;
    for (FlxPane pane = 0; pane < FLX_PANE_NONE; pane++) {
        hidden[pane] = is_shown(panes, pane) ==
                       g_str_equal(g_action_get_name(G_ACTION(action)), action_names[pane]);
        any |= !hidden[pane];
    }
    if (!any) {
        gtk_widget_error_bell(self);
        return;
    }
    memcpy(panes->hidden, hidden, sizeof hidden);
    panes->maximized = FLX_PANE_NONE;
    arrange(panes);
}

static void toggle_maximized(FlxPanes *self, FlxPane pane)
{
    self->maximized = pane == self->maximized ? FLX_PANE_NONE : pane;
    arrange(self);
}

FLX_ACTION(maximize_pane)
{
    FlxPane pane = 0;
    while (pane < FLX_PANE_NONE && !g_str_equal(names[pane], g_variant_get_string(parameter, NULL)))
        pane++;
    toggle_maximized(self, pane);
}

FLX_ACTION(maximize_focused_pane)
{
    const FlxPane maximized = FLX_PANES(self)->maximized;
    const FlxPane pane = maximized != FLX_PANE_NONE ? maximized : focused_pane(self);
    toggle_maximized(self, pane == FLX_PANE_NONE ? FLX_PANE_VIEWS : pane);
}

FLX_ACTION(step_pane)
{
    const int step = g_variant_get_int32(parameter) > 0 ? 1 : -1;
    const FlxPane focused = focused_pane(self);
    focus_from(self, focused == FLX_PANE_NONE ? 0 : ((int)focused + step + N_PANES) % N_PANES,
               step);
}

/* Gives the divider's position. */
static int place_divider(FlxPanes *self, int index, int size)
{
    Divider *divider = &self->dividers[index];
    note_move(divider);
    if (size != divider->size) {
        gtk_paned_set_position(
            divider->paned, divider->share
                                ? size * divider->share / WHOLE
                                : MIN(size * defaults[index].share / WHOLE, defaults[index].most));
    }
    divider->size = size;
    return gtk_paned_get_position(divider->paned);
}

static void flx_panes_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    FlxPanes *self = FLX_PANES(widget);
    const int files_width = place_divider(self, FILES_WIDTH, width);
    place_divider(self, MAP_HEIGHT, height);
    place_divider(self, MAP_WIDTH, width - (is_shown(self, FLX_PANE_FILES) ? files_width : 0));
    gtk_widget_measure(gtk_widget_get_first_child(widget), GTK_ORIENTATION_HORIZONTAL, -1, NULL,
                       NULL, NULL, NULL);
    gtk_widget_allocate(gtk_widget_get_first_child(widget), width, height, baseline, NULL);
    for (int i = 0; i < N_DIVIDERS; i++)
        self->dividers[i].position = gtk_paned_get_position(self->dividers[i].paned);
}

static void flx_panes_measure(GtkWidget *widget, GtkOrientation orientation,
                              int for_size G_GNUC_UNUSED, int *minimum, int *natural,
                              int *minimum_baseline G_GNUC_UNUSED,
                              int *natural_baseline G_GNUC_UNUSED)
{
    gtk_widget_measure(gtk_widget_get_first_child(widget), orientation, -1, minimum, natural, NULL,
                       NULL);
}

static void flx_panes_dispose(GObject *object)
{
    flx_widget_unparent_children(GTK_WIDGET(object));
    G_OBJECT_CLASS(flx_panes_parent_class)->dispose(object);
}

static void flx_panes_class_init(FlxPanesClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = flx_panes_dispose;
    GTK_WIDGET_CLASS(klass)->measure = flx_panes_measure;
    GTK_WIDGET_CLASS(klass)->size_allocate = flx_panes_size_allocate;
}

static void flx_panes_init(FlxPanes *self)
{
    for (int i = 0; i < N_DIVIDERS; i++) {
        const int share = flx_state_get_number(defaults[i].key, 0);
        self->dividers[i].share = CLAMP(share, 0, WHOLE);
        self->dividers[i].paned = g_object_new(
            GTK_TYPE_PANED, "orientation", defaults[i].orientation, "shrink-start-child", FALSE,
            "shrink-end-child", FALSE, "resize-start-child", FALSE, NULL);
    }
    gtk_paned_set_start_child(self->dividers[MAP_HEIGHT].paned,
                              GTK_WIDGET(self->dividers[MAP_WIDTH].paned));
    gtk_paned_set_end_child(self->dividers[FILES_WIDTH].paned,
                            GTK_WIDGET(self->dividers[MAP_HEIGHT].paned));
    gtk_widget_set_parent(GTK_WIDGET(self->dividers[FILES_WIDTH].paned), GTK_WIDGET(self));

    self->maximized = FLX_PANE_NONE;
    const guint all = (1U << N_PANES) - 1;
    const guint hidden = (guint)flx_state_get_number("hidden-panes", 0) & all;
    for (guint pane = 0; pane < N_PANES; pane++)
        self->hidden[pane] = hidden != all && hidden & 1U << pane;
}

void flx_panes_set_child(FlxPanes *self, FlxPane pane, GtkWidget *child)
{
    static const int dividers[N_PANES] = {FILES_WIDTH, MAP_WIDTH, MAP_WIDTH, MAP_HEIGHT};
    self->children[pane] = child;
    g_object_set(self->dividers[dividers[pane]].paned,
                 pane <= FLX_PANE_MAP ? "start-child" : "end-child", child, NULL);
}

void flx_panes_add_actions(FlxPanes *self, GActionMap *window)
{
    static const GActionEntry entries[] = {
        {.name = "maximize-pane", .activate = maximize_pane, .parameter_type = "s", .state = "''"},
        {.name = "maximize-focused-pane", .activate = maximize_focused_pane},
        {.name = "step-pane", .activate = step_pane, .parameter_type = "i"},
    };
    self->actions = window;
    g_action_map_add_action_entries(window, entries, G_N_ELEMENTS(entries), self);
    for (int pane = 0; pane < N_PANES; pane++) {
        const GActionEntry entry = {
            .name = action_names[pane], .activate = toggle_pane, .state = "true"};
        g_action_map_add_action_entries(window, &entry, 1, self);
    }
    arrange(self);
}

void flx_panes_reveal(FlxPanes *self, FlxPane pane)
{
    if (is_shown(self, pane))
        return;
    self->maximized = FLX_PANE_NONE;
    self->hidden[pane] = false;
    arrange(self);
}

void flx_panes_focus(FlxPanes *self, FlxPane pane)
{
    focus_from(self, (int)pane, 1);
}

void flx_panes_save_state(FlxPanes *self)
{
    guint hidden = 0;
    for (guint pane = 0; pane < N_PANES; pane++)
        hidden |= self->hidden[pane] ? 1U << pane : 0;
    flx_state_set_number("hidden-panes", (int)hidden);
    for (int i = 0; i < N_DIVIDERS; i++) {
        note_move(&self->dividers[i]);
        if (self->dividers[i].share)
            flx_state_set_number(defaults[i].key, self->dividers[i].share);
    }
}
