/* fluxlens-cli: finds the command, parses its options and reports how it went. */
#include "command.h"
#include "output.h"
#include "source.h"
#include "table.h"

#include <signal.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

static const CliCommand *const commands[] = {
    &cli_info,    &cli_ls,      &cli_records, &cli_show,  &cli_histogram, &cli_verify,
    &cli_search,  &cli_compare, &cli_shelf,   &cli_match, &cli_versions,  &cli_audit,
    &cli_extract, &cli_convert, &cli_report,  &cli_bag,   &cli_demo,
};

static void print_overview(void)
{
    cli_line("Usage: " CLI_NAME " COMMAND [--json] SOURCE ...");
    cli_blank_line();
    cli_paragraph(CLI_PLAIN, 0,
                  "Reads flux captures and images of vintage disks, says what on them can be "
                  "trusted, and exports it. A SOURCE is a file, a folder or an archive, and is "
                  "only ever read.");
    cli_heading("Commands");
    g_autoptr(CliTable) table = cli_table_new(2, "|");
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        cli_table_add(table, CLI_STRONG, "%s", commands[i]->name);
        cli_table_add(table, CLI_PLAIN, "%s", commands[i]->summary);
    }
    cli_table_print(table);
    cli_heading("Exit status");
    cli_line("  0 done; 1 done, but damage was met; 2 could not be done");
    cli_blank_line();
    cli_line("“" CLI_NAME " COMMAND --help” explains a command, and --version gives the version.");
    cli_line("With no capture at hand, try “" CLI_NAME " ls --demo”.");
}

static void print_version(void)
{
    cli_line(CLI_NAME " %s", flx_version());
}

static const CliCommand *find_command(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (g_str_equal(commands[i]->name, name))
            return commands[i];
    }
    return NULL;
}

static void print_options(const char *title, const GOptionEntry *const *groups)
{
    cli_heading(title);
    g_autoptr(CliTable) table = cli_table_new(2, "|");
    for (; *groups; groups++) {
        for (const GOptionEntry *entry = *groups; entry->long_name; entry++) {
            const char letter[] = {'-', entry->short_name, ',', '\0'};
            const char *value = entry->arg_description ? entry->arg_description : "";
            cli_table_add(table, CLI_PLAIN, "%-3s --%s%s%s", entry->short_name ? letter : "",
                          entry->long_name, *value && *value != '[' ? " " : "", value);
            cli_table_add(table, CLI_PLAIN, "%s", entry->description);
        }
    }
    cli_table_print(table);
}

static void print_help(const CliCommand *command, const GOptionEntry *general)
{
    cli_line("Usage: " CLI_NAME " %s [OPTION...] %s", command->name, command->operands);
    cli_blank_line();
    cli_paragraph(CLI_PLAIN, 0, "%s. %s", command->summary, command->details);
    const GOptionEntry *const groups[] = {command->options, general, NULL};
    print_options("Options", command->options ? groups : groups + 1);
    if (!command->takes_no_source)
        print_options("Reading the source", (const GOptionEntry *[]){cli_source_options, NULL});
}

/* GLib would take the word after a bare --demo for its value. */
static GStrv copy_arguments(char **arguments)
{
    GStrv copy = g_strdupv(arguments);
    for (char **word = copy; *word && !g_str_equal(*word, "--"); word++) {
        if (g_str_equal(*word, "--demo")) {
            g_free(*word);
            *word = g_strdup("--demo=");
        }
    }
    return copy;
}

/* `arguments` starts with the command's name. */
static CliExit run_command(const CliCommand *command, char **arguments, GError **error)
{
    gboolean json = FALSE;
    gboolean help = FALSE;
    gboolean version = FALSE;
    g_auto(GStrv) operands = NULL;
    const GOptionEntry general[] = {
        CLI_FLAG_OPTION("json", 0, &json, "Print one JSON object instead of text"),
        CLI_FLAG_OPTION("help", 'h', &help, "Print this help"),
        CLI_FLAG_OPTION("version", 0, &version, "Print the version"),
        G_OPTION_ENTRY_NULL,
    };
    const GOptionEntry rest[] = {
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &operands, NULL, NULL},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_help_enabled(context, FALSE);
    g_option_context_add_main_entries(context, general, NULL);
    g_option_context_add_main_entries(context, rest, NULL);
    if (command->options)
        g_option_context_add_main_entries(context, command->options, NULL);
    if (!command->takes_no_source)
        g_option_context_add_main_entries(context, cli_source_options, NULL);

    g_auto(GStrv) words = copy_arguments(arguments);
    if (!g_option_context_parse_strv(context, &words, error))
        return CLI_FAILED;
    if (help)
        print_help(command, general);
    else if (version)
        print_version();
    if (help || version)
        return CLI_DONE;

    char *none = NULL;
    CliRequest request = {json, operands ? operands : &none};
    return command->run(&request, error);
}

static CliExit run_without_command(const char *word, GError **error)
{
    if (!word)
        cli_misuse(error, "A command is needed, such as ls, verify or extract.");
    else if (g_strv_contains((const char *[]){"--help", "-h", "help", NULL}, word))
        print_overview();
    else if (g_str_equal(word, "--version"))
        print_version();
    else
        cli_misuse(error, "There is no command called “%s”.", word);
    return *error ? CLI_FAILED : CLI_DONE;
}

/* Each track takes and frees a few buffers of flux. By default glibc hands them back to the kernel
 * each time, and faulting them in again is a large share of a short run. */
static void keep_freed_memory(void)
{
#ifdef __GLIBC__
    enum { MEGABYTE = 1 << 20 };
    mallopt(M_MMAP_THRESHOLD, 16 * MEGABYTE);
    mallopt(M_TRIM_THRESHOLD, 64 * MEGABYTE);
    mallopt(M_TOP_PAD, 4 * MEGABYTE);
#endif
}

int main(int argc, char **argv)
{
    /* A write that fails is then reported like any other failure. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    g_set_prgname(CLI_NAME);
    keep_freed_memory();

    g_autoptr(GError) error = NULL;
    const char *word = argc > 1 ? argv[1] : NULL;
    const CliCommand *command = word ? find_command(word) : NULL;
    const CliExit status =
        command ? run_command(command, argv + 1, &error) : run_without_command(word, &error);
    if (error)
        cli_say("%s", error->message);
    if (error && error->domain == G_OPTION_ERROR)
        cli_say("See “" CLI_NAME " %s%s--help”.", command ? command->name : "", command ? " " : "");
    return cli_finish_output() ? (int)status : CLI_FAILED;
}
