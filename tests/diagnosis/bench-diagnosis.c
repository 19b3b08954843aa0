/* How often the diagnoses are right: each fault, on each medium, at three severities.
 *
 *     bench-diagnosis [FIRST_SEED [SEEDS [FAULT]]]
 *
 * Naming a FAULT lists every disk's diagnoses. */
#include "diagnosis/aged.h"

#include <stdio.h>
#include <stdlib.h>

enum { TRACKS = 8, SEVERITIES = 3, VERDICTS = AGED_WRONG + 1 };

typedef struct {
    uint32_t disks[VERDICTS]; /* by the leading diagnosis */
    uint32_t origins[VERDICTS];
    uint32_t records[VERDICTS];
    uint32_t unharmed;
} Tally;

static void try_disk(const AgedRecipe *recipe, bool verbose, Tally *tally)
{
    const FlxFault fault = recipe->ageing.faults;
    g_autoptr(FlxDisk) disk = aged_disk(recipe, NULL);
    g_autoptr(GPtrArray) diagnoses = flx_diagnose(disk);
    const FlxDiagnosis *leading = aged_leading(diagnoses);
    if (leading) {
        tally->disks[aged_judge_cause(fault, leading)]++;
        tally->origins[aged_judge_origin(fault, leading)]++;
    } else {
        tally->unharmed++;
    }
    if (verbose)
        printf("medium %d, severity %.1f:", recipe->medium, recipe->ageing.severity);
    for (guint i = 0; i < diagnoses->len; i++) {
        const FlxDiagnosis *diagnosis = diagnoses->pdata[i];
        if (diagnosis->cause == FLX_CAUSE_OTHER || diagnosis->cause == FLX_CAUSE_UNCAPTURED)
            continue;
        tally->records[aged_judge_cause(fault, diagnosis)] += diagnosis->records->len;
        if (verbose)
            printf(" %s %u", flx_cause_name(diagnosis->cause), diagnosis->records->len);
    }
    if (verbose)
        printf("\n");
}

static void print_row(const char *name, const Tally *tally)
{
    const uint32_t *records = tally->records;
    const double percent = 100.0 / MAX(1, records[0] + records[1] + records[2]);
    printf("%-16s %5u %5u %5u %8u   %5u %5u %5u   %5.1f %5.1f %5.1f\n", name, tally->disks[0],
           tally->disks[1], tally->disks[2], tally->unharmed, tally->origins[0], tally->origins[1],
           tally->origins[2], records[0] * percent, records[1] * percent, records[2] * percent);
}

int main(int argc, char **argv)
{
    const uint32_t first = argc > 1 ? (uint32_t)strtoul(argv[1], NULL, 10) : 100;
    const uint32_t seeds = argc > 2 ? (uint32_t)strtoul(argv[2], NULL, 10) : 2;
    printf("%-16s %-26s   %-17s   %s\n", "", "disks: cause", "whose fault", "% of records");
    printf("%-16s right vague wrong unharmed   right vague wrong   right vague wrong\n", "");
    for (uint32_t bit = 0; bit < FLX_FAULT_COUNT; bit++) {
        const char *name = flx_fault_name(1U << bit);
        Tally tally = {0};
        if (argc > 3 && !g_str_equal(argv[3], name))
            continue;
        for (uint32_t i = 0; i < seeds * SEVERITIES * AGED_MEDIA; i++) {
            const AgedRecipe recipe = {
                .medium = i / SEVERITIES % AGED_MEDIA,
                .ageing = {1U << bit, (double)(i % SEVERITIES) / (SEVERITIES - 1),
                           1000 * first + i},
                .tracks = TRACKS,
                .reads = 1 + (i + i / (SEVERITIES * AGED_MEDIA)) % 2,
            };
            try_disk(&recipe, argc > 3, &tally);
        }
        print_row(name, &tally);
    }
    return 0;
}
