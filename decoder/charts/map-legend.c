#include "charts/band.h"
#include "charts/map-private.h"
#include "model/plural.h"

#include <fluxlens/histogram.h>

#define ROW_HEIGHT 18
#define SWATCH 12

typedef struct {
    FlxMap *map;
    FlxPainter *painter; /* NULL while the legend's height is being measured */
    FlxRect row;
    guint file_rows;
} Legend;

/* Writes a row's text, and gives where its swatch goes. */
static FlxRect put_row(Legend *legend, const char *name, uint64_t count, FlxTextStyle style)
{
    FlxPainter *painter = legend->painter;
    const FlxRect row = legend->row;
    const double middle = row.y + ROW_HEIGHT / 2.0;
    legend->row.y += ROW_HEIGHT;
    if (painter) {
        g_autofree char *number = count ? flx_count_text(count) : g_strdup("");
        const double room = row.width - SWATCH - 9 - painter->measure(painter, number, 0);
        g_autofree char *shown = flx_paint_shorten(painter, name, style, room);
        flx_paint_label(painter, (FlxPoint){row.x + SWATCH + 6, middle}, FLX_ROLE_TEXT, style, "%s",
                        shown);
        flx_paint_label(painter, (FlxPoint){row.x + row.width, middle}, FLX_ROLE_DIM_TEXT,
                        FLX_TEXT_RIGHT, "%s", number);
    }
    return (FlxRect){row.x, middle - SWATCH / 2.0, SWATCH, SWATCH};
}

static void put_swatch(Legend *legend, const char *name, FlxColor color, FlxTextStyle style)
{
    const FlxRect swatch = put_row(legend, name, 0, style);
    if (legend->painter)
        flx_paint_rect(legend->painter, swatch, color);
}

/* Makes the next row one that can be pointed at. */
static void add_target(const Legend *legend, const FlxFile *file, FlxStatus status)
{
    const FlxTarget target = {legend->row, .file = file, .status = status};
    if (legend->painter)
        g_array_append_val(legend->map->targets, target);
}

static void put_statuses(Legend *legend)
{
    for (FlxStatus status = 0; status < FLX_STATUS_COUNT; status++) {
        const uint32_t count = legend->map->disk->record_counts[status];
        if (!count || !(flx_map_shows_status(legend->map, status) || status == FLX_STATUS_BLANK))
            continue;
        g_autofree char *name = g_strdup(flx_status_name(status));
        name[0] = g_ascii_toupper(name[0]);
        add_target(legend, NULL, status);
        const FlxRect swatch = put_row(legend, name, count, FLX_TEXT_PLAIN);
        if (legend->painter) {
            flx_paint_status_marker(legend->painter,
                                    (FlxPoint){swatch.x + SWATCH / 2.0, swatch.y + SWATCH / 2.0},
                                    status);
        }
    }
}

static void put_tracks(Legend *legend, FlxPattern pattern, const char *name)
{
    const GPtrArray *tracks = legend->map->geometry.tracks;
    guint count = 0;
    for (guint i = 0; i < tracks->len; i++)
        count += flx_map_track_pattern(tracks->pdata[i]) == pattern;
    if (!count)
        return;
    FlxPainter *painter = legend->painter;
    const FlxRect swatch = put_row(legend, name, count, FLX_TEXT_PLAIN);
    if (painter) {
        flx_paint_rect(painter, swatch, flx_role_color(FLX_ROLE_SURFACE, painter->theme));
        flx_paint_pattern(painter, swatch, flx_map_pattern_color(painter->theme), pattern);
    }
}

static void put_ramp(Legend *legend, const char *const words[3], FlxColor (*ramp)(double, FlxTheme))
{
    const int steps = 20;
    FlxPainter *painter = legend->painter;
    const FlxRect row = legend->row;
    legend->row.y += 3 * ROW_HEIGHT;
    if (!painter)
        return;
    flx_paint_label(painter, (FlxPoint){row.x, row.y + 9}, FLX_ROLE_TEXT, FLX_TEXT_BOLD, "%s",
                    words[0]);
    for (int i = 0; i < steps; i++) {
        const double x = round(row.x + row.width * i / steps);
        const double end = round(row.x + row.width * (i + 1) / steps);
        flx_paint_rect(painter, (FlxRect){x, row.y + 20, end - x, 10},
                       ramp(i / (steps - 1.0), painter->theme));
    }
    flx_paint_label(painter, (FlxPoint){row.x, row.y + 39}, FLX_ROLE_DIM_TEXT, FLX_TEXT_SMALL, "%s",
                    words[1]);
    flx_paint_label(painter, (FlxPoint){row.x + row.width, row.y + 39}, FLX_ROLE_DIM_TEXT,
                    FLX_TEXT_SMALL | FLX_TEXT_RIGHT, "%s", words[2]);
}

