/* Finding which of a disk's declarations is a file's layout. */
#include "formats/content/content-hooks.h"
#include "formats/content/file-bytes.h"
#include "model/format.h"

#include <string.h>

enum {
    MIN_SHARED_LETTERS = 3, /* at the start of two names that are alike */
    GOOD_FIT_PERCENT = 90,
};

FlxDeclaration *flx_declaration_new(char *name, char *text)
{
    FlxDeclaration *declaration = g_new0(FlxDeclaration, 1);
    declaration->name = name;
    declaration->text = text;
    declaration->file_names = g_ptr_array_new_with_free_func(g_free);
    declaration->sound = true;
    return declaration;
}

static void free_declaration(void *data)
{
    FlxDeclaration *declaration = data;
    g_free(declaration->name);
    g_free(declaration->text);
    g_ptr_array_unref(declaration->file_names);
    g_free(declaration);
}

GPtrArray *flx_declarations_new(void)
{
    return g_ptr_array_new_with_free_func(free_declaration);
}

static void *find_declarations(const FlxDisk *disk, const FlxFile *file)
{
    const FlxContentHooks *hooks = disk->format->content;
    GPtrArray *declarations = flx_declarations_new();
    if (file->kind == FLX_KIND_TEXT && hooks && hooks->find_declarations)
        hooks->find_declarations(disk, file, declarations);
    return declarations;
}

static const GPtrArray *declarations_in(const FlxDisk *disk, const FlxFile *file)
{
    static const FlxMemo memo = {"declarations", find_declarations,
                                 (GDestroyNotify)g_ptr_array_unref};
    return flx_file_memo(disk, file, &memo);
}

static bool fits_well(const FlxFileLayout *layout)
{
    return layout->judged &&
           100 * (uint64_t)layout->fitting >= GOOD_FIT_PERCENT * (uint64_t)layout->judged;
}

static bool fits_mostly(const FlxFileLayout *layout)
{
    return 2 * (uint64_t)layout->fitting >= layout->judged;
}

static bool covers_all(const FlxFileLayout *layout)
{
    return 100 * (uint64_t)layout->longer <= (100 - GOOD_FIT_PERCENT) * (uint64_t)layout->judged;
}

/* Any text passes for characters, and any two bytes for a binary number. */
static bool is_demanding(const FlxFileLayout *layout)
{
    for (guint i = 0; i < layout->columns->len; i++) {
        if (((const FlxColumn *)layout->columns->pdata[i])->is_decimal)
            return true;
    }
    return false;
}

/* What tells one candidate from another; equal grades are a tie. */
static int grade(const FlxFileLayout *layout)
{
    const bool is_named = layout->basis == FLX_BASIS_PROGRAM && fits_mostly(layout);
    const bool is_whole = fits_well(layout) && covers_all(layout);
    const bool traits[] = {
        is_named,
        fits_well(layout),
        is_whole,
        layout->basis == FLX_BASIS_NAME,
        layout->fitting == layout->judged,
        is_whole && is_demanding(layout),
        layout->size <= layout->record_size,
        is_whole && layout->size == layout->record_size,
    };
    int result = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(traits); i++)
        result = 2 * result + traits[i];
    return result;
}

static int compare_layouts(const void *a, const void *b)
{
    const FlxFileLayout *first = *(const FlxFileLayout *const *)a;
    const FlxFileLayout *second = *(const FlxFileLayout *const *)b;
    if (grade(first) != grade(second))
        return grade(second) - grade(first);
    if (first->fitting != second->fitting)
        return first->fitting < second->fitting ? 1 : -1;
    return (int)second->sound - (int)first->sound;
}

static bool have_same_fields(const void *a, const void *b)
{
    const GPtrArray *first = ((const FlxFileLayout *)a)->columns;
    const GPtrArray *second = ((const FlxFileLayout *)b)->columns;
    for (guint i = 0; first->len == second->len && i < first->len; i++) {
        const FlxColumn *one = first->pdata[i];
        const FlxColumn *other = second->pdata[i];
        if (one->size != other->size || one->decode != other->decode ||
            one->places != other->places)
            return false;
    }
    return first->len == second->len;
}

void flx_layouts_merge(GPtrArray *layouts, GPtrArray *more)
{
    g_return_if_fail(layouts != NULL && more != NULL);

    gsize count = 0;
    g_autofree void **moved = g_ptr_array_steal(more, &count);
    for (gsize i = 0; i < count; i++)
        g_ptr_array_add(layouts, moved[i]);
    g_ptr_array_sort(layouts, compare_layouts);
    for (guint i = 0; i < layouts->len; i++) {
        for (guint j = layouts->len - 1; j > i; j--) {
            if (have_same_fields(layouts->pdata[i], layouts->pdata[j]))
                g_ptr_array_remove_index(layouts, j);
        }
    }
}

static const FlxFileLayout *clear_winner(const GPtrArray *layouts)
{
    const FlxFileLayout *best = layouts->len ? layouts->pdata[0] : NULL;
    if (!best || (layouts->len > 1 && grade(layouts->pdata[1]) == grade(best)))
        return NULL;
    if (best->basis == FLX_BASIS_PROGRAM)
        return fits_mostly(best) ? best : NULL;
    const bool is_telling = best->basis == FLX_BASIS_NAME || is_demanding(best) ||
                            (best->size == best->record_size && best->columns->len > 1);
    return is_telling && best->sound && fits_well(best) && covers_all(best) ? best : NULL;
}

