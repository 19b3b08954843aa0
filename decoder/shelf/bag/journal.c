#include "shelf/bag/journal.h"

#include "export/staged.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define JOURNAL ".fluxlens-bag"
#define SOURCES "sources"
#define RECEIPT ".receipt"

enum { NEW_FOLDER_MODE = 0777 };

struct FlxJournal {
    char *bag;
    char *folder;
    int lock;
};

static bool check_is_free(const char *bag, GError **error)
{
    g_autofree char *declaration = g_build_filename(bag, "bagit.txt", NULL);
    g_autoptr(GDir) listing = g_dir_open(bag, 0, NULL);
    if (!listing || !g_dir_read_name(listing))
        return true;
    return flx_write_failed(error, bag, EEXIST,
                            flx_path_is_taken(declaration)
                                ? "it already holds a finished bag"
                                : "a bag needs a folder of its own, and this one is not empty");
}

static bool check_sources(const FlxJournal *journal, const char *const *sources, GError **error)
{
    g_autofree char *path = g_build_filename(journal->folder, SOURCES, NULL);
    g_autofree char *wanted = g_strjoinv("\n", (char **)sources);
    g_autofree char *found = NULL;
    if (g_file_get_contents(path, &found, NULL, NULL))
        return g_str_equal(found, wanted) ||
               flx_write_failed(error, journal->bag, EEXIST,
                                "it holds an unfinished bag of other disks");
    g_autoptr(GBytes) bytes = g_bytes_new_static(wanted, strlen(wanted));
    return flx_bag_put(path, bytes, true, error);
}

FlxJournal *flx_journal_open(const char *bag, const char *const *sources, GError **error)
{
    g_autoptr(FlxJournal) journal = g_new(FlxJournal, 1);
    *journal = (FlxJournal){g_strdup(bag), g_build_filename(bag, JOURNAL, NULL), -1};
    if (!flx_path_is_taken(journal->folder) && !check_is_free(bag, error))
        return NULL;
    if (g_mkdir_with_parents(journal->folder, NEW_FOLDER_MODE) == 0)
        journal->lock = open(journal->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (journal->lock < 0) {
        flx_write_failed(error, bag, errno, NULL);
        return NULL;
    }
    if (flock(journal->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        flx_write_failed(error, bag, EBUSY, "another program is writing this bag");
        return NULL;
    }
    return check_sources(journal, sources, error) ? g_steal_pointer(&journal) : NULL;
}

void flx_journal_free(FlxJournal *journal)
{
    if (journal->lock >= 0)
        close(journal->lock);
    g_free(journal->folder);
    g_free(journal->bag);
    g_free(journal);
}

char *flx_journal_receipt_path(const FlxJournal *journal, const char *folder)
{
    g_autofree char *name = g_path_get_basename(folder);
    return g_strconcat(journal->folder, "/", name, RECEIPT, NULL);
}

void flx_journal_keep_only(const FlxJournal *journal, const char *const *folders)
{
    g_autoptr(GHashTable) kept = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (; *folders; folders++)
        g_hash_table_add(kept, flx_journal_receipt_path(journal, *folders));
    g_autoptr(GDir) listing = g_dir_open(journal->folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *path = g_strconcat(journal->folder, "/", name, NULL);
        if (!g_str_has_suffix(name, RECEIPT) || g_hash_table_contains(kept, path))
            continue;
        g_autoptr(FlxReceipt) receipt = flx_receipt_load(path);
        if (receipt)
            flx_receipt_remove_files(receipt, journal->bag);
        g_unlink(path);
    }
}

/* It is renamed first, so that no kill leaves a finished bag with half a journal to resume. */
void flx_journal_remove(const FlxJournal *journal)
{
    g_autofree char *spent = g_strconcat(journal->folder, "-done", NULL);
    const char *folder = g_rename(journal->folder, spent) == 0 ? spent : journal->folder;
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_unlink(path);
    }
    g_rmdir(folder);
}
