#include "flx-cairo-painter.h"

#include <math.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#define MAX_STAMPS 4096
#define STAMP_MARGIN 2
#define FONT_STYLES (FLX_TEXT_BOLD | FLX_TEXT_SMALL | FLX_TEXT_MONO)

/* A text, laid out and rendered once: a frame may show hundreds, and Pango is slow at that. */
typedef struct {
    cairo_surface_t *mask;
    double width;  /* device pixels */
    double middle; /* from the mask's top to the middle of its digits */
} Stamp;

typedef struct {
    FlxPainter painter;
    cairo_t *cr;
    PangoLayout *layout;
    char *family;
    GHashTable *stamps; /* by style and text */
} Painter;

static void free_stamp(void *data)
{
    cairo_surface_destroy(((Stamp *)data)->mask);
    g_free(data);
}

static Stamp *make_stamp(const Painter *self, const char *text, FlxTextStyle style)
{
    const int size =
        (style & FLX_TEXT_SMALL ? FLX_SMALL_TEXT_SIZE : FLX_TEXT_SIZE) * self->painter.scale;
    PangoFontDescription *font = pango_font_description_new();
    pango_font_description_set_family(font, style & FLX_TEXT_MONO ? "monospace" : self->family);
    pango_font_description_set_weight(font, style & FLX_TEXT_BOLD ? PANGO_WEIGHT_BOLD
                                                                  : PANGO_WEIGHT_NORMAL);
    pango_font_description_set_absolute_size(font, size * PANGO_SCALE);
    pango_layout_set_font_description(self->layout, font);
    pango_font_description_free(font);
    pango_layout_set_text(self->layout, text, -1);

    int width = 0;
    int height = 0;
    pango_layout_get_pixel_size(self->layout, &width, &height);
    Stamp *stamp = g_new(Stamp, 1);
    stamp->width = width;
    stamp->middle = (double)pango_layout_get_baseline(self->layout) / PANGO_SCALE - 0.36 * size;
    stamp->mask =
        cairo_image_surface_create(CAIRO_FORMAT_A8, MIN(width, 4096) + 2 * STAMP_MARGIN, height);
    cairo_t *cr = cairo_create(stamp->mask);
    cairo_move_to(cr, STAMP_MARGIN, 0);
    pango_cairo_show_layout(cr, self->layout);
    cairo_destroy(cr);
    return stamp;
}

static const Stamp *stamp_for(FlxPainter *painter, const char *text, FlxTextStyle style)
{
    const Painter *self = (Painter *)painter;
    const char prefix[] = {(char)('0' + (style & FONT_STYLES)), 0};
    g_autofree char *key = g_strconcat(prefix, text, NULL);
    Stamp *stamp = g_hash_table_lookup(self->stamps, key);
    if (!stamp) {
        stamp = make_stamp(self, text, style);
        g_hash_table_insert(self->stamps, g_steal_pointer(&key), stamp);
    }
    return stamp;
}

static cairo_t *use_color(FlxPainter *painter, FlxColor color)
{
    cairo_t *cr = ((Painter *)painter)->cr;
    cairo_set_source_rgba(cr, color.red, color.green, color.blue, color.alpha);
    return cr;
}

static void use_pattern(cairo_t *cr, FlxColor color, FlxPattern pattern)
{
    cairo_surface_t *tile =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, FLX_PATTERN_SIZE, FLX_PATTERN_SIZE);
    uint8_t *data = cairo_image_surface_get_data(tile);
    for (int y = 0; y < FLX_PATTERN_SIZE; y++) {
        uint32_t *row = (uint32_t *)(data + (ptrdiff_t)y * cairo_image_surface_get_stride(tile));
        for (int x = 0; x < FLX_PATTERN_SIZE; x++)
            row[x] = flx_pattern_covers(pattern, x, y) ? 0xff000000U | flx_color_rgb(color) : 0;
    }
    cairo_surface_mark_dirty(tile);
    cairo_set_source_surface(cr, tile, 0, 0);
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_REPEAT);
    cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_NEAREST);
    cairo_surface_destroy(tile);
}

static void add_path(cairo_t *cr, const FlxPoint *points, size_t count)
{
    const double far = 1e6; /* cairo's fixed-point coordinates wrap not much farther out */
    for (size_t i = 0; i < count; i++)
        cairo_line_to(cr, CLAMP(points[i].x, -far, far), CLAMP(points[i].y, -far, far));
}

static void fill(FlxPainter *painter, const FlxPoint *points, size_t count, FlxColor color,
                 FlxPattern pattern)
{
    cairo_t *cr = use_color(painter, color);
    if (pattern != FLX_PATTERN_SOLID)
        use_pattern(cr, color, pattern);
    add_path(cr, points, count);
    cairo_close_path(cr);
    cairo_fill(cr);
}

