/* What a stored checksum says of a reading. */
#include <fluxlens/audit.h>

FlxSumVerdict flx_sum_verdict(const FlxRecord *record, const FlxReading *reading)
{
    g_return_val_if_fail(reading != NULL, FLX_SUM_ABSENT);

    const FlxCheck *check = reading->n_checks ? &reading->checks[reading->n_checks - 1] : NULL;
    /* A stored checksum follows its payload. A reading may have no check because it ends there. */
    const size_t covered = reading->payload_size + (check ? (check->bits + 7U) / 8 : 1);
    if (flx_reading_is_unread(reading, reading->payload_offset, covered))
        return FLX_SUM_UNREAD;
    if (!check)
        return FLX_SUM_ABSENT;
    if (check->stored != check->computed)
        return FLX_SUM_FAILS;
    return reading->method & FLX_METHOD_GUESS ||
                   (record && g_ptr_array_find(record->candidates, reading, NULL))
               ? FLX_SUM_FITTED
               : FLX_SUM_AGREES;
}

const char *flx_sum_verdict_name(FlxSumVerdict verdict)
{
    static const char *const names[] = {"absent", "unread", "fails", "fitted", "agrees"};
    g_return_val_if_fail(verdict < G_N_ELEMENTS(names), NULL);
    return names[verdict];
}

char *flx_sum_describe(FlxSumVerdict verdict, const FlxCheck *check)
{
    if (verdict == FLX_SUM_ABSENT)
        return g_strdup("There is no stored checksum to check the bytes by.");
    if (verdict == FLX_SUM_UNREAD)
        return g_strdup("The checksum says nothing, as it or bytes that it covers were not read.");
    if (verdict == FLX_SUM_FITTED)
        return g_strdup("The bytes were chosen to fit the checksum, so its match proves nothing.");
    g_return_val_if_fail(check != NULL, NULL);

    const int digits = check->bits / 4;
    if (verdict == FLX_SUM_FAILS)
        return g_strdup_printf("The bytes give the checksum %0*X, but %0*X is stored.", digits,
                               check->computed, digits, check->stored);
    return g_strdup_printf("The bytes match the stored checksum, %0*X.%s", digits, check->stored,
                           check->bits <= 8 ? " So would one wrong repair in 256." : "");
}
