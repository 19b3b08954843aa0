/* The shelf that a document's disk is held against, with a row for each disk as it is read.
 * Signals: void changed(FlxShelfModel *)    the shelf, its job or the number of rows has changed
 *     void failed(FlxShelfModel *, const char *message)
 *     void open-requested(FlxShelfModel *, const FlxShelfTarget *) */
#pragma once

#include "flx-document.h"

#include <fluxlens/shelf.h>

G_BEGIN_DECLS

#define FLX_TYPE_SHELF_MODEL (flx_shelf_model_get_type())
G_DECLARE_FINAL_TYPE(FlxShelfModel, flx_shelf_model, FLX, SHELF_MODEL, GObject)

/* Each document has one, which is empty at first and outlasts the document's disks. */
FlxShelfModel *flx_shelf_model_of(FlxDocument *document);

void flx_shelf_model_open(FlxShelfModel *self, const char *const *paths);
void flx_shelf_model_close(FlxShelfModel *self);

/* Looks at the disks again. Only the rows of those that have changed are replaced. */
void flx_shelf_model_refresh(FlxShelfModel *self);

/* NULL without a shelf. A job gives these to flx_shelf_new(), to see the disks as they are then. */
const char *const *flx_shelf_model_get_paths(FlxShelfModel *self);

/* As it was last listed; NULL until then. */
const FlxShelf *flx_shelf_model_get_shelf(FlxShelfModel *self);

/* FlxItems of FlxShelfEntry. */
GListModel *flx_shelf_model_get_rows(FlxShelfModel *self);

/* The reading that is under way, or NULL. */
FlxJob *flx_shelf_model_get_job(FlxShelfModel *self);

/* Its folder's name, and "7 disks · 4 with damage". NULL without a shelf. */
char *flx_shelf_model_get_name(FlxShelfModel *self);
char *flx_shelf_model_describe(FlxShelfModel *self);

/* A disk to open, and what to select on it. */
typedef struct {
    const char *path;
    const char *file; /* or NULL */
    FlxPlace place;   /* of the first of the bytes; the whole disk for none */
    FlxRange bytes;   /* of the file or, without one, of the record's payload */
} FlxShelfTarget;

void flx_shelf_model_request_open(FlxShelfModel *self, const FlxShelfTarget *target);

G_END_DECLS
