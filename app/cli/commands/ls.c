#include "describe.h"
#include "source.h"

static gboolean with_hashes;

static char *describe_tracks(const FlxDisk *disk, const FlxFile *file)
{
    if (disk->medium->shape != FLX_SHAPE_TRACKS)
        return NULL;
    g_autofree char *first = cli_track_name(disk, file->first_track, file->side);
    if (file->first_track == file->last_track)
        return g_steal_pointer(&first);
    return g_strdup_printf("%s-%d", first, file->last_track);
}

static char *describe_content(const FlxFile *file, bool among_listed)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    if (file->inferred && among_listed)
        g_strv_builder_add(builder, "inferred");
    if (file->edited)
        g_strv_builder_add(builder, "named or bounded by the user");
    if (file->is_protected)
        g_strv_builder_add(builder, "protected");
    if (file->program && !(file->inferred && file->hint)) {
        g_autofree char *program = cli_describe_program(file, 1);
        g_strv_builder_add(builder, program);
    } else if (file->hint) {
        g_strv_builder_add(builder, file->hint);
    }
    g_auto(GStrv) parts = g_strv_builder_end(builder);
    return g_strjoinv("; ", parts);
}

/* Whether the directory describes any of them. */
static bool has_listed_file(const FlxDisk *disk)
{
    for (guint i = 0; i < disk->files->len; i++) {
        if (!((const FlxFile *)disk->files->pdata[i])->inferred)
            return true;
    }
    return false;
}

static void print_files(const FlxDisk *disk, const char *title, const GPtrArray *files)
{
    if (!files->len)
        return;
    const bool listed = files == disk->files && has_listed_file(disk);
    g_autoptr(CliTable) table =
        cli_table_new(2, with_hashes ? "Name|Kind|>Size|Tracks|Status|SHA-256"
                                     : "Name|Kind|>Size|Tracks|Status|Content");
    for (guint i = 0; i < files->len; i++) {
        const FlxFile *file = files->pdata[i];
        g_autofree char *tracks = describe_tracks(disk, file);
        g_autofree char *last =
            with_hashes ? flx_file_sha256(file) : describe_content(file, listed);
        cli_table_take_text(table, cli_file_name(file));
        cli_table_add_text(table, flx_file_kind_name(file->kind));
        cli_table_add(table, CLI_PLAIN, "%zu", g_bytes_get_size(file->data));
        cli_table_add_text(table, tracks);
        cli_table_add(table, cli_file_style(file->status), "%s",
                      flx_file_status_name(file->status));
        cli_table_add_text(table, last);
    }
    cli_heading(title);
    cli_table_print(table);
}

static CliExit run(CliRequest *request, GError **error)
{
    g_autoptr(FlxDisk) disk = cli_open(request, CLI_OPEN_ALL, error);
    if (!disk)
        return CLI_FAILED;

    if (request->json) {
        g_autoptr(JsonObject) object = cli_json_about(disk);
        flx_json_set_list(object, "files", disk->files, (FlxJsonFunc)flx_json_file);
        flx_json_set_list(object, "remnants", disk->remnants, (FlxJsonFunc)flx_json_file);
        cli_print_json(object);
    } else {
        cli_print_title(disk);
        print_files(disk, has_listed_file(disk) ? "Files" : "Inferred files", disk->files);
        print_files(disk, "Remnants", disk->remnants);
    }
    return CLI_DONE;
}

const CliCommand cli_ls = {
    .name = "ls",
    .operands = "SOURCE...",
    .summary = "List the files, with their kind, size and health",
    .details = "Files whose directory entry is lost are inferred and get generated names. Written "
               "records that belong to no file are listed as remnants. Addresses are in "
               "hex." CLI_SEVERAL_SOURCES,
    .options =
        (const GOptionEntry[]){
            CLI_FLAG_OPTION("hashes", 0, &with_hashes, "Give each file’s SHA-256"),
            G_OPTION_ENTRY_NULL,
        },
    .run = run,
};
