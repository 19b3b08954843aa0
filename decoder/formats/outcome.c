#include "formats/outcome.h"

void flx_outcome_add(GString *account, const FlxDisk *disk, FlxPlace place, const char *state,
                     const char *outcome)
{
    g_autofree char *where = flx_place_describe(disk, place);
    g_string_append_printf(account, "%s is %s: %s.\n", where, state, outcome);
}

void flx_outcome_add_record(GString *account, const FlxDisk *disk, const FlxRecord *record,
                            const char *outcome)
{
    flx_outcome_add(account, disk, flx_place_of_record(record), flx_status_name(record->status),
                    outcome);
}

void flx_outcome_add_unchecked(GString *account, const FlxDisk *disk)
{
    if (!disk->record_counts[FLX_STATUS_UNCHECKED])
        return;
    g_string_append_printf(account,
                           "The source stores no checksums. Its unchecked %ss are given real ones, "
                           "which cannot show whether their bytes were right.\n",
                           disk->medium->record_word);
}
