#include "formats/catalog.h"

#include "tables.h"

#define DECLARE(name) extern const FlxFormat flx_format_##name;
#define ADDRESS(name) &flx_format_##name,

FLX_EACH_FORMAT(DECLARE)

const FlxFormat *const flx_format_table[] = {FLX_EACH_FORMAT(ADDRESS) NULL};

const FlxFormat *flx_format_find(const char *id)
{
    for (const FlxFormat *const *format = flx_format_table; *format; format++) {
        if (g_str_equal((*format)->medium.id, id))
            return *format;
    }
    return NULL;
}

const FlxFormat *flx_format_carrier(const FlxFormat *format)
{
    return format->carrier ? flx_format_find(format->carrier) : format;
}

static int compare_ranks(const void *a, const void *b)
{
    return (*(const FlxFormat *const *)a)->rank - (*(const FlxFormat *const *)b)->rank;
}

static GPtrArray *ranked_formats(void)
{
    GPtrArray *formats = g_ptr_array_new();
    for (const FlxFormat *const *format = flx_format_table; *format; format++)
        g_ptr_array_add(formats, (void *)*format);
    g_ptr_array_sort(formats, compare_ranks);
    return formats;
}

GPtrArray *flx_formats(void)
{
    g_autoptr(GPtrArray) formats = ranked_formats();
    GPtrArray *choices = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < formats->len; i++) {
        const FlxFormat *format = formats->pdata[i];
        const FlxChoice choice = {format->medium.id, format->medium.name};
        g_ptr_array_add(choices, g_memdup2(&choice, sizeof choice));
    }
    return choices;
}

GPtrArray *flx_demos(void)
{
    g_autoptr(GPtrArray) formats = ranked_formats();
    GPtrArray *choices = g_ptr_array_new();
    for (guint i = 0; i < formats->len; i++) {
        const FlxFormat *format = formats->pdata[i];
        if (format->make_demo)
            g_ptr_array_add(choices, (void *)&format->demo);
    }
    return choices;
}
