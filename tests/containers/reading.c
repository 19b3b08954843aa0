#include "reading.h"

#include <string.h>

static const FlxOptions defaults;

static FlxInput *expect_input(FlxInput *input, const GError *error)
{
    if (!input)
        fail_msg("%s", error->message);
    return input;
}

static void expect_error(const FlxInput *input, const GError *error, int code, const char *part)
{
    assert_null(input);
    assert_contains(error->message, part);
    assert_true(code == FLX_NONE || g_error_matches(error, FLX_ERROR, code));
}

static FlxInput *try_bytes(const char *name, GBytes *bytes, GError **error)
{
    g_autoptr(GBytes) owned = bytes;
    return flx_source_read_bytes(name, owned, &defaults, error);
}

static FlxInput *try_path(const char *folder, const char *relative, GError **error)
{
    g_autofree char *path = g_build_filename(folder, relative, NULL);
    return flx_source_read((const char *[]){path, NULL}, &defaults, error);
}

FlxInput *read_bytes(const char *name, GBytes *bytes)
{
    g_autoptr(GError) error = NULL;
    FlxInput *input = try_bytes(name, bytes, &error);
    return expect_input(input, error);
}

FlxInput *read_path(const char *folder, const char *relative)
{
    g_autoptr(GError) error = NULL;
    FlxInput *input = try_path(folder, relative, &error);
    return expect_input(input, error);
}

void assert_bytes_refused(const char *name, GBytes *bytes, int code, const char *part)
{
    g_autoptr(GError) error = NULL;
    const FlxInput *input = try_bytes(name, bytes, &error);
    expect_error(input, error, code, part);
}

void assert_path_refused(const char *folder, const char *relative, int code, const char *part)
{
    g_autoptr(GError) error = NULL;
    const FlxInput *input = try_path(folder, relative, &error);
    expect_error(input, error, code, part);
}

GBytes *patched(GBytes *bytes, size_t offset, const void *patch, size_t size)
{
    size_t total = 0;
    uint8_t *data = g_bytes_unref_to_data(bytes, &total);
    assert_true(offset + size <= total);
    memcpy(data + offset, patch, size);
    return g_bytes_new_take(data, total);
}

GBytes *cut(GBytes *bytes, size_t size)
{
    g_autoptr(GBytes) owned = bytes;
    assert_true(size <= g_bytes_get_size(owned));
    return g_bytes_new(g_bytes_get_data(owned, NULL), size);
}

const FlxCapture *capture_at(const FlxInput *input, guint index)
{
    assert_true(index < input->captures->len);
    return input->captures->pdata[index];
}

FlxFlux *unpack_at(const FlxInput *input, guint index)
{
    return flx_capture_unpack(capture_at(input, index));
}

void assert_captures(const FlxInput *input, const char *names)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < input->captures->len; i++)
        g_string_append_printf(text, "%s%s", i ? " " : "", capture_at(input, i)->name);
    assert_string_equal(text->str, names);
}

void assert_findings(const FlxInput *input, const char *codes)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < input->findings->len; i++) {
        const FlxFinding *finding = input->findings->pdata[i];
        g_string_append_printf(text, "%s%s", i ? " " : "", finding->code);
    }
    assert_string_equal(text->str, codes);
}
