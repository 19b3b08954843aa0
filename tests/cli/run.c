#include "cli/run.h"

#include <sys/resource.h>
#include <unistd.h>

static void limit_file_size(void *size)
{
    const struct rlimit limit = {GPOINTER_TO_SIZE(size), GPOINTER_TO_SIZE(size)};
    setrlimit(RLIMIT_FSIZE, &limit);
}

GSubprocess *start_cli(const Setting *setting, const char *const *arguments)
{
    const char *program = g_getenv("FLUXLENS_CLI");
    assert_non_null(program);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, program);
    g_strv_builder_addv(builder, (const char **)arguments);
    g_auto(GStrv) words = g_strv_builder_end(builder);

    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
        G_SUBPROCESS_FLAGS_STDERR_PIPE | (setting->output ? 0 : G_SUBPROCESS_FLAGS_STDOUT_PIPE));
    g_subprocess_launcher_setenv(launcher, "LC_ALL", "C", TRUE);
    g_subprocess_launcher_set_cwd(launcher, setting->folder);
    if (setting->output)
        g_subprocess_launcher_take_stdout_fd(launcher, dup(setting->output));
    if (setting->file_size_limit)
        g_subprocess_launcher_set_child_setup(launcher, limit_file_size,
                                              GSIZE_TO_POINTER(setting->file_size_limit), NULL);
    GSubprocess *process = g_subprocess_launcher_spawnv(launcher, (const char *const *)words, NULL);
    assert_non_null(process);
    return process;
}

static void assert_harmless(const char *text)
{
    for (const char *at = text; at && *at; at = g_utf8_next_char(at)) {
        if (g_unichar_iscntrl(g_utf8_get_char(at)) && *at != '\n' && *at != '\t')
            fail_msg("A control character is at offset %td of the output", at - text);
    }
}

Run *run_cli(const Setting *setting, int status, const char *const *arguments)
{
    g_autoptr(GSubprocess) process = start_cli(setting, arguments);
    g_autofree char *line = g_strjoinv(" ", (char **)arguments);
    g_autoptr(GError) error = NULL;
    Run *run = g_new0(Run, 1);
    if (!g_subprocess_communicate_utf8(process, NULL, NULL, &run->out, &run->err, &error))
        fail_msg("%s: %s", line, error->message);
    run->status = g_subprocess_get_if_exited(process) ? g_subprocess_get_exit_status(process) : -1;
    if (run->status != status &&
        !(status == DONE_EITHER_WAY && (run->status == 0 || run->status == 1)))
        fail_msg("%s: exit status %d, not %d: %s", line, run->status, status, run->err);
    assert_harmless(run->out);
    assert_harmless(run->err);
    return run;
}

void run_free(Run *run)
{
    g_free(run->out);
    g_free(run->err);
    g_clear_pointer(&run->json, json_node_unref);
    g_free(run);
}

char *query(Run *run, const char *path)
{
    g_autoptr(GError) error = NULL;
    if (!run->json)
        run->json = json_from_string(run->out, &error);
    g_autoptr(JsonNode) found = run->json ? json_path_query(path, run->json, &error) : NULL;
    if (!found)
        fail_msg("%s: %s", path, error ? error->message : "there is no output");
    return json_to_string(found, FALSE);
}
