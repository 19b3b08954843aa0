#include "flx-order.h"

#include <fluxlens/report.h>

static const FlxForm report_forms[] = {
    [FLX_REPORT_HTML] = {"html", "Web page (HTML)", ".html"},
    [FLX_REPORT_JSON] = {"json", "JSON", ".json"},
};
static const FlxForm picture_forms[] = {
    [FLX_PICTURE_PNG] = {"png", "PNG", ".png"},
    [FLX_PICTURE_SVG] = {"svg", "SVG", ".svg"},
};

FlxOrder *flx_order_new(FlxOrderKind kind, const FlxDisk *disk)
{
    FlxOrder *order = g_new(FlxOrder, 1);
    *order = (FlxOrder){.kind = kind, .disk = flx_disk_ref(disk), .files = g_ptr_array_new()};
    return order;
}

void flx_order_free(FlxOrder *order)
{
    if (!order)
        return;
    g_ptr_array_unref(order->files);
    flx_disk_unref(order->disk);
    g_free(order->folder);
    g_free(order->name);
    g_free(order);
}

/* Those that suit at least one of the files. */
static GPtrArray *file_forms(const FlxOrder *order)
{
    GPtrArray *forms = g_ptr_array_new();
    for (guint i = 0; i < order->files->len; i++) {
        g_autoptr(GPtrArray) own = flx_file_forms(order->disk, order->files->pdata[i]);
        for (guint j = 0; j < own->len; j++) {
            if (!g_ptr_array_find(forms, own->pdata[j], NULL))
                g_ptr_array_add(forms, own->pdata[j]);
        }
    }
    return forms;
}

GPtrArray *flx_order_forms(const FlxOrder *order)
{
    if (order->kind == FLX_ORDER_FILES)
        return file_forms(order);
    if (order->kind == FLX_ORDER_IMAGE)
        return flx_disk_forms(order->disk);

    const FlxForm *pair = order->kind == FLX_ORDER_REPORT ? report_forms : picture_forms;
    GPtrArray *forms = g_ptr_array_new();
    g_ptr_array_add(forms, (void *)&pair[0]);
    g_ptr_array_add(forms, (void *)&pair[1]);
    return forms;
}

char *flx_order_default_name(const FlxOrder *order)
{
    if (order->kind == FLX_ORDER_IMAGE)
        return flx_export_name(order->disk, NULL, order->form->id);
    if (order->kind == FLX_ORDER_FILES)
        return order->files->len == 1
                   ? flx_export_name(order->disk, order->files->pdata[0], order->form->id)
                   : NULL;

    g_autofree char *stem = flx_export_safe_name(order->disk->name);
    const char *what = order->kind == FLX_ORDER_REPORT          ? "report"
                       : order->picture.kind == FLX_PICTURE_MAP ? "map"
                                                                : "histogram";
    return g_strconcat(stem, "-", what, order->form->extension, NULL);
}

static void list_unsound_files(const FlxOrder *order, GString *text)
{
    for (guint i = 0; i < order->files->len; i++) {
        const FlxFile *file = order->files->pdata[i];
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

char *flx_order_unsound(const FlxOrder *order)
{
    g_autoptr(GString) text = g_string_new(NULL);
    if (order->kind == FLX_ORDER_FILES)
        list_unsound_files(order, text);
    else if (order->kind == FLX_ORDER_IMAGE)
        count_unsound_records(order->disk, text);
    return text->len ? g_strndup(text->str, text->len - 1) : NULL;
}

static GBytes *render(const FlxOrder *order, GCancellable *cancellable, GError **error)
{
    if (order->kind == FLX_ORDER_PICTURE)
        return flx_picture_render(&order->picture, (FlxPictureFormat)(order->form - picture_forms),
                                  cancellable, error);
    if (order->form == &report_forms[FLX_REPORT_JSON])
        return flx_report_json(order->disk, cancellable, error);
    return flx_report_html(order->disk, cancellable, error);
}

FlxExport *flx_order_plan(const FlxOrder *order, GCancellable *cancellable, GError **error)
{
    if (!order->name)
        return flx_export_plan(order->disk, order->files, order->form->id, order->folder, error);
    g_autofree char *path = g_build_filename(order->folder, order->name, NULL);
    if (order->kind == FLX_ORDER_FILES)
        return flx_export_plan_file(order->disk, order->files->pdata[0], order->form->id, path,
                                    error);
    if (order->kind == FLX_ORDER_IMAGE)
        return flx_export_plan_disk(order->disk, order->form->id, order->flags, path, error);
    g_autoptr(GBytes) bytes = render(order, cancellable, error);
    return bytes ? flx_export_plan_bytes(order->disk, bytes, path, error) : NULL;
}