/* As many as there is room for, in pages, so that the selected one is among them. */
static void put_files(Legend *legend, FlxTheme theme)
{
    const FlxMap *map = legend->map;
    const GPtrArray *files = map->disk->files;
    const bool all = legend->file_rows >= files->len;
    const guint shown = all ? files->len : MAX(legend->file_rows, 1) - 1;
    guint first = 0;
    if (!all && shown && g_ptr_array_find(map->disk->files, map->file, &first))
        first = MIN(first / shown * shown, files->len - shown);
    for (guint i = first; i < first + shown; i++) {
        const FlxFile *file = files->pdata[i];
        add_target(legend, file, FLX_STATUS_GOOD);
        put_swatch(legend, file->name, flx_file_color(i, theme),
                   file == map->file ? FLX_TEXT_BOLD : 0);
    }
    if (!all && legend->file_rows) {
        g_autofree char *more = g_strdup_printf("and %u more", files->len - shown);
        put_row(legend, more, 0, FLX_TEXT_SMALL);
    }
    put_swatch(legend, "In no file", flx_map_file_color(map, NULL, theme), FLX_TEXT_PLAIN);
}

static void put_band(Legend *legend)
{
    const FlxBandMap *band = legend->map->band;
    g_autofree char *title = flx_band_text(band->from_ns, band->to_ns);
    put_ramp(legend, (const char *[]){title, "few", "many"}, flx_map_band_color);
    g_autofree char *total = flx_count_text(band->total);
    if (legend->painter) {
        flx_paint_label(legend->painter, (FlxPoint){legend->row.x, legend->row.y + 4},
                        FLX_ROLE_DIM_TEXT, FLX_TEXT_PLAIN, "%s interval%s", total,
                        flx_plural(band->total));
    }
    legend->row.y += ROW_HEIGHT;
}

static void put_coloring(Legend *legend, FlxTheme theme)
{
    const FlxMap *map = legend->map;
    if (map->coloring == FLX_MAP_BY_FILE)
        put_files(legend, theme);
    if (map->coloring == FLX_MAP_BY_MARGIN && flx_disk_has_flux(map->disk))
        put_ramp(legend, (const char *[]){"Timing margin", "none", "full"}, flx_margin_color);
    else if (map->coloring == FLX_MAP_BY_MARGIN)
        put_swatch(legend, "No timing", flx_map_file_color(map, NULL, theme), FLX_TEXT_PLAIN);
    put_statuses(legend);
}

static void put_all(Legend *legend, FlxTheme theme)
{
    const FlxMap *map = legend->map;
    const uint32_t *counts = map->disk->record_counts;
    if (map->band)
        put_band(legend);
    else
        put_coloring(legend, theme);
    const bool foreign = !flx_disk_check_recognised(map->disk, NULL);
    put_tracks(legend, FLX_PATTERN_STRIPES, foreign ? "Unknown flux" : "Wiped track");
    put_tracks(legend, FLX_PATTERN_DOTS, "Not captured");
    if (map->coloring != FLX_MAP_BY_STATUS || map->band)
        return;

    /* The row is kept while nothing is selected, so that the others stay under the pointer. */
    const bool checked = counts[FLX_STATUS_GOOD] >= counts[FLX_STATUS_UNCHECKED];
    const FlxColor usual =
        flx_status_color(checked ? FLX_STATUS_GOOD : FLX_STATUS_UNCHECKED, theme);
    legend->row.y += 6;
    if (map->file)
        put_swatch(legend, map->file->name, flx_map_lit_color(usual, theme), FLX_TEXT_BOLD);
    else
        legend->row.y += ROW_HEIGHT;
}

void flx_map_paint_legend(FlxMap *map, FlxPainter *painter)
{
    const FlxRect area = map->legend;
    Legend legend = {map, NULL, {area.x + 10, 0, area.width - 20, ROW_HEIGHT}, 0};
    put_all(&legend, painter->theme);
    legend.file_rows = (guint)fmax((area.height - 12 - legend.row.y) / ROW_HEIGHT, 0);
    legend.row.y = 0;
    put_all(&legend, painter->theme);

    legend.painter = painter;
    legend.row.y = area.y + round(fmax(area.height - legend.row.y, 0) / 2);
    put_all(&legend, painter->theme);
}
