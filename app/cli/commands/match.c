#include "describe.h"
#include "find.h"
#include "shelf.h"
#include "source.h"
#include "twins.h"

#include <string.h>

static GStrv shelf_paths;
static GStrv chosen;
static gboolean applies;
static gboolean shows_bytes;

typedef struct {
    FlxAudit *audit;
    FlxAdopted count;
} Adoption;

static void clear_adoption(Adoption *adoption)
{
    g_clear_pointer(&adoption->audit, flx_audit_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Adoption, clear_adoption)

static void adopt_name(Adoption *adoption, const FlxDisk *disk, const FlxFileTwin *twin)
{
    g_autoptr(FlxAudit) before = adoption->audit;
    adoption->audit = flx_audit_with_name(before, disk, twin);
    adoption->count.names++;
}

static void adopt_repair(Adoption *adoption, const FlxDisk *disk, const FlxRecordTwin *twin)
{
    g_autoptr(FlxAudit) before = adoption->audit;
    adoption->audit = flx_audit_with_repair(before, disk, twin);
    adoption->count.repairs++;
}

/* `choice` is FILE or PLACE, or either with "=OFFER". */
static bool adopt_chosen(Adoption *adoption, const FlxTwins *twins, const char *choice,
                         GError **error)
{
    const char *equals = strrchr(choice, '=');
    g_autofree char *subject =
        g_strndup(choice, equals ? (size_t)(equals - choice) : strlen(choice));
    uint32_t wanted = 1;
    if (!cli_parse_number("An offer in --adopt", equals ? equals + 1 : NULL, 1, UINT8_MAX, &wanted,
                          error))
        return false;

    uint32_t number = 0;
    for (guint i = 0; i < twins->names->len && number < wanted; i++) {
        const FlxFileTwin *twin = twins->names->pdata[i];
        if (g_str_equal(twin->file->name, subject) && ++number == wanted)
            adopt_name(adoption, twins->disk, twin);
    }
    CliSpot spot = {0};
    cli_find_spot(twins->disk, subject, &spot, NULL);
    for (guint i = 0; i < twins->repairs->len && number < wanted; i++) {
        const FlxRecordTwin *twin = twins->repairs->pdata[i];
        if (twin->record == spot.record && ++number == wanted)
            adopt_repair(adoption, twins->disk, twin);
    }
    return number == wanted || cli_misuse(error, "There is no offer %u for “%s”.", wanted, subject);
}

static bool adopt_confirmed(Adoption *adoption, const FlxTwins *twins, const FlxShelf *shelf,
                            GError **error)
{
    FlxOptions options;
    if (!cli_read_source_options(&options, error))
        return false;
    g_autoptr(FlxAudit) before = adoption->audit;
    adoption->audit =
        flx_audit_with_confirmed(before, twins, shelf, &options, &adoption->count, error);
    return adoption->audit != NULL;
}

static char *choose_audit_path(const FlxDisk *disk, GError **error)
{
    bool no_audit = false;
    const char *given = cli_audit_option(&no_audit);
    if (no_audit)
        cli_misuse(error, "What is adopted goes into the audit, which --no-audit leaves out.");
    else if (!given && !*disk->paths)
        cli_misuse(error, "A demo has no audit to adopt into. Write it out with demo -o first.");
    else
        return given ? g_strdup(given) : flx_audit_default_path(disk->paths[0]);
    return NULL;
}

static bool adopt(Adoption *adoption, const FlxTwins *twins, const FlxShelf *shelf,
                  const char *path, GError **error)
{
    const FlxDisk *disk = twins->disk;
    adoption->audit = disk->audit ? flx_audit_ref(disk->audit) : flx_audit_new(disk);
    for (char **choice = chosen; choice && *choice; choice++) {
        if (!adopt_chosen(adoption, twins, *choice, error))
            return false;
    }
    if (applies && !adopt_confirmed(adoption, twins, shelf, error))
        return false;
    return !(adoption->count.names + adoption->count.repairs) ||
           flx_audit_save(adoption->audit, disk, path, error);
}

static void print_json(const FlxTwins *twins, const FlxShelf *shelf, const Adoption *adoption,
                       const char *path)
{
    g_autoptr(JsonObject) object = cli_json_about(twins->disk);
    flx_json_set_list(object, "names", twins->names, cli_json_file_twin);
    flx_json_set_list(object, "repairs", twins->repairs, cli_json_record_twin);
    cli_json_set_failures(object, shelf, twins->failures);
    JsonObject *adopted = path ? json_object_new() : NULL;
    if (adopted) {
        json_object_set_int_member(adopted, "names", adoption->count.names);
        json_object_set_int_member(adopted, "repairs", adoption->count.repairs);
        flx_json_set_text(adopted, "audit",
                          adoption->count.names + adoption->count.repairs ? path : NULL);
    }
    json_object_set_object_member(object, "adopted", adopted);
    cli_print_json(object);
}

static void print_plain(const FlxTwins *twins, const Adoption *adoption, const char *path)
{
    g_autofree char *summary = flx_twins_summary(twins);
    cli_print_title(twins->disk);
    cli_print_twins(twins);
    if (shows_bytes)
        cli_print_twin_bytes(twins);
    cli_blank_line();
    cli_paragraph(CLI_PLAIN, 0, "%s", summary);
    if (adoption->count.names + adoption->count.repairs)
        cli_paragraph(CLI_PLAIN, 0, "Adopted %u name%s and %u repair%s into %s",
                      adoption->count.names, cli_plural(adoption->count.names),
                      adoption->count.repairs, cli_plural(adoption->count.repairs), path);
    else if (twins->names->len + twins->repairs->len)
        cli_line(
            "Nothing was adopted. --apply adopts all that is confirmed, and --adopt one offer.");
}

static CliExit run(CliRequest *request, GError **error)
{
    g_autoptr(FlxDisk) disk = cli_open(request, CLI_OPEN_ALL, error);
    g_autofree char *path = disk && (applies || chosen) ? choose_audit_path(disk, error) : NULL;
    if (*error)
        return CLI_FAILED;
    const FlxOptions options = cli_shelf_options();
    g_autoptr(FlxShelf) shelf = cli_open_reference_shelf((const char *const *)shelf_paths, error);
    g_autoptr(FlxTwins) twins = shelf ? flx_twins_find(disk, shelf, &options, error) : NULL;
    g_auto(Adoption) adoption = {0};
    if (!twins || (path && !adopt(&adoption, twins, shelf, path, error)))
        return CLI_FAILED;

    cli_say_failures(twins->failures);
    if (request->json)
        print_json(twins, shelf, &adoption, path);
    else
        print_plain(twins, &adoption, path);
    return CLI_DONE;
}

const CliCommand cli_match = {
    .name = "match",
    .operands = "SOURCE --shelf PATH",
    .summary = "Find names and repairs for a disk among its twins",
    .details = "Twins are looked for on the shelf and on the disk itself. A repair is confirmed "
               "when it agrees with every byte that was read without doubt and gives the stored "
               "checksum, and no rival does. Nothing is borrowed unasked; what is adopted goes "
               "into the audit with its source and hash.",
    .options =
        (const GOptionEntry[]){
            CLI_SHELF_OPTION(&shelf_paths),
            CLI_FLAG_OPTION("apply", 0, &applies,
                            "Adopt every confirmed repair, and the name of every identical file"),
            {"adopt", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &chosen,
             "Adopt the first offer for a file or a place, or with =N another; may be repeated",
             "WHAT"},
            CLI_FLAG_OPTION("bytes", 0, &shows_bytes, "Show each twin’s bytes beside the reading"),
            CLI_CACHE_OPTION,
            G_OPTION_ENTRY_NULL,
        },
    .run = run,
};
