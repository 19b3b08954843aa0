#include "flx-memory-map.h"

#include "flx-widgets.h"
#include "flx-words.h"
#include "table/flx-text-painter.h"

#include <math.h>

enum { BAR_TOP = 5, BAR_HEIGHT = 16, HOLE_WIDTH = 26, LEAST_WIDTH = 14 }; /* pixels */

struct _FlxMemoryMap {
    GtkWidget parent_instance;
    GArray *regions;
    int32_t entry;
    int32_t current;
    FlxTextPainter painter;
};

G_DEFINE_FINAL_TYPE(FlxMemoryMap, flx_memory_map, GTK_TYPE_WIDGET)

static guint picked_signal;

static const FlxRegion *region_at(FlxMemoryMap *self, guint index)
{
    return &g_array_index(self->regions, FlxRegion, index);
}

/* Where each region starts, and the last one ends. Each has a least width, so that two bytes can
 * be seen beside ten thousand; loaded regions share the rest by their length. */
static double *lay_out(FlxMemoryMap *self)
{
    const double width = gtk_widget_get_width(GTK_WIDGET(self));
    double fixed = 0;
    double loaded = 0;
    for (guint i = 0; i < self->regions->len; i++) {
        const bool hole = region_at(self, i)->kind == FLX_REGION_HOLE;
        fixed += hole ? HOLE_WIDTH : LEAST_WIDTH;
        loaded += hole ? 0 : region_at(self, i)->length;
    }
    const double squeeze = fmin(1, width / 2 / fmax(fixed, 1));
    double *edges = g_new0(double, self->regions->len + 1);
    for (guint i = 0; i < self->regions->len; i++) {
        const FlxRegion *region = region_at(self, i);
        edges[i + 1] = edges[i] + (region->kind == FLX_REGION_HOLE
                                       ? HOLE_WIDTH * squeeze
                                       : LEAST_WIDTH * squeeze +
                                             (width - fixed * squeeze) * region->length / loaded);
    }
    return edges;
}

/* The number of regions when none holds the address. */
static guint find_region(FlxMemoryMap *self, int32_t address)
{
    guint index = 0;
    while (index < self->regions->len &&
           (uint32_t)address - region_at(self, index)->address >= region_at(self, index)->length)
        index++;
    return index;
}

/* Negative for an address that is not on the map. */
static double x_of(FlxMemoryMap *self, const double *edges, int32_t address)
{
    const guint index = find_region(self, address);
    if (index == self->regions->len)
        return -1;
    const FlxRegion *region = region_at(self, index);
    return edges[index] + (edges[index + 1] - edges[index]) *
                              ((uint32_t)address - region->address + 0.5) / region->length;
}

/* NULL for a map without regions. */
static const FlxRegion *region_under(FlxMemoryMap *self, double x, uint32_t *address)
{
    g_autofree double *edges = lay_out(self);
    for (guint i = 0; i < self->regions->len; i++) {
        if (x < edges[i + 1] || i + 1 == self->regions->len) {
            const FlxRegion *region = region_at(self, i);
            const double along = (x - edges[i]) / (edges[i + 1] - edges[i]) * region->length;
            *address = region->address + (uint32_t)CLAMP(along, 0, region->length - 1);
            return region;
        }
    }
    return NULL;
}

static void set_color(cairo_t *cr, FlxColor color)
{
    cairo_set_source_rgba(cr, color.red, color.green, color.blue, color.alpha);
}

/* An overlap is hatched one way, and a conflict both ways. */
static void hatch(cairo_t *cr, const FlxRegion *region, double left, double right)
{
    enum { PITCH = 5 };
    for (int x = (int)left - BAR_HEIGHT; x < right; x += PITCH) {
        cairo_move_to(cr, x, BAR_TOP + BAR_HEIGHT);
        cairo_rel_line_to(cr, BAR_HEIGHT, -BAR_HEIGHT);
        if (region->kind == FLX_REGION_CONFLICT) {
            cairo_move_to(cr, x, BAR_TOP);
            cairo_rel_line_to(cr, BAR_HEIGHT, BAR_HEIGHT);
        }
    }
    cairo_stroke(cr);
}

