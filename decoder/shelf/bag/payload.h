/* What a bag holds of one disk. */
#pragma once

#include "shelf/bag/receipt.h"

#include <fluxlens/bag.h>

#define FLX_DISKS_HEADING                                                                          \
    "disk,folder,accession,medium,label,result,files,unsound_files,unsound_records,edits,"         \
    "damage,remarks\r\n"
#define FLX_FILES_HEADING                                                                          \
    "disk,accession,name,kind,size,status,inferred,remnant,first_track,last_track,sha256,path,"    \
    "account\r\n"

typedef struct {
    const char *bag;
    const char *name;    /* the disk's */
    const char *folder;  /* its own, below the bag */
    const char *warning; /* or NULL */
    FlxBagFlags flags;
    GCancellable *cancellable;
} FlxPayloadRequest;

/* Adds the disk's files and rows to the receipt, and gives the GBytes of each of those files. */
GPtrArray *flx_payload_make(const FlxDisk *disk, const FlxPayloadRequest *request,
                            FlxReceipt *receipt, GError **error);

/* Adds the row of a disk that could not be read. */
void flx_payload_note_failure(const char *name, const char *cause, FlxReceipt *receipt);
