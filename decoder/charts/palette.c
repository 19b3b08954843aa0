#include <fluxlens/palette.h>

#include <math.h>

/* 0xRRGGBB in the light theme and in the dark one. */
typedef uint32_t Pair[2];

static const Pair roles[] = {
    [FLX_ROLE_BACKGROUND] = {0xffffff, 0x242629}, [FLX_ROLE_SURFACE] = {0xf2f3f5, 0x1a1b1e},
    [FLX_ROLE_GRID] = {0xdfe2e6, 0x3b3e44},       [FLX_ROLE_DIM_TEXT] = {0x666c75, 0xa0a6af},
    [FLX_ROLE_TEXT] = {0x1d2126, 0xf0f2f4},       [FLX_ROLE_SELECTION] = {0x1c66c9, 0x78aeed},
    [FLX_ROLE_BAND] = {0xc2188b, 0xff7ad1},       [FLX_ROLE_DOUBT] = {0xf0b000, 0xf5cf3d},
    [FLX_ROLE_FLUX] = {0x4a6a8a, 0x93b4d4},       [FLX_ROLE_ID_MARK] = {0x5b3fc4, 0xa58cff},
    [FLX_ROLE_DATA_MARK] = {0x00a884, 0x3fe0b5},  [FLX_ROLE_STRAY] = {0xe8801a, 0xf09a3e},
};

static const Pair statuses[] = {
    [FLX_STATUS_GOOD] = {0x58b5a6, 0x3c9c8e},      [FLX_STATUS_RECOVERED] = {0x1f62c4, 0x6db3ff},
    [FLX_STATUS_GUESSED] = {0xf0b000, 0xf5cf3d},   [FLX_STATUS_BAD] = {0xcc3311, 0xff6238},
    [FLX_STATUS_MISSING] = {0x3a3340, 0xe9e4ee},   [FLX_STATUS_BLANK] = {0xd5d9de, 0x3d4148},
    [FLX_STATUS_UNCHECKED] = {0x8ea6dc, 0x6578b0}, [FLX_STATUS_EDITED] = {0x93307f, 0xc45cf0},
};

static const Pair spans[] = {
    [FLX_SPAN_MARK] = {0x7a5cd6, 0xa58cff},     [FLX_SPAN_ID] = {0x1f7fd4, 0x6db3ff},
    [FLX_SPAN_FIELD] = {0x1fa0b4, 0x56cfe1},    [FLX_SPAN_ADDRESS] = {0xe8801a, 0xf09a3e},
    [FLX_SPAN_LENGTH] = {0xb5a300, 0xe3d75a},   [FLX_SPAN_PAYLOAD] = {0x58b5a6, 0x3c9c8e},
    [FLX_SPAN_CHECKSUM] = {0xc2478f, 0xf08cc4}, [FLX_SPAN_PADDING] = {0xa4aab2, 0x6c727b},
};

/* Deep and pale by turns, so that neighbours differ in lightness as well as in hue. */
static const Pair files[] = {
    {0x3569b0, 0x4f86d6}, {0xe6b84a, 0xe8c66a}, {0x1d8564, 0x27a07a}, {0xee8f9c, 0xf2a3ae},
    {0x6a4aa8, 0x8b6bd0}, {0x7cc7ea, 0x94d4f2}, {0xa8562a, 0xc46c38}, {0xa9c55c, 0xb9d475},
    {0x9c3470, 0xbf5291}, {0x63c9b8, 0x82dccd},
};

static const Pair margins[] = {
    {0xb2182b, 0xff5247}, {0xee7b3a, 0xf79646}, {0xf2d270, 0xefdc86},
    {0xa3d3e8, 0x7fbfdc}, {0x5b9bd0, 0x4886bf}, {0x27569e, 0x2f5294},
};

static FlxColor from_rgb(uint32_t rgb)
{
    return (FlxColor){(float)(rgb >> 16) / 255, (float)(rgb >> 8 & 0xff) / 255,
                      (float)(rgb & 0xff) / 255, 1};
}

static FlxColor pick(const Pair *table, size_t count, size_t index, FlxTheme theme)
{
    return from_rgb(table[index % count][theme == FLX_THEME_DARK]);
}

FlxColor flx_role_color(FlxRole role, FlxTheme theme)
{
    return pick(roles, G_N_ELEMENTS(roles), role, theme);
}

FlxColor flx_status_color(FlxStatus status, FlxTheme theme)
{
    return pick(statuses, G_N_ELEMENTS(statuses), status, theme);
}

