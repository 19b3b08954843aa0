/* The rows under the timeline's pulses: cells, the bits in them, and the bytes that those make. */
#include "flx-timeline-scene.h"
#include "flx-words.h"

#include <math.h>

/* The room that a small digit needs. */
#define LEGIBLE_HEIGHT 11
#define DIGIT_WIDTH 7.5

static void paint_box(FlxPainter *painter, FlxRect box, FlxColor fill, const char *text,
                      FlxColor ink, FlxTextStyle style)
{
    if (box.height < 2)
        return;
    box.width -= box.width > 2;
    box.height -= 1;
    flx_paint_rect(painter, box, fill);
    style |= FLX_TEXT_CENTERED | FLX_TEXT_MONO;
    if (box.height >= LEGIBLE_HEIGHT && *text)
        painter->text(painter, (FlxPoint){box.x + box.width / 2, box.y + box.height / 2}, text, ink,
                      style);
}

/* Clock cells are paler than data cells, and each is the yellower the less sure it is. A bit is
 * what its data cell holds in this capture, whatever the reading made of the byte. */
static void paint_cells(const FlxScene *scene, FlxPainter *painter, const FlxTrace *trace,
                        size_t byte, bool is_unread)
{
    const FlxTheme theme = painter->theme;
    const FlxColor background = flx_role_color(FLX_ROLE_BACKGROUND, theme);
    const FlxColor flux = flx_role_color(FLX_ROLE_FLUX, theme);
    const FlxTraceCell *cells = trace->cells + byte * FLX_CELLS_PER_BYTE;
    const double half = trace->cell_ns / 2;
    const double width = trace->cell_ns / flx_scene_ns_per_pixel(scene);
    for (size_t i = 0; i < FLX_CELLS_PER_BYTE; i++) {
        const FlxTraceCell cell = cells[i];
        if (isnan(cell.time_ns))
            continue;
        const bool is_data = i % 2;
        const double before = i && cells[i - 1].time_ns < cell.time_ns ? cells[i - 1].time_ns
                                                                       : cell.time_ns - 2 * half;
        const double after = i + 1 < FLX_CELLS_PER_BYTE && cells[i + 1].time_ns > cell.time_ns
                                 ? cells[i + 1].time_ns
                                 : cell.time_ns + 2 * half;
        const FlxPeriod period = {(before + cell.time_ns) / 2, (cell.time_ns + after) / 2};
        const double depth = cell.transition ? (is_data ? 0.9 : 0.5) : (is_data ? 0.16 : 0.07);
        const FlxColor fill = flx_color_mix(flx_color_mix(background, flux, depth),
                                            flx_role_color(FLX_ROLE_DOUBT, theme),
                                            CLAMP(1 - cell.confidence / 0.9, 0, 0.9));
        const char *digit = cell.transition ? "1" : "0";
        paint_box(painter, flx_scene_box(scene, FLX_ROW_CELLS, period), fill,
                  width >= DIGIT_WIDTH ? digit : "", flx_color_on(fill), FLX_TEXT_SMALL);
        if (is_data) {
            const FlxRect box =
                flx_scene_box(scene, FLX_ROW_BITS, (FlxPeriod){period.from - 2 * half, period.to});
            paint_box(painter, box, flx_color_mix(background, flux, 0.1),
                      2 * width < DIGIT_WIDTH             ? ""
                      : is_unread && cell.confidence <= 0 ? "·"
                                                          : digit,
                      flx_role_color(cell.transition ? FLX_ROLE_TEXT : FLX_ROLE_DIM_TEXT, theme),
                      width < 5.5 ? FLX_TEXT_SMALL : 0);
        }
    }
}

static void paint_byte(const FlxScene *scene, FlxPainter *painter, const FlxBlock *block,
                       size_t byte, FlxPeriod period)
{
    const FlxTheme theme = painter->theme;
    const FlxSpan *span = flx_span_at(block->spans, byte);
    const uint8_t value = block->reading->frame[byte];
    const bool doubtful = block->reading->doubt && block->reading->doubt[byte];
    const bool is_unread = flx_reading_is_unread(block->reading, byte, 1);
    const FlxRect box = flx_scene_box(scene, FLX_ROW_BYTES, period);
    const FlxColor color = doubtful ? flx_role_color(FLX_ROLE_DOUBT, theme)
                                    : flx_span_color(span ? span->kind : FLX_SPAN_PAYLOAD, theme);
    const gunichar character = is_unread ? 0 : flx_disk_character(scene->timeline->disk, value);
    const double width = FLX_CELLS_PER_BYTE * block->trace->cell_ns / flx_scene_ns_per_pixel(scene);
    const bool is_content = !span || span->kind == FLX_SPAN_PAYLOAD;

    g_autoptr(GString) text = g_string_new(NULL);
    if (width >= 1.8 * DIGIT_WIDTH && is_unread)
        g_string_assign(text, "??");
    else if (width >= 1.8 * DIGIT_WIDTH)
        g_string_printf(text, "%02X%s", value, doubtful && width > 26 ? "?" : "");
    if (width > 56 && is_content && g_unichar_isgraph(character))
        g_string_append_unichar(g_string_append(text, "  "), character);
    else if (width > 96 && !is_content)
        g_string_append_printf(text, " %s", flx_span_kind_name(span->kind));
    paint_box(painter, box, flx_color_with_alpha(color, doubtful ? 0.55 : 0.3), text->str,
              flx_role_color(FLX_ROLE_TEXT, theme), width < 19 ? FLX_TEXT_SMALL : 0);
}

void flx_scene_paint_bytes(const FlxScene *scene, FlxPainter *painter, const FlxBlock *block)
{
    if (!block->trace || scene->rows[FLX_ROW_BYTES].height < 2)
        return;
    const FlxRange bytes = flx_block_bytes_in(block, scene->view);
    for (size_t byte = flx_scene_next_byte(scene, block, bytes.offset);
         byte < bytes.offset + bytes.length; byte += scene->timeline->n_lanes) {
        FlxPeriod period;
        if (!flx_block_period_of(block, (FlxRange){byte, 1}, &period))
            continue;
        paint_byte(scene, painter, block, byte, period);
        if (scene->rows[FLX_ROW_BITS].height >= 2)
            paint_cells(scene, painter, block->trace, byte,
                        flx_reading_is_unread(block->reading, byte, 1));
    }
}
