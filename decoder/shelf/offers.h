/* Choosing among the twins of one record, and deciding whether the best is confirmed. */
#pragma once

#include "shelf/donor.h"
#include "shelf/evidence.h"

/* The twins of one record from all the disks. Those with the same bytes count as one. */
GHashTable *flx_candidates_new(void);
void flx_candidates_add(GHashTable *candidates, const FlxDonor *donor, const FlxRecord *twin,
                        const FlxEvidence *evidence);

/* FlxRecordTwin. */
GPtrArray *flx_offers_new(void);

/* Appends the best few. `has_all_rivals` says that no twin that fits can have been overlooked. */
void flx_offers_add(GPtrArray *offers, const FlxSample *sample, GHashTable *candidates,
                    bool has_all_rivals);
