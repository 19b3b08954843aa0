#include "flx-draft-words.h"

#include "flx-reading-words.h"
#include "flx-words.h"
#include "readings/flx-alignment.h"

char *flx_draft_describe_outcome(const FlxDraft *draft, const FlxEditOutcome *outcome)
{
    const guint unread = flx_draft_count_unread(draft);
    if (!unread)
        return flx_sum_describe(outcome->sum, &outcome->check);
    g_autofree char *count = flx_count(unread, "byte");
    return g_strdup_printf("%s %s still unread%s", count, unread == 1 ? "is" : "are",
                           flx_draft_keeps_unread(draft) ? ", so these bytes would stay unsound."
                                                         : ". This repair needs a value for each.");
}

char *flx_draft_describe_byte(const FlxDraft *draft, int offset)
{
    enum { NAMED = 4 };
    guint votes[UINT8_MAX + 1] = {0};
    for (guint i = 0; i < draft->record->readings->len; i++) {
        const FlxReading *reading = draft->record->readings->pdata[i];
        const int byte = flx_reading_byte(reading, offset);
        if (byte >= 0 && flx_reading_is_one_read(reading) &&
            !(reading->method & FLX_METHOD_GUESS) && reading->status != FLX_STATUS_BLANK)
            votes[byte]++;
    }
    GString *text = g_string_new(NULL);
    g_string_printf(text, "Offset %02X (%d)", (unsigned)offset, offset);
    for (int place = 0; place < NAMED; place++) {
        unsigned most = 0;
        for (unsigned byte = 0; byte <= UINT8_MAX; byte++)
            most = votes[byte] > votes[most] ? byte : most;
        if (votes[most])
            g_string_append_printf(text, "%s%02X ×%u", place ? ", " : " · read as ", most,
                                   votes[most]);
        else if (!place)
            flx_append_fact(text, "never read");
        votes[most] = 0;
    }
    return g_string_free(text, FALSE);
}

char *flx_draft_describe_fit(const FlxDraft *draft, int offset, int *value)
{
    const guint unread = flx_draft_count_unread(draft);
    FlxCheck check;
    *value = FLX_NONE;
    if (!flx_draft_check(draft, &check) || (!unread && check.stored == check.computed) ||
        unread > (flx_draft_is_unread(draft, offset) ? 1U : 0U))
        return NULL;
    *value = flx_draft_satisfying_value(draft, offset);
    if (*value == FLX_NONE)
        return g_strdup_printf("No value here would satisfy the %s", check.label);

    const gunichar character = flx_disk_character(draft->disk, (uint8_t)*value);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%02X", (unsigned)*value);
    if (character && g_unichar_isprint(character))
        g_string_append(g_string_append_unichar(g_string_append(text, " “"), character), "”");
    g_string_append_printf(text, " here would satisfy the %s", check.label);
    return g_string_free(text, FALSE);
}
