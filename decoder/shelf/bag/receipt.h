/* What one disk adds to a bag. It is kept in the bag's journal before any of its files is written,
 * so that a later run can tell which files are ours, and whether they are all there. */
#pragma once

#include <fluxlens/base.h>

typedef struct {
    char *path; /* below the bag */
    uint64_t size;
    char *sha256;
    char *sha512;
} FlxBagFile;

typedef struct {
    char *stamp;        /* of all that the files were made from; "" for unknown */
    GPtrArray *files;   /* FlxBagFile */
    GString *disk_row;  /* of disks.csv */
    GString *file_rows; /* of inventory.csv */
    bool damaged;
} FlxReceipt;

FlxReceipt *flx_receipt_new(const char *stamp);
void flx_receipt_free(FlxReceipt *receipt);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxReceipt, flx_receipt_free)

const FlxBagFile *flx_receipt_add(FlxReceipt *receipt, const char *path, GBytes *bytes);

bool flx_receipt_save(const FlxReceipt *receipt, const char *path, GError **error);

/* NULL when there is none. */
FlxReceipt *flx_receipt_load(const char *path);

/* Whether each of its files is in the bag, with the right hash. */
bool flx_receipt_is_met(const FlxReceipt *receipt, const char *bag);

void flx_receipt_remove_files(const FlxReceipt *receipt, const char *bag);

/* Writes a file of the bag's own, whole or not at all, and makes its folder. */
bool flx_bag_put(const char *path, GBytes *bytes, bool replace, GError **error);
