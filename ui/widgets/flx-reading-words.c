#include "flx-reading-words.h"

#include "flx-words.h"

#include <fluxlens/audit.h>

static bool is_edit(const FlxReading *reading)
{
    return reading->method & FLX_METHOD_EDIT || !reading->capture;
}

const FlxCheck *flx_reading_check(const FlxReading *reading)
{
    return reading->n_checks && reading->status != FLX_STATUS_BLANK
               ? &reading->checks[reading->n_checks - 1]
               : NULL;
}

bool flx_reading_lacks_payload(const FlxReading *reading)
{
    return flx_reading_is_unread(reading, reading->payload_offset, reading->payload_size);
}

bool flx_reading_passes(const FlxRecord *record, const FlxReading *reading)
{
    return flx_reading_check(reading) && flx_sum_verdict(record, reading) >= FLX_SUM_FITTED;
}

char *flx_check_text(const FlxRecord *record, const FlxReading *reading, const FlxCheck *check)
{
    const int digits = (check->bits + 3) / 4;
    const FlxSumVerdict verdict =
        check == flx_reading_check(reading) ? flx_sum_verdict(record, reading) : FLX_SUM_ABSENT;
    if (verdict == FLX_SUM_UNREAD)
        return g_strdup("untested");
    if (verdict == FLX_SUM_FITTED)
        return g_strdup_printf("%0*X fitted", digits, check->stored);
    return g_strdup_printf("%0*X %s %0*X", digits, check->stored,
                           check->stored == check->computed ? "=" : "≠", digits, check->computed);
}

void flx_append_checks(GString *line, const FlxRecord *record, const FlxReading *reading)
{
    if (reading->status == FLX_STATUS_BLANK)
        return;
    for (guint i = 0; i < reading->n_checks; i++) {
        g_autofree char *text = flx_check_text(record, reading, &reading->checks[i]);
        flx_append_fact(line, "%s %s", reading->checks[i].label, text);
    }
    if (reading->trailer_lost)
        flx_append_fact(line, "trailer lost");
}

bool flx_reading_is_one_read(const FlxReading *reading)
{
    return !is_edit(reading) && !(reading->method & FLX_METHOD_COMBINED);
}

char *flx_reading_origin(const FlxReading *reading)
{
    if (!flx_reading_is_one_read(reading))
        return g_strdup(is_edit(reading) ? "your edit" : "several reads");
    g_autofree char *name = flx_printable(reading->capture->name);
    return reading->capture->has_flux
               ? g_strdup_printf("%s, revolution %u", name, reading->revolution)
               : g_steal_pointer(&name);
}

char *flx_reading_provenance(const FlxReading *reading)
{
    if (reading->method & FLX_METHOD_EDIT)
        return g_strdup("an earlier edit");
    g_autofree char *origin = flx_reading_origin(reading);
    return g_strconcat("the reading from ", origin, NULL);
}
