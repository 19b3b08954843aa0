/* The model as JSON, in the shapes that the command line and the report use. Keys may be added
 * to these objects; none is renamed or removed. This header alone needs json-glib. */
#pragma once

#include <fluxlens/advice.h>
#include <fluxlens/histogram.h>
#include <json-glib/json-glib.h>

G_BEGIN_DECLS

/* What the disk is and how it fared, without its tracks, files or findings. */
FLX_API JsonObject *flx_json_disk(const FlxDisk *disk);

/* One disk of a collection: its "source", and either its "disk" or the "error" that it gave. */
FLX_API JsonObject *flx_json_outcome(const char *source, const FlxDisk *disk, const char *cause);

FLX_API JsonObject *flx_json_track(const FlxTrack *track);

/* The verdict, with the payload and the details of the best reading. */
FLX_API JsonObject *flx_json_record(const FlxRecord *record);

FLX_API JsonObject *flx_json_reading(const FlxRecord *record, const FlxReading *reading);
FLX_API JsonObject *flx_json_file(const FlxFile *file);
FLX_API JsonObject *flx_json_finding(const FlxFinding *finding);

FLX_API JsonObject *flx_json_diagnosis(const FlxDiagnosis *diagnosis);
/* The edits and notes of the disk's audit. */
FLX_API JsonArray *flx_json_edits(const FlxDisk *disk);

FLX_API JsonObject *flx_json_advice(const FlxAdvice *advice);
FLX_API JsonObject *flx_json_histogram(const FlxHistogram *histogram);

/* Its "track", "side" and "record" are null where the place is wider than that. */
FLX_API JsonObject *flx_json_place(FlxPlace place);

/* One of the functions above that take one pointer. */
typedef JsonObject *(*FlxJsonFunc)(const void *item);

/* Each sets a member of `object`. */
FLX_API void flx_json_set_list(JsonObject *object, const char *key, const GPtrArray *items,
                               FlxJsonFunc describe);
FLX_API void flx_json_set_ranges(JsonObject *object, const char *key, const GArray *ranges);

/* NULL gives null. Bytes that are not UTF-8, as in some paths, become U+FFFD. */
FLX_API void flx_json_set_text(JsonObject *object, const char *key, const char *text);

/* The same for a NULL-terminated list. NULL gives an empty one. */
FLX_API void flx_json_set_texts(JsonObject *object, const char *key, const char *const *texts);

/* NULL gives null. */
FLX_API void flx_json_set_hex(JsonObject *object, const char *key, const uint8_t *bytes,
                              size_t size);

/* FLX_NONE gives null. */
FLX_API void flx_json_set_optional(JsonObject *object, const char *key, int32_t number);

/* The text of an object, with no line end. No character in it can steer a terminal. */
FLX_API char *flx_json_format(JsonObject *object, bool indented);

G_END_DECLS
