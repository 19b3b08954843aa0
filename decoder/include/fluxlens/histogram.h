/* How often each length of interval occurs in the flux. */
#pragma once

#include <fluxlens/disk.h>
#include <fluxlens/paint.h>

G_BEGIN_DECLS

typedef enum {
    FLX_SERIES_ALL,        /* every interval, those of the other series too */
    FLX_SERIES_ID_MARKS,   /* the longest interval of each ID mark */
    FLX_SERIES_DATA_MARKS, /* and of each data mark */
    FLX_SERIES_STRAYS,     /* too long for the code and in no mark: splices and dropouts */
} FlxSeries;

#define FLX_SERIES_COUNT (FLX_SERIES_STRAYS + 1)

typedef struct {
    double time_ns;   /* the mean of its intervals */
    double spread_ns; /* their standard deviation */
    uint64_t count;
    uint32_t cells; /* 0 when the rate is not known */
    bool is_mark;   /* mostly address marks */
    bool is_stray;  /* mostly strays */
} FlxPeak;

/* Bin n holds the intervals from start_ns + n * bin_ns up to the next bin's. A bin is a whole
 * number of the capture's ticks wide, so that no bin is favoured. */
typedef struct {
    char *title; /* the disk's name, and the place on it */
    double start_ns;
    double bin_ns;
    uint32_t n_bins;
    uint64_t *counts[FLX_SERIES_COUNT];
    uint64_t totals[FLX_SERIES_COUNT]; /* with those past the last bin */
    uint64_t longer;                   /* intervals past the last bin */
    double cell_ns;                    /* 0 when the rate is not known */
    GArray *peaks;                     /* FlxPeak, ascending */
    GArray *thresholds; /* double, ns: where a decoder would part one length from the next */
    bool has_preambles; /* the two series of marks hold all the intervals of preambles instead */
} FlxHistogram;

/* Each unpacks the captures that it needs, and fails where there is no flux to count. A record's
 * has all its readings, each from its ID mark to its trailer. */
FLX_API FlxHistogram *flx_histogram_of_disk(const FlxDisk *disk, GCancellable *cancellable,
                                            GError **error);
FLX_API FlxHistogram *flx_histogram_of_track(const FlxDisk *disk, const FlxTrack *track,
                                             GCancellable *cancellable, GError **error);
FLX_API FlxHistogram *flx_histogram_of_record(const FlxDisk *disk, const FlxRecord *record,
                                              GCancellable *cancellable, GError **error);
FLX_API FlxHistogram *flx_histogram_of_reading(const FlxDisk *disk, const FlxRecord *record,
                                               const FlxReading *reading, GCancellable *cancellable,
                                               GError **error);
FLX_API void flx_histogram_free(FlxHistogram *histogram);

/* "all", "id_marks", "data_marks" or "strays". */
FLX_API const char *flx_series_name(FlxSeries series);

/* What one of its intervals is called: "ID mark", "data preamble interval". */
FLX_API const char *flx_series_noun(const FlxHistogram *histogram, FlxSeries series);

/* How many intervals of a series lie in the bins whose middles are between two times. */
FLX_API uint64_t flx_histogram_count(const FlxHistogram *histogram, FlxSeries series,
                                     double from_ns, double to_ns);

/* "5.20–6.40 µs", or "over 5.20 µs" where `to_ns` is infinite. */
FLX_API char *flx_band_text(double from_ns, double to_ns);

/* One line on the intervals and their peaks, for those who cannot see the chart. */
FLX_API char *flx_histogram_describe(const FlxHistogram *histogram);

/* All zero, or NULL, gives a logarithmic scale, on which the mark peak shows, and no band. */
typedef struct {
    bool linear;
    double band_from_ns;
    double band_to_ns;
} FlxHistogramStyle;

/* Paints the bars, axes, peaks, thresholds and legend, but no background. */
FLX_API void flx_histogram_paint(const FlxHistogram *histogram, const FlxHistogramStyle *style,
                                 FlxPainter *painter, FlxRect area);

/* The start of the bin that is painted at `x` in that area, or of the nearest one. */
FLX_API double flx_histogram_bin_at(const FlxHistogram *histogram, FlxRect area, double x);

/* The chart as a picture of its own, with a background and a title. */
#define FLX_HISTOGRAM_PAGE_WIDTH 900
#define FLX_HISTOGRAM_PAGE_HEIGHT 380
FLX_API void flx_histogram_paint_page(const FlxHistogram *histogram, const FlxHistogramStyle *style,
                                      FlxPainter *painter);

/* That picture as one <svg> element, for a file or an HTML page. */
FLX_API char *flx_histogram_to_svg(const FlxHistogram *histogram, const FlxHistogramStyle *style,
                                   FlxTheme theme);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxHistogram, flx_histogram_free)

G_END_DECLS
