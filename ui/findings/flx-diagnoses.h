/* The diagnoses of a selection's disk, worked out once for all views and off the main thread. Its
 * one signal:
 *     void changed(FlxDiagnoses *)    those of a new disk are ready */
#pragma once

#include "flx-selection.h"

#include <fluxlens/diagnosis.h>

G_BEGIN_DECLS

#define FLX_TYPE_DIAGNOSES (flx_diagnoses_get_type())
G_DECLARE_FINAL_TYPE(FlxDiagnoses, flx_diagnoses, FLX, DIAGNOSES, GObject)

/* It belongs to the selection. */
FlxDiagnoses *flx_diagnoses_of(FlxSelection *selection);

/* FlxDiagnosis, of the selected disk. Until they are ready this gives NULL, and sets to work. */
GPtrArray *flx_diagnoses_get(FlxDiagnoses *self);

G_END_DECLS