FlxColor flx_severity_color(FlxSeverity severity, FlxTheme theme)
{
    if (severity == FLX_SEVERITY_NOTE)
        return flx_role_color(FLX_ROLE_FLUX, theme);
    return flx_status_color(severity == FLX_SEVERITY_ERROR ? FLX_STATUS_BAD : FLX_STATUS_GUESSED,
                            theme);
}

FlxColor flx_span_color(FlxSpanKind kind, FlxTheme theme)
{
    return pick(spans, G_N_ELEMENTS(spans), kind, theme);
}

FlxColor flx_file_color(uint32_t index, FlxTheme theme)
{
    return pick(files, G_N_ELEMENTS(files), index, theme);
}

FlxColor flx_margin_color(double margin, FlxTheme theme)
{
    const size_t count = G_N_ELEMENTS(margins);
    const double place = fmin(fmax(margin, 0), 1) * (double)(count - 1);
    const size_t below = MIN((size_t)place, count - 2);
    return flx_color_mix(pick(margins, count, below, theme), pick(margins, count, below + 1, theme),
                         place - (double)below);
}

const char *flx_status_symbol(FlxStatus status)
{
    static const char *const symbols[] = {
        [FLX_STATUS_GOOD] = "✓",      [FLX_STATUS_RECOVERED] = "+", [FLX_STATUS_GUESSED] = "?",
        [FLX_STATUS_BAD] = "✕",       [FLX_STATUS_MISSING] = "–",   [FLX_STATUS_BLANK] = "·",
        [FLX_STATUS_UNCHECKED] = "○", [FLX_STATUS_EDITED] = "✎",
    };
    g_return_val_if_fail(status < G_N_ELEMENTS(symbols), "");
    return symbols[status];
}

FlxStatus flx_file_status_look(FlxFileStatus status)
{
    static const FlxStatus looks[] = {
        [FLX_FILE_INTACT] = FLX_STATUS_GOOD,         [FLX_FILE_UNCHECKED] = FLX_STATUS_UNCHECKED,
        [FLX_FILE_RECOVERED] = FLX_STATUS_RECOVERED, [FLX_FILE_EDITED] = FLX_STATUS_EDITED,
        [FLX_FILE_GUESSED] = FLX_STATUS_GUESSED,     [FLX_FILE_DAMAGED] = FLX_STATUS_BAD,
    };
    g_return_val_if_fail(status < G_N_ELEMENTS(looks), FLX_STATUS_BAD);
    return looks[status];
}

FlxColor flx_color_mix(FlxColor from, FlxColor to, double share)
{
    const float t = (float)share;
    return (FlxColor){from.red + (to.red - from.red) * t, from.green + (to.green - from.green) * t,
                      from.blue + (to.blue - from.blue) * t,
                      from.alpha + (to.alpha - from.alpha) * t};
}

FlxColor flx_color_with_alpha(FlxColor color, double alpha)
{
    color.alpha = (float)alpha;
    return color;
}

static double linear(double channel)
{
    return channel <= 0.04045 ? channel / 12.92 : pow((channel + 0.055) / 1.055, 2.4);
}

/* Relative luminance plus flare, so that a ratio of two is WCAG's contrast. */
static double brightness(FlxColor color)
{
    return 0.2126 * linear(color.red) + 0.7152 * linear(color.green) + 0.0722 * linear(color.blue) +
           0.05;
}

static double contrast(FlxColor a, FlxColor b)
{
    const double ratio = brightness(a) / brightness(b);
    return fmax(ratio, 1 / ratio);
}

FlxColor flx_color_legible(FlxColor color, FlxTheme theme)
{
    const FlxColor background = flx_role_color(FLX_ROLE_BACKGROUND, theme);
    const FlxColor extreme = from_rgb(theme == FLX_THEME_DARK ? 0xffffff : 0x000000);
    for (int step = 0; step < 64 && contrast(color, background) < 4.5; step++)
        color = flx_color_mix(color, extreme, 0.05);
    return color;
}

FlxColor flx_color_on(FlxColor fill)
{
    const FlxColor dark = flx_role_color(FLX_ROLE_TEXT, FLX_THEME_LIGHT);
    const FlxColor light = from_rgb(0xffffff);
    return contrast(fill, dark) > contrast(fill, light) ? dark : light;
}

static uint32_t to_byte(float channel)
{
    return (uint32_t)(CLAMP(channel, 0, 1) * 255 + 0.5F);
}

uint32_t flx_color_rgb(FlxColor color)
{
    return to_byte(color.red) << 16 | to_byte(color.green) << 8 | to_byte(color.blue);
}
