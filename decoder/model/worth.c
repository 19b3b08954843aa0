/* What one reading is worth among the others of its record. */
#include "model/build.h"

static bool is_credible(const FlxReading *reading)
{
    const bool is_edit = reading->method & FLX_METHOD_EDIT || !reading->capture;
    return flx_status_is_sound(reading->status) && reading->status != FLX_STATUS_BLANK && !is_edit;
}

bool flx_reading_has_rival(const FlxRecord *record, const FlxReading *reading)
{
    for (guint i = 0; i < record->readings->len; i++) {
        const FlxReading *other = record->readings->pdata[i];
        if (is_credible(other) && !flx_reading_same_payload(other, reading))
            return true;
    }
    return false;
}

FlxStatus flx_reading_worth(const FlxRecord *record, const FlxReading *reading)
{
    g_return_val_if_fail(record != NULL && reading != NULL, FLX_STATUS_MISSING);

    if (reading == record->best)
        return record->status;
    if (!is_credible(reading))
        return reading->status;
    /* An edit takes the place of the verdict that would tell of a rival. */
    const bool upheld = record->status == FLX_STATUS_EDITED
                            ? !flx_reading_has_rival(record, reading)
                            : flx_status_is_sound(record->status) &&
                                  flx_reading_same_payload(record->best, reading);
    return upheld ? reading->status : FLX_STATUS_GUESSED;
}
