#include "model/median.h"

static int compare(const void *a, const void *b)
{
    const double first = *(const double *)a;
    const double second = *(const double *)b;
    return (first > second) - (first < second);
}

double flx_quantile(GArray *values, double share)
{
    if (!values->len)
        return 0;
    g_array_sort(values, compare);
    return g_array_index(values, double, MIN((guint)(values->len * share), values->len - 1));
}