static bool are_alike(const char *name, const char *other)
{
    return strlen(name) >= MIN_SHARED_LETTERS && strncmp(name, other, MIN_SHARED_LETTERS) == 0;
}

static FlxLayoutBasis basis_of(const FlxDeclaration *declaration, const FlxFile *holder,
                               const FlxFile *file)
{
    if (g_ptr_array_find_with_equal_func(declaration->file_names, file->name, g_str_equal, NULL))
        return FLX_BASIS_PROGRAM;
    const bool have_names = (!file->inferred || file->edited) && !file->remnant &&
                            (!declaration->is_form || !holder->inferred || holder->edited);
    return have_names && are_alike(declaration->name, file->name) ? FLX_BASIS_NAME : FLX_BASIS_FIT;
}

/* The origin goes into the text, so that the audit keeps it with the declaration. */
static char *with_origin(const FlxDeclaration *declaration, const FlxFile *holder,
                         const FlxDisk *other_or_null)
{
    g_autoptr(GString) origin = g_string_new(NULL);
    if (declaration->is_form)
        g_string_printf(origin, "the form %s", holder->name);
    else
        g_string_printf(origin, "%s in %s", declaration->name, holder->name);
    if (other_or_null)
        g_string_append_printf(origin, " on %s", other_or_null->name);
    g_string_replace(origin, "*/", "* /", 0);
    g_autofree char *printable = flx_printable(origin->str);
    return g_strdup_printf(FLX_ORIGIN_OPENING "%s */\n%s", printable, declaration->text);
}

static void try_declarations(GPtrArray *layouts, const FlxDisk *disk, const FlxFile *file,
                             const FlxDisk *other, const FlxFile *holder)
{
    const GPtrArray *declarations = declarations_in(other, holder);
    for (guint i = 0; i < declarations->len; i++) {
        const FlxDeclaration *declaration = declarations->pdata[i];
        g_autofree char *text = with_origin(declaration, holder, other == disk ? NULL : other);
        g_autoptr(FlxFileLayout) layout = flx_layout_parse(disk, file, text, NULL);
        if (!layout)
            continue;
        layout->basis = basis_of(declaration, holder, file);
        layout->sound = declaration->sound;
        if (layout->basis == FLX_BASIS_PROGRAM || (layout->judged && fits_mostly(layout)))
            g_ptr_array_add(layouts, g_steal_pointer(&layout));
    }
}

GPtrArray *flx_file_find_layouts(const FlxDisk *disk, const FlxFile *file, const FlxDisk *other)
{
    g_return_val_if_fail(disk != NULL && file != NULL && other != NULL, NULL);

    GPtrArray *layouts = g_ptr_array_new_with_free_func((GDestroyNotify)flx_layout_free);
    if (other->format->content != disk->format->content || !flx_file_takes_layout(disk, file))
        return layouts;
    g_autoptr(GPtrArray) found = g_ptr_array_new();
    for (guint i = 0; i < other->files->len; i++)
        try_declarations(found, disk, file, other, other->files->pdata[i]);
    for (guint i = 0; i < other->remnants->len; i++)
        try_declarations(found, disk, file, other, other->remnants->pdata[i]);
    flx_layouts_merge(layouts, found);
    return layouts;
}

/* Sources and forms are text, even though some program may read their lines as records. */
static bool is_prose(const FlxDisk *disk, const FlxFile *file)
{
    const FlxContentHooks *hooks = disk->format->content;
    const char *description = NULL;
    const char *syntax = NULL;
    return file->kind == FLX_KIND_TEXT && hooks->find_language &&
           hooks->find_language(disk, file, &description, &syntax);
}

static void *choose_layout(const FlxDisk *disk, const FlxFile *file)
{
    if (!flx_file_takes_layout(disk, file))
        return NULL;
    if (file->layout)
        return flx_layout_parse(disk, file, file->layout, NULL);
    if (is_prose(disk, file))
        return NULL;
    g_autoptr(GPtrArray) layouts = flx_file_find_layouts(disk, file, disk);
    return clear_winner(layouts) ? g_ptr_array_steal_index(layouts, 0) : NULL;
}

const FlxFileLayout *flx_file_layout(const FlxDisk *disk, const FlxFile *file)
{
    static const FlxMemo memo = {"layout", choose_layout, (GDestroyNotify)flx_layout_free};
    g_return_val_if_fail(disk != NULL && file != NULL, NULL);
    return flx_file_memo(disk, file, &memo);
}

const FlxFileLayout *flx_file_pick_layout(const FlxDisk *disk, const FlxFile *file,
                                          const GPtrArray *layouts)
{
    g_return_val_if_fail(disk != NULL && file != NULL && layouts != NULL, NULL);

    const FlxFileLayout *own = flx_file_layout(disk, file);
    const FlxFileLayout *winner = clear_winner(layouts);
    if (file->layout || !winner || is_prose(disk, file) || (own && grade(own) >= grade(winner)))
        return own;
    return winner;
}
