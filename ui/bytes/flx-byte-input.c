#include "flx-byte-input.h"

typedef struct {
    FlxByteGrid *grid;
    FlxSelection *selection;
    GtkWidget *menu; /* made when first needed */
    size_t anchor;   /* the end of the selection that stays */
    bool dragging;
} Input;

static const FlxByteScene *scene_of(const Input *input)
{
    return flx_byte_grid_get_scene(input->grid);
}

static void select_range(const Input *input, FlxRange range)
{
    flx_byte_content_select(scene_of(input)->content, input->selection, range);
}

static void move_cursor(Input *input, size_t offset, bool extend)
{
    const FlxByteScene *scene = scene_of(input);
    const FlxRange old = scene->selected;
    if (!extend)
        input->anchor = offset;
    else if (!old.length)
        input->anchor = scene->cursor;
    else if (input->anchor != old.offset + old.length - 1)
        input->anchor = old.offset;

    const size_t first = MIN(input->anchor, offset);
    flx_byte_grid_set_cursor(input->grid, offset);
    select_range(input, (FlxRange){first, MAX(input->anchor, offset) - first + 1});
}

static void show_menu(Input *input, double x, double y)
{
    if (!input->menu) {
        g_autoptr(GMenu) model = g_menu_new();
        g_menu_append(model, "Copy as _Hex", "bytes.copy-hex");
        g_menu_append(model, "Copy as _Text", "bytes.copy-text");
        g_menu_append(model, "Select _All", "bytes.select-all");
        g_menu_append(model, "Show the _Flux", "win.show-view::flux");
        input->menu = gtk_popover_menu_new_from_model(G_MENU_MODEL(model));
        gtk_widget_set_parent(input->menu, GTK_WIDGET(input->grid));
    }
    gtk_popover_set_pointing_to(GTK_POPOVER(input->menu), &(GdkRectangle){(int)x, (int)y, 1, 1});
    gtk_popover_popup(GTK_POPOVER(input->menu));
}

static void on_pressed(GtkGestureClick *click, int count, double x, double y, Input *input)
{
    const FlxByteScene *scene = scene_of(input);
    input->dragging = false;
    if (!scene->layout)
        return;
    gtk_widget_grab_focus(GTK_WIDGET(input->grid));
    GdkEvent *event = gtk_event_controller_get_current_event(GTK_EVENT_CONTROLLER(click));
    const size_t offset = flx_byte_grid_offset_at(input->grid, x, y);
    const FlxByteRun *run = flx_byte_layout_run_at(scene->layout, offset);
    if (gdk_event_triggers_context_menu(event)) {
        if (offset - scene->selected.offset >= scene->selected.length)
            move_cursor(input, offset, false);
        show_menu(input, x, y);
    } else if (count == 2) {
        select_range(input,
                     run->span ? (FlxRange){run->span->offset, run->span->length} : run->bytes);
    } else {
        input->dragging = true;
        move_cursor(input, offset, gdk_event_get_modifier_state(event) & GDK_SHIFT_MASK);
    }
}

static void on_dragged(GtkGestureDrag *drag, double dx, double dy, Input *input)
{
    double x = 0;
    double y = 0;
    if (input->dragging && scene_of(input)->layout &&
        gtk_gesture_drag_get_start_point(drag, &x, &y))
        move_cursor(input, flx_byte_grid_offset_at(input->grid, x + dx, y + dy), true);
}

static void copy(const Input *input, bool as_text)
{
    const FlxByteScene *scene = scene_of(input);
    if (!scene->content)
        return;
    const FlxRange range = scene->selected.length ? scene->selected : scene->content->payload;
    g_autofree char *text = as_text ? flx_byte_content_text(scene->content, range)
                                    : flx_byte_content_hex(scene->content, range);
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(input->grid)), text);
}

static void select_all(const Input *input)
{
    if (scene_of(input)->content)
        select_range(input, scene_of(input)->content->payload);
}

/* Goes round at the ends. */
static void step_to_trouble(const Input *input, bool forward)
{
    const FlxByteScene *scene = scene_of(input);
    const GArray *runs = scene->content ? scene->content->trouble : NULL;
    if (!runs || !runs->len)
        return;
    const size_t from = scene->selected.length ? scene->selected.offset + forward : 0;
    guint index = 0;
    while (index < runs->len && g_array_index(runs, FlxRange, index).offset < from)
        index++;
    index += forward ? 0 : runs->len - 1;
    select_range(input, g_array_index(runs, FlxRange, index % runs->len));
}

static gboolean on_key(Input *input, guint key, guint code G_GNUC_UNUSED, GdkModifierType state)
{
    const FlxByteScene *scene = scene_of(input);
    const bool control = state & GDK_CONTROL_MASK;
    const bool shift = state & GDK_SHIFT_MASK;
    size_t target = 0;
    if (!scene->layout || state & GDK_ALT_MASK)
        return FALSE;
    if (control && gdk_keyval_to_lower(key) == GDK_KEY_c) {
        copy(input, shift);
    } else if (control && key == GDK_KEY_a) {
        select_all(input);
    } else if (!control && (key == GDK_KEY_n || key == GDK_KEY_p)) {
        step_to_trouble(input, key == GDK_KEY_n);
    } else if (key == GDK_KEY_Menu || (shift && key == GDK_KEY_F10)) {
        const graphene_point_t at = flx_byte_grid_locate(input->grid, scene->cursor);
        show_menu(input, at.x, at.y);
    } else if (flx_byte_grid_follow_key(input->grid, key, control, &target)) {
        move_cursor(input, target, shift);
    } else {
        return FALSE;
    }
    return TRUE;
}

static void on_action(GSimpleAction *action, GVariant *parameter G_GNUC_UNUSED, void *input)
{
    const char *name = g_action_get_name(G_ACTION(action));
    if (g_str_equal(name, "select-all"))
        select_all(input);
    else if (g_str_has_suffix(name, "-trouble"))
        step_to_trouble(input, g_str_equal(name, "next-trouble"));
    else
        copy(input, g_str_equal(name, "copy-text"));
}

void flx_byte_input_attach(FlxByteGrid *grid, GtkWidget *view, FlxSelection *selection)
{
    static const GActionEntry entries[] = {
        {.name = "copy-hex", .activate = on_action},
        {.name = "copy-text", .activate = on_action},
        {.name = "select-all", .activate = on_action},
        {.name = "previous-trouble", .activate = on_action},
        {.name = "next-trouble", .activate = on_action},
    };
    Input *input = g_new(Input, 1);
    *input = (Input){.grid = grid, .selection = selection};
    g_object_set_data_full(G_OBJECT(grid), "input", input, g_free);

    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(actions), entries, G_N_ELEMENTS(entries), input);
    gtk_widget_insert_action_group(view, "bytes", G_ACTION_GROUP(actions));

    GtkGesture *click = gtk_gesture_click_new();
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click), 0);
    g_signal_connect(click, "pressed", G_CALLBACK(on_pressed), input);
    gtk_widget_add_controller(GTK_WIDGET(grid), GTK_EVENT_CONTROLLER(click));

    GtkGesture *drag = gtk_gesture_drag_new();
    g_signal_connect(drag, "drag-update", G_CALLBACK(on_dragged), input);
    gtk_widget_add_controller(GTK_WIDGET(grid), GTK_EVENT_CONTROLLER(drag));

    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), input);
    gtk_widget_add_controller(GTK_WIDGET(grid), keys);
}
