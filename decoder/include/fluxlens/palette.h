/* The colours of the window and of reports. They stay apart under the common colour blindnesses,
 * and each status has a symbol as well, so that none need be shown by colour alone. */
#pragma once

#include <fluxlens/explain.h>
#include <fluxlens/file.h>
#include <fluxlens/finding.h>

G_BEGIN_DECLS

typedef enum {
    FLX_THEME_LIGHT,
    FLX_THEME_DARK,
} FlxTheme;

/* sRGB, each from 0 to 1, not premultiplied. */
typedef struct {
    float red;
    float green;
    float blue;
    float alpha;
} FlxColor;

typedef enum {
    FLX_ROLE_BACKGROUND,
    FLX_ROLE_SURFACE, /* the medium itself, under its records */
    FLX_ROLE_GRID,
    FLX_ROLE_DIM_TEXT,
    FLX_ROLE_TEXT,
    FLX_ROLE_SELECTION,
    FLX_ROLE_BAND, /* the intervals that are picked in the histogram */
    FLX_ROLE_DOUBT,
    FLX_ROLE_FLUX,
    FLX_ROLE_ID_MARK,
    FLX_ROLE_DATA_MARK,
    FLX_ROLE_STRAY,
} FlxRole;

/* These are all for fills; see flx_color_legible for text. */
FLX_API FlxColor flx_role_color(FlxRole role, FlxTheme theme);
FLX_API FlxColor flx_status_color(FlxStatus status, FlxTheme theme);
FLX_API FlxColor flx_severity_color(FlxSeverity severity, FlxTheme theme);
FLX_API FlxColor flx_span_color(FlxSpanKind kind, FlxTheme theme);

/* For the file at `index` in the directory. The colours repeat, but never among neighbours. */
FLX_API FlxColor flx_file_color(uint32_t index, FlxTheme theme);

/* From red for a margin of 0, through yellow, to blue for 1. */
FLX_API FlxColor flx_margin_color(double margin, FlxTheme theme);

/* One character: "✓", "?", "✕". */
FLX_API const char *flx_status_symbol(FlxStatus status);

/* The record status whose colour and symbol stand for a file's status. */
FLX_API FlxStatus flx_file_status_look(FlxFileStatus status);

/* `share` runs from 0, all `from`, to 1, all `to`. */
FLX_API FlxColor flx_color_mix(FlxColor from, FlxColor to, double share);
FLX_API FlxColor flx_color_with_alpha(FlxColor color, double alpha);

/* The colour, darkened or lightened until text in it has a contrast of 4.5 on the background. */
FLX_API FlxColor flx_color_legible(FlxColor color, FlxTheme theme);

/* Near-black or white: whichever reads better on a fill. */
FLX_API FlxColor flx_color_on(FlxColor fill);

/* 0xRRGGBB, to print as "#%06x". */
FLX_API uint32_t flx_color_rgb(FlxColor color);

G_END_DECLS
