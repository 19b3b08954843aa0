#include "diagnosis/examination.h"

bool flx_finding_is_symptom(const FlxFinding *finding)
{
    static const char *const codes[] = {
        "bad-sum",          "cut-frame",      "data-without-id", "doubtful-id",     "guessed",
        "id-without-data",  "lost-id",        "lost-mark",       "lost-trailer",    "missing-block",
        "missing-in-file",  "missing-record", "missing-sector",  "missing-sectors", "recovered",
        "uncaptured-track", "unread-bytes",   "unseen-end",      "wiped-track",     NULL,
    };
    return g_strv_contains(codes, finding->code);
}

bool flx_finding_supports(const FlxFinding *finding, FlxCause cause)
{
    static const char *const of_crosstalk[] = {"lost-time", "other-recording", "wrong-track", NULL};
    if (cause == FLX_CAUSE_DROPPED_BUFFER)
        return g_str_equal(finding->code, "lost-time");
    return flx_cause_is_crosstalk(cause) && g_strv_contains(of_crosstalk, finding->code);
}

const FlxStatedCause *flx_finding_stated_cause(const FlxFinding *finding)
{
    static const FlxStatedCause causes[] = {
        {"track-dropout", "Dropout on one track", FLX_CAUSE_PATCH, FLX_ORIGIN_DISK,
         FLX_REMEDY_REPAIR},
        {"tape-dropout", "Dropout across the tape", FLX_CAUSE_PATCH, FLX_ORIGIN_DISK,
         FLX_REMEDY_REPAIR},
        {"slipped-track", "Slipped track", FLX_CAUSE_PATCH, FLX_ORIGIN_DISK, FLX_REMEDY_REPAIR},
        {"tape-splice", "Splice", FLX_CAUSE_SPLICE, FLX_ORIGIN_DISK, FLX_REMEDY_NONE},
        {"passing-dropouts", "Dirt", FLX_CAUSE_PATCH, FLX_ORIGIN_CAPTURE, FLX_REMEDY_CLEAN},
        {"weak-track", "Weak track", FLX_CAUSE_WEAK_SIGNAL, FLX_ORIGIN_CAPTURE, FLX_REMEDY_CLEAN},
        {"stretched-tape", "Stretched tape", FLX_CAUSE_UNEVEN_SPEED, FLX_ORIGIN_DISK,
         FLX_REMEDY_NONE},
        {"uneven-speed", "Uneven speed", FLX_CAUSE_UNEVEN_SPEED, FLX_ORIGIN_CAPTURE,
         FLX_REMEDY_OTHER_DRIVE},
        {"track-skew", "Skew", FLX_CAUSE_OFF_TRACK, FLX_ORIGIN_UNKNOWN, FLX_REMEDY_NONE},
        {"short-capture", "Short capture", FLX_CAUSE_UNCAPTURED, FLX_ORIGIN_CAPTURE,
         FLX_REMEDY_READ},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(causes); i++) {
        if (g_str_equal(causes[i].code, finding->code))
            return &causes[i];
    }
    return NULL;
}
