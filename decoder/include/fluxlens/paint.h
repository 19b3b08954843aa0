/* What charts are drawn with. The library has a painter for SVG; a program supplies one for its
 * screen, and so shows the very same charts. Lengths are in pixels, with y running down. */
#pragma once

#include <fluxlens/palette.h>

G_BEGIN_DECLS

/* Font sizes, and the room that a line of text takes. */
#define FLX_TEXT_SIZE 11
#define FLX_SMALL_TEXT_SIZE 9
#define FLX_LINE_HEIGHT 16

/* Patterns repeat this often, whatever the zoom. */
#define FLX_PATTERN_SIZE 6

typedef struct {
    double x;
    double y;
} FlxPoint;

typedef struct {
    double x;
    double y;
    double width;
    double height;
} FlxRect;

typedef enum {
    FLX_PATTERN_SOLID,
    FLX_PATTERN_STRIPES,
    FLX_PATTERN_DOTS,
} FlxPattern;

/* Whether a pattern inks a pixel. Neither coordinate is negative. */
static inline bool flx_pattern_covers(FlxPattern pattern, int x, int y)
{
    if (pattern == FLX_PATTERN_DOTS)
        return x % (FLX_PATTERN_SIZE / 2) == 0 && x % FLX_PATTERN_SIZE == y % FLX_PATTERN_SIZE;
    return pattern == FLX_PATTERN_SOLID || (x + y) % FLX_PATTERN_SIZE < 2;
}

typedef enum {
    FLX_TEXT_PLAIN = 0, /* starts at its point */
    FLX_TEXT_CENTERED = 1 << 0,
    FLX_TEXT_RIGHT = 1 << 1,
    FLX_TEXT_BOLD = 1 << 2,
    FLX_TEXT_SMALL = 1 << 3,
    FLX_TEXT_MONO = 1 << 4,
} FlxTextStyle;

/* An implementation makes this its first member. */
typedef struct FlxPainter FlxPainter;
struct FlxPainter {
    FlxTheme theme;
    int scale; /* device pixels to the pixel, for `image` */

    void (*fill)(FlxPainter *self, const FlxPoint *points, size_t count, FlxColor color,
                 FlxPattern pattern);
    void (*stroke)(FlxPainter *self, const FlxPoint *points, size_t count, FlxColor color,
                   double width);
    void (*dot)(FlxPainter *self, FlxPoint centre, double radius, FlxColor color);

    /* One line of plain text, never markup. `at` is level with its middle. */
    void (*text)(FlxPainter *self, FlxPoint at, const char *text, FlxColor color,
                 FlxTextStyle style);
    double (*measure)(FlxPainter *self, const char *text, FlxTextStyle style);

    /* Clips do not nest; NULL ends one. */
    void (*clip)(FlxPainter *self, const FlxRect *area);

    /* Opaque 0xffRRGGBB device pixels, row after row, that cover an area of whole pixels. NULL in
     * a painter that wants shapes only. */
    void (*image)(FlxPainter *self, FlxRect area, const uint32_t *pixels);
};

FLX_API bool flx_rect_contains(FlxRect rect, FlxPoint point);

FLX_API void flx_paint_rect(FlxPainter *painter, FlxRect rect, FlxColor color);

/* A crisp upright line, one pixel wide. */
FLX_API void flx_paint_rule(FlxPainter *painter, double x, double top, double bottom,
                            FlxColor color, bool dashed);

/* Text in one of the palette's roles. */
FLX_API void flx_paint_label(FlxPainter *painter, FlxPoint at, FlxRole role, FlxTextStyle style,
                             const char *format, ...) G_GNUC_PRINTF(5, 6);

/* A swatch and its name, as one of a row. Gives the x of the next. */
FLX_API double flx_paint_key(FlxPainter *painter, FlxPoint at, FlxColor color, const char *name);

/* "5,887". */
FLX_API char *flx_count_text(uint64_t count);

/* The smallest of 1, 2 and 5 times a power of ten that is not less than `least`. */
FLX_API double flx_tick_step(double least);

/* A time axis along the top of `area`, which spans `from_ns` to `to_ns`, in µs or ms. */
FLX_API void flx_paint_time_axis(FlxPainter *painter, FlxRect area, double from_ns, double to_ns);

G_END_DECLS
