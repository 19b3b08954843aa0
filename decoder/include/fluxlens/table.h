/* Data files as tables: a row for each record, and a column for each field of a layout. */
#pragma once

#include <fluxlens/open.h>

G_BEGIN_DECLS

typedef struct FlxColumn {
    char *name;
    char *type;      /* as declared: "FIXED(5,2)" */
    uint32_t offset; /* in the record */
    uint32_t size;
    bool is_number;
    bool is_undeclared; /* it holds what the records have past the layout's end */

    /*< private >*/
    char *(*decode)(const FlxDisk *disk, const struct FlxColumn *column, const uint8_t *bytes);
    uint32_t places;
    bool is_decimal; /* few bytes pass for one by chance */
} FlxColumn;

/* Why a layout is thought to be a file's, from the weakest reason to the strongest. */
typedef enum {
    FLX_BASIS_FIT,     /* nothing but how well it fits */
    FLX_BASIS_NAME,    /* it comes from a file with a name like this one's */
    FLX_BASIS_PROGRAM, /* a program's source reads or writes this file with it */
    FLX_BASIS_USER,
} FlxLayoutBasis;

/* "fit", "name", "program" or "user". */
FLX_API const char *flx_layout_basis_name(FlxLayoutBasis basis);

/* A declaration, as applied to one file. */
typedef struct {
    char *name;        /* of the structure or the form */
    char *origin;      /* "XKTOPOST in V10RGENA"; NULL for one that the user wrote */
    char *declaration; /* for flx_layout_parse() and the audit; a comment in it keeps the origin */
    FlxLayoutBasis basis;
    bool sound;         /* it was not read from unsound bytes */
    uint32_t size;      /* as declared, which may be more or less than a record's */
    GPtrArray *columns; /* FlxColumn: those that lie within a record */

    uint32_t record_size;
    uint32_t judged;  /* records that are sound and not empty */
    uint32_t fitting; /* those of them in which every field is valid */
    uint32_t longer;  /* those that hold something past its end */
} FlxFileLayout;

/* Whether layouts can be applied to a file: the format has them, and the file has equal records. */
FLX_API bool flx_file_takes_layout(const FlxDisk *disk, const FlxFile *file);

/* The layout in use: the audit's, or else the one on the disk that is clearly the file's. NULL when
 * there is none. It lasts as long as the disk. */
FLX_API const FlxFileLayout *flx_file_layout(const FlxDisk *disk, const FlxFile *file);

/* The FlxFileLayouts declared on `other`, which may be `disk` itself, that name the file or fit
 * most of it. The best come first. They do not refer to `other`. */
FLX_API GPtrArray *flx_file_find_layouts(const FlxDisk *disk, const FlxFile *file,
                                         const FlxDisk *other);

/* The same from every other disk of a shelf: such a list for each of `files`. Of `options`, the
 * threads, cancellable and progress are used. Fails only when cancelled. */
struct FlxShelf;
FLX_API GPtrArray *flx_shelf_find_layouts(const struct FlxShelf *shelf, const FlxDisk *disk,
                                          const GPtrArray *files, const FlxOptions *options,
                                          GError **error);

/* Moves all of `more` into `layouts`, in order, keeping the best of any that have the same fields.
 */
FLX_API void flx_layouts_merge(GPtrArray *layouts, GPtrArray *more);

/* The audit's layout for the file, or else the first of these if it is clearly the file's; or NULL.
 */
FLX_API const FlxFileLayout *flx_file_pick_layout(const FlxDisk *disk, const FlxFile *file,
                                                  const GPtrArray *layouts);

/* Reads a declaration in the machine's own language, and applies it to a file. */
FLX_API FlxFileLayout *flx_layout_parse(const FlxDisk *disk, const FlxFile *file,
                                        const char *declaration, GError **error);
FLX_API void flx_layout_free(FlxFileLayout *layout);

/* A declaration that takes each record whole, to start from when writing one. */
FLX_API char *flx_layout_template(const FlxDisk *disk, const FlxFile *file);

/* The id of the declarations' language for highlighting, or NULL when the format has none. */
FLX_API const char *flx_layout_syntax(const FlxDisk *disk);

/* "XKTOPOST in V10RGENA, which reads or writes this file". */
FLX_API char *flx_layout_describe_origin(const FlxFileLayout *layout);

/* "Fits all 18 records, and covers 76 of their 100 bytes". */
FLX_API char *flx_layout_describe_fit(const FlxFileLayout *layout);

typedef enum {
    FLX_VALUE_VALID,
    FLX_VALUE_INVALID, /* its text is then "invalid: " and its bytes in hex */
    FLX_VALUE_UNREAD,  /* its text is then "??" */
} FlxValueState;

/* "valid", "invalid" or "unread". */
FLX_API const char *flx_value_state_name(FlxValueState state);

/* A field as text; numbers are exact decimals. Row N is the file's piece N. `state` may be NULL. */
FLX_API char *flx_table_value(const FlxDisk *disk, const FlxFile *file, const FlxColumn *column,
                              uint32_t row, FlxValueState *state);

/* What a row is worth: its record's status, or worse if that has no bytes or may not belong. */
FLX_API FlxStatus flx_table_status(const FlxFile *file, uint32_t row);

/* The rows, as uint32_t, in order of a column; or of their status, worst first, when it is NULL.
 * Fields that are not valid come last either way, and equal rows stay in file order. */
FLX_API GArray *flx_table_sort(const FlxDisk *disk, const FlxFile *file, const FlxColumn *column,
                               bool descending);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxFileLayout, flx_layout_free)

G_END_DECLS
