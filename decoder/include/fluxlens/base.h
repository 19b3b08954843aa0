/* Errors, version and conventions of libfluxlens.
 *
 * The model's structs are public so that they can be read without a call per field. Only the
 * library allocates or changes them, and they may grow at their ends: hold them by pointer. A
 * decoded disk never changes, so any thread may read it. All strings are valid UTF-8. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

G_BEGIN_DECLS

#define FLX_API __attribute__((visibility("default")))

/* No track, no record, no address. */
#define FLX_NONE (-1)

typedef struct FlxAudit FlxAudit;
typedef struct FlxCapture FlxCapture;
typedef struct FlxDisk FlxDisk;
typedef struct FlxFile FlxFile;
typedef struct FlxRecord FlxRecord;
typedef struct FlxTrack FlxTrack;

#define FLX_ERROR (flx_error_quark())

/* File system trouble and cancellation are reported as G_IO_ERROR or G_FILE_ERROR instead. */
typedef enum {
    FLX_ERROR_EMPTY,       /* the source holds nothing */
    FLX_ERROR_FOREIGN,     /* not a container or a format that Fluxlens reads */
    FLX_ERROR_CORRUPT,     /* recognised, but too broken to use */
    FLX_ERROR_UNSUPPORTED, /* recognised, but a version or variant that is not read */
    FLX_ERROR_LIMIT,       /* past one of the stated limits */
    FLX_ERROR_MISMATCH,    /* belongs to another disk */
    FLX_ERROR_INVALID,     /* the request makes no sense for this disk */
} FlxError;

FLX_API GQuark flx_error_quark(void);

/* The library's version, such as "0.1.0". */
FLX_API const char *flx_version(void);

/* A labelled fact that only one format knows, ready to show: "Dataspace", "4096 bytes". */
typedef struct {
    char *label;
    char *value;
} FlxProperty;

/* A named option that a program offers without knowing what it is. */
typedef struct {
    const char *id;    /* stable; for flags and stored settings */
    const char *label; /* for people */
} FlxChoice;

/* A run of bytes. */
typedef struct {
    size_t offset;
    size_t length;
} FlxRange;

/* Copies a name or a message with control characters and invalid UTF-8 made visible, so that it
 * cannot steer a terminal. Markup needs escaping as well. */
FLX_API char *flx_printable(const char *text);

G_END_DECLS
