#include "flx-export-request.h"

static const FlxForm report_forms[] = {
    [FLX_REPORT_HTML] = {"html", "Web page (HTML)", ".html"},
    [FLX_REPORT_JSON] = {"json", "JSON", ".json"},
};
static const FlxForm picture_forms[] = {
    [FLX_PICTURE_PNG] = {"png", "PNG", ".png"},
    [FLX_PICTURE_SVG] = {"svg", "SVG", ".svg"},
};

FlxExportRequest *flx_export_request_new(FlxExportRequestKind kind, const FlxDisk *disk)
{
    FlxExportRequest *request = g_new(FlxExportRequest, 1);
    *request =
        (FlxExportRequest){.kind = kind, .disk = flx_disk_ref(disk), .files = g_ptr_array_new()};
    return request;
}

void flx_export_request_free(FlxExportRequest *request)
{
    if (!request)
        return;
    g_ptr_array_unref(request->files);
    flx_disk_unref(request->disk);
    g_free(request->folder);
    g_free(request->name);
    g_free(request);
}

/* Those that suit at least one of the files. */
static GPtrArray *file_forms(const FlxExportRequest *request)
{
    GPtrArray *forms = g_ptr_array_new();
    for (guint i = 0; i < request->files->len; i++) {
        g_autoptr(GPtrArray) own = flx_file_forms(request->disk, request->files->pdata[i]);
        for (guint j = 0; j < own->len; j++) {
            if (!g_ptr_array_find(forms, own->pdata[j], NULL))
                g_ptr_array_add(forms, own->pdata[j]);
        }
    }
    return forms;
}

GPtrArray *flx_export_request_forms(const FlxExportRequest *request)
{
    if (request->kind == FLX_REQUEST_FILES)
        return file_forms(request);
    if (request->kind == FLX_REQUEST_IMAGE)
        return flx_disk_forms(request->disk);

    const FlxForm *pair = request->kind == FLX_REQUEST_REPORT ? report_forms : picture_forms;
    GPtrArray *forms = g_ptr_array_new();
    g_ptr_array_add(forms, (void *)&pair[0]);
    g_ptr_array_add(forms, (void *)&pair[1]);
    return forms;
}

char *flx_export_request_obstacle(const FlxExportRequest *request, const FlxForm *form)
{
    g_autoptr(GError) error = NULL;
    if (request->kind != FLX_REQUEST_IMAGE || flx_disk_check_form(request->disk, form->id, &error))
        return NULL;
    return g_strdup(error->message);
}

char *flx_export_request_default_name(const FlxExportRequest *request)
{
    if (request->kind == FLX_REQUEST_IMAGE)
        return flx_export_name(request->disk, NULL, request->form->id);
    if (request->kind == FLX_REQUEST_FILES)
        return request->files->len == 1
                   ? flx_export_name(request->disk, request->files->pdata[0], request->form->id)
                   : NULL;

    g_autofree char *stem = flx_export_safe_name(request->disk->name);
    const char *what = request->kind == FLX_REQUEST_REPORT        ? "report"
                       : request->picture.kind == FLX_PICTURE_MAP ? "map"
                                                                  : "histogram";
    return g_strconcat(stem, "-", what, request->form->extension, NULL);
}

static void list_unsound_files(const FlxExportRequest *request, GString *text)
{
    for (guint i = 0; i < request->files->len; i++) {
        const FlxFile *file = request->files->pdata[i];
        if (file->status < FLX_FILE_GUESSED)
            continue;
        g_autoptr(GArray) ranges = flx_file_unsound_ranges(file);
        g_autofree char *name = flx_printable(file->name);
        g_autofree char *list = flx_ranges_describe(ranges);
        g_string_append_printf(text, "%s is %s%s%s\n", name, flx_file_status_name(file->status),
                               ranges->len ? ": bytes " : "", list);
    }
}

static void count_unsound_records(const FlxDisk *disk, GString *text)
{
    for (FlxStatus status = 0; status < FLX_STATUS_COUNT; status++) {
        const uint32_t count = disk->record_counts[status];
        if (count && !flx_status_is_sound(status)) {
            g_string_append_printf(text, "%u %s%s %s\n", count, disk->medium->record_word,
                                   count == 1 ? " is" : "s are", flx_status_name(status));
        }
    }
}

char *flx_export_request_unsound(const FlxExportRequest *request)
{
    g_autoptr(GString) text = g_string_new(NULL);
    if (request->kind == FLX_REQUEST_FILES)
        list_unsound_files(request, text);
    else if (request->kind == FLX_REQUEST_IMAGE)
        count_unsound_records(request->disk, text);
    return text->len ? g_strndup(text->str, text->len - 1) : NULL;
}

static GBytes *render(const FlxExportRequest *request, GCancellable *cancellable, GError **error)
{
    if (request->kind == FLX_REQUEST_PICTURE)
        return flx_picture_render(&request->picture,
                                  (FlxPictureFormat)(request->form - picture_forms), cancellable,
                                  error);
    return flx_report_of_disk(request->disk, (FlxReportForm)(request->form - report_forms),
                              request->report_flags, cancellable, error);
}

FlxExport *flx_export_request_plan(const FlxExportRequest *request, GCancellable *cancellable,
                                   GError **error)
{
    if (!request->name)
        return flx_export_plan(request->disk, request->files, request->form->id, request->folder,
                               error);
    g_autofree char *path = g_build_filename(request->folder, request->name, NULL);
    if (request->kind == FLX_REQUEST_FILES)
        return flx_export_plan_file(request->disk, request->files->pdata[0], request->form->id,
                                    path, error);
    if (request->kind == FLX_REQUEST_IMAGE)
        return flx_export_plan_disk(request->disk, request->form->id, request->flags, path, error);
    g_autoptr(GBytes) bytes = render(request, cancellable, error);
    return bytes ? flx_export_plan_bytes(request->disk, bytes, path, error) : NULL;
}
