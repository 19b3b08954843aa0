#include "model/build.h"
#include "model/container.h"

void flx_source_file_free(FlxSourceFile *file)
{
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
    input->files = g_ptr_array_new_with_free_func((GDestroyNotify)flx_source_file_free);
    input->captures = g_ptr_array_new_with_free_func(free_capture);
    input->findings = flx_findings_new();
    input->packed = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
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
    g_ptr_array_unref(input->packed);
    g_free(input->channels);
    g_free(input->sample_rate);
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

FlxFlux *flx_capture_unpack(const FlxCapture *capture)
{
    g_return_val_if_fail(capture != NULL, NULL);
    FlxFlux *flux = capture->has_flux ? capture->container->unpack(capture) : NULL;
    if (flux && capture->reversed)
        flx_flux_reverse(flux);
    return flux;
}
