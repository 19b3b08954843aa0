#include "flx-hover-card.h"

#include <math.h>
#include <string.h>

#define PADDING 7
#define OFFSET 16
#define WRAP_BYTES 52

void flx_paint_frame(FlxPainter *painter, FlxRect rect, double width, FlxColor color)
{
    const double inner = rect.height - 2 * width;
    const FlxRect sides[] = {
        {rect.x, rect.y, rect.width, width},
        {rect.x, rect.y + rect.height - width, rect.width, width},
        {rect.x, rect.y + width, width, inner},
        {rect.x + rect.width - width, rect.y + width, width, inner},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(sides); i++)
        flx_paint_rect(painter, sides[i], color);
}

static GStrv wrap(const char *details)
{
    g_autofree char *text = g_strdup(details);
    char *line = text;
    char *space = NULL;
    for (char *at = text; *at; at++) {
        if (*at == '\n')
            line = at + 1;
        space = *at == ' ' ? at : space;
        if (at - line > WRAP_BYTES && space && space > line) {
            *space = '\n';
            line = space + 1;
        }
    }
    return g_strsplit(text, "\n", -1);
}

/* After the pointer where there is room, else before it. */
static double place(double pointer, double size, double first, double room)
{
    const bool fits = pointer + OFFSET + size < first + room;
    return round(fmax(fits ? pointer + OFFSET : pointer - OFFSET / 2.0 - size, first + 2));
}

void flx_paint_hover_card(FlxPainter *painter, FlxRect area, FlxPoint at, const char *details)
{
    g_auto(GStrv) lines = wrap(details);
    FlxRect card = {.height = g_strv_length(lines) * FLX_LINE_HEIGHT + PADDING};
    for (size_t i = 0; lines[i]; i++)
        card.width =
            fmax(card.width, ceil(painter->measure(painter, lines[i], i ? 0 : FLX_TEXT_BOLD)));
    card.width += 2 * PADDING;
    card.x = place(at.x, card.width, area.x, area.width);
    card.y = place(at.y, card.height, area.y, area.height);

    const FlxTheme theme = painter->theme;
    flx_paint_rect(painter, (FlxRect){card.x - 1, card.y, card.width + 2, card.height + 2},
                   (FlxColor){.alpha = 0.12F});
    flx_paint_rect(painter, card, flx_role_color(FLX_ROLE_BACKGROUND, theme));
    flx_paint_frame(painter, card, 1,
                    flx_color_with_alpha(flx_role_color(FLX_ROLE_DIM_TEXT, theme), 0.5));
    for (size_t i = 0; lines[i]; i++) {
        const FlxPoint start = {card.x + PADDING,
                                card.y + PADDING / 2.0 + ((double)i + 0.5) * FLX_LINE_HEIGHT};
        flx_paint_label(painter, start, FLX_ROLE_TEXT, i ? 0 : FLX_TEXT_BOLD, "%s", lines[i]);
    }
}
