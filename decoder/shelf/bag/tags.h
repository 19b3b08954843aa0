/* The inventory, and the tag files that make a folder a bag. */
#pragma once

#include "shelf/bag/receipt.h"

#include <fluxlens/bag.h>

#define FLX_BAG_INVENTORY "inventory.csv"
#define FLX_BAG_DISKS "disks.csv"

/* Makes the folder no bag, for as long as its payload may change. */
void flx_tags_withdraw(const char *bag);

/* Writes them for an FlxReceipt for each disk, and adds the payload's totals to `result`. Fails if
 * the payload holds a file that no receipt lists. `identifier` may be NULL. */
bool flx_tags_write(const char *bag, const GPtrArray *receipts, const char *identifier,
                    FlxBag *result, GError **error);
