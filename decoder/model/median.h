/* Robust averages. */
#pragma once

#include <glib.h>

/* Sorts an array of doubles, and gives the value that `share` of them lie below; 0 for none. */
double flx_quantile(GArray *values, double share);

static inline double flx_median(GArray *values)
{
    return flx_quantile(values, 0.5);
}

static inline GArray *flx_values_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(double));
}

static inline void flx_values_add(GArray *values, double value)
{
    g_array_append_val(values, value);
}
