/* Applying a declaration to a file, and saying how well it fits. */
#include "formats/content/content-hooks.h"
#include "formats/content/file-bytes.h"
#include "model/fail.h"
#include "model/format.h"
#include "model/plural.h"

const char *flx_layout_basis_name(FlxLayoutBasis basis)
{
    static const char *const names[] = {"fit", "name", "program", "user"};
    g_return_val_if_fail(basis < G_N_ELEMENTS(names), NULL);
    return names[basis];
}

bool flx_file_takes_layout(const FlxDisk *disk, const FlxFile *file)
{
    g_return_val_if_fail(disk != NULL && file != NULL, false);

    const FlxContentHooks *hooks = disk->format->content;
    return hooks && hooks->parse_layout && !file->program && !file->coding &&
           flx_file_record_size(file) && !flx_file_routines(disk, file);
}

const char *flx_layout_syntax(const FlxDisk *disk)
{
    g_return_val_if_fail(disk != NULL, NULL);
    return disk->format->content ? disk->format->content->layout_syntax : NULL;
}

char *flx_layout_template(const FlxDisk *disk, const FlxFile *file)
{
    g_return_val_if_fail(flx_file_takes_layout(disk, file), NULL);
    return disk->format->content->layout_template(flx_file_record_size(file));
}

static void free_column(void *data)
{
    FlxColumn *column = data;
    g_free(column->name);
    g_free(column->type);
    g_free(column);
}

void flx_layout_free(FlxFileLayout *layout)
{
    if (!layout)
        return;
    g_free(layout->name);
    g_free(layout->origin);
    g_free(layout->declaration);
    g_ptr_array_unref(layout->columns);
    g_free(layout);
}

/* Characters that run past the record's end are cut short. Part of a number is worth nothing. */
static uint32_t clip_columns(FlxFileLayout *layout)
{
    if (!layout->columns->len)
        return 0;
    FlxColumn *last = layout->columns->pdata[layout->columns->len - 1];
    const uint32_t start = last->offset;
    if (start + last->size > layout->record_size && last->decode != flx_decode_characters) {
        g_ptr_array_set_size(layout->columns, (gint)layout->columns->len - 1);
        return start;
    }
    last->size = MIN(last->size, layout->record_size - start);
    return start + last->size;
}

static bool is_empty(const uint8_t *bytes, uint32_t size)
{
    for (uint32_t i = 0; i < size; i++) {
        if (bytes[i] && bytes[i] != ' ')
            return false;
    }
    return true;
}

static bool fits_record(const FlxDisk *disk, const FlxFileLayout *layout, const uint8_t *bytes)
{
    for (guint i = 0; i < layout->columns->len; i++) {
        const FlxColumn *column = layout->columns->pdata[i];
        g_autofree char *value = column->decode(disk, column, bytes + column->offset);
        if (!value)
            return false;
    }
    return true;
}

static void measure_fit(const FlxDisk *disk, const FlxFile *file, FlxFileLayout *layout)
{
    const uint32_t end = clip_columns(layout);
    bool has_rest = false;
    for (guint i = 0; i < file->pieces->len; i++) {
        const FlxPiece *piece = &g_array_index(file->pieces, FlxPiece, i);
        const uint8_t *bytes = flx_piece_bytes(piece);
        if (!bytes || is_empty(bytes, piece->length))
            continue;
        const bool is_longer = !is_empty(bytes + end, piece->length - end);
        has_rest |= is_longer;
        if (flx_status_is_sound(flx_piece_status(piece))) {
            layout->judged++;
            layout->fitting += fits_record(disk, layout, bytes);
            layout->longer += is_longer;
        }
    }
    if (has_rest) {
        FlxColumn *rest = g_new(FlxColumn, 1);
        *rest = (FlxColumn){
            g_strdup("rest"),          g_strdup("undeclared"), end,
            layout->record_size - end, .is_undeclared = true,  .decode = flx_decode_characters};
        g_ptr_array_add(layout->columns, rest);
    }
}

FlxFileLayout *flx_layout_parse(const FlxDisk *disk, const FlxFile *file, const char *declaration,
                                GError **error)
{
    g_return_val_if_fail(disk != NULL && file != NULL && declaration != NULL, NULL);

    if (!flx_file_takes_layout(disk, file)) {
        flx_fail(file->name, error, FLX_ERROR_INVALID,
                 "is not a file of equal data records, so no layout can be applied to it.");
        return NULL;
    }
    if (!g_utf8_validate(declaration, -1, NULL)) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_INVALID, "The declaration is not UTF-8 text.");
        return NULL;
    }
    g_autoptr(FlxFileLayout) layout = g_new(FlxFileLayout, 1);
    *layout = (FlxFileLayout){.declaration = g_strdup(declaration),
                              .basis = FLX_BASIS_USER,
                              .sound = true,
                              .columns = g_ptr_array_new_with_free_func(free_column),
                              .record_size = flx_file_record_size(file)};
    if (!disk->format->content->parse_layout(declaration, layout, error))
        return NULL;
    measure_fit(disk, file, layout);
    return g_steal_pointer(&layout);
}

char *flx_layout_describe_origin(const FlxFileLayout *layout)
{
    static const char *const reasons[] = {
        [FLX_BASIS_FIT] = ", by its fit alone",
        [FLX_BASIS_NAME] = ", by its name and its fit",
        [FLX_BASIS_PROGRAM] = ", which reads or writes this file",
        [FLX_BASIS_USER] = ", chosen by the user",
    };
    g_return_val_if_fail(layout != NULL, NULL);

    if (!layout->origin)
        return g_strdup_printf("%s, written by the user", layout->name);
    return g_strconcat(layout->origin, reasons[layout->basis],
                       layout->sound ? "" : "; the declaration has unsound bytes", NULL);
}

char *flx_layout_describe_fit(const FlxFileLayout *layout)
{
    g_return_val_if_fail(layout != NULL, NULL);

    GString *text = g_string_new(NULL);
    if (!layout->judged)
        g_string_assign(text, "No sound record holds anything to try it on");
    else if (layout->fitting == layout->judged && layout->judged > 2)
        g_string_printf(text, "Fits all %u sound records in use", layout->judged);
    else
        g_string_printf(text, "Fits %u of %u sound record%s in use", layout->fitting,
                        layout->judged, flx_plural(layout->judged));
    if (layout->size > layout->record_size)
        g_string_append_printf(text, "; declares %u bytes, and a record has %u", layout->size,
                               layout->record_size);
    else if (layout->size < layout->record_size)
        g_string_append_printf(text, "; covers %u of %u bytes", layout->size, layout->record_size);
    if (layout->longer)
        g_string_append_printf(text, ", and %u hold%s more", layout->longer,
                               layout->longer == 1 ? "s" : "");
    return g_string_free(text, FALSE);
}
