/* What bytes mean: labelled spans and text. */
#pragma once

#include <fluxlens/record.h>

G_BEGIN_DECLS

typedef enum {
    FLX_SPAN_MARK,     /* address marks, sync bytes, trailers and block separators */
    FLX_SPAN_ID,       /* says which record this is */
    FLX_SPAN_FIELD,    /* a field of a directory entry or a header */
    FLX_SPAN_ADDRESS,  /* a load address or an entry point */
    FLX_SPAN_LENGTH,   /* a length or a count */
    FLX_SPAN_PAYLOAD,  /* content */
    FLX_SPAN_CHECKSUM, /* a stored checksum */
    FLX_SPAN_PADDING,  /* means nothing */
} FlxSpanKind;

typedef struct {
    size_t offset;
    size_t length;
    FlxSpanKind kind;
    char *label;     /* with its value: "Load address 4300" */
    int32_t address; /* where its first byte is loaded, or FLX_NONE */
} FlxSpan;

/* "mark", "id" and so on. */
FLX_API const char *flx_span_kind_name(FlxSpanKind kind);

/* Explains the frame of one of a record's readings. The FlxSpans ascend and never overlap. */
FLX_API GArray *flx_explain_reading(const FlxDisk *disk, const FlxRecord *record,
                                    const FlxReading *reading);

/* Explains a file's data likewise. */
FLX_API GArray *flx_explain_file(const FlxDisk *disk, const FlxFile *file);

/* The character sets that this disk's machine used, as FlxChoice. Free the array only. */
FLX_API GPtrArray *flx_disk_charsets(const FlxDisk *disk);

/* The character that a byte prints as on this disk, or 0 when it has none. */
FLX_API gunichar flx_disk_character(const FlxDisk *disk, uint8_t byte);

/* A file as UTF-8 with LF line ends and no line padding; tokenised BASIC is listed. A byte that has
 * no character, or was not read, gives U+FFFD. */
FLX_API char *flx_file_text(const FlxDisk *disk, const FlxFile *file);

G_END_DECLS
