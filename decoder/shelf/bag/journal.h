/* The hidden folder that marks a bag as unfinished, keeps its receipts and locks it. */
#pragma once

#include "shelf/bag/receipt.h"

typedef struct FlxJournal FlxJournal;

/* Starts one in a new or empty folder, or takes up the one that was started for these sources. */
FlxJournal *flx_journal_open(const char *bag, const char *const *sources, GError **error);
void flx_journal_free(FlxJournal *journal);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxJournal, flx_journal_free)

/* Where the receipt for a disk's folder, such as "data/disk7", is kept. */
char *flx_journal_receipt_path(const FlxJournal *journal, const char *folder);

/* Takes back what was written for disks whose folders are not among these. */
void flx_journal_keep_only(const FlxJournal *journal, const char *const *folders);

/* For a bag that is finished. */
void flx_journal_remove(const FlxJournal *journal);
