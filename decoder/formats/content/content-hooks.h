/* What a format can tell of its files' meaning. Each function may be NULL. */
#pragma once

#include <fluxlens/program.h>
#include <fluxlens/table.h>

/* Opens a comment, at the very start of a declaration, that says where it was found. */
#define FLX_ORIGIN_OPENING "/* From "

/* A layout as some file declares it. */
typedef struct {
    char *name;
    char *text;            /* as `parse_layout` takes it */
    GPtrArray *file_names; /* of the files that the program reads or writes with it */
    bool is_form;          /* it is the whole of its file, rather than a structure in one */
    bool sound;
} FlxDeclaration;

typedef struct FlxContentHooks {
    /* The FlxRoutines of a library, or NULL. */
    GPtrArray *(*find_routines)(const FlxDisk *disk, const FlxFile *file);

    /* For a text file, a description of its language and that language's id; or else false. */
    bool (*find_language)(const FlxDisk *disk, const FlxFile *file, const char **description,
                          const char **syntax);

    /* Adds the FlxDeclarations that a text file holds. */
    void (*find_declarations)(const FlxDisk *disk, const FlxFile *file, GPtrArray *declarations);

    /* Sets the name, origin and size of a layout, and adds the columns that start within its
     * `record_size`. */
    bool (*parse_layout)(const char *text, FlxFileLayout *layout, GError **error);

    char *(*layout_template)(uint32_t record_size);
    const char *layout_syntax;
} FlxContentHooks;

/* Takes `name` and `text`. It starts sound, and with no files. */
FlxDeclaration *flx_declaration_new(char *name, char *text);

/* Each frees its elements. */
GPtrArray *flx_declarations_new(void);
GPtrArray *flx_routines_new(void);

/* A column's `decode` for characters, with spaces and zeros as padding. */
char *flx_decode_characters(const FlxDisk *disk, const FlxColumn *column, const uint8_t *bytes);

/* Labels the fields of one record's bytes, which lie at `base`. `states` are FlxByteStates. */
void flx_layout_explain(const FlxDisk *disk, const FlxFileLayout *layout, const uint8_t *bytes,
                        const uint8_t *states, size_t base, GArray *spans);

/* For an FlxFileConverter. */
bool flx_csv_suits(const FlxFile *file);
GBytes *flx_csv_convert(const FlxDisk *disk, const FlxFile *file, GError **error);
