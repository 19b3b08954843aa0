/* Small shelves of Q1 disks from the encoder, with a cache folder of their own. */
#pragma once

#include "q1/fixture.h"

#include <fluxlens/twins.h>

enum { RECORD_SIZE = 255, FILE_RECORDS = 6 };

/* For cmocka_run_group_tests(): they keep the user's own cache out of the tests. */
int use_private_cache(void **state);
int remove_private_cache(void **state);

/* An INDEX, and on each following track one file of FILE_RECORDS seeded records. The same name
 * gives the same content. */
#define PLAN(...) plan_with((const char *const[]){__VA_ARGS__, NULL})
Q1Plan *plan_with(const char *const *names);

/* Bytes of a record whose flux is erased. */
typedef struct {
    int32_t track;
    int32_t record;
    int32_t offset;
    int32_t length;
} Hole;

/* Writes a folder of Catweasel tracks below `scratch`, and gives its path. `hole` may be NULL. */
char *write_disk(const Scratch *scratch, const char *name, const Q1Plan *plan, const Hole *hole);
void shelve(const Scratch *scratch, const char *name, const Q1Plan *plan);

/* Until then, files that were just written are too young for the cache. */
void let_files_age(const Scratch *scratch);

FlxShelf *open_shelf(const char *path);