/* Plain regions are neutral: that bytes are loaded says nothing of how well they were checked. */
static FlxColor color_of(const FlxTextPainter *painter, const FlxRegion *region)
{
    if (!region->sound || region->kind == FLX_REGION_CONFLICT)
        return flx_status_color(region->sound ? FLX_STATUS_GUESSED : FLX_STATUS_BAD,
                                painter->theme);
    return flx_color_mix(flx_text_painter_role(painter, FLX_ROLE_DIM_TEXT),
                         flx_text_painter_role(painter, FLX_ROLE_BACKGROUND), 0.45);
}

static void draw_region(const FlxTextPainter *painter, cairo_t *cr, const FlxRegion *region,
                        double left, double right)
{
    cairo_save(cr);
    cairo_set_line_width(cr, 1);
    if (region->kind == FLX_REGION_HOLE) {
        set_color(cr, flx_text_painter_role(painter, FLX_ROLE_DIM_TEXT));
        cairo_set_dash(cr, (double[]){2, 2}, 2, 0);
        cairo_move_to(cr, left, BAR_TOP + BAR_HEIGHT / 2.0 + 0.5);
        cairo_line_to(cr, right, BAR_TOP + BAR_HEIGHT / 2.0 + 0.5);
        cairo_stroke(cr);
    } else {
        const FlxColor fill = color_of(painter, region);
        cairo_rectangle(cr, left, BAR_TOP, fmax(1, right - left), BAR_HEIGHT);
        cairo_clip(cr);
        set_color(cr, fill);
        cairo_paint(cr);
        set_color(cr, flx_color_with_alpha(flx_color_on(fill), 0.7));
        if (region->kind != FLX_REGION_LOADED)
            hatch(cr, region, left, right);
        if (!region->sound) {
            cairo_rectangle(cr, left, BAR_TOP + BAR_HEIGHT / 2.0 - 1, right - left, 2);
            cairo_fill(cr);
        }
    }
    cairo_restore(cr);
}

static void draw_markers(FlxMemoryMap *self, cairo_t *cr, const double *edges)
{
    const double entry = x_of(self, edges, self->entry);
    const double current = x_of(self, edges, self->current);
    set_color(cr, flx_text_painter_role(&self->painter, FLX_ROLE_TEXT));
    if (entry >= 0) {
        cairo_move_to(cr, round(entry), BAR_TOP + 2);
        cairo_rel_line_to(cr, -5, -7);
        cairo_rel_line_to(cr, 10, 0);
    }
    if (current >= 0)
        cairo_rectangle(cr, round(current) - 1, BAR_TOP - 1, 2, BAR_HEIGHT + 3);
    cairo_fill(cr);
}

/* The last address, and as many starts of loaded regions as fit. */
static void draw_addresses(FlxMemoryMap *self, const double *edges)
{
    FlxTextPainter *painter = &self->painter;
    const FlxRegion *last = region_at(self, self->regions->len - 1);
    const uint32_t top = last->address + last->length - 1;
    const int digits = top > UINT16_MAX ? 6 : 4;
    const double end = edges[self->regions->len] / painter->cell.width - digits;
    const FlxColor color = flx_text_painter_role(painter, FLX_ROLE_DIM_TEXT);
    gtk_snapshot_translate(painter->snapshot, &GRAPHENE_POINT_INIT(0, BAR_TOP + BAR_HEIGHT));
    flx_text_painter_text(painter, end, color, "%0*X", digits, top);
    double free_from = 0;
    for (guint i = 0; i < self->regions->len; i++) {
        const double x = edges[i] / painter->cell.width;
        if (region_at(self, i)->kind != FLX_REGION_HOLE && x >= free_from &&
            x + digits + 1 <= end) {
            flx_text_painter_text(painter, x, color, "%0*X", digits, region_at(self, i)->address);
            free_from = x + digits + 1.5;
        }
    }
}

