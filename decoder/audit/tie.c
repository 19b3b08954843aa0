#include "audit/tie.h"

#include "model/input.h"

typedef struct {
    char *name;
    uint64_t size;
    char *sha256;
} Fingerprint;

struct FlxTie {
    GMutex lock;
    GPtrArray *prints;   /* Fingerprint */
    GPtrArray *unhashed; /* FlxSourceFile of `passed` that are yet to join `prints` */
    FlxInput *passed;    /* the last input that was found to belong, or NULL */
};

static void free_print(void *data)
{
    Fingerprint *print = data;
    g_free(print->name);
    g_free(print->sha256);
    g_free(print);
}

FlxTie *flx_tie_new(void)
{
    FlxTie *tie = g_atomic_rc_box_new0(FlxTie);
    g_mutex_init(&tie->lock);
    tie->prints = g_ptr_array_new_with_free_func(free_print);
    tie->unhashed = g_ptr_array_new();
    return tie;
}

void flx_tie_add(FlxTie *tie, const char *name, uint64_t size, const char *sha256)
{
    Fingerprint *print = g_new(Fingerprint, 1);
    *print = (Fingerprint){g_strdup(name), size, g_ascii_strdown(sha256, -1)};
    g_ptr_array_add(tie->prints, print);
}

static void remember_input(FlxTie *tie, const FlxDisk *disk)
{
    g_clear_pointer(&tie->passed, flx_input_unref);
    tie->passed = disk->input ? flx_input_ref(disk->input) : NULL;
}

FlxTie *flx_tie_new_for_disk(const FlxDisk *disk)
{
    FlxTie *tie = flx_tie_new();
    remember_input(tie, disk);
    g_ptr_array_extend(tie->unhashed, disk->source_files, NULL, NULL);
    return tie;
}

FlxTie *flx_tie_ref(FlxTie *tie)
{
    return g_atomic_rc_box_acquire(tie);
}

static void clear_tie(void *data)
{
    FlxTie *tie = data;
    g_mutex_clear(&tie->lock);
    g_ptr_array_unref(tie->prints);
    g_ptr_array_unref(tie->unhashed);
    g_clear_pointer(&tie->passed, flx_input_unref);
}

void flx_tie_unref(FlxTie *tie)
{
    g_atomic_rc_box_release_full(tie, clear_tie);
}

static void hash_pending(FlxTie *tie)
{
    for (guint i = 0; i < tie->unhashed->len; i++) {
        const FlxSourceFile *file = tie->unhashed->pdata[i];
        g_autofree char *sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, file->bytes);
        flx_tie_add(tie, file->name, g_bytes_get_size(file->bytes), sha256);
    }
    g_ptr_array_set_size(tie->unhashed, 0);
}

/* Names count only in the first source, which the audit lies beside: another capture of the same
 * disk has the same names and other bytes. */
static bool compare_prints(const FlxTie *tie, const FlxDisk *disk, GError **error)
{
    g_autoptr(GHashTable) listed = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < tie->prints->len; i++)
        g_hash_table_add(listed, ((const Fingerprint *)tie->prints->pdata[i])->sha256);

    g_autoptr(GHashTable) present = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) new_names = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < disk->source_files->len; i++) {
        const FlxSourceFile *file = disk->source_files->pdata[i];
        char *sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, file->bytes);
        if (file->source == 0 && !g_hash_table_contains(listed, sha256))
            g_hash_table_add(new_names, file->name);
        g_hash_table_add(present, sha256);
    }

    bool shared = false;
    const char *changed = NULL;
    for (guint i = 0; i < tie->prints->len; i++) {
        const Fingerprint *print = tie->prints->pdata[i];
        if (!print->size) /* empty reads are alike on every disk */
            continue;
        if (g_hash_table_contains(present, print->sha256))
            shared = true;
        else if (!changed && g_hash_table_contains(new_names, print->name))
            changed = print->name;
    }

    if (!shared) {
        g_set_error(error, FLX_ERROR, FLX_ERROR_MISMATCH,
                    "The audit was made for another capture: none of its SHA-256 hashes matches.");
    } else if (changed) {
        g_autofree char *shown = flx_printable(changed);
        g_set_error(error, FLX_ERROR, FLX_ERROR_MISMATCH,
                    "“%s” has changed since the audit was made. Put the earlier file back or, if "
                    "this is a new read of the same disk, give it a new name.",
                    shown);
    }
    return shared && !changed;
}

bool flx_tie_check(FlxTie *tie, const FlxDisk *disk, GError **error)
{
    g_mutex_lock(&tie->lock);
    bool belongs = tie->passed && tie->passed == disk->input;
    if (!belongs) {
        hash_pending(tie);
        belongs = compare_prints(tie, disk, error);
        if (belongs)
            remember_input(tie, disk);
    }
    g_mutex_unlock(&tie->lock);
    return belongs;
}
