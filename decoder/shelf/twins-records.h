/* Finding the twins of a disk's unsound records: by the bytes that were read of them, and by the
 * records around them. */
#pragma once

#include "shelf/donor.h"

typedef struct FlxRecordMatcher FlxRecordMatcher;

FlxRecordMatcher *flx_record_matcher_new(const FlxDisk *disk);
void flx_record_matcher_free(FlxRecordMatcher *matcher);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxRecordMatcher, flx_record_matcher_free)

/* From any thread. */
void flx_record_matcher_visit(FlxRecordMatcher *matcher, const FlxDonor *donor);

/* FlxRecordTwin, in an order that does not depend on that of the visits. */
GPtrArray *flx_record_matcher_finish(FlxRecordMatcher *matcher);
