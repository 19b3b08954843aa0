#include "survey.h"

#include "output.h"
#include "source.h"

#include <fluxlens/collection.h>
#include <fluxlens/export.h>
#include <string.h>

enum { MOST_NAME_COLUMNS = 36, RESULT_COLUMNS = 9 };

struct CliSurvey {
    GPtrArray *sources; /* NULL stands for a demo */
    size_t shared;      /* the length of the folders that all the sources start with */
    guint next;
    guint damaged;
    guint failed;
    FlxDisk *disk;
    GError *error;
    CliOutcome outcome;
};

/* A source in which no disk is found is listed all the same, so that opening it tells why. */
static void add_sources(CliSurvey *survey, const char *path)
{
    g_auto(GStrv) found = flx_collection_find(path, NULL);
    for (char **source = found; source && *source; source++)
        g_ptr_array_add(survey->sources, g_strdup(*source));
    if (!found)
        g_ptr_array_add(survey->sources, g_strdup(path));
}

static size_t measure_shared(const GPtrArray *sources)
{
    const char *first = sources->pdata[0];
    size_t shared = strlen(first);
    for (guint i = 0; i < sources->len; i++) {
        const char *source = sources->pdata[i];
        while (shared &&
               (strncmp(first, source, shared) != 0 || first[shared - 1] != '/' || !source[shared]))
            shared--;
    }
    return shared > 1 ? shared : 0; /* a path keeps its root */
}

CliSurvey *cli_survey_new(CliRequest *request, GError **error)
{
    g_autoptr(CliSurvey) survey = g_new0(CliSurvey, 1);
    survey->sources = g_ptr_array_new_with_free_func(g_free);
    if (!cli_check_source_options(error))
        return NULL;

    /* Opening comes first, so that the usual single disk is not looked through twice. */
    char **paths = request->operands;
    g_autoptr(GError) failure = NULL;
    if (g_strv_length(paths) <= 1 || cli_options_name_one_disk())
        survey->disk = cli_open(request, CLI_OPEN_LAST | CLI_OPEN_LISTS_FINDINGS, &failure);
    if (survey->disk) {
        g_ptr_array_add(survey->sources, g_strdup(survey->disk->paths[0]));
        return g_steal_pointer(&survey);
    }

    for (; *paths && !cli_options_name_one_disk(); paths++)
        add_sources(survey, *paths);
    if (survey->sources->len <= 1) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return NULL;
    }
    survey->shared = measure_shared(survey->sources);
    return g_steal_pointer(&survey);
}

void cli_survey_free(CliSurvey *survey)
{
    g_ptr_array_unref(survey->sources);
    flx_disk_unref(survey->disk);
    g_clear_error(&survey->error);
    g_free(survey);
}

guint cli_survey_count(const CliSurvey *survey)
{
    return survey->sources->len;
}

bool cli_survey_check_outside(const CliSurvey *survey, const char *path, GError **error)
{
    for (guint i = 0; i < survey->sources->len; i++) {
        const char *source = survey->sources->pdata[i];
        if (source && !flx_export_check_outside(source, path, error))
            return false;
    }
    return flx_export_check_target(survey->disk, path, error);
}

static void open_next(CliSurvey *survey, const char *source)
{
    g_autofree char *progress = g_strdup_printf("Disk %u of %u: %s", survey->next,
                                                survey->sources->len, source + survey->shared);
    g_clear_pointer(&survey->disk, flx_disk_unref);
    g_clear_error(&survey->error);
    survey->disk = cli_open_another(source, progress, &survey->error);
}

const CliOutcome *cli_survey_next(CliSurvey *survey)
{
    if (survey->next == survey->sources->len || cli_output_failed())
        return NULL;
    const char *source = survey->sources->pdata[survey->next++];
    if (survey->sources->len > 1)
        open_next(survey, source);
    if (survey->disk) {
        survey->damaged += flx_disk_has_damage(survey->disk);
    } else {
        survey->failed++;
        cli_say("%s", survey->error->message);
    }
    survey->outcome =
        (CliOutcome){source, survey->disk, survey->disk ? NULL : survey->error->message};
    return &survey->outcome;
}

static size_t measure_name(const CliSurvey *survey, const char *source)
{
    g_autofree char *name = flx_printable(source + survey->shared);
    return cli_width(name);
}

void cli_survey_print_row(const CliSurvey *survey, const CliOutcome *outcome)
{
    size_t columns = 0;
    for (guint i = 0; i < survey->sources->len; i++) {
        const size_t width = measure_name(survey, survey->sources->pdata[i]);
        columns = MAX(columns, MIN(width, MOST_NAME_COLUMNS));
    }
    const size_t width = measure_name(survey, outcome->source);
    columns = MAX(columns, width);
    cli_print(CLI_PLAIN, "%s%*s  ", outcome->source + survey->shared, (int)(columns - width), "");

    const FlxDisk *disk = outcome->disk;
    if (!disk) {
        cli_paragraph(CLI_BAD, columns + 2, "not read");
        return;
    }
    const bool damaged = flx_disk_has_damage(disk);
    g_autofree char *summary = flx_disk_summary(disk);
    cli_print(damaged ? CLI_BAD : CLI_PLAIN, "%-*s  ", RESULT_COLUMNS,
              damaged ? "damage" : "no damage");
    cli_line("%s · %s", disk->medium->name, summary);
}

void cli_survey_print_total(const CliSurvey *survey)
{
    cli_blank_line();
    cli_line("%u disks: %u without damage, %u with damage, %u not read", survey->next,
             survey->next - survey->damaged - survey->failed, survey->damaged, survey->failed);
}

CliExit cli_survey_exit(const CliSurvey *survey)
{
    if (survey->failed)
        return CLI_FAILED;
    return survey->damaged ? CLI_DAMAGE : CLI_DONE;
}
