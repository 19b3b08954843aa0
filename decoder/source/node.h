/* A source as a tree of files and folders, whether on the file system or in an archive. */
#pragma once

#include "model/container.h"

typedef struct {
    char *path;          /* one that opens it: for an archive's member, through the archive */
    const char *name;    /* the path's last part */
    GPtrArray *children; /* FlxNode, by name; NULL for a file */
    uint64_t size;
    GError *trouble; /* why it cannot be read; a member or an archive may be read in part */

    bool is_member; /* of an archive */
    FlxMatch member_match;
    GBytes *bytes;    /* a member's content; NULL if no container wants it or it was only listed */
    GPtrArray *links; /* on an archive's root: the paths of the links in it, or NULL */

    /* For a file whose name makes it one of a set, with a file for each track. */
    const FlxContainer *set_container;
    char *set_name;
} FlxNode;

FlxNode *flx_node_new_file(const char *path);
FlxNode *flx_node_new_folder(const char *path);
void flx_node_free(FlxNode *node);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxNode, flx_node_free)

void flx_node_sort(FlxNode *folder);
bool flx_node_in_same_set(const FlxNode *a, const FlxNode *b);

/* Hidden files, other systems' leavings and audit files. */
bool flx_name_is_ignored(const char *name);
