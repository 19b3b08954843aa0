/* Twins as rows, with the one that is picked beside our own bytes. Its one signal:
 *     void changed(FlxOfferList *)    another offer is picked, or none is */
#pragma once

#include "flx-selection.h"

#include <fluxlens/twins.h>
#include <gtk/gtk.h>

G_BEGIN_DECLS

#define FLX_TYPE_OFFER_LIST (flx_offer_list_get_type())
G_DECLARE_FINAL_TYPE(FlxOfferList, flx_offer_list, FLX, OFFER_LIST, GtkBox)

typedef enum {
    FLX_OFFERS_REPAIRS,  /* FlxRecordTwin */
    FLX_OFFERS_NAMES,    /* FlxFileTwin */
    FLX_OFFERS_VERSIONS, /* FlxFileTwin */
} FlxOfferKind;

#define FLX_OFFER_KINDS (FLX_OFFERS_VERSIONS + 1)

/* Picking a repair or a name moves the selection to its subject. */
GtkWidget *flx_offer_list_new(FlxSelection *selection);

/* Holds on to all three. `offers` may be NULL, and then the others too. */
void flx_offer_list_set(FlxOfferList *self, FlxOfferKind kind, GPtrArray *offers,
                        const FlxDisk *disk, const FlxShelf *shelf);

/* NULL when there are none. */
const void *flx_offer_list_get_picked(FlxOfferList *self);

G_END_DECLS
