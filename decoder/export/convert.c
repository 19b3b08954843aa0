/* The forms that all formats share, and the way to each format's own. */
#include "export/forms.h"
#include "export/memory.h"
#include "model/format.h"

#include <fluxlens/explain.h>
#include <string.h>

/* A form is handed out as the first member of its converter. */
G_STATIC_ASSERT(offsetof(FlxFileConverter, form) == 0 && offsetof(FlxDiskConverter, form) == 0);

static GBytes *convert_raw(const FlxDisk *disk G_GNUC_UNUSED, const FlxFile *file,
                           GError **error G_GNUC_UNUSED)
{
    return g_bytes_ref(file->data);
}

static GBytes *convert_text(const FlxDisk *disk, const FlxFile *file, GError **error G_GNUC_UNUSED)
{
    char *text = flx_file_text(disk, file);
    return g_bytes_new_take(text, strlen(text));
}

/* Data files are often text in fixed fields. */
static bool may_be_text(const FlxFile *file)
{
    return file->kind != FLX_KIND_PROGRAM;
}

static bool has_load_blocks(const FlxFile *file)
{
    return file->program && file->program->blocks->len;
}

static const FlxFileConverter common_converters[] = {
    {{"raw", "Raw bytes", ""}, NULL, convert_raw},
    {{"text", "UTF-8 text", ".txt"}, may_be_text, convert_text},
    {{"memory", "Memory image", ".bin"}, has_load_blocks, flx_convert_memory_image},
    {{"ihex", "Intel HEX", ".hex"}, has_load_blocks, flx_convert_intel_hex},
    {{NULL, NULL, NULL}, NULL, NULL},
};

static void add_file_forms(GPtrArray *forms, const FlxFileConverter *converter, const FlxFile *file)
{
    for (; converter && converter->form.id; converter++) {
        if (!file || !converter->suits || converter->suits(file))
            g_ptr_array_add(forms, (void *)&converter->form);
    }
}

GPtrArray *flx_file_forms(const FlxDisk *disk, const FlxFile *file)
{
    g_return_val_if_fail(disk != NULL, NULL);

    GPtrArray *forms = g_ptr_array_new();
    add_file_forms(forms, common_converters, file);
    add_file_forms(forms, disk->format->file_converters, file);
    return forms;
}

GPtrArray *flx_disk_forms(const FlxDisk *disk)
{
    g_return_val_if_fail(disk != NULL, NULL);

    GPtrArray *forms = g_ptr_array_new();
    for (const FlxDiskConverter *converter = disk->format->disk_converters;
         converter && converter->form.id; converter++)
        g_ptr_array_add(forms, (void *)&converter->form);
    return forms;
}

static const FlxForm *find_form(const GPtrArray *forms, const char *id, const char *subject,
                                GError **error)
{
    g_autoptr(GString) others = g_string_new(NULL);
    for (guint i = 0; i < forms->len; i++) {
        const FlxForm *form = forms->pdata[i];
        if (g_str_equal(form->id, id))
            return form;
        g_string_append_printf(others, "%s%s", i ? ", " : "The choices are: ", form->id);
    }
    g_autofree char *message =
        g_strdup_printf("%s cannot be written as “%s”. %s.", subject, id,
                        forms->len ? others->str : "Its format has no image to convert to");
    g_autofree char *shown = flx_printable(message);
    g_set_error_literal(error, FLX_ERROR, FLX_ERROR_INVALID, shown);
    return NULL;
}

const FlxForm *flx_find_file_form(const FlxDisk *disk, const FlxFile *file, const char *id,
                                  GError **error)
{
    g_autoptr(GPtrArray) forms = flx_file_forms(disk, file);
    g_autofree char *subject = file ? g_strdup_printf("“%s”", file->name)
                                    : g_strdup_printf("The files of this %s", disk->medium->name);
    return find_form(forms, id, subject, error);
}

const FlxForm *flx_find_disk_form(const FlxDisk *disk, const char *id, GError **error)
{
    g_autoptr(GPtrArray) forms = flx_disk_forms(disk);
    g_autofree char *subject = g_strdup_printf("This %s", disk->medium->name);
    return find_form(forms, id, subject, error);
}

GBytes *flx_file_convert(const FlxDisk *disk, const FlxFile *file, const char *form, GError **error)
{
    g_return_val_if_fail(disk != NULL && file != NULL && form != NULL, NULL);

    const FlxFileConverter *converter = (const void *)flx_find_file_form(disk, file, form, error);
    return converter ? converter->convert(disk, file, error) : NULL;
}

bool flx_disk_check_form(const FlxDisk *disk, const char *form, GError **error)
{
    g_return_val_if_fail(disk != NULL && form != NULL, false);

    return flx_find_disk_form(disk, form, error) &&
           (!disk->format->check_form || disk->format->check_form(disk, form, error));
}

GBytes *flx_disk_convert(const FlxDisk *disk, const char *form, FlxConvertFlags flags,
                         GString *account, GError **error)
{
    g_return_val_if_fail(disk != NULL && form != NULL && account != NULL, NULL);

    const FlxDiskConverter *converter = (const void *)flx_find_disk_form(disk, form, error);
    return converter ? converter->convert(disk, flags, account, error) : NULL;
}
