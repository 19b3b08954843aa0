#include "model/build.h"
#include "model/simd.h"

FlxFlux *flx_flux_new(uint32_t capacity, double tick_ns)
{
    FlxFlux *flux = g_new0(FlxFlux, 1);
    flux->intervals = g_new(uint32_t, MAX(capacity, 1));
    flux->index = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    flux->tick_ns = tick_ns;
    return flux;
}

void flx_flux_free(FlxFlux *flux)
{
    if (!flux)
        return;
    g_free(flux->intervals);
    g_array_unref(flux->index);
    g_free(flux->warning);
    flx_flux_free(flux->next_lane);
    g_free(flux);
}

void flx_flux_add_index(FlxFlux *flux, uint32_t position)
{
    const GArray *index = flux->index;
    if (!index->len || g_array_index(index, uint32_t, index->len - 1) < position)
        g_array_append_val(flux->index, position);
}

static void reverse_words(uint32_t *words, uint32_t count)
{
    for (uint32_t i = 0; i < count / 2; i++) {
        const uint32_t word = words[i];
        words[i] = words[count - 1 - i];
        words[count - 1 - i] = word;
    }
}

void flx_flux_reverse(FlxFlux *flux)
{
    uint32_t *pulses = (uint32_t *)(void *)flux->index->data;
    reverse_words(flux->intervals, flux->count);
    reverse_words(pulses, flux->index->len);
    for (guint i = 0; i < flux->index->len; i++)
        pulses[i] = flux->count - MIN(pulses[i], flux->count);
}

void flx_flux_warn(FlxFlux *flux, const char *format, ...)
{
    if (flux->warning) /* Later trouble mostly follows from the first. */
        return;
    va_list arguments;
    va_start(arguments, format);
    flux->warning = g_strdup_vprintf(format, arguments);
    va_end(arguments);
}

FLX_HOT_LOOP static uint64_t add_up(const uint32_t *intervals, size_t count)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += intervals[i];
    return sum;
}

uint64_t flx_flux_duration_ns(const FlxFlux *flux, uint32_t first, uint32_t end)
{
    g_return_val_if_fail(flux != NULL, 0);

    const uint32_t stop = MIN(end, flux->count);
    return first < stop ? add_up(flux->intervals + first, stop - first) : 0;
}
