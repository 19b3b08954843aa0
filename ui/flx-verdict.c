#include "flx-verdict.h"

#include "flx-words.h"

#include <fluxlens/flux.h>
#include <string.h>

static bool is_edit(const FlxReading *reading)
{
    return reading->method & FLX_METHOD_EDIT || !reading->capture;
}

static bool is_credible(const FlxReading *reading)
{
    return flx_status_is_sound(reading->status) && reading->status != FLX_STATUS_BLANK &&
           !is_edit(reading);
}

static bool agree(const FlxReading *a, const FlxReading *b)
{
    return a->payload_size == b->payload_size &&
           memcmp(a->frame + a->payload_offset, b->frame + b->payload_offset, a->payload_size) == 0;
}

FlxStatus flx_reading_worth(const FlxRecord *record, const FlxReading *reading)
{
    if (reading == record->best)
        return record->status;
    if (!is_credible(reading))
        return reading->status;
    /* An edit takes the place of the verdict that would tell of a rival. */
    for (guint i = 0; record->status == FLX_STATUS_EDITED && i < record->readings->len; i++) {
        const FlxReading *other = record->readings->pdata[i];
        if (is_credible(other) && !agree(other, reading))
            return FLX_STATUS_GUESSED;
    }
    const bool upheld = record->status == FLX_STATUS_EDITED ||
                        (flx_status_is_sound(record->status) && agree(record->best, reading));
    return upheld ? reading->status : FLX_STATUS_GUESSED;
}

const FlxCheck *flx_reading_check(const FlxReading *reading)
{
    return reading->n_checks && reading->status != FLX_STATUS_BLANK
               ? &reading->checks[reading->n_checks - 1]
               : NULL;
}

char *flx_check_text(const FlxReading *reading, const FlxCheck *check)
{
    const int digits = (check->bits + 3) / 4;
    const bool matches = check->stored == check->computed;
    if (matches && reading->method & FLX_METHOD_GUESS && check == flx_reading_check(reading))
        return g_strdup_printf("%0*X fitted", digits, check->stored);
    return g_strdup_printf("%0*X %s %0*X", digits, check->stored, matches ? "=" : "≠", digits,
                           check->computed);
}

void flx_append_checks(GString *line, const FlxReading *reading)
{
    if (reading->status == FLX_STATUS_BLANK)
        return;
    for (guint i = 0; i < reading->n_checks; i++) {
        g_autofree char *text = flx_check_text(reading, &reading->checks[i]);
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
