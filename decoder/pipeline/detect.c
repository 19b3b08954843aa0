#include "formats/catalog.h"
#include "pipeline/decode.h"

/* The most captures that are probed, spread over the disk, before it is called foreign. */
enum { MAX_PROBES = 24 };

static const FlxFormat *probe_capture(const FlxCapture *capture, const FlxOptions *options,
                                      uint32_t *best_score, const FlxFormat *best)
{
    g_autoptr(FlxFlux) flux = flx_capture_unpack(capture);
    for (const FlxFormat *const *format = flx_format_table; *format; format++) {
        if (*best_score >= FLX_PROBE_SURE || !(*format)->probe)
            continue;
        const uint32_t score = (*format)->probe(flux, options);
        if (score > *best_score) {
            *best_score = score;
            best = *format;
        }
    }
    return best;
}

const FlxFormat *flx_detect_format(const GPtrArray *captures, const FlxOptions *options)
{
    const FlxCapture *first = captures->pdata[0];
    if (first->container->format)
        return flx_format_find(first->container->format);

    const FlxFormat *best = &flx_format_unknown;
    uint32_t score = 0;
    const guint probes = MIN(captures->len, MAX_PROBES);
    for (guint i = 1; i <= probes && score < FLX_PROBE_SURE; i++) {
        /* Track 0 comes last: it is the one most often wiped, or in a format of its own. */
        const FlxCapture *capture = captures->pdata[(size_t)(i % probes) * captures->len / probes];
        if (capture->has_flux && !g_cancellable_is_cancelled(options->cancellable))
            best = probe_capture(capture, options, &score, best);
    }
    return best;
}

const FlxFormat *flx_detect_format_of_series(const GPtrArray *series, const FlxOptions *options)
{
    const FlxFormat *format = &flx_format_unknown;
    for (guint i = 0; i < MIN(series->len, MAX_PROBES) && format == &flx_format_unknown; i++)
        format = flx_detect_format(series->pdata[i], options);
    return format;
}
