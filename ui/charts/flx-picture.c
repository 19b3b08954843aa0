#include "flx-picture.h"

#include "flx-cairo-painter.h"
#include "flx-widgets.h"

#include <string.h>

/* Sharp enough to print. */
#define PNG_SCALE 2

static GBytes *take_text(char *text)
{
    return g_bytes_new_take(text, strlen(text));
}

static FlxPainter *start_png(int width, int height, FlxTheme theme)
{
    FlxPainter *painter = flx_cairo_painter_new(NULL);
    flx_cairo_painter_begin(painter, width, height, PNG_SCALE, theme);
    return painter;
}

static cairo_status_t append_png(void *png, const unsigned char *data, unsigned int size)
{
    g_byte_array_append(png, data, size);
    return CAIRO_STATUS_SUCCESS;
}

static GBytes *finish_png(FlxPainter *painter, GError **error)
{
    g_autoptr(GByteArray) png = g_byte_array_new();
    cairo_surface_t *surface = flx_cairo_painter_end(painter);
    const cairo_status_t status = cairo_surface_write_to_png_stream(surface, append_png, png);
    cairo_surface_destroy(surface);
    flx_cairo_painter_free(painter);
    if (status == CAIRO_STATUS_SUCCESS)
        return g_byte_array_free_to_bytes(g_steal_pointer(&png));
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED, "The picture could not be made: %s.",
                cairo_status_to_string(status));
    return NULL;
}

static GBytes *render_map(const FlxPicture *picture, FlxPictureFormat format,
                          GCancellable *cancellable, GError **error)
{
    const FlxChartSubject *subject = &picture->subject;
    g_autoptr(FlxMap) map = flx_map_new(subject->disk, picture->layout, picture->coloring);
    g_autoptr(GPtrArray) diagnoses = flx_diagnose(subject->disk);
    flx_map_set_diagnoses(map, diagnoses);
    if (subject->band.to_ns > subject->band.from_ns) {
        FlxBandMap *band = flx_band_map_new(subject->disk, subject->band.from_ns,
                                            subject->band.to_ns, cancellable, error);
        if (!band)
            return NULL;
        flx_map_set_band(map, band);
    }
    if (format == FLX_PICTURE_SVG)
        return take_text(flx_map_to_svg(map, picture->theme));
    FlxPainter *painter = start_png(FLX_MAP_PAGE_WIDTH, FLX_MAP_PAGE_HEIGHT, picture->theme);
    flx_map_paint_page(map, painter);
    return finish_png(painter, error);
}

static GBytes *render_histogram(const FlxPicture *picture, FlxPictureFormat format,
                                GCancellable *cancellable, GError **error)
{
    const FlxBand band = picture->subject.band;
    const FlxHistogramStyle style = {picture->linear, band.from_ns, band.to_ns};
    g_autoptr(FlxHistogram) histogram =
        flx_chart_subject_histogram(&picture->subject, cancellable, error);
    if (!histogram)
        return NULL;
    if (format == FLX_PICTURE_SVG)
        return take_text(flx_histogram_to_svg(histogram, &style, picture->theme));
    FlxPainter *painter =
        start_png(FLX_HISTOGRAM_PAGE_WIDTH, FLX_HISTOGRAM_PAGE_HEIGHT, picture->theme);
    flx_histogram_paint_page(histogram, &style, painter);
    return finish_png(painter, error);
}

GBytes *flx_picture_render(const FlxPicture *picture, FlxPictureFormat format,
                           GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(picture != NULL && picture->subject.disk != NULL, NULL);

    return picture->kind == FLX_PICTURE_MAP ? render_map(picture, format, cancellable, error)
                                            : render_histogram(picture, format, cancellable, error);
}

GtkWidget *flx_picture_button_new(FlxPictureKind kind)
{
    const bool map = kind == FLX_PICTURE_MAP;
    GtkWidget *button =
        flx_icon_button_new("document-save-symbolic",
                            map ? "Save the map as a picture" : "Save the histogram as a picture");
    gtk_actionable_set_detailed_action_name(
        GTK_ACTIONABLE(button), map ? "win.export-picture::map" : "win.export-picture::histogram");
    return button;
}
