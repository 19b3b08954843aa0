#include "formats/q1/content/hooks.h"

#include "formats/q1/content/form.h"
#include "formats/q1/content/library.h"
#include "formats/q1/content/pl1-layout.h"
#include "formats/q1/content/pl1-source.h"

#define PL1_SYNTAX "pl1"

static bool find_language(const FlxDisk *disk, const FlxFile *file, const char **description,
                          const char **syntax)
{
    g_autofree char *form = q1_form_declaration(disk, file);
    if (!form && !pl1_is_source(disk, file))
        return false;
    *description = form ? "Form" : "PL/1 source";
    *syntax = form ? NULL : PL1_SYNTAX;
    return true;
}

static void find_declarations(const FlxDisk *disk, const FlxFile *file, GPtrArray *declarations)
{
    char *text = q1_form_declaration(disk, file);
    if (!text) {
        pl1_find_declarations(disk, file, declarations);
        return;
    }
    FlxDeclaration *form = flx_declaration_new(g_strdup(file->name), text);
    form->is_form = true;
    form->sound = file->status < FLX_FILE_GUESSED;
    g_ptr_array_add(declarations, form);
}

const FlxContentHooks q1_content_hooks = {
    .find_routines = q1_library_read,
    .find_language = find_language,
    .find_declarations = find_declarations,
    .parse_layout = pl1_parse_layout,
    .layout_template = pl1_layout_template,
    .layout_syntax = PL1_SYNTAX,
};
