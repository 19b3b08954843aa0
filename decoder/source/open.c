#include "containers/placement.h"
#include "formats/catalog.h"
#include "pipeline/decode.h"
#include "source/source.h"

static const FlxOptions *or_defaults(const FlxOptions *options)
{
    static const FlxOptions defaults;
    return options ? options : &defaults;
}

static bool check_options(const FlxOptions *options, GError **error)
{
    const char *encoding = options->encoding;
    if (options->format && !flx_format_find(options->format)) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID, "There is no format called “%s”.",
                    options->format);
        return false;
    }
    if (encoding && !g_str_equal(encoding, "mfm") && !g_str_equal(encoding, "fm")) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID,
                    "There is no encoding called “%s”: use mfm or fm.", encoding);
        return false;
    }
    return true;
}

/* `input` is new, or NULL. */
static FlxInput *placed(FlxInput *input, const FlxOptions *options)
{
    if (input)
        flx_place_captures(input, flx_format_table, options);
    return input;
}

/* Takes `input`, which is NULL when reading failed. */
static FlxDisk *decode_input(FlxInput *input, const FlxOptions *options, GError **error)
{
    g_autoptr(FlxInput) owned = input;
    return owned && check_options(options, error) ? flx_decode(owned, options, error) : NULL;
}

FlxDisk *flx_disk_open(const char *const *paths, const FlxOptions *options, GError **error)
{
    g_return_val_if_fail(paths != NULL && paths[0] != NULL, NULL);
    options = or_defaults(options);
    return decode_input(placed(flx_source_read(paths, options, error), options), options, error);
}

FlxDisk *flx_disk_open_bytes(const char *name, GBytes *bytes, const FlxOptions *options,
                             GError **error)
{
    g_return_val_if_fail(name != NULL && bytes != NULL, NULL);
    options = or_defaults(options);
    return decode_input(placed(flx_source_read_bytes(name, bytes, options, error), options),
                        options, error);
}

FlxDisk *flx_disk_redecode(const FlxDisk *disk, const FlxOptions *options, GError **error)
{
    g_return_val_if_fail(disk != NULL, NULL);
    options = or_defaults(options);
    return check_options(options, error) ? flx_redecode(disk, options, error) : NULL;
}

FlxDisk *flx_disk_open_demo(const char *id, const FlxOptions *options, GError **error)
{
    g_autoptr(GPtrArray) demos = flx_demos();
    if (!id && demos->len)
        id = ((const FlxChoice *)demos->pdata[0])->id;
    const FlxFormat *format = id ? flx_format_find(id) : NULL;
    if (!format || !format->make_demo) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID, "There is no demo called “%s”.",
                    id ? id : "");
        return NULL;
    }

    FlxInput *input = flx_input_new(format->demo.label);
    input->is_demo = true;
    format->make_demo(input);
    return decode_input(input, or_defaults(options), error);
}
