#include "containers/container.h"
#include "model/build.h"
#include "source/fail.h"

static void free_file(void *data)
{
    FlxSourceFile *file = data;
    g_free(file->name);
    g_bytes_unref(file->bytes);
    g_free(file);
}

static void free_capture(void *data)
{
    FlxCapture *capture = data;
    g_free(capture->name);
    g_free(capture);
}

FlxInput *flx_input_new(const char *name)
{
    FlxInput *input = g_atomic_rc_box_new0(FlxInput);
    input->name = g_utf8_make_valid(name, -1);
    input->paths = g_new0(char *, 1);
    input->files = g_ptr_array_new_with_free_func(free_file);
    input->captures = g_ptr_array_new_with_free_func(free_capture);
    input->findings = flx_findings_new();
    return input;
}

FlxInput *flx_input_ref(FlxInput *input)
{
    return g_atomic_rc_box_acquire(input);
}

static void clear_input(void *data)
{
    FlxInput *input = data;
    g_free(input->name);
    g_strfreev(input->paths);
    g_ptr_array_unref(input->captures);
    g_ptr_array_unref(input->files);
    g_ptr_array_unref(input->findings);
}

void flx_input_unref(FlxInput *input)
{
    g_atomic_rc_box_release_full(input, clear_input);
}

FlxCapture *flx_input_add_capture(FlxInput *input, const FlxSourceFile *file,
                                  const FlxContainer *container, int32_t cylinder, int32_t side)
{
    FlxCapture *capture = g_new0(FlxCapture, 1);
    capture->name = g_strdup(file->name);
    capture->file = file;
    capture->container = container;
    capture->container_name = container->name;
    capture->has_flux = container->unpack != NULL;
    capture->cylinder = cylinder;
    capture->side = side;
    g_ptr_array_add(input->captures, capture);
    return capture;
}

bool flx_input_add_file(FlxInput *input, const char *name, GBytes *bytes, uint32_t source,
                        GError **error)
{
    const FlxContainer *container = flx_container_find(name, bytes);
    if (!g_bytes_get_size(bytes) && !(container && container->set_name))
        return flx_fail(name, error, FLX_ERROR_EMPTY, "is empty.");
    if (!container)
        return flx_fail_foreign(name, error);

    FlxSourceFile *file = g_new(FlxSourceFile, 1);
    *file = (FlxSourceFile){g_utf8_make_valid(name, -1), g_bytes_ref(bytes), source};
    const guint earlier = input->captures->len;
    const uint64_t earlier_transitions = input->transitions;
    if (!container->list) {
        flx_input_add_capture(input, file, container, FLX_NONE, 0);
    } else if (!container->list(file, input, error)) {
        g_ptr_array_set_size(input->captures, (gint)earlier);
        input->transitions = earlier_transitions;
        free_file(file);
        return false;
    }
    g_ptr_array_add(input->files, file);
    return true;
}
