#include "formats/outcome.h"

#include "model/plural.h"

#include <fluxlens/convert.h>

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

void flx_outcome_warn(GString *account, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *sentences = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *line = g_strconcat(FLX_ACCOUNT_WARNING, sentences, "\n", NULL);
    g_string_prepend(account, line);
}

void flx_outcome_warn_of_loss(GString *account, const FlxDisk *disk, uint32_t count)
{
    if (count) {
        flx_outcome_warn(account, "This form has no place for %u sound %s%s. The account lists %s.",
                         count, disk->medium->record_word, flx_plural(count),
                         count == 1 ? "it" : "them");
    }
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
