#include "destination.h"
#include "output.h"
#include "shelf.h"
#include "source.h"

#include <fluxlens/bag.h>

static gboolean with_captures;

static void print_json(const FlxBag *bag, const FlxShelf *shelf)
{
    g_autoptr(JsonObject) object = json_object_new();
    flx_json_set_text(object, "path", cli_destination.path);
    json_object_set_int_member(object, "disks", bag->n_disks);
    json_object_set_int_member(object, "resumed", bag->n_resumed);
    json_object_set_int_member(object, "damaged", bag->n_damaged);
    json_object_set_int_member(object, "files", (gint64)bag->n_files);
    json_object_set_int_member(object, "bytes", (gint64)bag->n_bytes);
    cli_json_set_failures(object, shelf, bag->failures);
    cli_print_json(object);
}

static CliExit run(CliRequest *request, GError **error)
{
    if (!cli_require_destination("FOLDER", error))
        return CLI_FAILED;
    const FlxOptions options = cli_shelf_options();
    const FlxBagFlags flags = with_captures ? FLX_BAG_CAPTURES : FLX_BAG_DEFAULT;
    g_autoptr(FlxShelf) shelf = cli_open_if_shelf((const char *const *)request->operands, error);
    g_autoptr(FlxDisk) disk = shelf || *error ? NULL : cli_open(request, CLI_OPEN_LAST, error);
    g_autoptr(FlxBag) bag = NULL;
    if (shelf)
        bag = flx_bag_write_shelf(shelf, cli_destination.path, flags, &options, error);
    else if (disk)
        bag = flx_bag_write_disk(disk, cli_destination.path, flags, &options, error);
    if (!bag)
        return CLI_FAILED;

    cli_say_failures(bag->failures);
    if (request->json) {
        print_json(bag, shelf);
    } else {
        g_autofree char *summary = flx_bag_summary(bag);
        cli_paragraph(CLI_PLAIN, 0, "Wrote the bag %s. %s", cli_destination.path, summary);
    }
    if (bag->failures->len)
        return CLI_FAILED;
    return bag->n_damaged ? CLI_DAMAGE : CLI_DONE;
}

const CliCommand cli_bag = {
    .name = "bag",
    .operands = "SOURCE... -o FOLDER",
    .summary = "Hand a disk or a collection over as a BagIt bag",
    .details = "The bag has each disk’s files, remnants, accounts, image, audit and report, with "
               "checksums and a CSV inventory. If it is interrupted, the same command resumes it.",
    .options =
        (const GOptionEntry[]){
            CLI_TEXT_OPTION("output", 'o', &cli_destination.path,
                            "A new or empty folder, or an unfinished bag", "FOLDER"),
            CLI_FLAG_OPTION("captures", 0, &with_captures, "Put copies of the captures in too"),
            CLI_CACHE_OPTION,
            G_OPTION_ENTRY_NULL,
        },
    .run = run,
};
