#include "flx-shelf-thumbnail.h"

#include "flx-drawing.h"

#include <math.h>

enum { SIZE = 40, PIXELS = 2 * SIZE, MARK_PIXELS = 3 };

struct _FlxShelfThumbnail {
    GtkWidget parent_instance;
    FlxShelfEntry *entry;
    GdkTexture *texture; /* NULL until it is drawn */
    FlxTheme theme;      /* the texture's */
};

G_DEFINE_FINAL_TYPE(FlxShelfThumbnail, flx_shelf_thumbnail, GTK_TYPE_WIDGET)

typedef struct {
    const FlxShelfEntry *entry;
    FlxTheme theme;
    double outer; /* radii, in pixels */
    double inner;
    uint8_t (*pixels)[PIXELS][4];
} Picture;

static void put_pixel(const Picture *picture, int x, int y, uint8_t status, double alpha)
{
    if (x < 0 || y < 0 || x >= PIXELS || y >= PIXELS)
        return;
    const uint32_t rgb =
        flx_color_rgb(status == FLX_SHELF_MAP_GAP ? flx_role_color(FLX_ROLE_SURFACE, picture->theme)
                                                  : flx_status_color(status, picture->theme));
    uint8_t *pixel = picture->pixels[y][x];
    pixel[0] = (uint8_t)(rgb >> 16);
    pixel[1] = (uint8_t)(rgb >> 8);
    pixel[2] = (uint8_t)rgb;
    pixel[3] = (uint8_t)(alpha * UINT8_MAX);
}

/* As on the large map, position 0 is at the top and the rest follow clockwise. */
static void paint_surface(const Picture *picture)
{
    const FlxShelfEntry *entry = picture->entry;
    for (int y = 0; y < PIXELS; y++) {
        for (int x = 0; x < PIXELS; x++) {
            const double dx = x + 0.5 - PIXELS / 2.0;
            const double dy = y + 0.5 - PIXELS / 2.0;
            const double radius = hypot(dx, dy);
            const double cover = MIN(picture->outer - radius, radius - picture->inner) + 0.5;
            if (cover <= 0)
                continue;
            const double depth = (picture->outer - radius) / (picture->outer - picture->inner);
            const double turn = fmod(atan2(dx, -dy) / (2 * G_PI) + 1, 1);
            const size_t row = (size_t)(CLAMP(depth, 0, 0.9999) * entry->map_rows);
            const size_t column = (size_t)(MIN(turn, 0.9999) * entry->map_columns);
            put_pixel(picture, x, y,
                      entry->map ? entry->map[row * entry->map_columns + column]
                                 : FLX_SHELF_MAP_GAP,
                      MIN(cover, 1));
        }
    }
}

static void paint_marks(const Picture *picture, FlxStatus status)
{
    const FlxShelfEntry *entry = picture->entry;
    for (uint32_t i = 0; i < entry->map_rows * entry->map_columns; i++) {
        if (entry->map[i] != status)
            continue;
        const uint32_t row = i / entry->map_columns;
        const double radius =
            picture->outer - (picture->outer - picture->inner) * (row + 0.5) / entry->map_rows;
        const double angle = 2 * G_PI * (i % entry->map_columns + 0.5) / entry->map_columns;
        const int left = (int)((PIXELS - MARK_PIXELS) / 2.0 + radius * sin(angle));
        const int top = (int)((PIXELS - MARK_PIXELS) / 2.0 - radius * cos(angle));
        for (int j = 0; j < MARK_PIXELS * MARK_PIXELS; j++)
            put_pixel(picture, left + j % MARK_PIXELS, top + j / MARK_PIXELS, (uint8_t)status, 1);
    }
}

static GdkTexture *paint(const FlxShelfEntry *entry, FlxTheme theme)
{
    const double outer = PIXELS / 2.0 - 2;
    const size_t stride = (size_t)PIXELS * 4;
    const Picture picture = {entry, theme, outer, outer * (entry->map_rows == 1 ? 0.62 : 0.3),
                             g_malloc0(stride * PIXELS)};
    paint_surface(&picture);
    paint_marks(&picture, FLX_STATUS_GUESSED);
    paint_marks(&picture, FLX_STATUS_BAD);
    g_autoptr(GBytes) bytes = g_bytes_new_take(picture.pixels, stride * PIXELS);
    return gdk_memory_texture_new(PIXELS, PIXELS, GDK_MEMORY_R8G8B8A8, bytes, stride);
}

static void flx_shelf_thumbnail_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    FlxShelfThumbnail *self = FLX_SHELF_THUMBNAIL(widget);
    const FlxTheme theme = flx_widget_theme(widget);
    if (theme != self->theme)
        g_clear_object(&self->texture);
    self->theme = theme;
    if (!self->texture && self->entry)
        self->texture = paint(self->entry, theme);
    if (self->texture)
        gtk_snapshot_append_texture(snapshot, self->texture, &GRAPHENE_RECT_INIT(0, 0, SIZE, SIZE));
}

static void flx_shelf_thumbnail_finalize(GObject *object)
{
    flx_shelf_entry_unref(FLX_SHELF_THUMBNAIL(object)->entry);
    g_clear_object(&FLX_SHELF_THUMBNAIL(object)->texture);
    G_OBJECT_CLASS(flx_shelf_thumbnail_parent_class)->finalize(object);
}

static void flx_shelf_thumbnail_class_init(FlxShelfThumbnailClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flx_shelf_thumbnail_finalize;
    GTK_WIDGET_CLASS(klass)->snapshot = flx_shelf_thumbnail_snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_PRESENTATION);
}

static void flx_shelf_thumbnail_init(FlxShelfThumbnail *self)
{
    gtk_widget_set_size_request(GTK_WIDGET(self), SIZE, SIZE);
}

GtkWidget *flx_shelf_thumbnail_new(void)
{
    return g_object_new(FLX_TYPE_SHELF_THUMBNAIL, "valign", GTK_ALIGN_CENTER, NULL);
}

void flx_shelf_thumbnail_set_entry(FlxShelfThumbnail *self, const FlxShelfEntry *entry)
{
    g_autoptr(FlxShelfEntry) old G_GNUC_UNUSED = self->entry;
    self->entry = flx_shelf_entry_ref(entry);
    g_clear_object(&self->texture);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}