static void stroke(FlxPainter *painter, const FlxPoint *points, size_t count, FlxColor color,
                   double width)
{
    cairo_t *cr = use_color(painter, color);
    cairo_set_line_width(cr, width);
    add_path(cr, points, count);
    cairo_stroke(cr);
}

static void dot(FlxPainter *painter, FlxPoint centre, double radius, FlxColor color)
{
    cairo_t *cr = use_color(painter, color);
    cairo_arc(cr, centre.x, centre.y, radius, 0, 2 * G_PI);
    cairo_fill(cr);
}

static void show_text(FlxPainter *painter, FlxPoint at, const char *text, FlxColor color,
                      FlxTextStyle style)
{
    const Stamp *stamp = stamp_for(painter, text, style);
    const double before = style & FLX_TEXT_RIGHT ? 1 : style & FLX_TEXT_CENTERED ? 0.5 : 0;
    cairo_t *cr = use_color(painter, color);
    cairo_identity_matrix(cr);
    cairo_mask_surface(cr, stamp->mask,
                       round(at.x * painter->scale - before * stamp->width) - STAMP_MARGIN,
                       round(at.y * painter->scale - stamp->middle));
    cairo_scale(cr, painter->scale, painter->scale);
}

static double measure(FlxPainter *painter, const char *text, FlxTextStyle style)
{
    return stamp_for(painter, text, style)->width / painter->scale;
}

static void clip(FlxPainter *painter, const FlxRect *area)
{
    cairo_t *cr = ((Painter *)painter)->cr;
    cairo_reset_clip(cr);
    if (area) {
        cairo_rectangle(cr, round(area->x), round(area->y), round(area->width),
                        round(area->height));
        cairo_clip(cr);
    }
}

static void image(FlxPainter *painter, FlxRect area, const uint32_t *pixels)
{
    cairo_t *cr = ((Painter *)painter)->cr;
    const int width = (int)area.width * painter->scale;
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        (uint8_t *)pixels, CAIRO_FORMAT_ARGB32, width, (int)area.height * painter->scale,
        width * (int)sizeof *pixels);
    cairo_surface_set_device_scale(surface, painter->scale, painter->scale);
    cairo_save(cr);
    cairo_set_operator(cr, CAIRO_OPERATOR_SOURCE);
    cairo_set_source_surface(cr, surface, area.x, area.y);
    cairo_rectangle(cr, area.x, area.y, area.width, area.height);
    cairo_fill(cr);
    cairo_restore(cr);
    cairo_surface_destroy(surface);
}

/* Each frame takes and frees a few pictures of the chart's size. If the allocator handed them back
 * to the system, faulting them in again would cost more than all the drawing. */
void flx_cairo_painter_keep_memory(void)
{
#ifdef __GLIBC__
    const int megabyte = 1 << 20;
    mallopt(M_MMAP_THRESHOLD, 32 * megabyte);
    mallopt(M_TRIM_THRESHOLD, 64 * megabyte);
#endif
}

FlxPainter *flx_cairo_painter_new(const PangoFontDescription *font)
{
    const char *family = font ? pango_font_description_get_family(font) : NULL;
    PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_SLIGHT);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_ON);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);

    Painter *self = g_new0(Painter, 1);
    self->painter =
        (FlxPainter){FLX_THEME_LIGHT, 1, fill, stroke, dot, show_text, measure, clip, image};
    self->layout = pango_layout_new(context);
    g_object_unref(context);
    pango_layout_set_single_paragraph_mode(self->layout, TRUE);
    self->family = g_strdup(family ? family : "sans-serif");
    self->stamps = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_stamp);
    return &self->painter;
}

void flx_cairo_painter_free(FlxPainter *painter)
{
    Painter *self = (Painter *)painter;
    g_hash_table_unref(self->stamps);
    g_object_unref(self->layout);
    g_free(self->family);
    g_free(self);
}

void flx_cairo_painter_begin(FlxPainter *painter, int width, int height, int scale, FlxTheme theme)
{
    Painter *self = (Painter *)painter;
    if (scale != painter->scale || g_hash_table_size(self->stamps) > MAX_STAMPS)
        g_hash_table_remove_all(self->stamps);
    painter->scale = scale;
    painter->theme = theme;

    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width * scale, height * scale);
    self->cr = cairo_create(surface);
    cairo_surface_destroy(surface);
    cairo_scale(self->cr, scale, scale);
    cairo_set_line_join(self->cr, CAIRO_LINE_JOIN_BEVEL);
    cairo_paint(use_color(painter, flx_role_color(FLX_ROLE_BACKGROUND, theme)));
}

cairo_surface_t *flx_cairo_painter_end(FlxPainter *painter)
{
    Painter *self = (Painter *)painter;
    cairo_surface_t *surface = cairo_surface_reference(cairo_get_target(self->cr));
    g_clear_pointer(&self->cr, cairo_destroy);
    cairo_surface_set_device_scale(surface, painter->scale, painter->scale);
    return surface;
}