static void flx_memory_map_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    FlxMemoryMap *self = FLX_MEMORY_MAP(widget);
    if (!self->regions->len)
        return;
    flx_text_painter_prepare(&self->painter, widget);
    self->painter.snapshot = snapshot;
    self->painter.theme = flx_widget_theme(widget);
    g_autofree double *edges = lay_out(self);
    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot, &GRAPHENE_RECT_INIT(-5, 0, (float)gtk_widget_get_width(widget) + 10,
                                      (float)gtk_widget_get_height(widget)));
    for (guint i = 0; i < self->regions->len; i++)
        draw_region(&self->painter, cr, region_at(self, i), round(edges[i]), round(edges[i + 1]));
    draw_markers(self, cr, edges);
    cairo_destroy(cr);
    draw_addresses(self, edges);
    flx_text_painter_clear(&self->painter);
}

static gboolean flx_memory_map_query_tooltip(GtkWidget *widget, int x, int y G_GNUC_UNUSED,
                                             gboolean by_keyboard G_GNUC_UNUSED,
                                             GtkTooltip *tooltip)
{
    static const char *const meanings[] = {
        [FLX_REGION_LOADED] = "Loaded",
        [FLX_REGION_OVERLAP] = "Loaded more than once, with the same bytes",
        [FLX_REGION_CONFLICT] = "Loaded more than once, with different bytes",
        [FLX_REGION_HOLE] = "A hole: nothing is loaded here",
    };
    uint32_t address = 0;
    const FlxRegion *region = region_under(FLX_MEMORY_MAP(widget), x, &address);
    if (!region)
        return FALSE;
    g_autofree char *size = flx_count(region->length, "byte");
    g_autofree char *text = g_strdup_printf(
        "%04X–%04X · %s\n%s%s", region->address, region->address + region->length - 1, size,
        meanings[region->kind], region->sound ? "" : "\nThese bytes are not sound");
    gtk_tooltip_set_text(tooltip, text);
    return TRUE;
}

static void on_pressed(FlxMemoryMap *self, int presses G_GNUC_UNUSED, double x)
{
    uint32_t address = 0;
    const FlxRegion *region = region_under(self, x, &address);
    if (region && region->kind != FLX_REGION_HOLE)
        g_signal_emit(self, picked_signal, 0, address);
}

/* Left and Right go from one loaded region to the next. */
static gboolean on_key(FlxMemoryMap *self, guint key)
{
    if (key != GDK_KEY_Left && key != GDK_KEY_Right)
        return FALSE;
    const guint count = self->regions->len;
    const guint step = key == GDK_KEY_Right ? 1 : count - 1;
    for (guint i = 0, index = find_region(self, self->current); i < count; i++) {
        index = (index + step) % count;
        if (region_at(self, index)->kind != FLX_REGION_HOLE) {
            g_signal_emit(self, picked_signal, 0, region_at(self, index)->address);
            break;
        }
    }
    return TRUE;
}

static void flx_memory_map_finalize(GObject *object)
{
    g_array_unref(FLX_MEMORY_MAP(object)->regions);
    G_OBJECT_CLASS(flx_memory_map_parent_class)->finalize(object);
}

static void flx_memory_map_class_init(FlxMemoryMapClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = flx_memory_map_finalize;
    widget_class->snapshot = flx_memory_map_snapshot;
    widget_class->query_tooltip = flx_memory_map_query_tooltip;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
    picked_signal = g_signal_new("picked", FLX_TYPE_MEMORY_MAP, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
}

static void flx_memory_map_init(FlxMemoryMap *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    self->regions = g_array_new(FALSE, FALSE, sizeof(FlxRegion));
    g_object_set(self, "focusable", TRUE, "has-tooltip", TRUE, "hexpand", TRUE, "height-request",
                 38, "margin-start", 4, "margin-end", 6, NULL);
    flx_widget_set_accessible_name(widget, "Memory map");
    GtkGesture *click = gtk_gesture_click_new();
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), self);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(click));
    gtk_widget_add_controller(widget, keys);
}

GtkWidget *flx_memory_map_new(void)
{
    return g_object_new(FLX_TYPE_MEMORY_MAP, NULL);
}

void flx_memory_map_set_regions(FlxMemoryMap *self, GArray *regions, int32_t entry)
{
    g_array_unref(self->regions);
    self->regions = g_array_ref(regions);
    self->entry = entry;
    flx_memory_map_set_current(self, FLX_NONE);
}

void flx_memory_map_set_current(FlxMemoryMap *self, int32_t address)
{
    self->current = address;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}
